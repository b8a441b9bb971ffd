import { getOwn } from '../base/objects';
import { UsageError } from '../errors/usage-error';
import type { DefinitionRefSchema, DefinitionsSchema } from './combinators';
import type { CoreSchema } from './core-schema';
import type { FieldSchema } from './fields';
import type { FunctionPlainSchema } from './functions';
import { ANY, type ScalarSchema } from './scalars';

/**
 * How a schema relates to the schemas inside it. Code that switches on `form` keeps working when a kind is added.
 * Where a container declares no schema for its items, keys or values, `{ type: 'any' }` takes that place.
 */
export type SchemaStructure =
  /** Has no schema inside: a scalar, `any`, or a function that does all the validation. */
  | { readonly form: 'leaf' }
  /** Applies the `inner` schemas to the same value. `input` is the one that first sees input from JSON or text. */
  | { readonly form: 'wrapper'; readonly inner: readonly CoreSchema[]; readonly input: CoreSchema }
  /** Parses its input as JSON text, and applies `content` to the result. */
  | { readonly form: 'encoded'; readonly content: CoreSchema }
  | { readonly form: 'union'; readonly members: readonly CoreSchema[] }
  /** `items` are the schemas of the first positions, and `rest` is that of all further items, if any may follow. */
  | { readonly form: 'list'; readonly items: readonly CoreSchema[]; readonly rest: CoreSchema | undefined }
  | { readonly form: 'mapping'; readonly keys: CoreSchema; readonly values: CoreSchema }
  | {
      readonly form: 'fields';
      readonly fields: Readonly<Record<string, FieldSchema>>;
      readonly extraValues: CoreSchema | undefined;
    };

const LEAF: SchemaStructure = { form: 'leaf' };

const wrapper = (input: CoreSchema, inner: readonly CoreSchema[] = [input]): SchemaStructure => ({
  form: 'wrapper',
  inner,
  input,
});

/**
 * Describes one level of a core schema. Lazy schemas and references are resolved, so a walk over a recursive type
 * must remember the schemas that it has seen.
 * @example structureOf({ type: 'set', items: { type: 'int' } }); // { form: 'list', items: [], rest: { type: 'int' } }
 */
export function structureOf(schema: CoreSchema): SchemaStructure {
  switch (schema.type) {
    case 'array':
    case 'set':
    case 'iterable':
      return { form: 'list', items: [], rest: schema.items ?? ANY };
    case 'tuple':
      return { form: 'list', items: schema.items, rest: schema.rest };
    case 'record':
    case 'map':
      return { form: 'mapping', keys: schema.keys ?? ANY, values: schema.values ?? ANY };
    case 'object':
    case 'model':
      return { form: 'fields', fields: schema.fields, extraValues: schema.extraValues };
    case 'union':
    case 'tagged-union':
      return { form: 'union', members: schema.choices };
    case 'json':
      return { form: 'encoded', content: schema.schema };
    case 'nullable':
    case 'optional':
    case 'secret':
    case 'function-before':
    case 'function-after':
    case 'function-wrap':
    case 'async-check':
    case 'custom-error':
      return wrapper(schema.schema);
    case 'root-model':
      return wrapper(schema.root.schema);
    case 'lazy':
      return wrapper(schema.resolve());
    case 'definitions':
      linkDefinitions(schema);
      return wrapper(schema.schema);
    case 'definition-ref':
      return wrapper(definitionOf(schema));
    case 'chain':
      return wrapper(schema.steps[0] ?? ANY, schema.steps);
    case 'lax-or-strict':
      return wrapper(schema.laxSchema, [schema.laxSchema, schema.strictSchema]);
    case 'json-or-object':
      return wrapper(schema.jsonSchema, [schema.jsonSchema, schema.objectSchema]);
    default:
      // A new kind fails to compile here until it has a case above or is declared a leaf.
      schema satisfies ScalarSchema | FunctionPlainSchema;
      return LEAF;
  }
}

/**
 * Lists the schemas that one input may meet: the schema itself, then what lies under its wrappers and in the members
 * of its unions. It does not enter containers. `enters` can keep it out of a wrapper or a union.
 * @example unwrapSchema(schema).some((inner) => structureOf(inner).form === 'list'); // Does it accept a list?
 */
export function unwrapSchema(schema: CoreSchema, enters?: (schema: CoreSchema) => boolean): CoreSchema[] {
  const reached = new Set([schema]);
  for (const outer of reached) {
    if (enters?.(outer) === false) continue;
    const structure = structureOf(outer);
    // A validator function can declare that it accepts more than the type that it wraps.
    if ('inputSchema' in outer && outer.inputSchema !== undefined) reached.add(outer.inputSchema);
    if (structure.form === 'wrapper') reached.add(structure.input);
    if (structure.form === 'union') for (const member of structure.members) reached.add(member);
  }
  return [...reached];
}

/** The schemas that are applied to the same value as `schema`, or to the value that its JSON text holds. */
export const innerSchemas = (schema: CoreSchema): readonly CoreSchema[] => innerOf(structureOf(schema));

function innerOf(structure: SchemaStructure): readonly CoreSchema[] {
  if (structure.form === 'wrapper') return structure.inner;
  if (structure.form === 'union') return structure.members;
  return structure.form === 'encoded' ? [structure.content] : [];
}

/** Every schema that validation may reach in one step. */
export function childSchemas(schema: CoreSchema): readonly CoreSchema[] {
  const structure = structureOf(schema);
  switch (structure.form) {
    case 'list':
      return structure.rest === undefined ? structure.items : [...structure.items, structure.rest];
    case 'mapping':
      return [structure.keys, structure.values];
    case 'fields': {
      const children = Object.values(structure.fields).map((field) => field.schema);
      return structure.extraValues === undefined ? children : [...children, structure.extraValues];
    }
    default:
      return innerOf(structure);
  }
}

/** Schemas that only a dump or a JSON Schema reaches. */
export function outputSchemas(schema: CoreSchema): CoreSchema[] {
  return [
    typeof schema.serialization === 'object' ? schema.serialization.returnSchema : undefined,
    'inputSchema' in schema ? schema.inputSchema : undefined,
    'outputSchema' in schema ? schema.outputSchema : undefined,
    ...(schema.type === 'model' ? Object.values(schema.computedFields ?? {}).map((field) => field.schema) : []),
  ].filter((child) => child !== undefined);
}

const targets = new WeakMap<DefinitionRefSchema, CoreSchema>();
const linked = new WeakSet<DefinitionsSchema>();

/** Points each reference under a `definitions` schema at its target, so that no later walk needs a scope. */
export function linkDefinitions(root: DefinitionsSchema, outer: Readonly<Record<string, CoreSchema>> = {}): void {
  if (linked.has(root)) return;
  const scope = { ...outer, ...root.definitions };
  const reached = new Set([root.schema, ...Object.values(root.definitions)]);
  for (const schema of reached) {
    if (schema.type === 'definitions') {
      linkDefinitions(schema, scope);
    } else if (schema.type === 'definition-ref') {
      const target = getOwn(scope, schema.name) as CoreSchema | undefined;
      if (target === undefined) throw undefinedReference(schema);
      if ((targets.get(schema) ?? target) !== target) {
        throw new UsageError(
          'invalid-core-schema',
          `One definition-ref object cannot stand for two "${schema.name}". Copy it.`,
        );
      }
      targets.set(schema, target);
    } else if (schema.type !== 'lazy') {
      for (const child of [...childSchemas(schema), ...outputSchemas(schema)]) reached.add(child);
    }
  }
  linked.add(root);
}

function undefinedReference({ name }: DefinitionRefSchema): UsageError {
  return new UsageError('invalid-core-schema', `No enclosing definitions schema defines "${name}". Add it there.`);
}

export function definitionOf(reference: DefinitionRefSchema): CoreSchema {
  const target = targets.get(reference);
  if (target === undefined) throw undefinedReference(reference);
  return target;
}
