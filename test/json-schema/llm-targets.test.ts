import { createModel, llmSchema, modelsJsonSchema, t, type TypeLike } from 'modelith';
import { naiveDatetime, time } from 'modelith/temporal';
import { compile, ref, schemaOf, usageError } from './support';

const int = { type: 'integer' };
const string = { type: 'string' };
const nothing = { type: 'null' };
const cannot = (text) => usageError('invalid-for-json-schema', text);
const fields = (count, type) => t.object(Object.fromEntries(Array.from({ length: count }, (_, n) => [`f${n}`, type])));

/** The schema of a field of this type, without its title. */
function fieldSchema(type, target) {
  const { a } = schemaOf(t.object({ a: type }), { target }).properties;
  delete a.title;
  return a;
}

const Inner = createModel('Inner', { id: t.int() });
const described = t.model(Inner).meta({ description: 'Here.' });
const Cat = createModel('Cat', { kind: [t.literal('cat'), { default: 'cat' }], age: [t.int(), { default: 1 }] });
const Dog = createModel('Dog', { kind: t.literal('dog') });
const pet = t.union([Cat, Dog], { discriminator: 'kind' });
const Chain = createModel('Chain', { next: t.optional(t.ref('Chain')) });

describe('anthropic', () => {
  const target = 'anthropic';

  test('closes objects, and leaves optional fields optional except for tags', () => {
    const { $defs, ...root } = schemaOf(createModel('Home', { pet, inner: t.optional(described) }), { target });
    expect(root).toStrictEqual({
      additionalProperties: false,
      properties: {
        pet: { anyOf: [ref('Cat'), ref('Dog')], description: '(required: ["kind"])', title: 'Pet' },
        inner: { ...ref('Inner'), description: 'Here.' },
      },
      required: ['pet'],
      title: 'Home',
      type: 'object',
    });
    expect($defs.Cat).toMatchObject({
      additionalProperties: false,
      properties: { kind: { const: 'cat' }, age: { default: 1 } },
      required: ['kind'],
    });
  });

  test.each<[TypeLike, object]>([
    [
      t.int({ gt: 0, le: 9 }).meta({ description: 'N.' }),
      { ...int, description: 'N. (exclusiveMinimum: 0, maximum: 9)' },
    ],
    [t.string({ maxLength: 3 }), { ...string, description: '(maxLength: 3)' }],
    [t.url(), { ...string, format: 'uri', description: '(minLength: 1)' }],
    [t.uuid({ version: 4 }), { ...string, format: 'uuid', description: '(format: "uuid4")' }],
    [t.array(t.int(), { minLength: 1 }), { type: 'array', items: int, minItems: 1 }],
    [t.tuple([t.int(), t.int()]), { type: 'array', items: int, description: '(maxItems: 2, minItems: 2)' }],
    [t.set(t.int()), { type: 'array', items: int, description: '(uniqueItems: true)' }],
    [t.enum(['a', 1]), { enum: ['a', 1] }],
    [
      t.nullable(t.int()).meta({ jsonSchemaExtra: { default: 1 } }),
      { anyOf: [int, nothing], description: '(default: 1)' },
    ],
  ])('%s becomes %j', (type, expected) => {
    expect(fieldSchema(type, target)).toStrictEqual(expected);
  });

  test.each([/^[a-z]\d{2,99}(a|b)?$/, /\\b/, /a\{100/])('keeps the pattern %s', (pattern) => {
    expect(fieldSchema(t.string({ pattern }), target)).toStrictEqual({ ...string, pattern: pattern.source });
  });

  test.each([/a(?=b)/, /(a)\1/, /(?<x>a)\k<x>/, /\\\bc/, /a\B/, /\p{L}/u, /a{1,500}/])(
    'describes the pattern %s',
    (pattern) => {
      const description = `(pattern: ${JSON.stringify(pattern.source)})`;
      expect(fieldSchema(t.string({ pattern }), target)).toStrictEqual({ ...string, description });
    },
  );

  test.each<[string, TypeLike]>([
    ['Chain: the target anthropic cannot express a recursive type', t.object({ a: Chain })],
    ['.a: the target anthropic cannot express a record', t.object({ a: t.record(t.string(), t.int()) })],
    ['a value of any type', t.object({ a: t.any() })],
    ['a tuple of different types', t.object({ a: t.tuple([t.int(), t.string()]) })],
    ['a root that is not an object', t.array(Inner)],
    ['"anyOf" beside "type"', t.object({ a: t.int().meta({ jsonSchemaExtra: { anyOf: [{ const: 1 }] } }) })],
    ['a $ref to another document', t.object({ a: t.int().meta({ jsonSchema: { $ref: 'other.json' } }) })],
    ['more than 24 optional properties. This has 25', fields(25, t.optional(t.int()))],
    ['more than 16 properties that are unions or nullable. This has 17', fields(17, t.nullable(t.int()))],
  ])('rejects: %s', (text, type) => {
    expect(() => schemaOf(type, { target })).toThrow(cannot(text));
  });

  test('takes a schema at the limits, and a definition that is used twice', () => {
    const type = t.object({ a: fields(24, t.optional(Inner)), b: fields(16, t.nullable(Inner)) });
    expect(Object.keys(schemaOf(type, { target }).$defs)).toEqual(['Inner']);
  });

  test('finds recursion in shared definitions, and under any refTemplate', () => {
    const Ping = createModel('Ping', { pong: t.optional(t.lazy(() => Pong)) });
    const Pong = createModel('Pong', { pings: t.array(Ping) });
    expect(() => modelsJsonSchema([Ping], { target, refTemplate: '#/x/{model}' })).toThrow(cannot('recursive'));
  });
});

describe('gemini', () => {
  const target = 'gemini';

  test.each<[TypeLike, object]>([
    [t.literal('a'), { ...string, enum: ['a'] }],
    [t.literal(0), { ...int, enum: [0] }],
    [t.literal(false), { type: 'boolean', description: '(enum: [false])' }],
    [t.literal(null), nothing],
    [
      t.literal('a', 1, null, 'b'),
      { anyOf: [{ ...string, enum: ['a', 'b'] }, { type: 'number', enum: [1] }, nothing] },
    ],
    [t.int({ gt: 0, lt: 10 }), { ...int, minimum: 1, maximum: 9 }],
    [t.int({ gt: -2.5, lt: 2.5 }), { ...int, minimum: -2, maximum: 2 }],
    [t.int({ gt: 0, ge: 5, lt: 8, le: 20 }), { ...int, minimum: 5, maximum: 7 }],
    [
      t.number({ gt: 0, multipleOf: 2 }),
      { type: 'number', minimum: 0, description: '(exclusiveMinimum: 0, multipleOf: 2)' },
    ],
    [t.string({ minLength: 1, pattern: /^a/ }), { ...string, description: '(minLength: 1, pattern: "^a")' }],
    [t.datetime(), { ...string, format: 'date-time' }],
    [t.uuid({ version: 4 }), { ...string, description: '(format: "uuid4")' }],
    [t.tuple([t.int(), t.string()]), { type: 'array', prefixItems: [int, string], minItems: 2, maxItems: 2 }],
    [
      t.record(t.string({ maxLength: 2 }), t.int({ gt: 0 })),
      { type: 'object', additionalProperties: { ...int, minimum: 1 }, description: '(propertyNames: {"maxLength":2})' },
    ],
    [t.any(), {}],
    [
      t.enum(['a', 'b'], { descriptions: { b: 'Bee.' } }),
      {
        anyOf: [
          { ...string, enum: ['a'] },
          { ...string, enum: ['b'], description: 'Bee.' },
        ],
      },
    ],
    [described, { anyOf: [ref('Inner')], description: 'Here.' }],
  ])('%s becomes %j', (type, expected) => {
    expect(fieldSchema(type, target)).toStrictEqual(expected);
  });

  test('takes any root, and requires the tag of a union', () => {
    const { anyOf, $defs } = schemaOf(pet, { target });
    expect(anyOf).toEqual([ref('Cat'), ref('Dog')]);
    expect($defs.Cat).toMatchObject({ properties: { age: { description: '(default: 1)' } }, required: ['kind'] });
  });

  test('takes recursion through an optional field or an array that may be empty', () => {
    expect(schemaOf(Chain, { target }).properties.next).toEqual(ref('Chain'));
    const Tree = createModel('Tree', { children: t.array(t.ref('Tree')) });
    expect(schemaOf(Tree, { target }).properties.children.items).toEqual(ref('Tree'));
  });

  test.each<[string, TypeLike]>([
    ['Nullable', t.nullable(t.ref('Nullable'))],
    ['Either', t.union([t.int(), t.ref('Either')])],
    ['Filled', t.array(t.ref('Filled'), { minLength: 1 })],
  ])('rejects the recursion of %s', (name, next) => {
    expect(() => schemaOf(createModel(name, { next }), { target })).toThrow(
      cannot(`${name}: the target gemini cannot express recursion through required fields`),
    );
  });
});

test.each([time(), naiveDatetime()])('%s has a pattern instead of a format', (type) => {
  const { pattern } = fieldSchema(type, 'openai-strict');
  expect(fieldSchema(type, 'anthropic')).toStrictEqual({ ...string, pattern });
  expect(fieldSchema(type, 'gemini')).toStrictEqual({
    ...string,
    description: `(pattern: ${JSON.stringify(pattern)})`,
  });
});

describe('inlineRefs', () => {
  const inlineRefs = true;

  test.each(['draft-2020-12', 'draft-07', 'openapi-3.0', 'openai-strict', 'anthropic', 'gemini'] as const)(
    'leaves no reference in %s',
    (target) => {
      const schema = schemaOf(t.object({ pet, a: described, b: Inner }), { target, inlineRefs });
      expect(JSON.stringify(schema)).not.toMatch(/\$ref|\$defs|definitions|discriminator/);
      const { a, b } = schema.properties;
      expect(a).toStrictEqual({ ...b, description: 'Here.' });
      expect(a.required).not.toBe(b.required);
      const accepts = compile(schema, target);
      const values = { a: { id: 1 }, b: { id: 2 } };
      expect(['dog', 'cow'].map((kind) => accepts({ ...values, pet: { kind } }))).toEqual([true, false]);
    },
  );

  test('keeps the constraints of both the definition and the reference', () => {
    const type = t.model(Inner).meta({ jsonSchemaExtra: { required: ['more'] } });
    const accepts = compile(schemaOf(t.array(type), { inlineRefs }));
    expect([{ id: 1 }, { more: 1 }, { id: 1, more: 1 }].map((item) => accepts([item]))).toEqual([false, false, true]);
  });

  test('leaves data and property names alone', () => {
    const data = { $ref: '#/$defs/Inner' };
    const Odd = createModel('Odd', { $ref: [t.any(), { default: data }], discriminator: Inner });
    expect(schemaOf(Odd, { inlineRefs }).properties).toMatchObject({
      $ref: { default: data },
      discriminator: { title: 'Inner' },
    });
  });

  test('makes each of several schemas self-contained', () => {
    const { schemas, definitions } = modelsJsonSchema([Inner, t.array(Inner)], { inlineRefs });
    expect(schemas).toEqual([schemaOf(Inner), { type: 'array', items: schemaOf(Inner) }]);
    expect(definitions).toEqual({});
  });

  const nest = (depth, keys): TypeLike => {
    const inner = depth === 0 ? t.int() : nest(depth - 1, keys);
    return createModel(`Level${keys.length}x${depth}`, Object.fromEntries(keys.map((key) => [key, inner])));
  };

  test.each<[string, () => TypeLike]>([
    ['Holder: inlineRefs cannot inline the recursive type Chain', () => createModel('Holder', { chain: Chain })],
    ['"other.json"', () => t.int().meta({ jsonSchema: { $ref: 'other.json' } })],
    ['more than 100000 subschemas', () => nest(30, ['a', 'b'])],
    ['200 levels', () => nest(110, ['a'])],
  ])('rejects: %s', (text, make) => {
    expect(() => schemaOf(make(), { inlineRefs })).toThrow(cannot(text));
  });
});

describe('llmSchema', () => {
  const Trip = createModel('Trip', {
    start: [t.datetime(), { strict: true, alias: 'start_at' }],
    days: [t.int({ multipleOf: 7 }), { default: 7 }],
    inner: t.optional(Inner),
  });
  const reply = { start_at: '2030-01-01T00:00:00Z' };

  test.each(['openai-strict', 'anthropic', 'gemini'] as const)(
    'for %s, writes that target and reads JSON',
    (target) => {
      const { jsonSchema, validate } = llmSchema(Trip, { target, inlineRefs: true })['~standard'];
      expect(jsonSchema.input({ target: 'draft-07' })).toEqual(schemaOf(Trip, { target, inlineRefs: true }));
      expect(validate(reply)).toStrictEqual({ value: Trip.modelValidateJson(JSON.stringify(reply)) });
      expect(validate({ ...reply, days: 8 })).toMatchObject({ issues: [{ path: ['days'] }] });
      expect(validate({ ...reply, days: null })).toMatchObject(
        target === 'openai-strict' ? { value: { days: 7 } } : { issues: [{ path: ['days'] }] },
      );
    },
  );

  test.each([undefined, {}, { target: 'draft-07' }])('needs an LLM target, not %j', (options) => {
    expect(() => llmSchema(Trip, options as never)).toThrow(usageError('invalid-option', '"target" must be'));
  });
});
