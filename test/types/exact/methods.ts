// Validators, serializers and filters must name fields, and fit their types.
/* eslint-disable @typescript-eslint/no-explicit-any, @typescript-eslint/no-unused-vars -- only the signatures matter */
import 'modelith/exact';
import {
  BaseModel,
  type Brand,
  ComputedField,
  createModel,
  type Defaulted,
  type DumpOptions,
  Field,
  FieldSerializer,
  FieldValidator,
  Model,
  ModelValidator,
  partial,
  pick,
  RootModel,
  type SerializerHandler,
  t,
  TypeAdapter,
  type ValidationInfo,
  type ValidatorDefinition,
  type ValidatorHandler,
} from 'modelith';
import { expectType } from '../expect-type';

class Line extends BaseModel {
  @Field(t.string()) sku!: string;
  @Field(t.optional(t.int())) count?: number;
}

class Order extends BaseModel {
  @Field(t.uuid().brand<'OrderId'>()) id!: Brand<string, 'OrderId'>;
  @Field(t.string(), { alias: 'full_name' }) name!: string;
  @Field(t.int()) count: Defaulted<number> = 1;
  @Field(t.optional(t.string())) note?: string;
  @Field(t.nullable(t.datetime())) paidAt!: Date | null;
  @Field(t.array(t.string())) tags: Defaulted<readonly string[]> = [];
  @Field(t.enum(['a', 'b'])) tier!: 'a' | 'b';
  @Field(t.array(Line)) lines!: Line[];
  @Field(t.nullable(Line)) best!: Line | null;
  @Field(t.record(t.string(), Line)) bySku!: Record<string, Line>;
  @Field(t.unknown()) payload: unknown;
  @Field(t.string()) private token = '';
  @ComputedField(t.int()) get total() {
    return this.count;
  }
  *[Symbol.iterator]() {
    yield* this.lines;
  }
  summary() {
    return this.modelDump({ exclude: { name: true, lines: { __all__: ['sku'] } } });
  }
  misspelt() {
    // @ts-expect-error: no such field
    return this.modelDump({ exclude: ['nmae'] });
  }
}

declare const requested: string[];
const names: [string, ...string[]] = ['name'];

export class Checked extends Order {
  @FieldValidator('name', 'note') static trim(text: string, info: ValidationInfo) {
    return info.context ? text : text.trim();
  }
  @FieldValidator('note') static optional(note: string | undefined) {
    return note?.trim();
  }
  @FieldValidator('id') static lower(id: string) {
    return id.toLowerCase();
  }
  @FieldValidator('tags') static sort(tags: string[]) {
    return tags.sort();
  }
  @FieldValidator('count', 'name') static either(value: string | number) {
    return value;
  }
  @FieldValidator('count', 'tier', 'paidAt') static generic<Value>(value: Value): Value {
    return value;
  }
  @FieldValidator('tier') static constant() {
    return 'a' as const;
  }
  @FieldValidator('count') static bound(this: typeof Checked, count: number): number {
    return count + this.name.length;
  }
  @FieldValidator('payload') static anything(payload: unknown) {
    return payload;
  }
  @FieldValidator('token') static hidden(token: string) {
    return token;
  }
  @FieldValidator('count', { mode: 'before' }) static raw(input: unknown) {
    return String(input);
  }
  @FieldValidator('count', { mode: 'wrap' }) static around(input: unknown, handler: ValidatorHandler) {
    return handler(input);
  }
  @FieldValidator('count', { mode: 'plain', jsonSchemaInputType: t.string() }) static instead(input: unknown) {
    return Number(input);
  }
  @FieldValidator('name', { mode: 'async' }) static async later(_name: string) {}
  @FieldValidator('*') static all(value: unknown) {
    return value;
  }
  @FieldValidator('ofSubclass', { checkFields: false }) static unseen(value: Date) {
    return value;
  }
  @FieldValidator(...names) static computedNames(value: string) {
    return value;
  }
  @FieldSerializer('paidAt', { whenUsed: 'json-unless-none' }) seconds(at: Date) {
    return at.getTime();
  }
  @FieldSerializer('total', 'count', { mode: 'wrap' }) text(value: number, handler: SerializerHandler) {
    return String(handler(value));
  }
  @FieldSerializer('token') static mask(token: string) {
    return token.length;
  }
  @ModelValidator({ fields: ['count', 'token'], at: 'name' }) rule() {}
  @ModelValidator({ at: '' }) whole() {}
  @ModelValidator({ mode: 'before' }) static first(input: unknown) {
    return input;
  }
}

export class Mistaken extends Order {
  // @ts-expect-error: no such field
  @FieldValidator('name', 'ntoe', { mode: 'before' }) static second(value: unknown) {
    return value;
  }
  // @ts-expect-error: an alias is not a name
  @FieldValidator('full_name') static alias(value: string) {
    return value;
  }
  // @ts-expect-error: another parameter
  @FieldValidator('count') static parameter(count: string) {
    return count.length;
  }
  // @ts-expect-error: another result
  @FieldValidator('count') static result(count: number) {
    return String(count);
  }
  // @ts-expect-error: no result
  @FieldValidator('note') static nothing(_note: string) {}
  // @ts-expect-error: a promise needs mode 'async'
  @FieldValidator('name') static async promise(name: string) {
    return name;
  }
  // @ts-expect-error: it also runs on null
  @FieldValidator('paidAt') static notNull(at: Date) {
    return at;
  }
  // @ts-expect-error: one of the fields is a number
  @FieldValidator('name', 'count') static one(name: string) {
    return name;
  }
  // @ts-expect-error: another result
  @FieldValidator('count', { mode: 'plain' }) static instead(input: unknown) {
    return String(input);
  }
  // @ts-expect-error: another parameter
  @FieldValidator('count', { mode: 'async' }) static async later(_count: string) {}
  // @ts-expect-error: an unknown option
  @FieldValidator('count', { mode: 'before', checkField: false }) static option(input: unknown) {
    return input;
  }
  // @ts-expect-error: no such field
  @FieldSerializer('cuont') name1(count: number) {
    return count;
  }
  // @ts-expect-error: it also runs on null
  @FieldSerializer('paidAt') seconds(at: Date) {
    return at.getTime();
  }
  // @ts-expect-error: no such field
  @ModelValidator({ fields: ['count', 'cuont'] }) rule() {}
  // @ts-expect-error: no such field
  @ModelValidator({ fields: ['count'], at: 'cuont' }) at() {}
}

export class Patch extends partial(pick(Order, ['name', 'count'])) {
  @FieldValidator('count') static double(count: number) {
    return count * 2;
  }
  // @ts-expect-error: not picked
  @FieldValidator('note') static trim(note: string) {
    return note;
  }
}

export class Tags extends RootModel(t.array(t.string())) {
  @FieldValidator('root') static sort(tags: string[]) {
    return tags.sort();
  }
}

@Model()
export abstract class Page<T> {
  @Field(t.typeVar('T')) first!: T;
  @Field(t.array(t.typeVar('T'))) items!: T[];
  @FieldValidator('items') static reverse<Item>(items: Item[]) {
    return items.reverse();
  }
  @FieldSerializer('first') one(first: T) {
    return first;
  }
  @FieldSerializer('items') many(items: T[]) {
    return items;
  }
  @ModelValidator({ fields: ['first', 'items'] }) rule() {}
}

export function withId<Base extends new (...args: any[]) => BaseModel>(base: Base) {
  class WithId extends base {
    @Field(t.int()) id!: number;
    @FieldValidator('id') static positive(id: number) {
      return Math.abs(id);
    }
    @FieldSerializer('id') text(id: number) {
      return String(id);
    }
  }
  return WithId;
}

export const Trimmed = () => FieldValidator('name');

// Without decorators

const fields = { name: t.string(), note: t.optional(t.string()), count: [t.int(), { default: 1 }] } as const;
createModel('Tag', fields, {
  base: Line,
  computedFields: { size: { type: t.int(), get: (tag) => tag.name.length } },
  validators: {
    name: (name) => {
      expectType(name).toBe<string>();
      return name.trim();
    },
    note: (note: string) => note.trim(),
    sku: (sku: string) => sku,
    first: { mode: 'before', validate: (input) => input },
    both: { fields: ['name', 'note'], validate: (text) => text },
    all: { fields: ['*'], validate: (value) => value },
    rule: { fields: ['count'], at: 'name', validate: () => {} },
    unseen: { fields: ['ofSubclass'], checkFields: false, validate: (value) => value },
  },
  serializers: { count: (count) => count.toFixed(), size: (size) => size, whole: { serialize: (tag) => tag.name } },
});
declare const reusable: ValidatorDefinition;
createModel('Tag', fields, { validators: { reusable, listed: { fields: requested, validate: (value) => value } } });
// @ts-expect-error: no such field
createModel('Tag', fields, { validators: { nmae: (name: string) => name } });
// @ts-expect-error: another result
createModel('Tag', fields, { validators: { count: (count: number) => String(count) } });
// @ts-expect-error: no such field
createModel('Tag', fields, { validators: { trim: { fields: ['nmae'], validate: (name: string) => name } } });
// @ts-expect-error: no such field
createModel('Tag', fields, { validators: { rule: { at: 'nmae', validate: () => {} } } });
// @ts-expect-error: no such field
createModel('Tag', fields, { serializers: { cuont: (count: number) => count } });

// Filters

declare const order: Order;
declare const either: Order | Line;
declare const options: DumpOptions;
order.modelDump({ include: ['name', 'total'], exclude: new Set(['note'] as const), mode: 'json' });
order.modelDump({ include: { lines: { __all__: ['sku'], 0: { count: true }, '-1': true }, best: ['sku'] } });
order.modelDump({ exclude: { lines: [0, -1], bySku: { any: ['sku'] }, payload: { any: { depth: true } } } });
order.modelDump({ exclude: requested.length > 0 ? ['name'] : undefined, include: requested });
order.modelDump({ exclude: { name: requested.length > 0, lines: { [requested.length]: true } } });
order.modelDump({ exclude: [] });
order.modelDumpJson({ ...options, indent: 2 });
order.modelDump(options);
order.modelDump(requested.length > 0 ? { exclude: ['name'] } : { exclude: { lines: true } });
either.modelDump({ exclude: ['sku', 'name'] });
export const withoutPassword = <Model extends BaseModel>(model: Model) => model.modelDump({ exclude: ['password'] });
export const without = <Model extends BaseModel>(model: Model, names: (keyof Model & string)[]) =>
  model.modelDump({ exclude: names });
export const dumpOnly = <Names extends readonly string[]>(include: Names) => order.modelDump({ include });
export const dumpWith = <Value>(adapter: TypeAdapter<Value>, value: Value, given?: DumpOptions) =>
  adapter.dump(value, given);
new TypeAdapter(t.array(Line)).dumpJson([], { exclude: { __all__: ['sku'] } });
export class Overriding extends Order {
  override modelDump(given?: DumpOptions) {
    return super.modelDump({ ...given, byAlias: true });
  }
}
// @ts-expect-error: no such field
order.modelDumpJson({ include: ['name', 'nmae'] });
// @ts-expect-error: an alias is not a name
order.modelDump({ exclude: { full_name: true } });
// @ts-expect-error: no such field, nested
order.modelDump({ exclude: { best: ['suk'] } });
// @ts-expect-error: no such field in the items
order.modelDump({ exclude: { lines: { __all__: { suk: true } } } });
// @ts-expect-error: the fields of items belong under __all__
order.modelDump({ exclude: { lines: ['sku'] } });
// @ts-expect-error: neither has it
either.modelDump({ exclude: ['nmae'] });
// @ts-expect-error: no such field
new TypeAdapter(Line).dump(order.lines[0]!, { exclude: ['suk'] });
// @ts-expect-error: an unknown option
order.modelDump({ exclude: ['name'], byAlais: true });
