import {
  BaseModel,
  createModel,
  Field,
  Model,
  modelsJsonSchema,
  parametrize,
  t,
  type Type,
  TypeAdapter,
} from 'modelith';
import { compile, OUTPUT, ref, schemaOf, usageError } from './support';

const namesOf = (...types) => Object.keys(modelsJsonSchema(types).definitions);
const both = (type) => [type, [type, 'serialization']];

describe('recursion', () => {
  const Tree = createModel('Tree', { children: t.array(t.ref('Tree')) });

  test('a model that refers to itself is a definition, unless the root is to be inline', () => {
    const body = {
      properties: { children: { items: ref('Tree'), title: 'Children', type: 'array' } },
      required: ['children'],
      title: 'Tree',
      type: 'object',
    };
    expect(Tree.modelJsonSchema()).toStrictEqual({ $defs: { Tree: body }, ...ref('Tree') });
    expect(Tree.modelJsonSchema({ inlineRoot: true })).toStrictEqual({ $defs: { Tree: body }, ...body });
  });

  test('a type with no class is one too', () => {
    const Nest: Type = t.lazy(() => t.union([t.int(), t.array(Nest)]));
    const Link: Type = t.lazy(() => t.object({ next: t.optional(Link) }, { name: 'Link', extra: 'forbid' }));
    const schema = schemaOf(createModel('Holder', { a: Nest, b: Nest, link: Link }));
    expect(Object.keys(schema.$defs)).toEqual(['Link', 'Recursive']);
    const accepts = compile(schema);
    expect(accepts({ a: [[1], 2], b: 1, link: { next: {} } })).toBe(true);
    expect(accepts({ a: [['x']], b: 1, link: {} })).toBe(false);
    expect(accepts({ a: 1, b: 1, link: { next: { stray: 1 } } })).toBe(false);
  });

  test('3,000 models in a ring overflow no stack, and a difference in one reaches all', () => {
    const count = 3000;
    const ring = Array.from({ length: count }, (_, index) =>
      createModel(`M${index}`, {
        next: t.optional(t.lazy(() => ring[(index + 1) % count])),
        data: index === 0 ? t.json(t.int()) : t.int(),
      }),
    );
    const names = namesOf(...both(ring[0]));
    expect(names).toHaveLength(2 * count);
    expect(names.filter((name) => name.endsWith('-Output'))).toHaveLength(count);
  });
});

describe('names', () => {
  const user = (module, fields = {}) => createModel('User', fields, { module });

  test('come from modules where classes share one, in any order', () => {
    const users = [user('shop.billing'), user('crm'), user(undefined)];
    expect(modelsJsonSchema(users).schemas).toEqual([ref('shop__billing__User'), ref('crm__User'), ref('User')]);
    expect(modelsJsonSchema(users.toReversed()).document).toStrictEqual(modelsJsonSchema(users).document);
    expect(namesOf(users[0])).toEqual(['User']);
  });

  test('are numbered where modules do not help, and equal definitions are one', () => {
    const [first, second, third] = [{ a: t.int() }, { b: t.json(t.int()) }, { a: t.int() }].map((fields) =>
      user(undefined, fields),
    );
    expect(namesOf(first, third)).toEqual(['User']);
    expect(namesOf(...both(first), ...both(second))).toEqual(['User__1', 'User__2-Input', 'User__2-Output']);
  });

  test('end in -Input and -Output only where the modes differ, at any depth', () => {
    const Same = createModel('Same', { again: t.optional(t.ref('Same')), level: t.enum(['a'], { name: 'Level' }) });
    const Inner = createModel('Inner', { token: [t.string(), { exclude: true }] });
    const { schemas, definitions } = modelsJsonSchema(both(createModel('Outer', { same: Same, inner: Inner })));
    expect(schemas).toEqual([ref('Outer-Input'), ref('Outer-Output')]);
    expect(Object.keys(definitions)).toEqual([
      'Inner-Input',
      'Inner-Output',
      'Level',
      'Outer-Input',
      'Outer-Output',
      'Same',
    ]);
    expect(definitions['Outer-Output']!.properties).toEqual({ same: ref('Same'), inner: ref('Inner-Output') });
  });

  test('of generics and odd classes need no escape, and never collide', () => {
    const T = t.typeVar('T');
    @Model({ typeParams: [T] })
    class Page<Item> extends BaseModel {
      @Field(t.array(T)) items!: Item[];
    }
    const { definitions } = modelsJsonSchema([parametrize(Page, user(undefined)), parametrize(Page, t.int())]);
    expect(definitions).toMatchObject({
      Page_User_: { title: 'Page[User]', properties: { items: { items: ref('User') } } },
      Page_int_: { properties: { items: { items: { type: 'integer' } } } },
    });
    const odd = ['a/b', 'a~b', 'a_b__1', '__proto__'].map((name) => createModel(name, {}));
    expect(namesOf(...odd)).toEqual(['__proto__', 'a_b__1', 'a_b__1_', 'a_b__2']);
  });

  test('a named object is closed only in the models that close it', () => {
    const Point = t.object({ x: t.int() }, { name: 'Point' });
    const holder = (name, config = {}) => createModel(name, { point: Point }, { config });
    expect(namesOf(holder('A'), holder('B'))).toEqual(['A', 'B', 'Point']);
    expect(namesOf(holder('A'), holder('B', { extra: 'forbid' }))).toEqual(['A', 'B', 'Point__1', 'Point__2']);
  });
});

describe('modelsJsonSchema', () => {
  const Item = createModel('Item', { data: t.json(t.int()) });

  test('takes classes, types and adapters, with a template and a title', () => {
    const hex = new TypeAdapter(t.bytes({ maxLength: 1 }), { config: { serJsonBytes: 'hex' } });
    const options = { ...OUTPUT, refTemplate: '#/components/schemas/{model}', title: 'Shop' };
    const { schemas, definitions, document } = modelsJsonSchema([Item, t.array(Item), hex], options);
    const reference = { $ref: '#/components/schemas/Item' };
    expect(schemas).toEqual([
      reference,
      { items: reference, type: 'array' },
      { format: 'binary', maxLength: 2, type: 'string' },
    ]);
    expect(definitions).toEqual({ Item: Item.modelJsonSchema(OUTPUT) });
    expect(document).toEqual({ $defs: definitions, title: 'Shop' });
  });

  test('rejects wrong use', () => {
    expect(() => modelsJsonSchema(Item as never)).toThrow(usageError('invalid-option', 'an array'));
    expect(() => modelsJsonSchema([[Item, 'output' as never]])).toThrow(usageError('invalid-option', '"mode"'));
    expect(() => modelsJsonSchema([undefined as never])).toThrow(
      usageError('schema-for-unknown-type', 'modelsJsonSchema'),
    );
    expect(() => Item.modelJsonSchema({ refTemplate: '#/x' })).toThrow(usageError('invalid-option', '{model}'));
    expect(() => Item.modelJsonSchema({ schemaGenerator: Object as never })).toThrow(usageError('invalid-option'));
    expect(() => Item.modelJsonSchema({ by_alias: true } as never)).toThrow(usageError('unknown-option', 'byAlias'));
  });
});

test("a user's text is never taken for a placeholder, not even one of another export", () => {
  const Part = createModel('Part', {});
  let text = '';
  schemaOf(t.model(Part).meta({ jsonSchemaExtra: (json) => void (text = json.$ref as string) }));
  const { properties } = schemaOf(t.object({ part: Part, note: [t.string(), { default: text }] }));
  expect(text).toContain('modelith');
  expect(properties.note.default).toBe(text);
});
