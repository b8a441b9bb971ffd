import {
  BaseModel,
  ComputedField,
  Field,
  FieldValidator,
  merge,
  Model,
  ModelValidator,
  omit,
  partial,
  pick,
  t,
  TypeAdapter,
  ValueError,
} from 'modelith';
import { IntersectionType, OmitType, PartialType, PickType } from 'modelith/nestjs';

@Model({ extra: 'forbid' })
class CreateUser {
  @Field(t.string(), { minLength: 2 }) name!: string;
  @Field(t.optional(t.int())) age?: number;
  @Field(t.array(t.string())) roles: string[] = ['user'];
  @Field(t.nullable(t.string())) note: string | null = null;
  internalId?: number;

  @FieldValidator('name')
  static trim(name: string) {
    return name.trim();
  }

  @FieldValidator('note')
  static emptyIfNull(note: string | null) {
    return note ?? '';
  }

  @ModelValidator()
  isNotReserved() {
    if (this.name.toLowerCase() === 'root') throw new ValueError('is reserved');
  }
}

class Page extends BaseModel {
  @Field(t.int({ ge: 1 })) page = 1;
  @ComputedField(t.int()) get offset() {
    return (this.page - 1) * 10;
  }
}

@Model()
class Order {
  @Field(t.enum(['asc', 'desc'])) order!: 'asc' | 'desc';
}

const read = (type, input) => ({ ...(new TypeAdapter(type).validate(input) as object) });
const errors = (type, input) =>
  new TypeAdapter(type)
    .safeValidate(input)
    .error?.errors()
    .map(({ loc, type }) => `${loc.join('.')} ${type}`);

test('PartialType keeps defaults, rules and configuration, and accepts null', () => {
  class UpdateUser extends PartialType(CreateUser) {}
  expect(read(UpdateUser, {})).toStrictEqual({ roles: ['user'], note: null });
  expect(read(UpdateUser, { name: ' Ada ', roles: null })).toStrictEqual({ name: 'Ada', roles: null, note: null });
  expect(errors(UpdateUser, { name: 'A', more: 1 })).toEqual(['name string_too_short', 'more extra_forbidden']);
  expect(errors(UpdateUser, { name: 'Root' })).toEqual([' value_error']);
  expect(errors(PartialType(CreateUser, { skipNullProperties: false }), { name: null })).toEqual(['name string_type']);
});

test('validators get null only for a field that was nullable in the source', () => {
  expect(read(partial(CreateUser, { nullable: true }), { name: null, note: null })).toStrictEqual({
    name: null,
    note: '',
  });
});

test('PickType and OmitType ignore properties that are not fields', () => {
  expect(read(PickType(CreateUser, ['age', 'internalId'] as const), { age: '3' })).toStrictEqual({ age: 3 });
  class Nameless extends OmitType(CreateUser, ['name', 'internalId']) {
    @Field(t.int()) id!: number;
  }
  expect(read(Nameless, { id: 1 })).toEqual({ id: 1, roles: ['user'], note: null });
  expect(errors(Nameless, { id: 1, name: 'Ada' })).toEqual(['name extra_forbidden']);
});

test('IntersectionType combines any number of models, also derived ones', () => {
  class Search extends IntersectionType(PartialType(PickType(CreateUser, ['name'])), Page, Order) {}
  const adapter = new TypeAdapter(Search);
  expect(adapter.dump(adapter.validate({ page: 3, order: 'asc' }))).toEqual({ page: 3, order: 'asc', offset: 20 });
  expect(errors(Search, { page: 0 })).toEqual(['page greater_than_equal', 'order missing']);
  const literal: Search = { page: 1, offset: 0, order: 'asc' };
  // @ts-expect-error -- `order` is required
  const incomplete: Search = { page: 1, offset: 0 };
  expect([errors(Order, literal), errors(Order, incomplete)]).toEqual([undefined, ['order missing']]);
});

test.each([
  PartialType(Page),
  PickType(Page, ['page']),
  OmitType(Page, []),
  IntersectionType(Page),
  partial(Page, { plain: true }),
  pick(Page, ['page'], { plain: true }),
  omit(Page, [], { plain: true }),
  merge(Page, Page, { plain: true }),
])('%p has no members of BaseModel', (model) => {
  const instance = new TypeAdapter<object>(model).validate({ page: 2 });
  expect(instance).toBeInstanceOf(model);
  expect(['modelDump', 'toJSON'].filter((name) => name in instance)).toEqual([]);
  expect('modelValidate' in model).toBe(false);
});

test('a class that is not a model is rejected by name', () => {
  class Legacy {}
  expect(() => PartialType(Legacy)).toThrow(/Legacy is not one/);
  expect(() => IntersectionType(Order, undefined as never)).toThrow(/circular import/);
});
