import { cached } from '../base/objects';
import { aliasPaths } from './aliases';
import type { CoreSchema } from './core-schema';
import { childSchemas } from './walker';

/** Where a schema's input may contain secrets. A key in neither set is unknown, or leads to a model with secrets. */
export interface SecretPlaces {
  /** Whether the root value may be or contain a secret outside any field, as in an array of secrets. */
  readonly isSecret: boolean;
  /** The input keys of secret fields. */
  readonly secretKeys: ReadonlySet<unknown>;
  /** The input keys that contain no secret in any of the schema's models. */
  readonly publicKeys: ReadonlySet<unknown>;
  /** The input keys of all fields. */
  readonly fieldKeys: ReadonlySet<unknown>;
}

/** Whether the schema is a secret, or a model with `hideInputInErrors`. */
export const isSecretSource = (schema: CoreSchema): boolean =>
  schema.type === 'secret' || ('config' in schema && schema.config?.hideInputInErrors === true);

/** Like `childSchemas`, but includes the type that a plain validator replaced, since its secrets remain secret. */
export const possibleSchemas = (schema: CoreSchema): readonly CoreSchema[] =>
  schema.type === 'function-plain' && schema.outputSchema !== undefined ? [schema.outputSchema] : childSchemas(schema);

/** Whether a value of the schema may be or contain a secret outside any field, as in an array of secrets. */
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

/** Maps every schema under `root` to its parents. */
function parentsUnder(root: CoreSchema): Map<CoreSchema, CoreSchema[]> {
  const parents = new Map<CoreSchema, CoreSchema[]>([[root, []]]);
  for (const schema of parents.keys()) {
    for (const child of possibleSchemas(schema)) cached(parents, child, (): CoreSchema[] => []).push(schema);
  }
  return parents;
}

/** Whether there is a secret anywhere under the schema, including in the fields of its models. */
export const reachesSecret = (root: CoreSchema): boolean =>
  [...parentsUnder(root).keys()].some(({ type }) => type === 'secret');

/** Classifies the input keys of a schema as secret or public, so that errors can mask their inputs. */
export function findSecrets(root: CoreSchema): SecretPlaces {
  const parents = parentsUnder(root);
  const leadToSecrets = new Set([...parents.keys()].filter(isSecretSource));
  for (const schema of leadToSecrets) for (const parent of parents.get(schema)!) leadToSecrets.add(parent);

  const secretKeys = new Set<unknown>();
  const publicKeys = new Set<unknown>();
  const sensitiveKeys = new Set<unknown>();
  for (const schema of parents.keys()) {
    if (schema.type !== 'model' && schema.type !== 'object') continue;
    for (const [name, field] of Object.entries(schema.fields)) {
      const leadsToSecret = leadToSecrets.has(field.schema);
      const isSecret = isSecretSource(schema) || (leadsToSecret && holdsSecret(field.schema));
      for (const path of [[name], ...aliasPaths(field.validationAlias)]) {
        if (isSecret) secretKeys.add(path[0]);
        if (isSecret || leadsToSecret) for (const step of path) sensitiveKeys.add(step);
        else if (path.length === 1) publicKeys.add(path[0]);
      }
    }
  }
  for (const key of sensitiveKeys) publicKeys.delete(key);
  return { isSecret: holdsSecret(root), secretKeys, publicKeys, fieldKeys: new Set([...publicKeys, ...sensitiveKeys]) };
}
