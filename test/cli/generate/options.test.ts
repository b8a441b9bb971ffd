import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { TypeAdapter } from 'modelith';
import { makeProject } from '../project';
import { complete, errorsOf, generate, integer, modelsOf, object, ref, rootOf, roundTrip, string } from './helpers';

const { folder, save } = makeProject();

test('--defaults omit leaves absent fields absent, and documents the default', () => {
  const schema = object({ size: { ...integer, default: 5 } });
  expect(roundTrip(modelsOf(schema, { defaults: 'omit' }).Root, {})).toEqual({});
  expect(generate(schema, { defaults: 'omit' }).source).toContain('/** @default 5 */\n  size?: number;');
});

test.each([
  [false, []],
  [true, [':string_format']],
])('--dates text keeps a date-time as it is written, with strict %s', (strict, withoutOffset) => {
  const adapter = rootOf({ ...string, format: 'date-time' }, { dates: 'text', strict });
  expect(adapter.validate('2026-03-10T09:30:00.123456+01:00')).toBe('2026-03-10T09:30:00.123456+01:00');
  expect(errorsOf(adapter, '2026-03-10T09:30:00')).toEqual(withoutOffset);
  expect(errorsOf(adapter, 'today')).toEqual([':string_format']);
});

describe('--extra', () => {
  test.each([undefined, true, false])('replaces additionalProperties: %s', (additionalProperties) => {
    const rootWith = (extra) => modelsOf(object({ a: integer }, { additionalProperties }), { extra }).Root;
    expect(roundTrip(rootWith('allow'), { a: 1, b: 1 })).toEqual({ a: 1, b: 1 });
    expect(roundTrip(rootWith('ignore'), { a: 1, b: 1 })).toEqual({ a: 1 });
    expect(errorsOf(new TypeAdapter(rootWith('forbid')), { b: 1 })).toEqual(['b:extra_forbidden']);
  });

  test.each([
    { additionalProperties: integer },
    { patternProperties: { b: integer } },
    { if: true, then: object({ b: integer }) },
  ])('leaves the keys that %j describes', (rest) => {
    for (const extra of ['ignore', 'forbid'])
      expect(roundTrip(modelsOf(object({ a: integer }, rest), { extra }).Root, { b: 1 })).toEqual({ b: 1 });
  });

  test('does not make a oneOf of closed members ambiguous', () => {
    const closed = (key) => object({ [key]: integer }, { additionalProperties: false });
    const { Root } = modelsOf({ oneOf: [closed('a'), closed('b')] }, { extra: 'ignore' });
    expect(roundTrip(Root, { b: 1 })).toEqual({ b: 1 });
  });
});

test.each([
  { ...integer, enum: [1, 2], 'x-enum-varnames': ['Low', 'very high'] },
  { ...integer, enum: [1, 2], 'x-enumNames': ['Low', 'VeryHigh'] },
  {
    enum: [1, 2],
    'x-ms-enum': {
      values: [
        { value: 2, name: 'VeryHigh' },
        { value: 1, name: 'Low' },
      ],
    },
  },
  {
    oneOf: [
      { const: 1, title: 'Low' },
      { const: 2, title: 'Very high' },
    ],
  },
])('the enum %j keeps its names, also inline', (schema) => {
  const { Root, Level, RootInline } = modelsOf(
    object({ inline: schema, level: ref('Level') }, { $defs: { Level: schema } }),
  );
  expect([Level.Low, Level.VeryHigh, RootInline.VeryHigh]).toEqual([1, 2, 2]);
  expect(errorsOf(new TypeAdapter(Root), { inline: 2, level: 3 })).toEqual(['level:enum']);
});

test('a definition can have the name of an import', () => {
  const { source } = generate({ $defs: { ModelDefinition: object({}) } }, { name: undefined });
  expect(source).toContain('type ModelDefinition as _ModelDefinition');
  expect(source).toContain('export class ModelDefinition ');
});

test('a bundle has only the classes and constants that are used', () => {
  const $defs = {
    Wanted: complete({ wanted_key: ref('Needed') }),
    Needed: { type: 'array', items: { const: 'needed_value' } },
    UnusedClass: complete(
      { unused_key: { ...string, default: 'a' } },
      { maxProperties: 1, discriminator: { propertyName: 'a' } },
    ),
    UnusedChild: {
      allOf: [ref('UnusedClass'), object({ at: { ...string, format: 'date-time', default: '2026-01-01' } })],
    },
    UnusedUnion: { anyOf: [ref('UnusedClass'), { ...string, pattern: 'unused' }] },
    UnusedEnum: { enum: ['unused_a', 'unused_b'] },
    UnusedText: { ...string, pattern: 'unused' },
  };
  save({ 'api.ts': generate({ $defs }, { name: undefined }).source, 'main.ts': "export { Wanted } from './api';" });
  const entryPoints = [join(folder, 'main.ts')];
  const [{ text }] = buildSync({
    entryPoints,
    bundle: true,
    packages: 'external',
    format: 'esm',
    write: false,
  }).outputFiles;
  expect(text).toContain('needed_value');
  expect(text).not.toMatch(/unused/i);
});
