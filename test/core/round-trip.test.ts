import { createModel, t, TypeAdapter, ValueError } from 'modelith';
import { SchemaSerializer, SchemaValidator } from 'modelith/core';
import { thrownBy } from './support/engines';
import { CONFIG, Random, randomType } from './support/random-types';

const roundTrip = true;
const dump = (type, value, options = {}) => new TypeAdapter(type).dumpJson(value, { roundTrip, ...options });
const tagged = (kind) => createModel(kind, { kind: [t.literal(kind), { default: kind }] });

function expectReadsBack(model, input, options = {}) {
  const value = model.modelValidate(input);
  const text = value.modelDumpJson({ roundTrip, ...options });
  expect(model.modelValidateJson(text)).toEqual(value);
  return JSON.parse(text);
}

describe('a roundTrip dump reads back', () => {
  const encodings = ['utf8', 'base64', 'hex'] as const;
  test.each(encodings.flatMap((ser) => encodings.map((val) => [ser, val])))('bytes (%s, %s)', (ser, val) => {
    const Blob = createModel('Blob', { data: t.bytes() }, { config: { serJsonBytes: ser, valJsonBytes: val } });
    expectReadsBack(Blob, { data: Uint8Array.of(104, 105) });
  });

  test('NaN and infinities', () => {
    const Reading = createModel('Reading', { values: t.array(t.nullable(t.number({ allowInfNan: true }))) });
    expectReadsBack(Reading, { values: [NaN, -Infinity, null] });
  });

  test.each(['excludeDefaults', 'excludeUnset'])('the tag of a union member under %s', (option) => {
    const [Sms, Mail] = [tagged('sms'), tagged('mail')];
    for (const options of [{ discriminator: 'kind' }, {}])
      expect(dump(t.union([Sms, Mail], options), Mail.modelCreate({}), { [option]: true })).toBe('{"kind":"mail"}');
    expect(dump(Mail, Mail.modelCreate({}), { [option]: true })).toBe('{}');
  });

  test('null under excludeNone, unless it is the default', () => {
    const text = t.nullable(t.string());
    const Note = createModel('Note', { a: text, b: [text, { default: 'b' }], c: [text, { default: null }] });
    expect(expectReadsBack(Note, { a: null, b: null }, { excludeNone: true })).toEqual({ a: null, b: null });
  });

  test('a generated default under excludeUnset', () => {
    const Row = createModel('Row', {
      at: [t.datetime(), { defaultFactory: () => new Date() }],
      tags: [t.array(t.string()), { defaultFactory: () => [] }],
    });
    expect(Object.keys(expectReadsBack(Row, {}, { excludeUnset: true }))).toEqual(['at']);
  });
});

describe('a roundTrip dump throws for', () => {
  const Base = createModel('Base', { id: t.int() });
  const Child = createModel('Child', { more: t.int() }, { base: Base });

  test.each([
    ['a date under any', t.any(), new Date(0)],
    ['a date that a string member would take', t.union([t.string(), t.datetime()]), new Date(0)],
    ['a lossy serializer', t.number().serialize(Math.round), 1.5],
    ['a validator that changes the value again', t.int().after((count) => count * 2), 2],
    ['a subclass instance', Base, Child.modelCreate({ id: 1, more: 2 })],
    ['a value that is not valid', t.int({ gt: 0 }), 0],
    ['bytes that are not text', t.bytes(), Uint8Array.of(255)],
  ])('%s', (_, type, value) => {
    const error = thrownBy(() =>
      dump(t.object({ key: t.secret(), items: t.array(type) }), { key: 'k', items: [value] }),
    );
    expect([error.name, error.path]).toEqual(['SerializationError', ['items', 0]]);
  });
});

describe('the check of a roundTrip dump', () => {
  test('allows for secrets and excluded fields', () => {
    const Account = createModel('Account', {
      pin: t.secret(t.int()),
      hash: [t.string(), { exclude: true }],
      note: [t.string(), { default: '', excludeIf: () => true }],
    });
    expect(dump(Account, Account.modelCreate({ pin: 1, hash: 'h', note: 'n' }))).toBe('{"pin":"**********"}');
  });

  test('passes the context on, and runs no async check', () => {
    const check = jest.fn();
    const type = t.int().after((value, info) => {
      if (info.context !== 'shop') throw new ValueError('no');
      return value;
    });
    expect(dump(type.checkAsync(check), 1, { context: 'shop' })).toBe('1');
    expect(check).not.toHaveBeenCalled();
  });

  test('can be turned off', () => {
    expect(dump(t.number().serialize(Math.round), 1.5, { checkRoundTrip: false })).toBe('2');
  });
});

test('a roundTrip dump of a random type and configuration reads back equal or throws', () => {
  const random = new Random(12);
  const config = { ...CONFIG, valJsonBytes: ['base64'], serJsonTemporal: ['seconds', 'milliseconds'] };
  const counts = { equal: 0, thrown: 0 };
  for (let round = 0; round < 1500; round++) {
    const { schema, sample } = randomType(random, 3);
    // Secrets and excluded fields are never written.
    if (
      /"secret"|"exclude":true|"lazy"/.test(JSON.stringify(schema, (_, item) => (typeof item === 'bigint' ? 0 : item)))
    )
      continue;
    const settings = random.options(config, 6);
    const options = random.options({ excludeNone: [true], excludeUnset: [true], excludeDefaults: [true] });
    let validator, serializer, value;
    try {
      [validator, serializer] = [new SchemaValidator(schema, settings), new SchemaSerializer(schema, settings)];
      value = validator.validate(sample());
    } catch {
      continue;
    }
    if (value === undefined) continue;
    let text;
    try {
      text = serializer.dumpJson(value, { roundTrip, warnings: 'none', ...options });
    } catch (error) {
      expect((error as Error).name).toBe('SerializationError');
      counts.thrown++;
      continue;
    }
    if (text.includes('*****')) continue;
    expect({ text, value: comparable(validator.validateJson(text)) }).toEqual({ text, value: comparable(value) });
    counts.equal++;
  }
  expect(counts.equal).toBeGreaterThan(500);
  expect(counts.thrown).toBeLessThan(counts.equal / 4);
});

/** JSON has one zero, and `toEqual` has two. */
function comparable(value) {
  if (typeof value === 'number') return value + 0;
  if (value instanceof Set || value instanceof Map)
    return Reflect.construct(value.constructor, [[...value].map(comparable)]);
  if (Array.isArray(value)) return value.map(comparable);
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, comparable(item)]));
}
