import {
  BaseModel,
  ComputedField,
  createModel,
  type Defaulted,
  Field,
  type InferInput,
  type Input,
  Model,
  partial,
  type PartialValue,
  type Plain,
  RootModel,
  type Secret,
  standardSchema,
  t,
  toPlain,
  type Type,
  TypeAdapter,
  validateJsonLines,
} from 'modelith';
import { expectType } from './expect-type';

declare function inputOf<Given>(type: Given): InferInput<Given>;
declare function standardInputOf<Accepted>(schema: {
  '~standard': { types?: { input: Accepted } | undefined };
}): Accepted;

class Address extends BaseModel {
  @Field(t.string()) city!: string;
  @Field(t.string()) country: Defaulted<string> = 'NO';
}
class User extends BaseModel {
  @Field(t.int()) id!: number;
  @Field(t.optional(t.string())) note?: string;
  @Field(t.boolean()) active: Defaulted<boolean> = true;
  @Field(t.nullable(t.enum(['a', 'b']))) plan: Defaulted<'a' | 'b' | null> = null;
  @Field(t.array(Address)) homes: Defaulted<Address[]> = [];
  @Field(t.record(t.string(), t.int())) scores: Defaulted<Record<string, number>> = { a: 1 };
  @Field(t.secret()) password!: Secret;
  @Field(t.datetime()) born!: Date;
  @ComputedField(t.string()) get label(): string {
    return String(this.id);
  }
  greet(): void {}
}

expectType(inputOf(User)).toBe<{
  id: number;
  password: string;
  born: Date;
  note?: string | undefined;
  active?: boolean | undefined;
  plan?: 'a' | 'b' | null | undefined;
  homes?: { city: string; country?: string | undefined }[] | undefined;
  scores?: { [key: string]: number } | undefined;
  label?: string | undefined;
}>();
expectType(standardInputOf(standardSchema(Address))).toBe<{ city: string; country?: string | undefined }>();
expectType(inputOf(partial(Address))).toBe<{ city?: string | undefined; country?: string | undefined }>();

// A defaulted property reads and assigns as its own type.
const user = User.modelCreate({ id: 1, homes: [{ city: 'Oslo' }], active: false });
user.active = user.id > 1;
user.homes = [...user.homes, Address.modelCreate({ city: user.homes[0]!.country.trim() })];
user.modelCopy({ update: { homes: [{ city: 'Oslo' }], plan: 'a' } });
// @ts-expect-error -- not a plan
user.plan = 'c';

expectType(toPlain(user)).toBe<{
  id: number;
  note?: string;
  active: boolean;
  plan: 'a' | 'b' | null;
  homes: { city: string; country: string }[];
  scores: { [key: string]: number };
  password: Secret;
  born: Date;
  label: string;
}>();

// A type takes what it reads, at any depth.
const Count = t.string().after(Number);
const Query = t.object({ count: Count, page: [t.int(), { default: 1 }], filter: t.json(t.array(t.int())) });
expectType(inputOf(Count.after(String).meta({}))).toBe<string>();
expectType(inputOf(t.array(t.nullish(Count)))).toBe<(string | null | undefined)[]>();
expectType(inputOf(t.tuple([Count, t.union([t.lazy(() => Count), t.boolean()])]))).toBe<[string, string | boolean]>();
expectType(inputOf(t.int().before((input) => input, { jsonSchemaInputType: t.string() }))).toBe<string>();
expectType(inputOf(Query)).toBe<{ count: string; filter: string; page?: number | undefined }>();
expectType(standardInputOf(new TypeAdapter(Count))).toBe<string>();
expectType(standardInputOf(new TypeAdapter(Query))).toBe<{
  readonly count: string;
  readonly filter: string;
  readonly page?: number | undefined;
}>();

const Line = createModel('Line', {
  count: Count,
  unit: [t.string(), { default: 'kg' }],
  vat: [t.int(), { when: () => true }],
});
const Order = createModel(
  'Order',
  { lines: t.array(Line) },
  { base: createModel('Row', { id: [t.int(), { default: 0 }] }) },
);
expectType(inputOf(Order)).toBe<{
  lines: { count: string; unit?: string | undefined; vat?: number | undefined }[];
  id?: number | undefined;
}>();
expectType(toPlain(Line.modelValidate({}))).toBe<{ count: number; unit: string; vat?: number }>();
expectType(inputOf(RootModel(t.array(Count)))).toBe<string[]>();
expectType(standardInputOf(new TypeAdapter(Line)).count).toBe<string | undefined>();

@Model()
class Point {
  @Field(t.int()) x: Defaulted<number> = 0;
}
expectType(inputOf(t.array(Point))).toBe<{ x?: number | undefined }[]>();

// What a type reads does not affect where it can be assigned.
export const counts: (typeof Count)[] = [t.boolean().after(Number), t.int()];
export const count: Type<number> = Count;
const adapter: TypeAdapter<number> = new TypeAdapter(Count);
validateJsonLines(new TypeAdapter(Query), '');
adapter.validate('1');
export const inputOfAdapter = <Value>(given: TypeAdapter<Value>): Input<Value> => standardInputOf(given);
t.int().wrap<number>((input, handler) => handler(input), { jsonSchemaInputType: t.string() });

// Recursive types do not exceed the compiler's depth limit.
type Json = string | number | null | Json[] | { [key: string]: Json };
const Json: Type<Json> = t.lazy(() =>
  t.union([t.string(), t.number(), t.null(), t.array(Json), t.record(t.string(), Json)]),
);
class Tree extends BaseModel {
  @Field(Json) data!: Json;
  @Field(t.array(t.lazy(() => Tree))) children: Defaulted<Tree[]> = [];
}
const data = { a: [1, { b: [null] }] };
Tree.modelCreate({ data, children: [{ data }] }).modelCopy({ update: { data } });
export const recursive: [Input<Json>, PartialValue<Json>, InferInput<typeof Tree>, Plain<Tree>] = [
  data,
  data,
  { data, children: [{ data }] },
  { data, children: [] },
];
export const fromAdapter: Input<Json> = standardInputOf(new TypeAdapter(Json));
// @ts-expect-error -- not JSON
export const wrong: InferInput<typeof Tree> = { data: [true] };

// A map is not mistaken for a set, and a size may be given as text.
class Stock extends BaseModel {
  @Field(t.map(t.string(), t.int())) counts!: Map<string, number>;
}
export const stock: InferInput<typeof Stock>[] = [{ counts: { tea: 1 } }, { counts: new Map([['tea', 1]]) }];
expectType(toPlain(Stock.modelValidate({})).counts).toBe<Map<string, number>>();
expectType(inputOf(t.byteSize())).toBe<number | string>();
