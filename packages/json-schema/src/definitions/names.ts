// Chooses the names under which definitions appear in `$defs` or in OpenAPI's `components.schemas`.
import { cached } from '#core';
import type { JsonSchemaMode } from '../options';

/** The facts about a type that determine the name of its definition. */
export interface NameSource {
  /** Identifies the type. Two types with the same name have different keys. */
  readonly key: unknown;
  readonly name: string;
  readonly module: string;
  readonly mode: JsonSchemaMode;
}

/** Replaces the characters that OpenAPI forbids in a component name. The result needs no escaping in a `$ref`. */
const normalize = (name: string): string => name.replaceAll('.', '__').replace(/[^\w-]/g, '_') || '_';

/**
 * Gives each group of equal definitions the shortest unique name: `User`, then `crm__User` with its module, then
 * `User__1` with a number. If a type's two modes have different schemas, they get `-Input` and `-Output`.
 */
export function nameDefinitions<Group extends readonly NameSource[]>(groups: readonly Group[]): Map<Group, string> {
  const modulesByName = new Map<string, Set<string>>();
  for (const [first] of groups)
    cached(modulesByName, normalize(first!.name), () => new Set<string>()).add(first!.module);

  const groupsByName = new Map<string, Group[]>();
  for (const group of groups) {
    const { name, module } = group[0]!;
    const isAmbiguous = module !== '' && modulesByName.get(normalize(name))!.size > 1;
    cached(groupsByName, normalize(isAmbiguous ? `${module}.${name}` : name), (): Group[] => []).push(group);
  }

  const names = new Map<Group, string>();
  const taken = new Set<string>();
  for (const [baseName, candidates] of groupsByName) {
    // Objects and enums have no class to identify them. Exactly two groups of one name, each in a different mode, are
    // therefore treated as the input and output of one type.
    const isInputOutputPair =
      candidates.length === 2 &&
      candidates[0]!.every(({ mode }) => candidates[1]!.every((other) => other.mode !== mode));
    const types = new Map<unknown, Group[]>();
    for (const group of candidates) cached(types, isInputOutputPair || group[0]!.key, (): Group[] => []).push(group);
    for (const [index, variants] of [...types.values()].entries()) {
      for (const group of variants) {
        let name = types.size > 1 ? `${baseName}__${index + 1}` : baseName;
        if (variants.length > 1) name += group[0]!.mode === 'validation' ? '-Input' : '-Output';
        while (taken.has(name)) name += '_';
        taken.add(name);
        names.set(group, name);
      }
    }
  }
  return names;
}
