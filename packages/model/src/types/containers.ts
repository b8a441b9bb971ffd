// The `t.*` builders for types that contain other types: collections, objects and wrappers such as `t.optional()`.
import {
  arrayKind,
  type CoreSchema,
  type ExtraBehaviour,
  iterableKind,
  jsonKind,
  type Kinds,
  mapKind,
  objectKind,
  oneOf,
  preview,
  recordKind,
  type Secret,
  secretKind,
  setKind,
  stringRule,
  tupleKind,
  UsageError,
  useKind,
} from '#core';
import type { CheckedDefinitions } from './field-notes';
import { type FieldDefinitions, fieldSchema, type FieldsInput, type InferFields, readDefinitions } from './fields';
import { useValueKinds } from './constraints';
import { type Constraints, readOptions } from './scalars';
import { assertType, type DeclaredInput, defineType, type Infer, type Type, type TypeLike, typeRule } from './type';

function sequence<Output>(
  type: 'array' | 'set' | 'iterable',
  kind: Kinds[typeof type],
  items: TypeLike,
  options: object | undefined,
): Type<Output> {
  const constraints = readOptions(type, options, useKind(type, kind));
  return defineType(type, [items], constraints, ([part], context) => ({
    type,
    items: context.schemaOf(part!),
    ...constraints,
  }));
}

function mapping<Output>(
  type: 'record' | 'map',
  kind: Kinds[typeof type],
  parts: readonly TypeLike[],
  options: object | undefined,
): Type<Output> {
  const constraints = readOptions(type, options, useKind(type, kind));
  return defineType(type, parts, constraints, ([keys, values], context) => ({
    type,
    keys: context.schemaOf(keys!),
    values: context.schemaOf(values!),
    ...constraints,
  }));
}

function wrapper<Output>(type: 'optional' | 'json' | 'secret', inner: TypeLike): Type<Output> {
  return defineType(type, [inner], undefined, ([part], context) => ({ type, schema: context.schemaOf(part!) }));
}

/** An array. The result is always a copy. */
export const array = <Item extends TypeLike>(
  items: Item,
  options?: Constraints<'array'>,
): Type<Infer<Item>[], DeclaredInput<Item>[]> => sequence('array', arrayKind, items, options);

/** A `Set`, from a set or an array. */
export const set = <Item extends TypeLike>(
  items: Item,
  options?: Constraints<'set'>,
): Type<Set<Infer<Item>>, Set<DeclaredInput<Item>>> => sequence('set', setKind, items, options);

/** An iterable whose items are validated lazily, during iteration. */
export const iterable = <Item extends TypeLike>(
  items: Item,
  options?: Constraints<'iterable'>,
): Type<Iterable<Infer<Item>>, Iterable<DeclaredInput<Item>>> => sequence('iterable', iterableKind, items, options);

type RecordOf<Key, Value> = string extends Key
  ? Record<string, Value>
  : number extends Key
    ? Record<number, Value>
    : Partial<Record<Key extends string | number ? Key : string, Value>>;

/** A plain object with arbitrary keys. */
export const record = <Key extends TypeLike<string | number | bigint | boolean>, Value extends TypeLike>(
  keys: Key,
  values: Value,
  options?: Constraints<'record'>,
): Type<RecordOf<Infer<Key>, Infer<Value>>, RecordOf<DeclaredInput<Key>, DeclaredInput<Value>>> =>
  mapping('record', recordKind, [keys, values], options);

/** A `Map`, from a map or a plain object. */
export const map = <Key extends TypeLike, Value extends TypeLike>(
  keys: Key,
  values: Value,
  options?: Constraints<'map'>,
): Type<Map<Infer<Key>, Infer<Value>>, Map<DeclaredInput<Key>, DeclaredInput<Value>>> =>
  mapping('map', mapKind, [keys, values], options);

/** Applies `Infer` to each element of a tuple of types. */
export type InferEach<Items extends readonly TypeLike[]> = { -readonly [Index in keyof Items]: Infer<Items[Index]> };

type InputOfEach<Items extends readonly TypeLike[]> = { -readonly [Index in keyof Items]: DeclaredInput<Items[Index]> };

export function assertList(owner: string, list: unknown): void {
  if (!Array.isArray(list))
    throw new UsageError('invalid-option', `${owner} takes an array of types, but got ${preview(list)}.`);
}

/** An array with one type per position. The `rest` option allows further items. */
export function tuple<const Items extends readonly TypeLike[], Rest extends TypeLike = never>(
  items: Items,
  options?: Constraints<'tuple'> & { readonly rest?: Rest },
): Type<
  [Rest] extends [never] ? InferEach<Items> : [...InferEach<Items>, ...Infer<Rest>[]],
  [Rest] extends [never] ? InputOfEach<Items> : [...InputOfEach<Items>, ...DeclaredInput<Rest>[]]
> {
  assertList('t.tuple()', items);
  const { rest, ...constraints } = readOptions('tuple', options, {
    ...useKind('tuple', tupleKind),
    rest: typeRule,
  });
  const { length } = items;
  return defineType('tuple', rest ? [...items, rest] : [...items], { ...constraints, length }, (parts, context) => {
    const schemas = parts.map((part) => context.schemaOf(part));
    return { type: 'tuple', items: schemas.slice(0, length), rest: schemas[length], ...constraints };
  });
}

/** Options of `t.object`. */
export type ObjectOptions = {
  /** The object's name in errors. JSON Schema exports a named object as a definition. */
  readonly name?: string;
  /** How to treat unknown keys. Defaults to the setting of the enclosing model. */
  readonly extra?: ExtraBehaviour;
  /** The type of the values of extra keys. */
  readonly extraValues?: TypeLike;
  readonly strict?: boolean;
};

/**
 * A plain object with known keys.
 * @example t.object({ x: t.int(), label: t.optional(t.string()), size: [t.int(), { default: 1 }] })
 */
export function object<const Fields extends FieldDefinitions>(
  fields: CheckedDefinitions<Fields>,
  options?: ObjectOptions,
): Type<InferFields<Fields>, FieldsInput<Fields>> {
  const rules = {
    ...useKind('object', objectKind),
    name: stringRule,
    extra: oneOf('ignore', 'allow', 'forbid'),
    extraValues: typeRule,
  };
  const { extraValues, ...rest } = readOptions('object', options, rules);
  const declared = readDefinitions(rest.name ?? 't.object()', fields);
  const types = declared.map(({ type }) => type);
  const shape = declared.map((field) => [field.name, field.options]);
  return defineType(
    'object',
    extraValues ? [...types, extraValues] : types,
    { ...rest, shape },
    (parts, context): CoreSchema => {
      const entries = declared.map(
        ({ name, options: own }, index) =>
          [
            name,
            fieldSchema(rest.name ?? 'object', name, context.schemaOf(parts[index]!), own, context.config),
          ] as const,
      );
      const extra = parts[declared.length];
      return {
        type: 'object',
        ...rest,
        fields: Object.fromEntries(entries),
        extraValues: extra && context.schemaOf(extra),
      };
    },
  );
}

/** Accepts the type or `null`. A field of this type is still required. */
export function nullable<Inner extends TypeLike>(inner: Inner): Type<Infer<Inner> | null, DeclaredInput<Inner> | null> {
  return defineType('nullable', [inner], undefined, ([part], context) => {
    const schema = context.schemaOf(part!);
    // Keep `optional` as the outermost schema, which is where validators and serializers look for it.
    return schema.type === 'optional'
      ? { ...schema, schema: { type: 'nullable', schema: schema.schema } }
      : { type: 'nullable', schema };
  });
}

/** Accepts the type or an absent value (`undefined`), but not `null`. */
export const optional = <Inner extends TypeLike>(
  inner: Inner,
): Type<Infer<Inner> | undefined, DeclaredInput<Inner> | undefined> => wrapper('optional', inner);

/** Accepts the type, `null` or an absent value. Short for `t.optional(t.nullable(inner))`. */
export function nullish<Inner extends TypeLike>(
  inner: Inner,
): Type<Infer<Inner> | null | undefined, DeclaredInput<Inner> | null | undefined> {
  assertType('t.nullish()', inner);
  return optional(nullable(inner));
}

/** A string of JSON, which is parsed and then validated as the inner type. */
export function json<Inner extends TypeLike = Type<unknown>>(inner?: Inner): Type<Infer<Inner>, string>;
export function json(...given: [TypeLike?]): Type<unknown> {
  useKind('json', jsonKind);
  if (given.length === 0) useValueKinds();
  return given.length === 0
    ? defineType('json', [], undefined, () => ({ type: 'json', schema: { type: 'any' } }))
    : wrapper('json', given[0]!);
}

/**
 * A value that is masked in logs, errors and dumps; read it with `getSecretValue()`. The inner type defaults to string.
 */
export function secret<Inner extends TypeLike = Type<string>>(
  inner?: Inner,
): Type<Secret<Infer<Inner>>, Secret<DeclaredInput<Inner>>>;
export function secret(...given: [TypeLike?]): Type<unknown> {
  useKind('secret', secretKind);
  return given.length === 0
    ? defineType('secret', [], undefined, () => ({ type: 'secret', schema: { type: 'string' } }))
    : wrapper('secret', given[0]!);
}
