// `modelCreate` requires the required fields, and JSON has its exact type.
import 'modelith/exact';
import {
  applyPatch,
  assignFields,
  AutoModel,
  BaseModel,
  type Brand,
  ComputedField,
  createModel,
  type Defaulted,
  Field,
  type Infer,
  type InferInput,
  type Int,
  type JsonData,
  type JsonValue,
  merge,
  type ModelClass,
  NotField,
  omit,
  parametrize,
  partial,
  pick,
  RootModel,
  type Secret,
  t,
  toJsonData,
  toPlain,
  TypeAdapter,
  validateCall,
  type ValuesOf,
} from 'modelith';
import { type Decimal, decimal } from 'modelith/decimal';
import { BaseSettings } from 'modelith/settings';
import { fake } from 'modelith/testing';
import { date, type Temporal } from 'modelith/temporal';
import { expectType } from '../expect-type';

export const UserId = t.uuid().brand<'UserId'>();
export const Csv = t.codec(t.string(), t.array(t.int()), {
  decode: (text) => text.split(','),
  encode: (ids) => ids.join(),
});
declare const userId: Infer<typeof UserId>;
declare const orderId: Brand<string, 'OrderId'>;

export class Address extends BaseModel {
  @Field(t.string(), { alias: 'City' }) city!: string;
  @Field(t.string()) country: Defaulted<string> = 'NO';
}
export class User extends BaseModel {
  @Field(UserId) id!: Brand<string, 'UserId'>;
  @Field(t.nullable(Address)) home!: Address | null;
  @Field(t.optional(t.array(Address))) past?: Address[];
  @Field(t.optional(t.lazy(() => User))) boss?: User;
  @Field(t.optional(t.secret())) password?: Secret;
  @ComputedField(t.string()) get label() {
    return String(this.id);
  }
  moved(city: string) {
    return User.modelCreate({ ...this, home: { city } });
  }
}
class Admin extends User {
  @Field(t.int()) level!: number;
}
declare const user: User;
const values = { id: userId, home: null };

User.modelCreate(values, { context: 1 });
User.modelCreate({ id: 'plain text', home: { city: 'Oslo' }, past: [user.home!], boss: values, password: 'x' });
User.modelCreate({ ...values, past: undefined });
User.modelCreate(user);
Admin.modelCreate({ ...user, level: 1 });
user.modelCopy({ update: { home: { city: 'Oslo' } } });
// @ts-expect-error: no values
User.modelCreate();
// @ts-expect-error: a nullable field is required
User.modelCreate({ id: userId });
// @ts-expect-error: undefined is absent
User.modelCreate({ id: userId, home: undefined });
// @ts-expect-error: another brand
User.modelCreate({ id: orderId, home: null });
// @ts-expect-error: nested
User.modelCreate({ id: userId, home: {} });
// @ts-expect-error: in a list
User.modelCreate({ ...values, past: [{ country: 'SE' }] });
// @ts-expect-error: in the model itself
User.modelCreate({ ...values, boss: { ...values, boss: { id: userId } } });
// @ts-expect-error: an alias is not a name
Address.modelCreate({ City: 'Oslo' });
// @ts-expect-error: inherited
Admin.modelCreate({ level: 1 });
// @ts-expect-error: an update replaces a nested model
user.modelCopy({ update: { home: {} } });
// @ts-expect-error: an argument
validateCall([Address], (address) => address.city)({});

export const create = <Model extends BaseModel>(model: ModelClass<Model>, given: ValuesOf<Model>): Model =>
  model.modelCreate(given);
export const draft: ValuesOf<User, 'partial'> = { home: {} };

// Derived models

partial(User).modelCreate();
partial(User, { deep: true }).modelCreate({ home: {} });
pick(Address, ['country']).modelCreate({});
User.modelCreate({ ...omit(User, ['id']).modelCreate({ home: null }), id: userId });
// @ts-expect-error: only the outer model is partial
partial(User).modelCreate({ home: {} });
// @ts-expect-error: picked
pick(User, ['id']).modelCreate({});
// @ts-expect-error: the instance has no id
User.modelCreate(omit(User, ['id']).modelValidate({}));
// @ts-expect-error: of the second model
merge(User, Address).modelCreate(values);

// Without decorators

export const Seat = createModel('Seat', {
  owner: t.string(),
  count: [t.int(), { default: 1 }],
  hash: [t.string(), { defaultFactory: () => '', exclude: true }],
  cost: [t.int(), { default: 0, groups: ['admin'] }],
  vat: [t.int(), { when: () => true }],
});
export const Room = createModel('Room', { seats: t.array(Seat), page: t.object({ size: [t.int(), { default: 9 }] }) });
export class Booked extends Seat {
  @Field(Seat) next!: InstanceType<typeof Seat>;
}
export const Row = createModel('Row', { row: [t.int(), { default: 1 }] }, { base: Seat });
export const Counted = createModel('Counted', { count: t.int() }, { base: Row });
export const Owner = pick(Seat, ['owner', 'count']);
const seat = Seat.modelCreate({ owner: 'a' });
expectType(seat.count).toBe<number>();
Room.modelCreate({ seats: [{ owner: 'a' }, seat], page: {} });
Booked.modelCreate({ owner: 'a', next: { owner: 'b' } });
Row.modelCreate({ owner: 'a' });
Counted.modelCreate({ owner: 'a', count: 1 });
Owner.modelCreate({ owner: 'a' });
omit(Seat, ['owner']).modelCreate();
merge(Seat, Address).modelCreate({ owner: 'a', city: 'b' });
partial(Seat, { nullable: true }).modelCreate({ count: null });
// @ts-expect-error: nested
Room.modelCreate({ seats: [{ count: 1 }], page: {} });
// @ts-expect-error: declared again without a default
Counted.modelCreate({ owner: 'a' });
// @ts-expect-error: the second model declares it without a default
merge(Seat, createModel('Count', { count: t.int() })).modelCreate({ owner: 'a' });
// @ts-expect-error: picked
Owner.modelCreate({ count: 1 });

const Query = createModel('Query', { page: t.string().after(Number), ids: Csv, by: UserId });
Query.modelCreate({ page: '1', ids: [1], by: 'text' }).modelCopy({ update: { page: '2', ids: [2] } });
Query.modelCreate(pick(Query, ['page', 'ids', 'by']).modelValidate({}));
expectType(null as unknown as InferInput<typeof Query>).toBe<{ page: string; ids: string; by: string }>();
// @ts-expect-error: the type reads a string
Query.modelCreate({ page: 1, ids: [1], by: userId });
// @ts-expect-error: a codec takes its value
Query.modelCreate({ page: '1', ids: '1', by: userId });
// @ts-expect-error: another brand
Query.modelCreate({ page: '1', ids: [], by: orderId });

class Addresses extends RootModel(t.array(Address)) {}
Addresses.modelCreate([{ city: 'Oslo' }]);
RootModel(t.string().after(Number)).modelCreate('1');
// @ts-expect-error: in a root model
Addresses.modelCreate([{}]);

class Page<T> extends BaseModel {
  @Field(t.array(t.typeVar('T'))) items!: T[];
}
parametrize(Page<Address>, Address).modelCreate({ items: [{ city: 'Oslo' }] });
// @ts-expect-error: in a type argument
parametrize(Page<Address>, Address).modelCreate({ items: [{}] });

// Patches, test data and annotations

applyPatch(user, partial(User, { deep: true }).modelValidate({}));
applyPatch(user, { home: { country: 'SE' }, past: [{ city: 'Oslo' }] });
applyPatch(Query.modelValidate({}), { page: '2', ids: [1] });
applyPatch(seat, partial(Seat, { nullable: true }).modelValidate({}));
assignFields(user, { id: 'text', home: { city: 'Oslo' } });
expectType(fake(User, { overrides: { home: null } })).toBe<User>();
// @ts-expect-error: a list is replaced, so its items are whole
applyPatch(user, { past: [{ country: 'SE' }] });
// @ts-expect-error: a field is replaced
assignFields(user, { home: { country: 'SE' } });
// @ts-expect-error: another brand
applyPatch(user, { id: orderId });

class Annotated extends AutoModel {
  id!: Int;
  state: Defaulted<'open' | 'paid'> = 'open';
  @Field({ ge: 1 }) count?: Int;
  @NotField() isDirty: Defaulted<boolean> = false;
}
expectType(Annotated.modelCreate({ id: 1 }).toJSON().state).toBe<'open' | 'paid'>();
// @ts-expect-error: no id
Annotated.modelCreate({ count: 1 });

// Settings have other sources, so an override may be partial at any depth.
class Config extends BaseSettings {
  @Field(t.int()) port!: number;
  @Field(Address) office!: Address;
}
Config.load();
Config.load({ office: { country: 'SE' } });

// JSON

class Everything extends BaseModel {
  @Field(t.datetime()) at: Defaulted<Date> = new Date();
  @Field(t.optional(date())) day?: Temporal.PlainDate;
  @Field(t.nullable(decimal())) price!: Decimal | null;
  @Field(t.bigint()) big!: bigint;
  @Field(t.bytes()) bytes!: Uint8Array;
  @Field(t.secret(t.int())) pin!: Secret<number>;
  @Field(t.set(t.datetime())) days!: ReadonlySet<Date>;
  @Field(t.map(t.int(), Address)) byId!: Map<number, Address>;
  @Field(t.tuple([t.datetime(), t.boolean()])) pair!: readonly [Date, boolean];
  @Field(t.array(t.optional(t.int()))) holes!: (number | undefined)[];
  @Field(t.object({ at: t.datetime() })) object!: { at: Date };
  @Field(Addresses) root!: Addresses;
  @Field(Csv) ids!: Infer<typeof Csv>;
  @Field(t.enum(['a', 'b'])) choice: Defaulted<'a' | 'b'> = 'a';
  @Field(t.jsonValue()) json!: JsonValue;
  @Field(t.unknown()) anything: unknown;
}
type AddressJson = { city: string; country: string };
const json = Everything.modelValidate({}).toJSON();
expectType(json).toBe<JsonData<Everything>>();
expectType({ ...json, json: null }).toBe<{
  at: string;
  day?: string;
  price: string | null;
  big: number | string;
  bytes: string;
  pin: string;
  days: string[];
  byId: { [key: string]: AddressJson };
  pair: [string, boolean];
  holes: (number | null)[];
  object: { at: string };
  root: AddressJson[];
  ids: string;
  choice: 'a' | 'b';
  json: null;
  anything: unknown;
}>();
export const value: JsonValue = json.json;
expectType(user.toJSON().boss?.boss?.id).toBe<Brand<string, 'UserId'> | undefined>();
expectType(user.toJSON().label).toBe<string>();
expectType(Admin.modelValidate({}).toJSON().level).toBe<number>();
expectType(Addresses.modelValidate([]).toJSON()).toBe<AddressJson[]>();
expectType(partial(Address).modelValidate({}).toJSON()).toBe<{ city?: string; country?: string }>();
expectType(seat.toJSON()).toBe<{ owner: string; count: number; cost?: number; vat?: number }>();
expectType(toPlain(Query.modelValidate({})).ids).toBe<string>();
expectType(toJsonData(Row.modelValidate({})).row).toBe<number>();
// @ts-expect-error: excluded
expectType(toJsonData(Row.modelValidate({})).hash);
// @ts-expect-error: the result does not adapt to what is expected
export const adapted: AddressJson & { zip: string } = Address.modelValidate({}).toJSON();

export const Stored = createModel('Stored', {
  address: t.versioned(Address, { key: 'v', version: 2 }),
  big: t.array(t.bigint({ json: 'string' })),
  at: t.optional(t.datetime().serialize((at) => at.getTime())),
  size: Csv.serialize((ids) => ids.length),
  cents: t.int().serialize((cents, handler) => [handler(cents)], { mode: 'wrap' }),
});
const stored = Stored.modelCreate({ address: { city: 'Oslo' }, big: [1n], at: new Date(), size: [1], cents: 1 });
stored.address = Address.modelCreate({ city: stored.address.city });
expectType(stored.toJSON()).toBe<{
  address: { city: string; country: string; v: number };
  big: string[];
  at?: number;
  size: number;
  cents: unknown[];
}>();
export const input: InferInput<typeof Stored> = { address: { city: '', v: 1 }, big: [1n], size: '1', cents: 1 };

// Routers read the type of a response from `toJSON`.
type Sent<Value> = Value extends { toJSON(): infer Json } ? Json : never;
expectType(null as unknown as Sent<Address>).toBe<AddressJson>();

export class Overriding extends Address {
  override toJSON() {
    return this.city;
  }
}
export const models: BaseModel[] = [user, seat, Addresses.modelValidate([]), Overriding.modelValidate({})];
export const asUser: User = Admin.modelValidate({});
export const adapter: TypeAdapter<User> = new TypeAdapter(User);
