import { CustomError, t, TypeAdapter, type TypeLike, UsageError } from 'modelith';
import { isPlainObject } from '#shared';
import { canonicalJson, type JsonObject } from './json-data';
import { never } from './scalars';
import { Subschema } from './subschema';

interface Conditional {
  /** The entry counts only if the value matches all of these types. */
  readonly when?: readonly TypeLike[];
  /** The entry counts only if the value matches none of these types. */
  readonly unless?: readonly TypeLike[];
}

/** Keys that one subschema evaluates, and that `unevaluatedProperties` therefore skips. */
export interface EvaluatedProperties extends Conditional {
  readonly names?: readonly string[];
  readonly patterns?: readonly string[];
  readonly all?: boolean;
}

/** Items that one subschema evaluates, and that `unevaluatedItems` therefore skips. */
export interface EvaluatedItems extends Conditional {
  /** The number of leading items. */
  readonly first?: number;
  readonly contains?: TypeLike;
  readonly all?: boolean;
}

/** JSON Schema keywords, with types in place of subschemas. A keyword for objects or arrays ignores other values. */
export interface SchemaKeywords {
  readonly enum?: readonly unknown[];
  readonly allOf?: readonly TypeLike[];
  readonly anyOf?: readonly TypeLike[];
  readonly oneOf?: readonly TypeLike[];
  readonly not?: TypeLike;
  readonly if?: TypeLike;
  readonly then?: TypeLike;
  readonly else?: TypeLike;

  readonly uniqueItems?: boolean;
  readonly contains?: TypeLike;
  readonly minContains?: number;
  readonly maxContains?: number;
  readonly unevaluatedItems?: TypeLike | false;
  readonly evaluatedItems?: readonly EvaluatedItems[];

  readonly required?: readonly string[];
  readonly minProperties?: number;
  readonly maxProperties?: number;
  readonly propertyNames?: TypeLike;
  readonly patternProperties?: Readonly<Record<string, TypeLike>>;
  readonly dependentRequired?: Readonly<Record<string, readonly string[]>>;
  readonly dependentSchemas?: Readonly<Record<string, TypeLike>>;
  readonly unevaluatedProperties?: TypeLike | false;
  readonly evaluatedProperties?: readonly EvaluatedProperties[];
}

/** Throws if JSON data violates a keyword. */
export type Check<Data = unknown> = (data: Data) => void;

const forArrays =
  (check: Check<unknown[]>): Check =>
  (data) => {
    if (Array.isArray(data)) check(data);
  };

const forObjects =
  (check: Check<JsonObject>): Check =>
  (data) => {
    if (isPlainObject(data)) check(data);
  };

const subschemas = (types: readonly TypeLike[] = []): Subschema[] => types.map((type) => new Subschema(type));

function satisfying(type: TypeLike): Check {
  const subschema = new Subschema(type);
  return (data) => subschema.assert(data);
}

/** Tests keys through `t.string()`, so that a pattern means the same here as there. */
function keyTest(pattern: string): (key: string) => boolean {
  const adapter = new TypeAdapter(t.string({ pattern }));
  return (key) => adapter.safeValidate(key).success;
}

const pickKeys = (data: JsonObject, test: (key: string) => boolean): JsonObject =>
  Object.fromEntries(Object.entries(data).filter(([key]) => test(key)));

// The keys are aliases because not every key, such as `__proto__`, can be the name of a field.
const requiring = (keys: readonly string[]): Check =>
  satisfying(t.object(Object.fromEntries(keys.map((alias) => [`key ${alias}`, [t.unknown(), { alias }] as const]))));

function whenPresent(checks: readonly (readonly [key: string, check: Check])[]): Check {
  return forObjects((data) => {
    for (const [key, check] of checks) if (Object.hasOwn(data, key)) check(data);
  });
}

/** Returns a function that selects the entries whose conditions hold for a value. */
function applicable<Entry>(entries: readonly (Entry & Conditional)[]): (data: unknown) => Entry[] {
  const compiled = entries.map((entry) => ({ entry, when: subschemas(entry.when), unless: subschemas(entry.unless) }));
  return (data) =>
    compiled
      .filter(
        ({ when, unless }) => when.every((type) => type.matches(data)) && !unless.some((type) => type.matches(data)),
      )
      .map(({ entry }) => entry);
}

export function atMostOneOf(types: readonly TypeLike[]): Check {
  const members = subschemas(types);
  return (data) => {
    const count = members.filter((member) => member.matches(data)).length;
    if (count > 1)
      throw new CustomError('one_of_ambiguous', 'Expected exactly one alternative to match, but {count} do', { count });
  };
}

function containsCheck(type: TypeLike, { minContains = 1, maxContains = Infinity }: SchemaKeywords): Check {
  const subschema = new Subschema(type);
  return forArrays((items) => {
    const count = items.filter((item) => subschema.matches(item)).length;
    if (count < minContains)
      throw new CustomError('too_few_matches', 'Expected at least {min} matching items, but found {count}', {
        min: minContains,
        count,
      });
    if (count > maxContains)
      throw new CustomError('too_many_matches', 'Expected at most {max} matching items, but found {count}', {
        max: maxContains,
        count,
      });
  });
}

function unevaluatedItemsCheck(type: TypeLike | false, { evaluatedItems = [] }: SchemaKeywords): Check {
  const itemType = type === false ? never() : type;
  const subschema = new Subschema(itemType);
  const entriesFor = applicable(
    evaluatedItems.map((entry) => ({ ...entry, matcher: entry.contains && new Subschema(entry.contains) })),
  );
  return forArrays((items) => {
    const entries = entriesFor(items);
    const isSettled = items.map(
      (item, index) =>
        entries.some(({ all, first = 0, matcher }) => all === true || index < first || matcher?.matches(item)) ||
        subschema.matches(item),
    );
    // Validating a tuple reports each error at the index of its item.
    if (isSettled.includes(false)) satisfying(t.tuple(isSettled.map((skip) => (skip ? t.unknown() : itemType))))(items);
  });
}

function unevaluatedPropertiesCheck(type: TypeLike | false, { evaluatedProperties = [] }: SchemaKeywords): Check {
  const check = satisfying(type === false ? t.object({}, { extra: 'forbid' }) : t.record(t.string(), type));
  const entriesFor = applicable(
    evaluatedProperties.map((entry) => ({ ...entry, tests: entry.patterns?.map(keyTest) })),
  );
  return forObjects((data) => {
    const entries = entriesFor(data);
    const isEvaluated = (key: string): boolean =>
      entries.some(
        ({ all, names, tests }) => all === true || names?.includes(key) || tests?.some((matches) => matches(key)),
      );
    check(pickKeys(data, (key) => !isEvaluated(key)));
  });
}

const all =
  (checks: readonly Check[]): Check =>
  (data) =>
    checks.forEach((check) => check(data));

type CheckBuilders = {
  /** `null` marks a keyword that only modifies another one. */
  readonly [Name in keyof SchemaKeywords]-?:
    ((value: NonNullable<SchemaKeywords[Name]>, siblings: SchemaKeywords) => Check) | null;
};

const BUILDERS: CheckBuilders = {
  enum(values) {
    const allowed = new Set(values.map(canonicalJson));
    const expected = [...allowed].join(' or ');
    return (data) => {
      if (!allowed.has(canonicalJson(data)))
        throw new CustomError('literal_error', 'Expected {expected}', { expected });
    };
  },
  allOf: (types) => all(types.map(satisfying)),
  anyOf: (types) => satisfying(t.union(types, { mode: 'leftToRight' })),
  oneOf: (types) => all([satisfying(t.union(types, { mode: 'leftToRight' })), atMostOneOf(types)]),
  not(type) {
    const subschema = new Subschema(type);
    return (data) => {
      if (subschema.matches(data)) throw new CustomError('value_forbidden', 'This value is not allowed here');
    };
  },
  if(type, siblings) {
    const condition = new Subschema(type);
    const [whenTrue, whenFalse] = [siblings.then, siblings.else].map((branch) => branch && satisfying(branch));
    return (data) => (condition.matches(data) ? whenTrue : whenFalse)?.(data);
  },
  then: null,
  else: null,

  uniqueItems(uniqueItems) {
    const check = satisfying(t.array(t.unknown(), { uniqueItems }));
    return forArrays(check);
  },
  contains: containsCheck,
  minContains: null,
  maxContains: null,
  unevaluatedItems: unevaluatedItemsCheck,
  evaluatedItems: null,

  required: (keys) => forObjects(requiring(keys)),
  minProperties: (minLength) => forObjects(satisfying(t.record(t.string(), t.unknown(), { minLength }))),
  maxProperties: (maxLength) => forObjects(satisfying(t.record(t.string(), t.unknown(), { maxLength }))),
  propertyNames(type) {
    const check = satisfying(type);
    const keys = t.string().after((key) => {
      check(key);
      return key;
    });
    return forObjects(satisfying(t.record(keys, t.unknown())));
  },
  patternProperties: (types) =>
    all(
      Object.entries(types).map(([source, type]) => {
        const [matches, check] = [keyTest(source), satisfying(t.record(t.string(), type))];
        return forObjects((data) => check(pickKeys(data, matches)));
      }),
    ),
  dependentRequired: (lists) => whenPresent(Object.entries(lists).map(([key, keys]) => [key, requiring(keys)])),
  dependentSchemas: (types) => whenPresent(Object.entries(types).map(([key, type]) => [key, satisfying(type)])),
  unevaluatedProperties: unevaluatedPropertiesCheck,
  evaluatedProperties: null,
};

function buildCheck(name: string, keywords: SchemaKeywords): Check[] {
  if (!Object.hasOwn(BUILDERS, name))
    throw new UsageError(
      'invalid-option',
      `"${name}" is not a supported keyword. Use one of ${Object.keys(BUILDERS).join(', ')}.`,
    );
  const [build, value] = [BUILDERS[name as keyof SchemaKeywords], keywords[name as keyof SchemaKeywords]];
  // `CheckBuilders` pairs each builder with the type of its keyword, which the compiler cannot follow here.
  return build === null || value === undefined ? [] : [build(value as never, keywords)];
}

/** Builds one check from several sets of keywords. It stops at the first keyword that fails. */
export const compileKeywords = (sets: readonly SchemaKeywords[]): Check =>
  all(sets.flatMap((keywords) => Object.keys(keywords).flatMap((name) => buildCheck(name, keywords))));
