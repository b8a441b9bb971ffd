// Builds an arbitrary of valid input from a core schema. Each field, item and union member is validated by itself and
// drawn again if it fails, so that the chances of a large model's validators do not multiply.
import * as fc from 'fast-check';
import {
  type CoreSchema,
  type FieldSchema,
  formatLocation,
  type Location,
  type SchemaOf,
  SchemaSerializer,
  type SchemaStructure,
  SchemaValidator,
  structureOf,
  unwrapSchema,
  UsageError,
} from 'modelith/core';
import { hasDefault, lookupPaths, resolveFields, type ScalarSchema, setOwn } from '#shared';
import { constrainedInputs } from './custom';
import { textInFormat } from './formats';
import { describedInputOf } from './json-schema';
import { MAX_NESTING, shallowest } from './recursion';
import { type Check, Checked, firstPossible, type GiveUp, type Source, tryAlternative } from './retry';
import { scalarSources, type Surroundings } from './scalars';

/** Where in a type an input is generated. */
export interface Scope extends Surroundings {
  /** Passed to validators as `info.context`. */
  readonly context: unknown;
  /** The inputs that the caller chose, by the schema of their field. */
  readonly fixed: ReadonlyMap<CoreSchema, unknown>;
  /** The names of the enclosing fields. */
  readonly path: Location;
  /** The number of enclosing containers. */
  readonly depth: number;
  /** Where validators first threw something other than a rejection, by its text. Such an error has no location. */
  readonly crashes: Map<string, Location>;
}

type Structure<Form> = Extract<SchemaStructure, { form: Form }>;

/** From this depth on, values are as small as they may be, which ends recursion. */
const FULL_DEPTH = 5;
const EXTRA_ITEMS = { readable: 3, wide: 4 };
const ABSENT = fc.constant(undefined);

/** A required part stays even if it is invalid by itself, because its validator may need the fields beside it. */
const keepAnyway: GiveUp = () => undefined;

const isAtLimit = ({ depth }: Scope): boolean => depth >= FULL_DEPTH;
const inside = (scope: Scope): Scope => ({ ...scope, depth: scope.depth + 1 });
const isStrict = (schema: CoreSchema, { config }: Scope): boolean =>
  (('strict' in schema ? schema.strict : undefined) ?? config.strict) === true;

function checkOf(schema: CoreSchema, { config, context, path, crashes }: Scope): Check {
  let validator: SchemaValidator | undefined;
  return (candidate) => {
    try {
      const { error } = (validator ??= new SchemaValidator(schema, config)).safeValidate(candidate, { context });
      if (error === undefined) return undefined;
      const { loc, msg, type, ctx } = error.errors()[0]!;
      return { location: loc, reason: msg, format: type === 'string_format' && ctx?.format, cause: error };
    } catch (cause) {
      const reason = String(cause);
      if (!crashes.has(reason)) crashes.set(reason, path);
      return { location: crashes.get(reason)!, reason, cause };
    }
  };
}

/** Valid input for a schema. `examples` are those of the field, which are used if nothing else is valid. */
export function validInputs(
  schema: CoreSchema,
  scope: Scope,
  giveUp: GiveUp = keepAnyway,
  examples: readonly unknown[] = [],
): fc.Arbitrary<unknown> {
  if (scope.fixed.has(schema)) return fc.constant(scope.fixed.get(schema));
  if (scope.depth > FULL_DEPTH + MAX_NESTING) {
    throw new UsageError(
      'circular-reference-schema',
      `Cannot generate ${formatLocation(scope.path.slice(0, 3))}: it contains itself without end. Make a field of the cycle optional.`,
    );
  }
  const sources = [...sourcesOf(schema, scope), exampleSource(examples), () => ABSENT];
  return new Checked(sources, checkOf(schema, scope), giveUp);
}

function exampleSource(examples: readonly unknown[] = []): Source {
  return () => (examples.length > 0 ? fc.constantFrom(...examples) : undefined);
}

/** Ways to generate input for a schema, the most suitable first. Their results are not checked yet. */
function sourcesOf(schema: CoreSchema, scope: Scope): Source[] {
  return [...ownSources(schema, scope), exampleSource(schema.metadata?.examples)];
}

function ownSources(schema: CoreSchema, scope: Scope): Source[] {
  switch (schema.type) {
    case 'optional':
      return [() => sometimes(schema.schema, undefined, scope)];
    case 'nullable':
      return [() => sometimes(schema.schema, null, scope)];
    case 'root-model':
      return sourcesOf(schema.root.schema, { ...scope, config: schema.config ?? {} });
    case 'function-plain':
      return functionSources(schema, scope);
    case 'function-before':
    case 'function-wrap':
      return [schema.schema, schema.inputSchema ?? []].flat().flatMap((part) => sourcesOf(part, scope));
    case 'function-after':
      return [() => formattedText(schema, scope), ...sourcesOf(schema.schema, scope)];
    case 'chain':
      return [
        () => encodedValues(schema, scope),
        ...sourcesOf(schema.steps[0]!, scope),
        ...describedSources(schema, scope),
      ];
    case 'json-or-object':
      return [schema.jsonSchema, schema.objectSchema].flatMap((part) => sourcesOf(part, scope));
    case 'datetime':
    case 'bytes':
    case 'complex':
      return scalarSources(schema, scope).map((source) => withStrictForm(source, schema, scope));
  }
  const structure = structureOf(schema);
  switch (structure.form) {
    case 'leaf':
      // The only other leaf is a plain function, which is handled above.
      return scalarSources(schema as ScalarSchema, scope);
    case 'wrapper':
      return structure.inner.flatMap((part) => sourcesOf(part, scope));
    case 'encoded':
      return [() => validInputs(structure.content, scope).map(toJsonText)];
    case 'union':
      return [() => members(structure, scope)];
    case 'list':
      return [() => lists(schema, structure, inside(scope))];
    case 'mapping':
      return [() => mappings(schema, structure, inside(scope))];
    case 'fields':
      return [() => objects(schema as SchemaOf<'model' | 'object'>, inside(scope))];
  }
}

const toJsonText = (input: unknown): string => new SchemaSerializer({ type: 'any' }).dumpJson(input ?? null);

/** Input for a schema, or `nothing`. */
function sometimes(schema: CoreSchema, nothing: null | undefined, scope: Scope): fc.Arbitrary<unknown> {
  if (isAtLimit(scope)) return fc.constant(nothing);
  const present = validInputs(schema, scope, tryAlternative);
  return firstPossible(fc.option(present, { nil: nothing, freq: 4 }), fc.constant(nothing));
}

function members({ members: all }: Structure<'union'>, scope: Scope): fc.Arbitrary<unknown> {
  const allowed = isAtLimit(scope) ? shallowest(all) : all;
  const inputs = allowed.map((member) => validInputs(member, scope, tryAlternative));
  return firstPossible(fc.oneof(...inputs), ...inputs, validInputs(allowed[0]!, scope));
}

/** Between `min` and `max` entries. With `identify`, they are distinct. */
function repeated<Entry>(
  entryOf: (giveUp: GiveUp) => fc.Arbitrary<Entry>,
  { minLength: min = 0, maxLength: max = Infinity }: { minLength?: number; maxLength?: number },
  scope: Scope,
  identify?: (entry: Entry) => unknown,
): fc.Arbitrary<Entry[]> {
  const maxLength = Math.max(min, Math.min(max, min + (isAtLimit(scope) ? 0 : EXTRA_ITEMS[scope.style])));
  if (maxLength === 0) return ABSENT.map(() => []);
  const minLength = Math.max(min, scope.style === 'readable' ? 1 : 0);
  const entries = entryOf(min > 0 ? keepAnyway : tryAlternative);
  // Duplicates are removed from a surplus, because `fc.uniqueArray` never ends if there are too few distinct values.
  const distinct = (list: Entry[]): Entry[] =>
    [...new Map(list.map((entry) => [fc.stringify(identify!(entry)), entry])).values()].slice(0, maxLength);
  const lists =
    identify === undefined
      ? fc.array(entries, { minLength, maxLength, size: 'max' })
      : fc.array(entries, { minLength, maxLength: maxLength + 5 * min, size: 'max' }).map(distinct);
  return firstPossible(
    lists,
    ABSENT.map(() => []),
  ) as fc.Arbitrary<Entry[]>;
}

function lists(schema: CoreSchema, { items, rest }: Structure<'list'>, scope: Scope): fc.Arbitrary<unknown> {
  const { minLength = 0, maxLength = Infinity, uniqueItems } = schema as SchemaOf<'array'>;
  const lengths = { minLength: Math.max(0, minLength - items.length), maxLength: rest ? maxLength - items.length : 0 };
  const identify = uniqueItems === true || schema.type === 'set' ? (item: unknown) => item : undefined;
  const first = fc.tuple(...items.map((item) => validInputs(item, scope)));
  const others = repeated(
    (giveUp) => validInputs(rest!, scope, giveUp),
    rest ? lengths : { maxLength: 0 },
    scope,
    identify,
  );
  return fc.tuple(first, others).map((parts) => {
    const list = parts.flat();
    while (list.length > 0 && list.at(-1) === undefined) list.pop();
    return schema.type === 'set' && isStrict(schema, scope) ? new Set(list) : list;
  });
}

function mappings(schema: CoreSchema, { keys, values }: Structure<'mapping'>, scope: Scope): fc.Arbitrary<unknown> {
  const keySchema: CoreSchema = keys.type === 'any' ? { type: 'string' } : keys;
  const entryOf = (giveUp: GiveUp): fc.Arbitrary<[unknown, unknown]> =>
    fc.tuple(validInputs(keySchema, { ...scope, fieldName: 'key' }, giveUp), validInputs(values, scope, giveUp));
  return repeated(entryOf, schema as SchemaOf<'record'>, scope, ([key]) => key).map((entries) => {
    const needsMap = isStrict(schema, scope) || entries.some(([key]) => typeof key === 'object');
    return schema.type === 'map' && needsMap ? new Map(entries) : (Object.fromEntries(entries) as unknown);
  });
}

function fieldInputs(name: string, field: FieldSchema, isDefaulted: boolean, outer: Scope): fc.Arbitrary<unknown> {
  const scope = { ...outer, fieldName: name, path: [...outer.path, name] };
  if (scope.fixed.has(field.schema)) return validInputs(field.schema, scope);
  if (field.when !== undefined && isAtLimit(scope)) return ABSENT;
  const given = validInputs(field.schema, scope, isDefaulted ? tryAlternative : keepAnyway, field.metadata?.examples);
  if (!isDefaulted) return given;
  // A default may come from the clock or from chance, so readable values, which must repeat, avoid it.
  return firstPossible(scope.style === 'readable' ? given : fc.option(given, { nil: undefined }), ABSENT);
}

/** Stores a value at an alias path, and creates the objects and arrays on the way. */
function writePath(holder: object, [step, ...rest]: Location, value: unknown): void {
  const key = typeof step === 'number' && step < 0 ? 0 : step!;
  if (typeof step === 'number' && step < 0) (holder as unknown[]).length ||= -step;
  if (rest.length === 0) return void setOwn(holder, String(key), value);
  if (!Object.hasOwn(holder, key)) setOwn(holder, String(key), typeof rest[0] === 'number' ? [] : {});
  writePath(Reflect.get(holder, key) as object, rest, value);
}

function objects(schema: SchemaOf<'model' | 'object'>, outer: Scope): fc.Arbitrary<unknown> {
  const scope = { ...outer, config: { ...(schema.type === 'object' && outer.config), ...schema.config } };
  const byAlias = scope.config.validateByAlias !== false;
  const blank = schema.type === 'model' ? new (schema.class as new () => object)() : {};
  const initialValue = (name: string): unknown => Reflect.get(blank, name);
  const fields = resolveFields(schema);
  const paths = fields.map((field) => lookupPaths(field.name, field.schema.validationAlias, byAlias, true)[0]!);
  const inputs = fields.map((field) => fieldInputs(field.name, field.schema, hasDefault(field, initialValue), scope));
  return fc.tuple(...inputs).map((values) => {
    const input = {};
    for (const [index, value] of values.entries()) if (value !== undefined) writePath(input, paths[index]!, value);
    return input;
  });
}

/** Replaces the JSON form of a value, such as the text of a date, by the value itself where only that is accepted. */
function withStrictForm(source: Source, schema: CoreSchema, { config, context }: Scope): Source {
  return () => {
    const validator = new SchemaValidator(schema, config);
    return source()?.map((input) =>
      validator.safeValidate(input, { context }).success
        ? input
        : (validator.safeValidate(input, { context, fromJson: true }).data ?? input),
    );
  };
}

function functionSources(schema: SchemaOf<'function-plain'>, scope: Scope): Source[] {
  if (schema.constraints !== undefined)
    return [
      withStrictForm(() => constrainedInputs(schema, scope.style), schema, scope),
      ...describedSources(schema, scope),
    ];
  const declared = [schema.inputSchema ?? [], schema.outputSchema ?? []].flat();
  return [...declared.flatMap((part) => sourcesOf(part, scope)), ...describedSources(schema, scope)];
}

/** Input that follows a custom type's own JSON Schema. */
function describedSources(schema: CoreSchema, scope: Scope): Source[] {
  const source: Source = () => {
    const described = schema.metadata?.jsonSchema && describedInputOf(schema, scope.config);
    return described && validInputs(described, { ...scope, config: {}, depth: 0 });
  };
  return [source];
}

/** Text in the format that a validator asks for. A format is an ordinary validator, which only its error names. */
function formattedText(schema: SchemaOf<'function-after'>, scope: Scope): fc.Arbitrary<string> | undefined {
  const inner = unwrapSchema(schema, ({ type }) => type !== 'lazy').at(-1)!;
  if (inner.type !== 'string') return undefined;
  const probes = fc.sample(validInputs(inner, scope), { seed: 0, numRuns: 3 });
  return textInFormat(probes.map(checkOf(schema, scope)).find((rejection) => rejection?.format)?.format);
}

/**
 * Input for a type that converts its input and dumps it back, such as a codec. Random input would rarely convert, so
 * this generates a value and dumps it.
 */
function encodedValues(schema: SchemaOf<'chain'>, scope: Scope): fc.Arbitrary<unknown> | undefined {
  if (typeof schema.serialization !== 'object' || schema.serialization.writesInput !== true) return undefined;
  const step = schema.steps.at(-1)!;
  const last = step.type === 'optional' ? step.schema : step;
  const valueSchema = last.type === 'function-before' ? last.schema : last;
  const { config, context } = scope;
  const validator = new SchemaValidator(valueSchema, config);
  const serializer = new SchemaSerializer(schema, config);
  const options = {
    context,
    byAlias: true,
    roundTrip: true,
    checkRoundTrip: false,
    revealSecrets: true,
    warnings: 'none',
  } as const;
  return validInputs(valueSchema, scope).map((input) => {
    try {
      return serializer.dump(validator.validate(input, { context }), options);
    } catch {
      // The input is then rejected, and another one is drawn.
      return input;
    }
  });
}
