import { createModel, t, TypeAdapter } from 'modelith';
import { SchemaValidator } from 'modelith/core';
import { decimal } from 'modelith/decimal';
import { inspect } from 'node:util';
import { ignoresRounding } from '../../packages/core/src/kinds/rounding';
import { CONFIG, Random, randomType, toJson } from './support/random-types';

const LONG = ['9007199254740993', '-9007199254740993', '1234567890123456', '1'.repeat(30), '7'.repeat(400)];

function outcome(run: () => unknown): string {
  try {
    return inspect(run(), { depth: null });
  } catch (error) {
    return inspect(error.errors(), { depth: null });
  }
}

test('sparing the search for long integers changes no result and no error', () => {
  let spared = 0;
  for (let seed = 1; seed <= 1500; seed++) {
    const random = new Random(seed);
    const { schema, sample } = randomType(random, 2, random.pick(['model', 'object', 'array', undefined]));
    const config = random.options(CONFIG, 20);
    if (!ignoresRounding(schema, config)) continue;
    const validator = new SchemaValidator(schema, config);
    for (let round = 0; round < 6; round++) {
      const text = toJson(sample()).replace(/(?<=^|[:,[])(?:\d+|true|false|null)(?=$|[,\]}])/g, (value) =>
        random.oneIn(2) ? (spared++, random.pick(LONG)) : value,
      );
      // A call with `byAlias` always reads exactly.
      const exact = outcome(() => validator.validateJson(text, { byAlias: config.validateByAlias ?? true }));
      expect([seed, text, outcome(() => validator.validateJson(text))]).toEqual([seed, text, exact]);
    }
  }
  expect(spared).toBeGreaterThan(200);
});

test('an error quotes a long integer as it was written', () => {
  const validator = new SchemaValidator({ type: 'array', items: { type: 'int' } });
  expect(outcome(() => validator.validateJson('[9007199254740993]'))).toContain('9007199254740993n');
  expect(outcome(() => validator.validateJson('[[9007199254740993]]'))).toContain('9007199254740993n');
});

test('a validator is handed the exact integer, once', () => {
  const check = jest.fn((value) => value);
  const validator = new SchemaValidator({ type: 'function-before', function: check, schema: { type: 'int' } });
  expect(() => validator.validateJson('9007199254740993')).toThrow('int_parsing_size');
  expect(check.mock.calls.map(([value]) => value)).toEqual([9007199254740993n]);
});

test('text with no long integer is validated once, even if it fails', () => {
  const defaultFactory = jest.fn(() => 1);
  const Item = createModel('Item', { id: [t.int(), { defaultFactory }], name: t.string() });
  expect(() => Item.modelValidateJson('{"name": {}}')).toThrow('string_type');
  expect(() => Item.modelValidateJson(Buffer.from('{"name": 1e30}'))).toThrow('string_type');
  expect(defaultFactory).toHaveBeenCalledTimes(2);
});

test('a lazy iterable keeps all digits of a decimal', () => {
  const digits = ['0.10000000000000000000001', '0.10000000000000000000002'];
  const items = new TypeAdapter(t.iterable(decimal())).validateJson(`[${digits}]`);
  expect(Array.from(items, String)).toEqual(digits);
});

test('a default does not take the digits of a number in the text', () => {
  const Price = createModel('Price', {
    a: decimal(),
    b: [decimal(), { default: 0.1 as never, validateDefault: true }],
  });
  expect(String(Price.modelValidateJson('{"a": 0.10000000000000000000001}').b)).toBe('0.1');
});

test.each(['literal', 'enum'] as const)('a large %s reads its own JSON, and no neighbour', (type) => {
  const validator = new SchemaValidator({ type, values: [1e20] });
  for (const strict of [false, true]) expect(validator.validateJson(JSON.stringify(1e20), { strict })).toBe(1e20);
  expect(() => validator.validateJson('100000000000000000001')).toThrow(type);
});
