import { createModel, nullsAsAbsent, t, TypeAdapter, type TypeLike, ValidationError } from 'modelith';
import { decimal } from 'modelith/decimal';
import { compile, ref, schemaOf, usageError } from './support';

const int = { type: 'integer' };
const string = { type: 'string' };
const nothing = { type: 'null' };
const Inner = createModel('Inner', { id: t.int() });
const described = t.model(Inner).meta({ description: 'Here.' });

test('draft-07 has its own tuples and definitions, and nothing beside a $ref', () => {
  const schema = schemaOf(t.tuple([described], { rest: t.int() }), { target: 'draft-07' });
  expect(schema).toStrictEqual({
    additionalItems: int,
    definitions: { Inner: Inner.modelJsonSchema() },
    items: [{ allOf: [{ $ref: '#/definitions/Inner' }], description: 'Here.' }],
    minItems: 1,
    type: 'array',
  });
  const Tree = createModel('Tree', { next: t.optional(t.ref('Tree')) });
  expect(Object.keys(Tree.modelJsonSchema({ target: 'draft-07' }))).toEqual(['allOf', 'definitions']);
});

test('openapi-3.1 is draft 2020-12', () => {
  const type = t.tuple([t.nullable(described)]);
  expect(schemaOf(type, { target: 'openapi-3.1' })).toStrictEqual(schemaOf(type));
});

describe('openapi-3.0', () => {
  const onlyNull = { enum: [null], nullable: true, type: 'object' };

  test.each<[TypeLike, object]>([
    [t.nullable(t.int()), { ...int, nullable: true }],
    [t.nullable(t.literal('a')), { ...string, enum: ['a', null], nullable: true }],
    [t.nullable(t.union([t.int(), t.string()])), { anyOf: [{ ...int, nullable: true }, string] }],
    [t.nullable(Inner), { anyOf: [ref('Inner'), onlyNull] }],
    [t.null(), onlyNull],
    [t.int({ gt: 0, lt: 9, le: 5 }), { ...int, minimum: 0, exclusiveMinimum: true, maximum: 5 }],
    [t.int().meta({ examples: [1, 2], jsonSchemaExtra: { unit: 'kg' } }), { ...int, example: 1, 'x-unit': 'kg' }],
    [t.tuple([t.int(), t.string()]), { type: 'array', items: { anyOf: [int, string] }, minItems: 2, maxItems: 2 }],
    [described, { allOf: [ref('Inner')], description: 'Here.' }],
  ])('%s', (type, expected) => {
    for (const unionFormat of ['any_of', 'primitive_type_array'] as const) {
      const schema = schemaOf(t.array(type), { target: 'openapi-3.0', unionFormat });
      expect(schema.items).toStrictEqual(expected);
      compile(schema, 'openapi-3.0');
    }
  });
});

describe('openai-strict', () => {
  const strict = (type) => schemaOf(type, { target: 'openai-strict' });
  const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));
  const Cat = createModel('Cat', { kind: t.literal('cat'), age: [t.int(), { default: 1 }] });
  const Dog = createModel('Dog', { kind: t.literal('dog'), age: [t.nullable(t.int()), { default: 2 }] });
  const Home = createModel('Home', {
    site: [t.url(), { description: 'Where.' }],
    pets: t.array(t.union([Cat, Dog], { discriminator: 'kind' })),
    inner: t.optional(described),
    rooms: [t.int({ ge: 1 }), { default: 3, alias: 'room_count' }],
    point: t.tuple([t.int(), t.int()]),
    next: t.optional(t.ref('Home')),
  });

  test('closes objects, requires every key, and keeps each $ref bare', () => {
    const { $defs, ...root } = strict(Home);
    expect(root).toStrictEqual({
      additionalProperties: false,
      properties: {
        site: { ...string, description: 'Where. (format: "uri")', minLength: 1, title: 'Site' },
        pets: { items: { anyOf: [ref('Cat'), ref('Dog')] }, title: 'Pets', type: 'array' },
        inner: { anyOf: [ref('Inner'), nothing], description: 'Here.' },
        room_count: { anyOf: [{ ...int, minimum: 1 }, nothing], description: '(default: 3)', title: 'Room Count' },
        point: { items: int, maxItems: 2, minItems: 2, title: 'Point', type: 'array' },
        next: { anyOf: [ref('Home'), nothing] },
      },
      required: ['site', 'pets', 'inner', 'room_count', 'point', 'next'],
      title: 'Home',
      type: 'object',
    });
    expect($defs.Home).toStrictEqual(root);
    expect($defs.Dog).toMatchObject({ additionalProperties: false, required: ['kind', 'age'] });
  });

  test.each<[string, TypeLike]>([
    ['a record or a map', t.record(t.string(), t.int())],
    ['a value of any type', t.array(t.any())],
    ['a tuple of different types', t.tuple([t.int(), t.string()])],
    ['"not"', t.int().meta({ jsonSchemaExtra: { not: { const: 1 } } })],
  ])('refuses %s by name', (what, type) => {
    const message = `Part.value: the target openai-strict cannot express ${what}`;
    expect(() => strict(createModel('Whole', { part: createModel('Part', { value: type }) }))).toThrow(
      usageError('invalid-for-json-schema', message),
    );
  });

  test.each<[TypeLike, object]>([
    [t.string({ pattern: /^(?!x)/ }), { description: '(pattern: "^(?!x)")' }],
    [t.string({ pattern: /(?<=a)b/ }), { description: '(pattern: "(?<=a)b")' }],
    [t.string({ pattern: /\(?=[(?!](?<name>a)/ }), { pattern: '\\(?=[(?!](?<name>a)' }],
    [t.uuid({ version: 4 }), { description: '(format: "uuid4")', format: 'uuid' }],
  ])('keeps of %s only what the API takes: %j', (type, expected) => {
    expect(strict(t.object({ a: type })).properties.a).toStrictEqual({ ...string, title: 'A', ...expected });
  });

  const nest = (depth) => (depth === 0 ? t.int() : t.object({ a: nest(depth - 1) }));

  test.each<[string, () => TypeLike]>([
    ['a root that is not an object', () => t.union([Cat, Dog])],
    ['10 levels', () => nest(11)],
    ['1000 enum values', () => t.object({ a: t.enum(many(1001, String)) })],
    ['15000 characters', () => t.object({ a: t.enum(many(251, (index) => 'x'.repeat(60) + index)) })],
    ['5000 properties', () => t.object(Object.fromEntries(many(5001, (index) => [`f${index}`, t.int()])))],
    ['120000 characters', () => t.object({ a: t.literal('x'.repeat(120_000)) })],
  ])("refuses what passes the provider's limit of %s", (what, make) => {
    expect(() => strict(make())).toThrow(usageError('invalid-for-json-schema', what));
  });

  test('takes ten levels', () => {
    expect(strict(nest(10)).type).toBe('object');
  });

  describe('nullsAsAbsent', () => {
    const adapter = new TypeAdapter(nullsAsAbsent(Home));
    const last = { site: 'https://example.com/', pets: [], inner: null, room_count: null, point: [1, 2], next: null };
    const reply = {
      ...last,
      pets: [
        { kind: 'cat', age: null },
        { kind: 'dog', age: null },
      ],
      next: last,
    };

    test('drops the nulls that stand for absence, and keeps those that are values', () => {
      expect(compile(strict(Home))(reply)).toBe(true);
      expect(() => Home.modelValidate(reply)).toThrow(ValidationError);
      const home = adapter.validateJson(JSON.stringify(reply));
      expect(home).toBeInstanceOf(Home);
      expect(home.pets.map((pet) => pet.age)).toEqual([1, null]);
      expect(home.next).toMatchObject({ rooms: 3 });
      expect(home.modelFieldsSet).toEqual(new Set(['site', 'pets', 'point', 'next']));
    });

    test('leaves its input alone, and a null in a required field is an error', () => {
      const input = { ...reply, site: null };
      const before = JSON.stringify(input);
      expect(adapter.safeValidate(input).error!.errors()).toMatchObject([{ type: 'url_type', loc: ['site'] }]);
      expect(JSON.stringify(input)).toBe(before);
    });

    test('leaves a cycle and a very deep reply for validation to reject', () => {
      const Pair = createModel('Pair', { left: t.optional(t.ref('Pair')), right: t.optional(t.ref('Pair')) });
      const cycle = {};
      Object.assign(cycle, { left: cycle, right: cycle });
      const deep = many(20_000, String).reduce((left) => ({ left, right: null }), {});
      for (const input of [cycle, deep]) {
        expect(new TypeAdapter(nullsAsAbsent(Pair)).safeValidate(input).error!.errors()[0]!.type).toBe(
          'recursion_loop',
        );
      }
    });

    test('keeps long decimals exact', () => {
      const Sale = createModel('Sale', { price: decimal(), all: t.array(decimal()), note: t.optional(t.string()) });
      const long = '0.12345678901234567890123';
      const sale = new TypeAdapter(nullsAsAbsent(Sale)).validateJson(`{"price":${long},"all":[${long}],"note":null}`);
      expect(sale.toJSON()).toEqual({ price: long, all: [long] });
    });

    test('keeps long integers exact', () => {
      const Sale = createModel('Sale', { id: t.bigint(), note: t.optional(t.string()) });
      expect(new TypeAdapter(nullsAsAbsent(Sale)).validateJson('{"id":9007199254740993,"note":null}').id).toBe(
        9007199254740993n,
      );
    });
  });
});
