import fc from 'fast-check';
import { t, TypeAdapter } from 'modelith';
import { readJson } from '../../packages/core/src/json/reader';
import { JsonSyntaxError } from '../../packages/core/src/json/syntax-error';
import { errorsOf, jsonText, mutated, parsed, REFUSED, SEED, spell } from './helpers';

const anything = new TypeAdapter(t.any());

function read(text) {
  try {
    return readJson(text).value;
  } catch (error) {
    if (error instanceof JsonSyntaxError) return REFUSED;
    throw error;
  }
}

describe('the reader agrees with JSON.parse', () => {
  test('on generated texts', () => {
    fc.assert(
      fc.property(jsonText(), (text) => spell(read(text)) === spell(JSON.parse(text))),
      { seed: SEED, numRuns: 2000 },
    );
  });

  test('on mutated texts, of which some are still JSON', () => {
    const outcomes = new Set();
    fc.assert(
      fc.property(mutated(jsonText()), (text) => {
        outcomes.add(parsed(text) === REFUSED);
        return spell(read(text)) === spell(parsed(text));
      }),
      { seed: SEED, numRuns: 5000 },
    );
    expect(outcomes.size).toBe(2);
  });

  test.each(['{"a":1,"b":2,"a":3}', '{"__proto__":{"x":1}}', '"\\ud800"', '[-0,1e999,1E-999]', '{"2":0,"1":0}'])(
    'on %s',
    (text) => expect(spell(read(text))).toBe(spell(JSON.parse(text))),
  );
});

test('an integer is exact wherever it stands in the text', () => {
  fc.assert(
    fc.property(
      fc.bigInt({ min: 2n ** 53n, max: 10n ** 20n }),
      fc.boolean(),
      fc.nat(40),
      (size, isNegative, indent) => {
        const value = isNegative ? -size : size;
        const gap = ' '.repeat(indent);
        expect(anything.validateJson(`${gap}${value}`)).toBe(value);
        expect(anything.validateJson(`["${'1'.repeat(indent)}",${gap}${value}]`)[1]).toBe(value);
      },
    ),
    { seed: SEED, numRuns: 300 },
  );
});

test('an integer of too many digits is rejected at its location', () => {
  expect(errorsOf(() => anything.validateJson(`{"a":[1,${'9'.repeat(4301)}]}`))).toMatchObject([
    { type: 'int_parsing_size', loc: ['a', 1] },
  ]);
});

test.each(['1e-400', '1e400', '0.12345678901234567890'])(
  'a type that reads number texts gets %s as written',
  (text) => {
    const written = t.custom(() => ({
      type: 'function-plain',
      readsNumberText: true,
      function: (value, info) => info.numberText(value),
    }));
    expect(new TypeAdapter(t.array(written)).validateJson(`[${text}]`)).toEqual([text]);
  },
);

test('NaN and the infinities are read', () => {
  expect(anything.validateJson('[NaN,Infinity,-Infinity]')).toEqual([NaN, Infinity, -Infinity]);
});

test('deep nesting and long strings do not exhaust the stack', () => {
  expect(errorsOf(() => anything.validateJson('['.repeat(100_000)))).toMatchObject([{ type: 'json_invalid' }]);
  expect(read(`"${'a'.repeat(10_000_000)}"`)).toHaveLength(10_000_000);
  expect(read(`"${'\\n'.repeat(100_000)}"`)).toHaveLength(100_000);
});

test.each([
  ['', 'the text is empty', 1, 1],
  ['{"a": 1', 'the text ends where a comma or } should follow', 1, 8],
  ['{\r\n"a" 1}', 'expected a colon', 2, 5],
  ['[1,\r2\n3]', 'expected a comma or ]', 3, 1],
  ['{a: 1}', 'expected a key in double quotes', 1, 2],
  ['{} {}', 'expected the end of the text', 1, 4],
  ['"C:\\Users"', 'write a backslash as \\\\', 1, 4],
  ['["a\nb"]', 'line break', 1, 4],
  ['[True]', 'in lower case', 1, 2],
  ['{"zip": 01234}', 'no leading zeros', 1, 10],
  ['```json\n{}\n```', 'Markdown fence', 1, 1],
  ['{\u00a0}', 'no-break space', 1, 2],
  ['{“a”: 1}', 'typographic quotes', 1, 2],
])('the error for %j says: %s', (text, cause, line, column) => {
  expect(errorsOf(() => anything.validateJson(text))).toMatchObject([
    { type: 'json_invalid', loc: [], msg: expect.stringContaining(cause), ctx: { line, column } },
  ]);
});
