// Merges a patch into a model, and into the models and objects inside it. Each merge is expressed as a schema for its
// field, so that validation locates and collects the errors of all levels.
import {
  type Class,
  type CoreSchema,
  discoverTags,
  type FieldSchema,
  getOwn,
  type Instance,
  isPlainObject,
  type LiteralValue,
  modelClassOf,
  type Properties,
  type SchemaOf,
  structureOf,
  withFieldSchemas,
} from '#core';
import { areRelated, checkingPresence, hasFields, orCleared, unchanged } from '../factories/lineage';
import { copy } from '../runtime/instances';
import { classSchemasOf } from '../schemas/class-schema';
import { changesFor, sentValues } from './changes';

/** A stored value, and what a patch has in its place. */
interface Update {
  readonly stored: unknown;
  readonly sent: unknown;
  /** Whether the same field has validated `sent`. */
  readonly isValidated: boolean;
  readonly context: unknown;
}

/** The type of a value that is merged, and the validators around that type, outermost first. */
interface Mergeable {
  readonly schema: CoreSchema;
  readonly validators: readonly SchemaOf<'function-after' | 'function-wrap' | 'async-check'>[];
}

/** Whether `sent` changes the stored instance of `declared`. An instance of another subclass replaces it instead. */
function patchesInstance(declared: Class, stored: object, sent: object): boolean {
  const source = modelClassOf(sent);
  if (!(stored instanceof declared)) return false;
  return (
    source === undefined || stored instanceof source || (!(sent instanceof declared) && areRelated(declared, source))
  );
}

/** The member of a union that both values belong to, as far as their tags or classes show. */
function commonMember(
  schema: SchemaOf<'union' | 'tagged-union'>,
  stored: Properties,
  sent: Properties,
): CoreSchema | undefined {
  if (schema.type === 'tagged-union' && typeof schema.discriminator === 'string') {
    const tag = stored[schema.discriminator] as LiteralValue;
    return (sent[schema.discriminator] ?? tag) === tag
      ? schema.choices[discoverTags(schema).members.get(tag) ?? -1]
      : undefined;
  }
  const members = schema.choices.filter(({ type }) => type !== 'null');
  if (members.length === 1) return members[0];
  const source = modelClassOf(sent);
  return source && members.find((member) => member.type === 'lazy' && member.class === source);
}

function findMergeable(schema: CoreSchema, stored: Properties, sent: Properties): Mergeable | undefined {
  const within = (inner: CoreSchema | undefined): Mergeable | undefined => inner && findMergeable(inner, stored, sent);
  switch (schema.type) {
    case 'object':
      return isPlainObject(stored) && isPlainObject(sent) ? { schema, validators: [] } : undefined;
    case 'lazy':
      if (schema.class === undefined) return within(schema.resolve());
      return patchesInstance(schema.class, stored, sent) ? { schema, validators: [] } : undefined;
    case 'union':
    case 'tagged-union':
      return within(commonMember(schema, stored, sent));
    case 'function-after':
    case 'function-wrap':
    case 'async-check': {
      const inner = within(schema.schema);
      return inner && { ...inner, validators: [schema, ...inner.validators] };
    }
    case 'chain':
      // A decoded value is complete, so what it lacks is meant to be absent.
      return schema.decodes || schema.steps.length > 1 ? undefined : within(schema.steps[0]);
    default: {
      const structure = structureOf(schema);
      return structure.form === 'wrapper' ? within(structure.input) : undefined;
    }
  }
}

/** Whether a patch leaves nothing of a stored value. */
function replacesAll(stored: unknown, sent: unknown): boolean {
  if (!hasFields(stored) || !hasFields(sent)) return sent !== undefined || stored === undefined;
  const values = sentValues(sent);
  return Object.entries(stored).every(([name, value]) => replacesAll(value, getOwn(values, name)));
}

function mergingObject(schema: SchemaOf<'object'>, update: Update): CoreSchema {
  const stored = update.stored as Properties;
  const sent = sentValues(update.sent as Properties);
  const merged = { ...stored, ...sent };
  // The stored extra keys are listed as fields, which keeps them from being converted again.
  const keptKeys = Object.keys(stored).filter((key) => !Object.hasOwn(schema.fields, key) && !Object.hasOwn(sent, key));
  const fields: Record<string, FieldSchema> = Object.fromEntries(keptKeys.map((key) => [key, { schema: unchanged() }]));
  for (const [name, field] of Object.entries(schema.fields)) {
    let own: CoreSchema;
    if (Object.hasOwn(sent, name)) {
      merged[name] = orCleared(sent[name], field.schema);
      own =
        mergingSchema(field.schema, { ...update, stored: getOwn(stored, name), sent: sent[name] }) ??
        (update.isValidated ? checkingPresence(field.schema) : field.schema);
    } else {
      own = Object.hasOwn(stored, name) ? unchanged() : field.schema;
    }
    fields[name] = { ...field, schema: own };
  }
  return { type: 'function-before', function: () => merged, schema: { ...schema, fields } };
}

/** The schema that merges `sent` into `stored`, or `undefined` if `sent` replaces it. */
function mergingSchema(schema: CoreSchema, update: Update): CoreSchema | undefined {
  const { stored, sent, isValidated, context } = update;
  if (!hasFields(stored) || !hasFields(sent)) return undefined;
  const mergeable = findMergeable(schema, stored, sent);
  if (mergeable === undefined) return undefined;
  // The field's validators must see a merged value, which is new. A complete one must not pass them twice.
  if (mergeable.validators.length > 0 && replacesAll(stored, sent)) return undefined;
  const merge: CoreSchema =
    mergeable.schema.type === 'object'
      ? mergingObject(mergeable.schema, update)
      : { type: 'function-plain', function: () => mergeIntoModel(stored, sent, context) };
  const validators = mergeable.validators
    .filter(({ type }) => type !== 'async-check' || !isValidated)
    .reduceRight<CoreSchema>((inner, validator) => ({ ...validator, schema: inner }), unchanged());
  return { type: 'chain', steps: [merge, validators] };
}

/** Returns a copy of a model instance with a patch applied. */
export function mergeIntoModel(instance: Instance, patch: object, context: unknown): object {
  const model = modelClassOf(instance)!;
  const { fields } = classSchemasOf(model).fields;
  const { values, validated } = changesFor(model, patch);
  const schemas = new Map<string, CoreSchema | undefined>();
  for (const [name, sent] of Object.entries(values)) {
    if (!Object.hasOwn(fields, name)) continue;
    const { schema } = fields[name]!;
    values[name] = orCleared(sent, schema);
    const update = { stored: instance[name], sent, isValidated: validated.get(name) !== undefined, context };
    schemas.set(name, mergingSchema(schema, update) ?? validated.get(name));
  }
  return copy(model, instance, { update: values, context }, (plan) =>
    withFieldSchemas(plan, (name) => schemas.get(name)),
  );
}
