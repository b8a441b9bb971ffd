import { cached, getOwn } from '../base/objects';
import { listChoices } from '../errors/preview';
import { UsageError } from '../errors/usage-error';
import { aliasPaths } from '../schema/aliases';
import type { TaggedUnionSchema } from '../schema/combinators';
import type { CoreSchema } from '../schema/core-schema';
import type { FieldSchema } from '../schema/fields';
import { assertNotCircular } from '../schema/optionality';
import type { LiteralValue } from '../schema/scalars';
import type { Tags } from '../schema/tags';
import { innerSchemas } from '../schema/walker';

type DiscriminatorField = { readonly owner: string; readonly field: FieldSchema } | null;

/** Collects the discriminator field of each model within a union member. A `null` entry means that it is nullable. */
function fieldsOf(member: CoreSchema, name: string): DiscriminatorField[] {
  if (member.type === 'null') return [null];
  if (member.type === 'model' || member.type === 'object') {
    const owner = member.name ?? 'An object';
    const field = getOwn(member.fields, name) as FieldSchema | undefined;
    if (field !== undefined) return [{ owner, field }];
    throw new UsageError(
      'discriminator-no-field',
      `${owner} has no field "${name}". Give every member of the union its discriminator, by field name.`,
    );
  }
  const inner = innerSchemas(member);
  if (inner.length === 0) {
    throw new UsageError(
      'discriminator-no-field',
      `A member of type ${member.type} has no field "${name}". Use models or objects, or a function as the discriminator.`,
    );
  }
  return [...(member.type === 'nullable' ? [null] : []), ...inner.flatMap((schema) => fieldsOf(schema, name))];
}

/** The tags that a discriminator field accepts. `place` names the field in errors. */
function valuesOf(schema: CoreSchema, place: string): readonly LiteralValue[] {
  if (schema.type === 'literal' || schema.type === 'enum') return schema.values;
  if (schema.type === 'null') return [null];
  if (schema.type === 'function-before' || schema.type === 'function-wrap' || schema.type === 'function-plain') {
    throw new UsageError(
      'discriminator-validator',
      `${place} is a discriminator, which is read before its validators run. Use an after validator, or a function as the discriminator.`,
    );
  }
  const inner = innerSchemas(schema);
  if (inner.length === 0)
    throw new UsageError(
      'discriminator-needs-literal',
      `${place} is a discriminator, so declare it with t.literal() or t.enum().`,
    );
  return [...(schema.type === 'nullable' ? [null] : []), ...inner.flatMap((part) => valuesOf(part, place))];
}

function aliasOf({ validationAlias }: FieldSchema, place: string): string | undefined {
  const [path, ...others] = aliasPaths(validationAlias);
  if (path === undefined || (path.length === 1 && others.length === 0)) return path && String(path[0]);
  throw new UsageError(
    'discriminator-alias-type',
    `${place} is a discriminator, so its alias must be a plain string, not a path or choices.`,
  );
}

function discover({ choices, discriminator }: TaggedUnionSchema): Tags {
  const members = new Map<LiteralValue, number>();
  const keys = new Set<string>();
  let acceptsNull = false;

  function add(tag: LiteralValue, index: number): void {
    if ((members.get(tag) ?? index) !== index) {
      throw new UsageError(
        'discriminator-duplicate-tag',
        `Two members of a union have the tag ${listChoices([tag])}. Give each its own, or put both in a union of their own.`,
      );
    }
    members.set(tag, index);
  }

  for (const [index, choice] of choices.entries()) {
    if (typeof discriminator === 'function') {
      if (choice.tag === undefined) {
        throw new UsageError(
          'callable-discriminator-no-tag',
          `Member ${index} of a union with a discriminator function has no tag. Wrap it in t.tag('name', type).`,
        );
      }
      add(choice.tag, index);
      continue;
    }
    assertNotCircular(choice);
    for (const found of fieldsOf(choice, discriminator)) {
      acceptsNull ||= found === null;
      if (found === null) continue;
      const place = `${found.owner}.${discriminator}`;
      keys.add(aliasOf(found.field, place) ?? discriminator);
      for (const tag of valuesOf(found.field.schema, place)) add(tag, index);
    }
  }
  if (keys.size > 1) {
    throw new UsageError(
      'discriminator-alias',
      `The discriminator is read as ${listChoices([...keys])} by different members. Give it one alias in all.`,
    );
  }
  const [key] = keys;
  return { members, alias: key === discriminator ? undefined : key, acceptsNull };
}

const known = new WeakMap<TaggedUnionSchema, Tags>();

/** Reads the tags from the members' schemas. Throws a `UsageError` if they do not identify each member. */
export const discoverTags = (schema: TaggedUnionSchema): Tags => cached(known, schema, () => discover(schema));

const flattened = new WeakMap<TaggedUnionSchema, TaggedUnionSchema>();

/**
 * Replaces nested unions by their members, so that the tag selects a model directly and appears once in error
 * locations. A nested union stays if it has another discriminator, or if its members share a tag.
 */
export function flattenTagged(schema: TaggedUnionSchema): TaggedUnionSchema {
  const { discriminator } = schema;
  if (typeof discriminator !== 'string') return schema;
  const known = flattened.get(schema);
  if (known !== undefined) return known;
  const choices = schema.choices.flatMap((choice) => {
    if (choice.type !== 'union' && (choice.type !== 'tagged-union' || choice.discriminator !== discriminator))
      return choice;
    if (choice.onError !== undefined) return choice;
    const nested = { ...schema, choices: choice.choices };
    try {
      discoverTags(nested);
    } catch {
      return choice;
    }
    return flattenTagged(nested).choices;
  });
  return cached(flattened, schema, () => ({ ...schema, choices }));
}
