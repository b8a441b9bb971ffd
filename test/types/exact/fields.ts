// A field's type and its property must allow the same values.
/* eslint-disable @typescript-eslint/no-explicit-any, @typescript-eslint/no-unused-vars -- only the signatures matter */
import 'modelith/exact';
import {
  BaseModel,
  type Brand,
  createModel,
  type Defaulted,
  type Encoded,
  Field,
  type FieldDecorator,
  type FieldOptions,
  type Infer,
  type JsonValue,
  Model,
  parametrize,
  partial,
  RootModel,
  type Secret,
  t,
  type Type,
  type TypeLike,
} from 'modelith';
import { type Decimal, decimal } from 'modelith/decimal';
import { date, type Temporal } from 'modelith/temporal';

enum Level {
  Low,
  High,
}
interface Point {
  readonly x: number;
  readonly path?: readonly number[];
}
export class Animal extends BaseModel {
  @Field(t.string()) name!: string;
}
export class Dog extends Animal {
  @Field(t.string()) breed!: string;
}
export class Chipped extends Animal {
  @Field(t.optional(t.string())) chip?: string;
}
export const Paid = createModel('Paid', { kind: t.literal('paid'), cents: [t.int(), { default: 0 }] });
export const Voided = createModel('Voided', { kind: t.literal('voided') });
const Payment = t.union([Paid, Voided], { discriminator: 'kind' });
const UserId = t.uuid().brand<'UserId'>();
class Tags extends RootModel(t.array(t.string())) {}
const Csv = t.codec(t.string(), t.array(t.int()), { decode: (text) => text.split(','), encode: (ids) => ids.join() });
declare const shared: FieldOptions<string>;

export class Matching extends BaseModel {
  @Field(t.int()) count = 0;
  @Field(t.boolean()) active = false;
  @Field(t.boolean()) visible: Defaulted<boolean> = true;
  @Field(t.literal('a')) readonly kind = 'a';
  @Field(t.enum(Level)) level: Defaulted<Level> = Level.Low;
  @Field(t.nullish(t.string())) note?: string | null;
  @Field(t.optional(t.string())) title!: string | undefined;
  @Field(t.string(), { default: 'x' }) withDefault?: string;
  @Field(t.string(), { defaultFactory: (data) => data.title }) withFactory!: string;
  @Field(t.string(), { when: (data) => data.active }) conditional?: string;
  @Field(t.string(), shared) sharedOptions!: string;
  @Field(t.string(), { alias: 'user_name', excludeIf: (name) => name.length === 0 }) userName!: string;
  @Field(t.array(t.array(t.string()))) grid!: readonly (readonly string[])[];
  @Field(t.array(Dog)) dogs: Defaulted<readonly Dog[]> = [];
  @Field(t.tuple([t.int(), t.string()])) pair!: readonly [number, string];
  @Field(t.set(t.int())) ids!: ReadonlySet<number>;
  @Field(t.map(t.string(), t.array(t.int()))) byName!: ReadonlyMap<string, readonly number[]>;
  @Field(t.record(t.string(), t.array(t.int()))) lists!: Readonly<Record<string, readonly number[]>>;
  @Field(t.record(t.enum(['a', 'b']), t.int())) scores!: Partial<Record<'a' | 'b', number>>;
  @Field(t.object({ x: t.int(), path: t.optional(t.array(t.int())) })) point!: Point;
  @Field(t.object({ x: t.int() }, { extra: 'allow' })) open!: { x: number; [key: string]: unknown };
  @Field(Payment) payment!: InstanceType<typeof Paid> | InstanceType<typeof Voided>;
  @Field(t.array(Payment)) payments!: Infer<typeof Payment>[];
  @Field(t.optional(t.lazy(() => Matching))) parent?: Matching;
  @Field(t.nullable(t.ref('Dog'))) named!: Dog | null;
  @Field(t.array(t.ref('Dog'))) namedList!: Dog[];
  @Field(t.serializeAsAny(Animal)) pet!: Animal;
  @Field(Tags) tags!: Tags;
  @Field(UserId) id!: Brand<string, 'UserId'>;
  @Field(t.optional(UserId)) friend?: Infer<typeof UserId>;
  @Field(t.optional(t.int()).brand<'Age'>()) age?: Brand<number, 'Age'>;
  @Field(Csv) plainCodec!: number[];
  @Field(Csv) markedCodec!: Infer<typeof Csv>;
  @Field(t.string().after(Number)) converted!: number;
  @Field(t.versioned(Dog, { key: 'v', version: 1 })) stored!: Dog;
  @Field(t.bigint({ json: 'string' })) big!: bigint;
  @Field(t.datetime().serialize((at) => at.getTime())) seconds!: Date;
  @Field(t.secret()) password!: Secret;
  @Field(t.secret(t.int())) pin!: Secret<number>;
  @Field(decimal()) price!: Decimal;
  @Field(t.nullable(date())) day!: Temporal.PlainDate | null;
  @Field(t.datetime()) at: Defaulted<Date> = new Date();
  @Field(t.bytes()) bytes!: Uint8Array;
  @Field(t.jsonValue()) json!: JsonValue;
  @Field(t.unknown()) anything: unknown;
  @Field(t.any()) loose?: Date;
  @Field(t.callable<() => void>()) callback!: () => void;
  @Field(t.int()) private hidden = 1;
  @Field(t.optional(t.int())) protected inherited?: number;
}

export class Drifted extends BaseModel {
  // @ts-expect-error: the field is required
  @Field(t.string()) optional?: string;
  // @ts-expect-error: the field is required, whatever its other options
  @Field(t.string(), { alias: 'a' }) aliased?: string;
  // @ts-expect-error: a conditional field may be absent
  @Field(t.string(), { when: () => true }) conditional!: string;
  // @ts-expect-error: null is rejected
  @Field(t.optional(t.string())) nullish?: string | null;
  // @ts-expect-error: null is not absence
  @Field(t.nullable(t.string())) absent?: string | null;
  // @ts-expect-error: a default does not allow null
  @Field(t.string(), { default: '' }) defaulted!: Defaulted<string | null>;
  // @ts-expect-error: a third choice
  @Field(t.enum(['a', 'b'])) choice!: 'a' | 'b' | 'c';
  // @ts-expect-error: any string
  @Field(t.literal('a')) kind = 'a';
  // @ts-expect-error: null items
  @Field(t.array(t.string())) items!: readonly (string | null)[];
  // @ts-expect-error: any length
  @Field(t.tuple([t.int(), t.int()])) pair!: number[];
  // @ts-expect-error: other values
  @Field(t.map(t.string(), t.int())) values!: ReadonlyMap<string, number | string>;
  // @ts-expect-error: an optional key
  @Field(t.object({ x: t.int() })) weaker!: { x?: number };
  // @ts-expect-error: a key that validation would drop
  @Field(t.object({ x: t.int() })) point!: Point;
  // @ts-expect-error: a field that validation would drop
  @Field(t.array(Animal)) chipped!: Chipped[];
  // @ts-expect-error: any animal
  @Field(Dog) pet!: Animal;
  // @ts-expect-error: another member
  @Field(Paid) payment!: Infer<typeof Payment>;
  // @ts-expect-error: no brand
  @Field(UserId) plain!: string;
  // @ts-expect-error: the type has no brand
  @Field(t.uuid()) branded!: Brand<string, 'UserId'>;
  // @ts-expect-error: another brand
  @Field(UserId) other!: Brand<string, 'OrderId'>;
  // @ts-expect-error: another wire form
  @Field(Csv) codec!: Encoded<number[], number>;
  // @ts-expect-error: a number is converted
  @Field(decimal()) price!: Decimal | number;
  // @ts-expect-error: a string is wrapped
  @Field(t.secret()) password!: Secret | string;
  // @ts-expect-error: any value
  @Field(t.string()) anything: unknown;
  // @ts-expect-error: private properties are checked too
  @Field(t.int()) private hidden!: number | null;
  // @ts-expect-error: an unknown option
  @Field(t.int(), { default: 1, aliass: 'x' }) option!: number;
}

export class Patch extends partial(Dog) {
  // @ts-expect-error: the field is required
  @Field(t.string()) reason?: string;
}

const T = t.typeVar('T');
@Model({ typeParams: [T] })
export class Page<T> extends BaseModel {
  @Field(T) first!: T;
  @Field(t.optional(T)) last?: T;
  @Field(t.array(T)) items!: readonly T[];
  @Field(t.record(t.string(), T)) byId!: Record<string, T>;
  @Field(t.object({ value: T })) boxed!: { value: T };
  @Field(t.tuple([T, t.int()])) counted!: [T, number];
  @Field(t.array(t.ref('Page'))) pages: Defaulted<Page<T>[]> = [];
  @Field(t.nullable(t.lazy(() => Page<any>))) next!: Page<T> | null;
}
@Model({ typeParams: [T] })
export class Reply<T extends BaseModel> extends BaseModel {
  @Field(parametrize(Page<any>, T)) page!: Page<T>;
  @Field(parametrize(Page<Dog>, Dog)) dogs!: Page<Dog>;
  // @ts-expect-error: null is rejected
  @Field(t.array(T)) items!: T[] | null;
}

export function pageOf<Item>(item: Type<Item>) {
  class LocalPage extends BaseModel {
    @Field(item) first!: Item;
    @Field(t.optional(item)) last?: Item;
    @Field(t.array(item)) items: Defaulted<readonly Item[]> = [];
  }
  return LocalPage;
}
export const asText = <Value>(type: Type<Value>): Type<Value> => type.serialize(String);

// Decorators can be passed around and wrapped.
export const decorators: PropertyDecorator[] = [Field(t.int())];
const Name = (options?: FieldOptions<string>) => Field(t.string({ minLength: 1 }), options);
export const Custom = (): FieldDecorator<string> => (_target: unknown, _key: unknown) => {};
export const Legacy = () => (target: object, key: string) => Field(t.int())(target, key);
export class Wrapped extends BaseModel {
  @Name() name!: string;
  @Name({ default: '' }) nickname?: string;
  // @ts-expect-error: null is rejected
  @Name() title!: string | null;
}

// Definitions without decorators

createModel('Defaults', {
  list: [t.array(t.string()), { default: [] }],
  nested: [t.object({ ids: t.array(t.int()) }), { default: { ids: [1] } }],
  choice: [t.enum(['a', 'b']), { default: 'a' }],
  none: [t.nullable(Paid), { default: null }],
  made: [Paid, { defaultFactory: () => Paid.modelCreate({ kind: 'paid' }) }],
  derived: [t.string(), { defaultFactory: (data) => data.choice, excludeIf: (text) => text === '' }],
  validated: [Paid, { default: { kind: 'paid' }, validateDefault: true }],
  set: [t.set(t.int()), { defaultFactory: () => new Set<number>() }],
  map: [t.map(t.string(), t.int()), { defaultFactory: () => new Map() }],
});
// @ts-expect-error: plain data is not an instance
createModel('Job', { event: [Paid, { default: { kind: 'paid', cents: 1 } }] });
createModel('Job', {
  id: t.int(),
  // @ts-expect-error: not a choice
  state: [t.enum(['a', 'b']), { default: 'c' }],
});
// @ts-expect-error: null is rejected
t.object({ size: [t.int(), { default: null }] });
// @ts-expect-error: another result
t.object({ size: [t.int(), { defaultFactory: () => 'x' }] });
// @ts-expect-error: an unknown option
t.object({ size: [t.int(), { default: 1, aliass: 'x' }] });

export const untyped = (type: any, options: any) => t.object({ value: [type, options] });
export const envelope = <Data extends TypeLike>(data: Data) =>
  createModel('Envelope', {
    data,
    more: [t.array(data), { default: [] }],
    last: [t.nullable(data), { default: null }],
  });
export const withId = <Fields extends Record<string, TypeLike>>(fields: Fields) =>
  createModel('Row', { ...fields, id: t.int() });
export const objectOf = <Fields extends Parameters<typeof t.object>[0]>(fields: Fields) => t.object(fields);
envelope(Dog).modelCreate({ data: { name: 'a', breed: 'b' } });
// @ts-expect-error: no id
withId({ name: t.string() }).modelCreate({ name: 'a' });

// Discriminators

class Leaf extends BaseModel {
  @Field(t.literal('leaf'), { alias: 'Kind' }) kind!: 'leaf';
}
class Branch extends BaseModel {
  @Field(t.literal('branch'), { alias: 'Kind' }) kind!: 'branch';
  @Field(t.array(t.lazy(() => Node))) children!: Infer<typeof Node>[];
}
const Node = t.union([Leaf, Branch], { discriminator: 'kind' });
t.union([t.object({ kind: t.literal('a') }), t.nullable(Payment), RootModel(Node), t.ref('Other')], {
  discriminator: 'kind',
});
t.union([t.tag('a', t.int()), t.tag('b', t.string())], { discriminator: (input) => input.tag });
export const unionBy = (discriminator: string) => t.union([Leaf, Branch], { discriminator });
export const resultOf = <Data extends TypeLike>(data: Data) =>
  t.union([t.object({ kind: t.literal('ok'), data }), createModel('Late', { kind: t.literal('late'), data }), Voided], {
    discriminator: 'kind',
  });
// @ts-expect-error: no such field
t.union([Leaf, Branch], { discriminator: 'type' });
// @ts-expect-error: only one member has it
t.union([Leaf, Branch], { discriminator: 'children' });
// @ts-expect-error: an alias is not a name
t.union([Leaf, Branch], { discriminator: 'Kind' });
