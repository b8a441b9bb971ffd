import {
  BaseModel,
  createModel,
  Field,
  getCoreSchema,
  getJsonSchema,
  omitFromJsonSchema,
  t,
  TypeAdapter,
} from 'modelith';

const same = (value) => value;
const input = { jsonSchemaInputType: t.int() };
const wrappers = {
  after: (type) => type.after(same),
  before: (type) => type.before(same, input),
  wrap: (type) => type.wrap(same, input),
  plain: (type) => type.plain(same),
  typedPlain: (type) => type.plain(same, input),
  checkAsync: (type) => type.checkAsync(same),
  serialize: (type) => type.serialize(same, { returnType: t.int() }),
  optional: t.optional,
  secret: t.secret,
};

test.each(Object.keys(wrappers))('metadata survives %s, inside any other wrapper and in both modes', (name) => {
  const Slug = t.string().meta({ description: 'A slug', jsonSchemaExtra: { 'x-kind': 'slug' } });
  for (const outer of [same, ...Object.values(wrappers)]) {
    const adapter = new TypeAdapter(outer(wrappers[name](Slug)));
    for (const mode of ['validation', 'serialization'] as const)
      expect(adapter.jsonSchema({ mode })).toMatchObject({ description: 'A slug', 'x-kind': 'slug' });
  }
});

test('the jsonSchemaExtra of a type, of a later .meta() and of a field are merged', () => {
  const type = t
    .string()
    .meta({ jsonSchemaExtra: { a: 1, b: 1 } })
    .meta({ jsonSchemaExtra: (json) => void (json.b = 2) });
  const Row = createModel('Row', { value: [type, { jsonSchemaExtra: { c: 3 } }] });
  expect(Row.modelJsonSchema().properties).toMatchObject({ value: { a: 1, b: 2, c: 3 } });
});

test('a type that is omitted from JSON Schema stays so under a plain validator', () => {
  const Row = createModel('Row', { value: t.string().meta({ jsonSchema: omitFromJsonSchema }).plain(same) });
  expect(Row.modelJsonSchema().properties).toEqual({});
});

test("a model's hooks can call those of BaseModel", () => {
  class Row extends BaseModel {
    @Field(t.int()) id;
    static [getCoreSchema](handler) {
      return super[getCoreSchema](handler);
    }
    static [getJsonSchema](schema, handler) {
      return { ...super[getJsonSchema](schema, handler), 'x-table': 'rows' };
    }
  }
  expect(Row.modelJsonSchema()).toMatchObject({ required: ['id'], 'x-table': 'rows' });
  expect(Row.modelValidate({ id: '1' }).id).toBe(1);
});
