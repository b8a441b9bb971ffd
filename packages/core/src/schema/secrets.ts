import { cached } from '../base/objects';
import { aliasPaths } from './aliases';
import type { CoreSchema } from './core-schema';
import { childSchemas } from './walker';

/** Where input for a schema may hold secrets. A key in neither set is unknown, or leads to a model with secrets. */
export interface SecretPlaces {
  /** Whether the value itself may be, or hold, a secret under no field's key. */
  readonly isSecret: boolean;
  /** The keys under which some field reads a secret. */
  readonly secretKeys: ReadonlySet<unknown>;
  /** The keys of fields that reach no secret, in whichever model they are. */
  readonly publicKeys: ReadonlySet<unknown>;
}

/** A secret, or a model that asks for its input to be hidden. */
export const isSecretSource = (schema: CoreSchema): boolean =>
  schema.type === 'secret' || ('config' in schema && schema.config?.hideInputInErrors === true);

/** The children of a schema. A plain validator replaces the validation of a type, but not its secrecy. */
export const possibleSchemas = (schema: CoreSchema): readonly CoreSchema[] =>
  schema.type === 'function-plain' && schema.outputSchema !== undefined ? [schema.outputSchema] : childSchemas(schema);

/** Whether a value of the schema may be, or hold, a secret under no field's key. */
export function holdsSecret(root: CoreSchema): boolean {
  const reached = new Set([root]);
  for (const schema of reached) {
    if (schema.type === 'secret') return true;
    if (schema.type === 'model' || schema.type === 'object') {
      // Fields are masked by their keys. Extra keys have no known names.
      if (schema.extraValues !== undefined) reached.add(schema.extraValues);
    } else {
      for (const child of possibleSchemas(schema)) reached.add(child);
    }
  }
  return false;
}

/** Every schema under `root`, each with those that it is a child of. */
function parentsUnder(root: CoreSchema): Map<CoreSchema, CoreSchema[]> {
  const parents = new Map<CoreSchema, CoreSchema[]>([[root, []]]);
  for (const schema of parents.keys()) {
    for (const child of possibleSchemas(schema)) cached(parents, child, (): CoreSchema[] => []).push(schema);
  }
  return parents;
}

/** Whether a secret lies anywhere under the schema, in the fields of its models too. */
export const reachesSecret = (root: CoreSchema): boolean =>
  [...parentsUnder(root).keys()].some(({ type }) => type === 'secret');

export function findSecrets(root: CoreSchema): SecretPlaces {
  const parents = parentsUnder(root);
  const leadToSecrets = new Set([...parents.keys()].filter(isSecretSource));
  for (const schema of leadToSecrets) for (const parent of parents.get(schema)!) leadToSecrets.add(parent);

  const secretKeys = new Set<unknown>();
  const publicKeys = new Set<unknown>();
  const guardedKeys = new Set<unknown>();
  for (const schema of parents.keys()) {
    if (schema.type !== 'model' && schema.type !== 'object') continue;
    for (const [name, field] of Object.entries(schema.fields)) {
      const isGuarded = leadToSecrets.has(field.schema);
      const isSecret = isSecretSource(schema) || (isGuarded && holdsSecret(field.schema));
      for (const path of [[name], ...aliasPaths(field.validationAlias)]) {
        if (isSecret) secretKeys.add(path[0]);
        if (isSecret || isGuarded) for (const step of path) guardedKeys.add(step);
        else if (path.length === 1) publicKeys.add(path[0]);
      }
    }
  }
  for (const key of guardedKeys) publicKeys.delete(key);
  return { isSecret: holdsSecret(root), secretKeys, publicKeys };
}
