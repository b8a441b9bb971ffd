// The `t.*` builders for types that contain no other type: strings, numbers, dates, literals, enums and so on.
import {
  anyKind,
  bigintKind,
  booleanKind,
  booleanRule,
  bytesKind,
  cached,
  checkOptions,
  type Complex,
  complexKind,
  type CoreSchema,
  datetimeKind,
  emailKind,
  enumKind,
  intKind,
  ipKind,
  isObject,
  isoDateKind,
  type Kinds,
  literalKind,
  type LiteralValue,
  nullKind,
  numberKind,
  objectRule,
  preview,
  type SchemaOf,
  stringKind,
  stringRule,
  urlKind,
  UsageError,
  useKind,
  uuidKind,
} from '#core';
import { useValueKinds } from './constraints';
import type { Encoded } from './markers';
import { defineType, type Type } from './type';

/** The constraints that one kind of schema accepts, such as `Constraints<'int'>`. */
export type Constraints<Kind extends CoreSchema['type']> = Omit<
  SchemaOf<Kind>,
  'type' | 'serialization' | 'metadata' | 'tag' | 'items' | 'keys' | 'values' | 'rest' | 'ofArguments' | 'extraPatterns'
>;

/** Checks the options passed to `t.<kind>()` against `rules`, and returns a copy without the `undefined` entries. */
export function readOptions<Options extends object>(
  kind: string,
  options: Options | undefined,
  rules: Parameters<typeof checkOptions>[2] = {},
): Partial<Options> {
  if (options === undefined) return {};
  checkOptions(`t.${kind}()`, options, rules);
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as Partial<Options>;
}

/** Caches scalar types created without options. Types are immutable, so every `t.string()` can be the same object. */
const defaultTypes = new Map<string, Type>();

/** Creates a scalar type: the `base` schema plus the user's constraints. `name` is the name of the builder. */
function scalar<Output, Tag extends keyof Kinds>(
  name: string,
  kind: Kinds[NoInfer<Tag>],
  base: CoreSchema & { readonly type: Tag },
  options: object | undefined,
): Type<Output> {
  if (options === undefined)
    return cached(defaultTypes, name, () => scalar<Output, Tag>(name, kind, base, {})) as Type<Output>;
  const constraints = readOptions(name, options, useKind<Tag>(base.type, kind));
  const schema = { ...base, ...constraints };
  return defineType(name, [], constraints, () => schema);
}

function anyValue<Output>(name: string): Type<Output> {
  useValueKinds();
  return scalar(name, anyKind, { type: 'any' }, undefined);
}

/** Accepts any value, typed as `any`. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- it means any
export const any = (): Type<any> => anyValue('any');

/** Accepts any value, typed as `unknown`. */
export const unknown = (): Type<unknown> => anyValue('unknown');

/** Accepts only `null`. */
const nullType = (): Type<null> => scalar('null', nullKind, { type: 'null' }, undefined);

/** A boolean. Unless `strict` is set, it also accepts 0, 1 and strings such as `"false"` and `"yes"`. */
export const boolean = (options?: Constraints<'boolean'>): Type<boolean> =>
  scalar('boolean', booleanKind, { type: 'boolean' }, options);

/** An integer between `Number.MIN_SAFE_INTEGER` and `Number.MAX_SAFE_INTEGER`. */
export const int = (options?: Constraints<'int'>): Type<number> => scalar('int', intKind, { type: 'int' }, options);

/** A `bigint`. Large integers in JSON text are read without losing precision. */
export function bigint(
  options: Constraints<'bigint'> & { readonly json: 'string' },
): Type<Encoded<bigint, bigint, string>>;
export function bigint(options?: Constraints<'bigint'>): Type<bigint>;
export function bigint(options?: Constraints<'bigint'>): Type<bigint> {
  return scalar('bigint', bigintKind, { type: 'bigint' }, options);
}

/** A number, finite unless `allowInfNan` is set. */
export const number = (options?: Constraints<'number'>): Type<number> =>
  scalar('number', numberKind, { type: 'number' }, options);

/** A string. `minLength` and `maxLength` count Unicode code points. */
export const string = (options?: Constraints<'string'>): Type<string> =>
  scalar('string', stringKind, { type: 'string' }, options);

/** A `Date`, parsed from an ISO 8601 string or a Unix timestamp. A string without an offset is read as UTC. */
export const datetime = (options?: Constraints<'datetime'>): Type<Date> =>
  scalar('datetime', datetimeKind, { type: 'datetime' }, options);

/** A calendar date, as a `YYYY-MM-DD` string. */
export const isoDate = (options?: Constraints<'iso-date'>): Type<string> =>
  scalar('isoDate', isoDateKind, { type: 'iso-date' }, options);

/** An email address. The domain is converted to lower case. */
export const email = (options?: Constraints<'email'>): Type<string> =>
  scalar('email', emailKind, { type: 'email' }, options);

/** A UUID string, normalized to lower case with hyphens. */
export const uuid = (options?: Constraints<'uuid'>): Type<string> =>
  scalar('uuid', uuidKind, { type: 'uuid' }, options);

/** An absolute URL, as a normalized string. */
export const url = (options?: Constraints<'url'>): Type<string> => scalar('url', urlKind, { type: 'url' }, options);

/** An `http` or `https` URL of at most 2,083 characters. */
export const httpUrl = (options?: Constraints<'url'>): Type<string> =>
  scalar('httpUrl', urlKind, { type: 'url', schemes: ['http', 'https'], maxLength: 2083 }, options);

/** A URL that may list several hosts, such as `postgres://a:5432,b:5432/shop`. */
export const multiHostUrl = (options?: Constraints<'url'>): Type<string> =>
  scalar('multiHostUrl', urlKind, { type: 'multi-host-url' }, options);

/** An IPv4 address. */
export const ipv4 = (options?: Constraints<'boolean'>): Type<string> =>
  scalar('ipv4', ipKind, { type: 'ip', version: 4 }, options);

/** An IPv6 address, normalized to its compressed form. */
export const ipv6 = (options?: Constraints<'boolean'>): Type<string> =>
  scalar('ipv6', ipKind, { type: 'ip', version: 6 }, options);

/** A `Uint8Array`. `encoding` sets its text form, as in `t.bytes({ encoding: 'base64' })`. */
export const bytes = (options?: Constraints<'bytes'>): Type<Uint8Array> =>
  scalar('bytes', bytesKind, { type: 'bytes' }, options);

/** A `Complex` number, parsed from a string such as `"1+2j"`. */
export const complex = (options?: Constraints<'complex'>): Type<Complex> =>
  scalar('complex', complexKind, { type: 'complex' }, options);

const isEnumValue = (value: unknown): value is string | number => typeof value === 'string' || Number.isFinite(value);

/** One of the given values. */
export function literal<const Values extends readonly [LiteralValue, ...LiteralValue[]]>(
  ...values: Values
): Type<Values[number]> {
  if (
    values.length === 0 ||
    !values.every(
      (value) => isEnumValue(value) || value === null || typeof value === 'boolean' || typeof value === 'bigint',
    )
  ) {
    throw new UsageError(
      'invalid-option',
      `t.literal() takes strings, finite numbers, bigints, booleans or null, but got ${preview(values)}.`,
    );
  }
  useKind('literal', literalKind);
  const schema: CoreSchema = { type: 'literal', values };
  return defineType('literal', [], values, () => schema);
}

/** Options of `t.enum`. */
export type EnumOptions<Value extends string | number = string | number> = {
  /** Exports the enum to JSON Schema as a named definition. */
  readonly name?: string;
  readonly strict?: boolean;
  /** Describes members in JSON Schema. The keys are the members' values. */
  readonly descriptions?: { readonly [Key in Value]?: string };
};

/** Returns the values of a TypeScript enum, skipping the reverse mappings (`0: 'Red'`) of its numeric members. */
function enumValuesOf(source: object): unknown[] {
  const entries: [string, unknown][] = Object.entries(source);
  const isReverseMapping = (key: string, value: unknown): boolean => {
    const forward: unknown =
      typeof value === 'string' && Object.hasOwn(source, value) ? Reflect.get(source, value) : undefined;
    return typeof forward === 'number' && String(forward) === key;
  };
  return entries.filter(([key, value]) => !isReverseMapping(key, value)).map(([, value]) => value);
}

/** One of the values of an array or of a TypeScript enum. */
function enumType<const Value extends string | number>(
  values: readonly Value[],
  options?: EnumOptions<NoInfer<Value>>,
): Type<Value>;
function enumType<const Enum extends Readonly<Record<string, string | number>>>(
  source: Enum,
  options?: EnumOptions<NoInfer<Enum[keyof Enum]>>,
): Type<Enum[keyof Enum]>;
function enumType(source: unknown, options?: EnumOptions): Type<unknown> {
  const values = [...new Set<unknown>(Array.isArray(source) ? source : isObject(source) ? enumValuesOf(source) : [])];
  if (values.length === 0 || !values.every(isEnumValue)) {
    throw new UsageError(
      'invalid-option',
      `t.enum() takes an enum, or an array of strings or numbers, but got ${preview(source)}.`,
    );
  }
  useKind('enum', enumKind);
  const schema: CoreSchema = {
    type: 'enum',
    values,
    ...readOptions('enum', options, { name: stringRule, strict: booleanRule, descriptions: objectRule }),
  };
  if (schema.descriptions !== undefined)
    checkOptions(
      'The descriptions of t.enum()',
      schema.descriptions,
      Object.fromEntries(values.map((value) => [value, stringRule])),
    );
  return defineType('enum', [], schema, () => schema);
}

export { enumType, nullType };
