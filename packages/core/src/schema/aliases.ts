import type { Location } from '../errors/location';
import { UsageError } from '../errors/usage-error';

/** An alias that points to a nested value in the input. */
export interface AliasPath {
  readonly path: Location;
}

/** An alias with several candidate keys or paths, tried in order. */
export interface AliasChoices {
  readonly choices: readonly (string | AliasPath)[];
}

/** Where a field is read from: a key, a path, or the first of several that holds a value. */
export type ValidationAlias = string | AliasPath | AliasChoices;

/**
 * Reads a field from inside the input. A negative index counts from the end.
 * @example aliasPath('names', 0)
 */
export function aliasPath(first: string, ...rest: (string | number)[]): AliasPath {
  if (typeof first !== 'string' || !rest.every((step) => typeof step === 'string' || Number.isInteger(step))) {
    throw new UsageError('invalid-option', 'aliasPath() takes a key, then keys or indexes.');
  }
  return { path: [first, ...rest] };
}

/**
 * Reads a field from the first of several places that holds a value.
 * @example aliasChoices('zip', 'postcode', aliasPath('address', 'zip'))
 */
export function aliasChoices(...choices: [string | AliasPath, ...(string | AliasPath)[]]): AliasChoices {
  if (choices.length === 0 || !choices.every((choice) => typeof choice === 'string' || Array.isArray(choice?.path))) {
    throw new UsageError('invalid-option', 'aliasChoices() takes one or more keys or aliasPath() values.');
  }
  return { choices };
}

/** Expands an alias to its candidate paths, in order. */
export function aliasPaths(alias: ValidationAlias | undefined): Location[] {
  if (alias === undefined) return [];
  if (typeof alias === 'string') return [[alias]];
  return 'path' in alias ? [alias.path] : alias.choices.flatMap(aliasPaths);
}

/** The input paths that validation tries for a field, in order. */
export function lookupPaths(
  name: string,
  alias: ValidationAlias | undefined,
  byAlias: boolean,
  byName: boolean,
): Location[] {
  if (!byAlias && !byName) {
    throw new UsageError(
      'validate-by-alias-and-name-false',
      'Fields must be read by alias, by name or both. Set one of the two to true.',
    );
  }
  if (alias === undefined || !byAlias) return [[name]];
  return byName ? [...aliasPaths(alias), [name]] : aliasPaths(alias);
}
