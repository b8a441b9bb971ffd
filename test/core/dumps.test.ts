import { aliasPath, Complex, SchemaSerializer, SchemaValidator, Secret } from 'modelith/core';
import { compoundTables } from './support/compound-tables';
import { inBothEngines, thrownBy } from './support/engines';
import { JUNK } from './support/random-types';
import { scalarTables } from './support/scalar-tables';
import { int, literal, model, object, string } from './support/tables';

const serializerOf = (schema, config?) => new SchemaSerializer(schema, config);
const any = { type: 'any' };
const array = (items) => ({ type: 'array', items });

class Order {
  lines: unknown[] = [];
  get count() {
    return this.lines.length;
  }
}
const order = model(
  Order,
  {
    id: { schema: int, validationAlias: aliasPath('keys', 0), serializationAlias: 'ID' },
    note: { schema: { type: 'nullable', schema: string }, default: null },
    size: { schema: int, default: 1 },
    lines: { schema: array(object({ sku: string, n: int })), initializer: true },
    code: { type: 'optional', schema: string },
    cost: { schema: int, default: 0, exclude: true },
  },
  { computedFields: { count: { schema: int } } },
);
const [a, b] = [
  { sku: 'a', n: 1 },
  { sku: 'b', n: 2 },
];
const lines = [a, b];
const newOrder = () => new SchemaValidator<Record<string, unknown>>(order).validate({ keys: [7], size: 1, lines });

inBothEngines('options of a dump', () => {
  // prettier-ignore
  test.each([
    [{}, { id: 7, note: null, size: 1, lines, count: 2 }],
    [{ byAlias: true }, { ID: 7, note: null, size: 1, lines, count: 2 }],
    [{ excludeNone: true }, { id: 7, size: 1, lines, count: 2 }],
    [{ excludeUnset: true }, { id: 7, size: 1, lines, count: 2 }],
    [{ excludeDefaults: true }, { id: 7, lines, count: 2 }],
    [{ excludeComputedFields: true }, { id: 7, note: null, size: 1, lines }],
    [{ roundTrip: true }, { keys: [7], note: null, size: 1, lines }],
    [{ include: [] }, {}],
    [{ include: ['id', 'cost', 'nothing'], byAlias: true, warnings: 'none' }, { ID: 7 }],
    [{ include: new Set(['id', 'count']), exclude: ['id'] }, { count: 2 }],
    [{ exclude: { lines: true, note: true, size: false } }, { id: 7, size: 1, count: 2 }],
    [{ include: { lines: [-1] } }, { lines: [b] }],
    [{ include: { lines: { __all__: ['sku'], 0: ['n'] } } }, { lines: [a, { sku: 'b' }] }],
    [{ include: ['lines'], exclude: { lines: { __all__: { n: true }, 0: true } } }, { lines: [{ sku: 'b' }] }],
  ])('%j', (options: object, expected) => {
    const [serializer, value] = [serializerOf(order), newOrder()];
    expect(serializer.dump(value, options)).toStrictEqual(expected);
    expect(serializer.dumpJson(value, options)).toBe(JSON.stringify(expected));
    expect(serializer.dumpJson(value, { ...options, indent: 2 })).toBe(JSON.stringify(expected, undefined, 2));
  });

  test('an assignment sets a field, and so does a change inside its default', () => {
    const value = new SchemaValidator<Order & { size: number }>(order).validate({ keys: [7] });
    const dump = () => serializerOf(order).dump(value, { excludeUnset: true, exclude: ['count'] });
    expect(dump()).toEqual({ id: 7 });
    value.size = 2;
    value.lines.push(a);
    expect(dump()).toEqual({ id: 7, size: 2, lines: [a] });
  });

  test.each([
    ['record', { x: a }, '{"x":{"n":1}}'],
    ['map', new Map([['x', a]]), '{"x":{"n":1}}'],
    ['set', new Set([a]), '[{"n":1}]'],
    ['iterable', [a], '[{"n":1}]'],
    ['any', new Set([a]), '[{"n":1}]'],
  ])('a filter reaches into a %s', (type, value, expected) => {
    expect(serializerOf({ type }).dumpJson(value, { exclude: { __all__: ['sku'] } })).toBe(expected);
  });

  test('excludeIf leaves out a field by its value', () => {
    const serializer = serializerOf(array(object({ n: { schema: int, excludeIf: (n) => n === 1 } })));
    expect(serializer.dumpJson(lines)).toBe('[{},{"n":2}]');
  });

  test('a dump shares nothing mutable with the value', () => {
    const value = { at: new Date(0), bytes: new Uint8Array(1), list: [a], set: new Set([1]), map: new Map([[1, 2]]) };
    const dumped = serializerOf(any).dump(value) as object;
    expect(dumped).toStrictEqual(value);
    for (const [key, item] of Object.entries(value)) expect(dumped[key]).not.toBe(item);
  });

  test.each([
    [{ byalias: true }, 'unknown-option'],
    [{ mode: 'python' }, 'invalid-option'],
    [{ exclude: 'id' }, 'invalid-option'],
    [{ exclude: { id: 1 } }, 'invalid-option'],
  ])('%j is a usage error', (options: object, code) => {
    expect(thrownBy(() => serializerOf(order).dump(newOrder(), options)).code).toBe(code);
  });
});

inBothEngines('JSON forms', () => {
  const bytes = new Uint8Array([251, 255]);

  test.each([
    ['string', {}, '"\\\n\ud800😀', '"\\"\\\\\\n\\ud800😀"'],
    ['number', {}, -0, '0'],
    ['number', {}, NaN, 'null'],
    ['number', { serJsonInfNan: 'strings' }, -Infinity, '"-Infinity"'],
    ['number', { serJsonInfNan: 'constants' }, NaN, 'NaN'],
    ['bigint', {}, 2n ** 64n, '18446744073709551616'],
    ['datetime', {}, new Date(-1), '"1969-12-31T23:59:59.999Z"'],
    ['datetime', {}, new Date(8.64e15), '"+275760-09-13T00:00:00.000Z"'],
    ['datetime', { serJsonTemporal: 'seconds' }, new Date(1500), '1.5'],
    ['datetime', { serJsonTemporal: 'milliseconds' }, new Date(1500), '1500'],
    ['bytes', { serJsonBytes: 'base64' }, bytes, '"-_8="'],
    ['bytes', { serJsonBytes: 'hex' }, bytes, '"fbff"'],
    ['complex', {}, new Complex(1, -2), '"1-2j"'],
    ['set', {}, new Set([1]), '[1]'],
    ['map', {}, new Map<unknown, number>([[new Date(0), 1]]), '{"1970-01-01T00:00:00.000Z":1}'],
    ['array', {}, [undefined], '[null]'],
    ['secret', {}, new Secret('s3cret'), '"**********"'],
  ])('%s under %j, declared or not (%#)', (type, config, value, expected) => {
    for (const schema of [{ type, schema: string }, any])
      expect(serializerOf(object({ x: schema }), config).dumpJson({ x: value })).toBe(`{"x":${expected}}`);
  });

  test('JSON mode gives a bigint in a form that JSON.stringify writes exactly', () => {
    expect(serializerOf(any).dump([1n, 2n ** 64n], { mode: 'json' })).toEqual([1, '18446744073709551616']);
  });

  test('a fallback converts a value of an unknown class', () => {
    expect(serializerOf(any).dumpJson([/a/], { fallback: String })).toBe('["/a/"]');
  });

  test('a union dumps by the member that fits', () => {
    const cat = object({ kind: literal('cat'), lives: int });
    const dog = object({ kind: literal('dog'), name: string });
    const pets = [{ kind: 'dog', name: 'Rex', lives: 1 }, null];
    const choices = [cat, dog, { type: 'null' }];
    for (const union of [{ type: 'union' }, { type: 'tagged-union', discriminator: 'kind' }])
      expect(serializerOf(array({ ...union, choices })).dumpJson(pets)).toBe('[{"kind":"dog","name":"Rex"},null]');
  });
});

inBothEngines('serializer functions', () => {
  const field = (serialization) => serializerOf(object({ x: { type: 'nullable', schema: int, serialization } }));

  test.each([
    ['always', ['ran', 'ran', 'ran', 'ran']],
    ['unless-none', ['ran', null, 'ran', null]],
    ['json', [1, null, 'ran', 'ran']],
    ['json-unless-none', [1, null, 'ran', null]],
  ])('whenUsed: %s', (whenUsed, expected) => {
    const serializer = field({ whenUsed, function: () => 'ran' });
    const dumps = (['object', 'json'] as const).flatMap((mode) =>
      [1, null].map((x) => serializer.dump({ x }, { mode })),
    );
    expect(dumps).toEqual(expected.map((x) => ({ x })));
  });

  test('a wrap function gets its owner, the usual dump and the info', () => {
    function run(this: { y: number }, value, handler, { mode, fieldName, context }) {
      return [this.y, handler(value), mode, fieldName, context];
    }
    const text = field({ mode: 'wrap', function: run }).dumpJson({ x: 1, y: 2 }, { context: 'here' });
    expect(text).toBe('{"x":[2,1,"json","x","here"]}');
  });

  test('the result is dumped by returnSchema', () => {
    expect(field({ function: () => a, returnSchema: object({ n: int }) }).dumpJson({ x: 1 })).toBe('{"x":{"n":1}}');
  });
});

inBothEngines('values of the wrong type', () => {
  afterEach(() => jest.restoreAllMocks());

  test('never give broken JSON, for any kind', () => {
    const values = [...JUNK, '"},"admin":true', () => 1, Symbol(), { toString: () => '"' }, new String('"'), /"/];
    let written = 0;
    for (const { schema } of [...scalarTables, ...compoundTables]) {
      const serializer = serializerOf(object({ field: schema, list: array(schema) }));
      for (const value of values) {
        let text: string;
        try {
          text = serializer.dumpJson({ field: value, list: [value, value] }, { warnings: 'none' });
        } catch (error) {
          expect((error as Error).name).toBe('SerializationError');
          continue;
        }
        expect(Object.keys(JSON.parse(text))).toEqual(value === undefined ? ['list'] : ['field', 'list']);
        written++;
      }
    }
    expect(written).toBeGreaterThan(2000);
  });

  test('are dumped as they are, with one warning that names the field and not the value', () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation();
    const serializer = serializerOf(array(object({ n: int })), { title: 'Line' });
    expect(serializer.dumpJson([{ n: 'one' }, { n: 'two' }])).toBe('[{"n":"one"},{"n":"two"}]');
    expect(warn.mock.calls).toEqual([
      ['modelith: dumping Line.n as it is, though it holds string where an integer is declared'],
    ]);
  });
});

inBothEngines('a SerializationError gives the path', () => {
  const cause = new Error('boom');
  const explode = () => {
    throw cause;
  };

  test.each([
    ['an unknown class', any, { x: [0, /a/] }, ['x', 1]],
    ['a function', { type: 'record' }, { x: explode }, ['x']],
    ['an Invalid Date', { type: 'datetime' }, new Date(NaN), []],
    ['bytes that are not UTF-8', { type: 'set' }, new Set([new Uint8Array([255])]), [0]],
    ['a key that is an object', { type: 'map' }, new Map([[{}, 1]]), ['[key]']],
    ['keys that are written the same', { type: 'map' }, new Map<unknown, number>([[1, 1]]).set('1', 2), ['1']],
    ['a wrong type, on request', { type: 'tuple', items: [int] }, ['1'], [0]],
    ['a serializer that throws', { ...int, serialization: { function: explode } }, 1, []],
    ['a getter that throws', order, Object.defineProperty(newOrder(), 'count', { get: explode }), ['count']],
  ])('%s', (name, schema, value, path) => {
    const serializer = serializerOf(object({ first: int, all: array(schema) }));
    const options = { warnings: 'error' } as const;
    const whole = { first: 1, all: [value] };
    for (const run of [
      () => serializer.dumpJson(whole, options),
      () => serializer.dump(whole, { ...options, mode: 'json' }),
    ]) {
      const error = thrownBy(run);
      expect([error.name, error.path]).toEqual(['SerializationError', ['all', 0, ...path]]);
      expect(error.message).toContain('Cannot serialize all[0]');
      expect(error.cause).toBe(name.endsWith('throws') ? cause : undefined);
    }
  });
});

describe('a union of a record and a type with a validator function', () => {
  const checked = { type: 'function-after', function: (value) => value, schema: object({ id: int }) };
  const union = { type: 'union', choices: [checked, { type: 'record', keys: string, values: any }] };

  it.each([{ other: 1 }, { id: 'text', other: 1 }])('dumps every key of %j, which only the record takes', (value) => {
    expect(serializerOf(union).dump(value)).toEqual(value);
    expect(serializerOf(union).dumpJson(value)).toBe(JSON.stringify(value));
  });
});
