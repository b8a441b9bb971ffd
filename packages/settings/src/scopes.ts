// A settings class that is a field of another one keeps its own prefix and files. Each such class is a scope, whose
// sources are read beside those of the class that is being loaded.
import { displayName, type SettingPath, variableNaming } from './naming';
import { type NormalizedPath, normalizePaths, OPTIONS, optionsOf, type SettingsOptions, SOURCE_NAMES } from './options';
import type { SettingField } from './schema/setting-field';
import type { TypeInfo } from './schema/type-info';

/** A nested settings class, or with an empty path the class that is being loaded. */
export interface Scope {
  /** The fields that lead to it from the class that is being loaded. */
  readonly path: readonly SettingField[];
  /** Its own options, without anything that would give it the settings of an enclosing class. */
  readonly options: SettingsOptions;
  readonly hasOwnPrefix: boolean;
}

type PathOption = 'envFile' | 'secretsDir' | 'configFile';

/** The class of a type that accepts exactly one model. */
function classOf({ objectSchemas: [schema, other] }: TypeInfo): object | undefined {
  return schema?.type === 'model' && other === undefined ? schema.class : undefined;
}

/**
 * `outer` has the options that the enclosing classes are read with, outermost first, and `declared` those that the
 * outermost one declares. A prefix or a file that the class shares with one of them, as through a common base class, is
 * not its own: `APP_PORT` must not become the port of the database too.
 */
function scopeOf(
  path: SettingField[],
  own: SettingsOptions,
  outer: SettingsOptions[],
  declared: SettingsOptions,
): Scope {
  const enclosing = [declared, ...outer];
  const prefixOf = ({ envPrefix = '' }: SettingsOptions): string => envPrefix.toUpperCase();
  const hasOwnPrefix = prefixOf(own) !== '' && !enclosing.some((other) => prefixOf(other) === prefixOf(own));

  function pathsOf(option: PathOption): NormalizedPath[] {
    const pathsIn = (list: SettingsOptions[]) =>
      new Set(list.flatMap((other) => normalizePaths(other[option]).map(({ path }) => path)));
    const shared = pathsIn(enclosing);
    const unshared = normalizePaths(own[option]).filter(({ path }) => !shared.has(path));
    if (option === 'configFile' || !hasOwnPrefix) return unshared;
    // A prefix tells the class's names apart, so they may stand in the enclosing classes' files too.
    return [...Array.from(pathsIn(outer), (path) => ({ path, required: false })), ...unshared];
  }

  const sources = (own.sources ?? SOURCE_NAMES).filter((source) => {
    if (typeof source !== 'string') return !enclosing.some((other) => other.sources?.includes(source));
    return source === 'env' ? hasOwnPrefix : source !== 'overrides' && source !== 'cli';
  });
  const files = { envFile: pathsOf('envFile'), secretsDir: pathsOf('secretsDir'), configFile: pathsOf('configFile') };
  const { envIgnoreEmpty, envFileSuffix, envExpand } = outer.at(-1)!;
  return { path, hasOwnPrefix, options: { envIgnoreEmpty, envFileSuffix, envExpand, ...own, ...files, sources } };
}

/** Finds the settings classes among the fields of a class and of its nested models, outermost first. */
export function findScopes(rootType: TypeInfo, options: SettingsOptions): Scope[] {
  const declared = optionsOf(classOf(rootType) ?? null);
  function search(type: TypeInfo, parentPath: SettingField[], outer: SettingsOptions[]): Scope[] {
    return type.fields.flatMap((field) => {
      const path = [...parentPath, field];
      const [schema, other] = field.type.objectSchemas;
      if (schema === undefined || other !== undefined || path.some(({ parent }) => parent === schema)) return [];
      const model = classOf(field.type);
      if (model === undefined || !(OPTIONS in model)) return search(field.type, path, outer);
      const scope = scopeOf(path, optionsOf(model), outer, declared);
      return [scope, ...search(field.type, path, [...outer, scope.options])];
    });
  }
  return search(rootType, [], [options]);
}

type Source = NonNullable<SettingsOptions['sources']>[number];

/** A source of the class that is being loaded, or of a nested settings class. */
export interface Reading {
  readonly source: Source;
  readonly scope: Scope;
}

/**
 * Lists what to read, highest priority first. A nested class's built-in source follows the same source of the outer
 * class, and its custom source goes with the built-in one that it is listed before.
 */
export function planReadings(rootType: TypeInfo, options: SettingsOptions): Reading[] {
  const root: Scope = { path: [], options, hasOwnPrefix: true };
  const sourcesOf = ({ options }: Scope): readonly Source[] => options.sources ?? SOURCE_NAMES;
  const groups = sourcesOf(root).map((source) => [{ source, scope: root }]);
  const last: Reading[] = [];
  for (const scope of findScopes(rootType, options)) {
    const pending: Reading[] = [];
    for (const source of sourcesOf(scope)) {
      const group = groups[sourcesOf(root).indexOf(source)];
      if (group !== undefined) group.push(...pending.splice(0), { source, scope });
      else if (typeof source !== 'string') pending.push({ source, scope });
    }
    last.push(...pending);
  }
  return [...groups.flat(), ...last];
}

/** The variable that help and errors show for a setting: the one with the prefix of the closest class that has one. */
export function variableNameOf(path: SettingPath, options: SettingsOptions, scopes: readonly Scope[]): string {
  const scope = scopes.findLast(
    ({ path: start, hasOwnPrefix }) =>
      hasOwnPrefix && start.length < path.length && start.every((field, index) => field === path[index]),
  );
  return displayName(path.slice(scope?.path.length), variableNaming(scope?.options ?? options));
}
