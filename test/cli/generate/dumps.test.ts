import Ajv from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import { TypeAdapter } from 'modelith';
import {
  complete,
  errorsOf,
  generate,
  integer,
  load,
  modelsOf,
  object,
  ref,
  rootOf,
  roundTrip,
  string,
} from './helpers';

const filled = (value) => ({ default: value });
const list = (items, rest = {}) => ({ type: 'array', items, ...rest });

describe.each([false, true])('with strict %s', (strict) => {
  test.each([
    ['two members of anyOf', { anyOf: [object({ a: integer }), object({ b: integer })] }, { a: 1, b: 2 }],
    [
      'two members of anyOf, in nested objects',
      { anyOf: [object({ in: list(object({ a: integer })) }), object({ in: list(object({ b: integer })) })] },
      { in: [{ a: 1, b: 2 }] },
    ],
    [
      'a member of anyOf that is a record',
      { anyOf: [complete({ a: integer }), { type: 'object', additionalProperties: integer }] },
      { a: 1, b: 2 },
    ],
    [
      'a nested object that `then` describes',
      object({ in: object({ a: integer }) }, { if: true, then: object({ in: complete({ b: integer }) }) }),
      { in: { a: 1, b: 2 } },
    ],
    [
      'the key that rules out another member of oneOf',
      { oneOf: [object({ a: integer }), object({ b: integer })] },
      { a: 1, b: 'text' },
    ],
    ['the keys that make items unique', list(object({ a: integer }), { uniqueItems: true }), [{ b: 1 }, { b: 2 }]],
    ['a default that breaks its pattern', object({ a: { ...string, pattern: '^a', ...filled('') } }), {}],
    ['a default that breaks its format', object({ a: { ...string, format: 'email', ...filled('x') } }), {}],
    ['a default with an invalid item', object({ a: list({ ...integer, minimum: 1 }, filled([0])) }), {}],
    ['a default that breaks `not`', object({ a: { ...integer, not: { const: 1 }, ...filled(1) } }), {}],
    [
      'a default that a closed base forbids',
      { allOf: [object({}, { additionalProperties: false }), object({ a: filled(1) })] },
      {},
    ],
    [
      'a record that a class would partly dump',
      { anyOf: [object({ a_b: { minimum: 2 } }), { type: 'object' }] },
      { a_b: 1 },
    ],
    ['a default beyond maxProperties', object({ a: filled(1), b: filled(1) }, { maxProperties: 1 }), { a: 2 }],
    ['a default with a dependency', object({ a: filled(1) }, { dependentRequired: { a: ['b'] } }), {}],
    ['a default whose key is forbidden', object({ a: filled(1) }, { not: { required: ['a'] } }), {}],
    ['a default whose key is invalid', object({ ab: filled(1) }, { propertyNames: { maxLength: 1 } }), {}],
    [
      'a default that would select a second alternative',
      object({ a: filled(1), b: integer }, { oneOf: [{ required: ['a'] }, { required: ['b'] }] }),
      { b: 1 },
    ],
    ['a default that would match a second member', { oneOf: [object({ a: filled(1) }), complete({ a: integer })] }, {}],
    [
      'a default that would trigger a condition of the parent',
      object(
        { in: object({ a: filled(1) }) },
        { if: complete({ in: complete({ a: { const: 1 } }) }), then: { required: ['b'] } },
      ),
      { in: {} },
    ],
    ['a default that would make items equal', list(object({ a: filled(1) }), { uniqueItems: true }), [{}, { a: 1 }]],
    ['a time without milliseconds', { ...string, format: 'date-time', pattern: ':\\d\\dZ$' }, '2026-01-01T10:00:00Z'],
  ])('a dump equals its input with %s', (_, schema, value) => {
    expect(addFormats(new Ajv({ strict: false })).validate(schema, value)).toBe(true);
    expect(roundTrip(modelsOf(schema, { strict }).Root, value)).toEqual(value);
  });

  test('a default that no rule can object to is still filled in', () => {
    const schema = object(
      { kind: string, size: { ...integer, ...filled(5) } },
      { minProperties: 1, if: complete({ kind: { const: 'big' } }), then: object({ size: { minimum: 3 } }) },
    );
    expect(roundTrip(modelsOf(schema, { strict }).Root, { kind: 'big' })).toEqual({ kind: 'big', size: 5 });
  });

  test.each(['anyOf', 'oneOf'])(
    'members of %s that cannot both match keep their defaults and drop unknown keys',
    (name) => {
      const member = (kind) => object({ kind: { const: kind }, [kind]: filled(1) }, { required: ['kind'] });
      const { Root } = modelsOf({ [name]: [member('a'), member('b')] }, { strict });
      expect(roundTrip(Root, { kind: 'a', other: 1 })).toEqual({ kind: 'a', a: 1 });
    },
  );
});

test.each([
  [object({ a: { ...integer, minimum: 1, ...filled(0) } }), '/properties/a/default: "default" has no effect'],
  [object({ a: filled(1) }, { maxProperties: 0 }), 'filling it in could make the data invalid'],
  [{ allOf: [object({ a: string }), object({ a: integer })] }, 'the field "a" can hold no value'],
  [object({ a: { ...string, enum: [1] }, b: false, c: { not: {} } }), '/properties/a: the field "a" can hold no value'],
])('%j causes a warning', (schema, text) => {
  expect(generate(schema).warnings).toEqual([expect.stringContaining(text)]);
});

const MISSING = { $ref: 'absent.json' };

test.each([
  [{ oneOf: [complete({ a: integer }), MISSING] }, { a: 1 }],
  [{ oneOf: [string, { ...string, pattern: '(?P<a>b)' }], anyOf: [{ minLength: 1 }] }, 'a'],
  [{ not: ref('Partial'), $defs: { Partial: object({ a: MISSING }) } }, { a: 1 }],
  [object({ a: integer }, { if: MISSING, then: complete({ b: integer }) }), { a: 1, c: 2 }],
  [{ type: 'array', contains: MISSING, maxContains: 1 }, [1, 2]],
  [{ type: 'object', allOf: [MISSING], unevaluatedProperties: false }, { a: 1 }],
  [object({ a: integer }, { patternProperties: { '(?P<a>b)': true }, additionalProperties: false }), { b: 1 }],
  [{ allOf: [object({ a: integer }), MISSING] }, { a: 1, b: 2 }],
  [{ not: { ...string, format: 'idn-email' } }, 'a'],
])('what is unsupported in %j does not reject or drop data', (schema, value) => {
  const { source, needsConsent } = generate(schema, { strict: true });
  expect([needsConsent, source.includes('// UNSUPPORTED')]).toEqual([true, true]);
  expect(roundTrip(load(source).Root, value)).toEqual(value);
});

test('the rules next to an unsupported condition still apply', () => {
  const { Root } = load(generate(complete({ a: integer }, { if: MISSING, then: false })).source);
  expect(errorsOf(new TypeAdapter(Root), {})).toEqual(['a:missing']);
});

test('by default a closed schema allows the keys of its subtypes and members, and no others', () => {
  const closed = { additionalProperties: false };
  const extended = { allOf: [object({ a: integer }, closed), object({ b: integer })] };
  const around = { type: 'object', ...closed, oneOf: [complete({ a: integer }), complete({ b: integer })] };
  expect(errorsOf(rootOf(extended), { a: 1, b: 1, c: 1 })).toEqual(['c:extra_forbidden']);
  expect([{ b: 1 }, { b: 1, c: 1 }].map((value) => errorsOf(rootOf(around), value).length === 0)).toEqual([
    true,
    false,
  ]);
});
