import Ajv from 'ajv/dist/2020';
import { errorsOf, generate, integer, object, ref, rootOf, string } from './helpers';

const VALUES = [
  ...[null, true, 0, 1, 2, 1.5, 6, 1e21, '', '1', 'a', 'ab', 'b'],
  ...[
    [],
    [1],
    [1, 1],
    [1, 'a'],
    ['a'],
    [1, 'a', 2],
    [[1], [1]],
    [
      { a: 1, b: 1 },
      { a: 1, b: 2 },
    ],
  ],
  ...[{}, { a: 1 }, { a: '1' }, { a: null }, { b: 'a' }, { b: 1 }, { a: 1, b: 'a' }, { a: 2, b: 'a' }, { a: 1, c: 1 }],
  ...[{ a: { a: {} } }, { a: { a: 1 } }, { a_b: 1 }, { aB: 1 }, { a_b: 1, aB: 'a' }, { x1: 1 }, { x1: 'a' }],
];

const A = object({ a: integer }, { required: ['a'] });
const B = object({ b: string }, { required: ['b'] });

test.each(
  [
    integer,
    { type: ['string', 'null'], minLength: 1 },
    { minimum: 1, exclusiveMaximum: 2, maxLength: 1 },
    { type: 'number', allOf: [{ multipleOf: 2 }, { multipleOf: 5 }] },
    { type: 'string', allOf: [{ pattern: 'a' }, { pattern: 'b' }] },
    { enum: [1, 'a', 'ab', null], maxLength: 1 },
    { enum: [[1], { a: 1 }, 2] },
    { not: { type: 'string' } },
    { oneOf: [integer, { minimum: 2 }] },
    { oneOf: [A, B] },
    { anyOf: [A, B, { type: 'null' }] },
    { allOf: [A, B] },
    { allOf: [{ ...A, additionalProperties: false }, object({ b: string })] },
    { type: 'array', prefixItems: [integer, string], minItems: 1, items: false },
    { type: 'array', prefixItems: [integer], items: string },
    { type: 'array', uniqueItems: true, items: object({ a: integer }) },
    { type: 'array', uniqueItems: true },
    { type: 'array', contains: integer, maxContains: 1 },
    { type: 'array', anyOf: [{ prefixItems: [integer] }, { prefixItems: [true, string] }], unevaluatedItems: false },
    { properties: { a: integer } },
    object({ a_b: integer }, { required: ['a_b'] }),
    object({ a_b: integer }, { additionalProperties: false }),
    object({ a_b: integer, aB: string }),
    object({ a: false }),
    object({ a: { ...integer, default: 'not an integer' } }),
    object({ a: integer }, { additionalProperties: string }),
    object({ a: integer }, { patternProperties: { '^x': integer }, additionalProperties: false }),
    object({ a: integer, b: string }, { oneOf: [{ required: ['a'] }, { required: ['b'] }] }),
    object({ a: { ...integer, default: 1 } }, { minProperties: 1, maxProperties: 1 }),
    object({ a: integer }, { dependentRequired: { a: ['b'] }, propertyNames: { maxLength: 1 } }),
    object({ a: integer }, { dependentSchemas: { b: A } }),
    object({ a: integer }, { if: { properties: { a: { const: 1 } } }, then: B, else: { maxProperties: 1 } }),
    { type: 'object', patternProperties: { '^x': integer }, additionalProperties: false },
    {
      type: 'object',
      propertyNames: ref('Key'),
      additionalProperties: integer,
      $defs: { Key: { ...string, enum: ['a', 'b'] } },
    },
    { type: 'object', allOf: [A], unevaluatedProperties: false },
    { type: 'object', anyOf: [A, B], unevaluatedProperties: false },
    object({ a: { $ref: '#' } }),
    { ...ref('List'), maxItems: 1, $defs: { List: { type: 'array', items: { anyOf: [integer, ref('List')] } } } },
  ].map((schema) => [JSON.stringify(schema), schema]),
)('--strict agrees with Ajv on %s', (_, schema) => {
  const [adapter, validate] = [rootOf(schema, { strict: true }), new Ajv({ strict: false }).compile(schema)];
  const expected = VALUES.filter((value) => validate(value));
  expect(expected.length).toBeGreaterThan(0);
  expect(VALUES.filter((value) => errorsOf(adapter, value).length === 0)).toEqual(expected);
});

test('draft 7 has its own forms of tuples and dependencies, and ignores keywords next to $ref', () => {
  const adapter = rootOf(
    {
      $schema: 'http://json-schema.org/draft-07/schema#',
      ...object({ pair: { items: [integer], additionalItems: false }, b: { $ref: '#/definitions/B', maxLength: 1 } }),
      dependencies: { pair: ['b'] },
      definitions: { B: string },
    },
    { strict: true },
  );
  expect(errorsOf(adapter, { pair: [1], b: 'long' })).toEqual([]);
  expect(errorsOf(adapter, { pair: [1] })).toEqual(['b:missing']);
  expect(errorsOf(adapter, { pair: [1, 2], b: '' })).not.toEqual([]);
});

test('formats are checked by their RFC, and strings are kept as written', () => {
  const adapter = rootOf(object({ at: { ...string, format: 'date-time' }, link: { ...string, format: 'uri' } }), {
    strict: true,
  });
  expect({ ...adapter.validateJson('{"at": "2026-03-10T09:30:00+01:00", "link": "HTTP://Example.com"}') }).toEqual({
    at: new Date('2026-03-10T08:30Z'),
    link: 'HTTP://Example.com',
  });
  expect(errorsOf(adapter, { at: '2026-03-10T09:30:00', link: 'http://a/b c' })).toEqual([
    'at:string_format',
    'link:string_format',
  ]);
});

test('an integer is never rounded', () => {
  const big = '9007199254740993';
  expect(() => rootOf(integer).validateJson(big)).toThrow('int_parsing_size');
  const any = rootOf(integer, { strict: true });
  expect([big, '1', '1e23'].map((json) => any.validateJson(json))).toEqual([BigInt(big), 1, 10n ** 23n]);
  const bounded = rootOf(`{"type": "integer", "maximum": ${big}}`, { strict: true });
  expect(bounded.validateJson(big)).toBe(BigInt(big));
  expect(() => bounded.validateJson('9007199254740994')).toThrow('less_than_equal');
});

test('an integer with safe bounds is typed as a number', () => {
  const { source } = generate(object({ a: { ...integer, minimum: 0, maximum: 9 }, b: integer }), { strict: true });
  expect(source.match(/\w\?: .*/g)).toEqual(['a?: number;', 'b?: number | bigint;']);
});

test.each([
  [{ contentMediaType: 'application/json' }, '[1]', '[1'],
  [{ contentEncoding: 'base64' }, 'YQ==', 'Y%=='],
  [{ contentMediaType: 'application/json', contentEncoding: 'base64' }, btoa('[1]'), btoa('[1')],
])('%j is a rule in draft 7 only', (keywords, valid, invalid) => {
  const draft7 = rootOf({ $schema: 'http://json-schema.org/draft-07/schema#', ...keywords }, { strict: true });
  expect([valid, invalid].map((text) => errorsOf(draft7, text).length === 0)).toEqual([true, false]);
  expect(errorsOf(rootOf(keywords, { strict: true }), invalid)).toEqual([]);
});

test.each([
  [{ ...string, format: 'date', enum: ['2026-01-31', 'never'] }, '2026-01-31', 'never'],
  [{ ...integer, format: 'int32', enum: [1, 2 ** 31] }, 1, 2 ** 31],
])('a format also applies to the values that are listed in %j', (schema, valid, invalid) => {
  for (const strict of [true, false]) {
    const adapter = rootOf(schema, { strict });
    expect([valid, invalid].map((value) => errorsOf(adapter, value).length === 0)).toEqual([true, false]);
  }
});

test('an enum whose values all have its format stays a literal type', () => {
  const { source } = generate({ ...string, format: 'date', enum: ['2026-01-31'] }, { strict: true });
  expect(source).toContain("export type Root = '2026-01-31';");
});

test.each([
  ['auto', [false, true]],
  ['always', [false, false]],
  ['never', [true, true]],
])('with formats %s, draft 2020-12 accepts bad text with and without a type: %j', (formats, verdicts) => {
  const untyped = { $schema: 'https://json-schema.org/draft/2020-12/schema', format: 'ipv4' };
  const adapters = [{ ...untyped, ...string }, untyped].map((schema) => rootOf(schema, { strict: true, formats }));
  expect(adapters.map((adapter) => errorsOf(adapter, 'a').length === 0)).toEqual(verdicts);
});

test('a standard format that has no check is unsupported', () => {
  const { source, unsupported } = generate(object({ a: { ...string, format: 'idn-email' } }), { strict: true });
  expect(unsupported.map(({ pointer }) => pointer)).toEqual(['/properties/a/format']);
  expect(source).toContain('// UNSUPPORTED: "format"');
});
