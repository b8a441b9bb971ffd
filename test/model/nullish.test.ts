import {
  BaseModel,
  createModel,
  Field,
  FieldSerializer,
  FieldValidator,
  ModelValidator,
  partial,
  pick,
  t,
  TypeAdapter,
  ValueError,
} from 'modelith';
import { errorsOf, inBothEngines } from './support';

inBothEngines(() => {
  test('t.nullish accepts a value, null or nothing', () => {
    const adapter = new TypeAdapter(t.object({ a: [t.nullish(t.int()), { gt: 0 }] }));
    expect([{ a: '1' }, { a: null }, {}].map((input) => adapter.validate(input))).toStrictEqual([
      { a: 1 },
      { a: null },
      {},
    ]);
    expect(errorsOf(() => adapter.validate({ a: 0 }))).toEqual(['a: greater_than']);
    expect(adapter.jsonSchema().required).toBeUndefined();
  });

  describe('a nullable partial', () => {
    class User extends BaseModel {
      @Field(t.string(), { minLength: 2 }) name;
      @Field(t.nullable(t.string())) note = 'none';
      @FieldValidator('name') static lower(name) {
        return name.toLowerCase();
      }
      @FieldValidator('note') static blank(note) {
        return note ?? '';
      }
      @FieldSerializer('name') upper(name) {
        return name.toUpperCase();
      }
      @ModelValidator() notRoot() {
        if (this.name.startsWith('root')) throw new ValueError('reserved');
      }
    }
    const Patch = partial(User, { nullable: true });

    test("keeps a null that the source rejects away from the source's code", () => {
      expect(Patch.modelValidate({ name: null }).modelDump()).toStrictEqual({ name: null });
      expect(pick(Patch, 'name').modelValidate({ name: null }).modelDump()).toStrictEqual({ name: null });
      expect(Patch.modelValidate({ note: null }).note).toBe('');
    });

    test('validates other values as the source does', () => {
      expect(Patch.modelValidate({ name: 'Bo' }).name).toBe('bo');
      expect(errorsOf(() => Patch.modelValidate({ name: 'B' }))).toEqual(['name: string_too_short']);
      expect(errorsOf(() => Patch.modelValidate({ name: 'ROOT' }))).toEqual(['value_error']);
    });

    test('is a different class from the ordinary partial', () => {
      expect(partial(User, { nullable: true })).toBe(Patch);
      expect(errorsOf(() => partial(User).modelValidate({ name: null }))).toEqual(['name: string_type']);
      expect(Patch.modelJsonSchema().properties.name.anyOf).toEqual([
        { type: 'string', minLength: 2 },
        { type: 'null' },
      ]);
    });

    test('can be deep', () => {
      const Tree = createModel('Tree', { size: t.object({ width: t.int() }), parent: t.ref('Tree') });
      const input = { size: { width: null }, parent: { parent: null, size: null } };
      expect(partial(Tree, { deep: true, nullable: true }).modelValidate(input).modelDump()).toStrictEqual(input);
    });
  });
});
