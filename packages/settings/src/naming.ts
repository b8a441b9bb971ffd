// Derives the names of environment variables, secret files and flags from the names of fields.
import { toSnake } from 'modelith';
import type { SettingsOptions } from './options';
import type { InputPath, SettingField } from './schema/setting-field';

/** A naming convention for a source whose names are flat strings, such as `DB__HOST` or `db.host`. */
export interface Naming {
  /** Separates the levels of a nested name. */
  readonly delimiter: string;
  readonly caseSensitive: boolean;
  /** All accepted names of a field. The first is the one shown in help and errors. */
  namesOf(field: SettingField, isTopLevel: boolean): FlatName[];
}

/** One accepted name of a field. */
export interface FlatName {
  readonly name: string;
  /** For an `aliasPath`: where the field's value is inside the JSON that is stored under this name. */
  readonly subpath: InputPath['subpath'];
}

/** Converts `databaseUrl` to `DATABASE_URL`. A digit stays with its word, as in `S3_BUCKET`. */
function toConstantCase(name: string): string {
  return name.replace(/(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})|[-.\s]/gu, '_').toUpperCase();
}

const toKebabCase = (name: string): string => toConstantCase(name).toLowerCase().replaceAll('_', '-');

/** Removes case and word separators, so that `database_url`, `DATABASE-URL` and `databaseUrl` compare equal. */
export const normalizeKey = (key: string): string => key.replace(/(?<=[^_-])[_-]/g, '').toLowerCase();

type NameVariants = (name: string) => string[];

function flatNames(field: SettingField, variantsOfAlias: NameVariants, variantsOfName: NameVariants): FlatName[] {
  return field.namingPaths.flatMap(({ key, subpath, isAlias }) =>
    (isAlias ? variantsOfAlias(key) : variantsOfName(key)).map((name) => ({ name, subpath })),
  );
}

/** Every variable is compared with the names of every field, so the names are computed only once. */
function cached(namesOf: Naming['namesOf']): Naming['namesOf'] {
  const topLevel = new WeakMap<SettingField, FlatName[]>();
  const nested = new WeakMap<SettingField, FlatName[]>();
  return (field, isTopLevel) => {
    const cache = isTopLevel ? topLevel : nested;
    if (!cache.has(field)) cache.set(field, namesOf(field, isTopLevel));
    return cache.get(field)!;
  };
}

/** The naming of environment variables: `PREFIX_DB__POOL_SIZE`. An alias gets no prefix. */
export function variableNaming(options: SettingsOptions, extraVariants: NameVariants = () => []): Naming {
  const { envPrefix = '', envNestedDelimiter = '__', caseSensitive = false } = options;
  const prefix = caseSensitive ? envPrefix : envPrefix.toUpperCase();
  return {
    delimiter: envNestedDelimiter,
    caseSensitive,
    namesOf: cached((field, isTopLevel) =>
      flatNames(
        field,
        (alias) => (caseSensitive ? [alias] : [toConstantCase(alias), alias]),
        (name) =>
          [toConstantCase(name), toSnake(name).toUpperCase(), ...extraVariants(name)].map(
            (variant) => (isTopLevel ? prefix : '') + variant,
          ),
      ),
    ),
  };
}

/** The naming of secret files: as for variables, but `db-password`, `db_password` and `dbPassword` match too. */
export const secretNaming = (options: SettingsOptions): Naming =>
  variableNaming(options, (name) => [toKebabCase(name), toConstantCase(name).toLowerCase(), name]);

const flagVariants: NameVariants = (name) => [toKebabCase(name), name];

/** The naming of flags, without the leading hyphens: `db.pool-size` or `db.poolSize`. */
export const flagNaming: Naming = {
  delimiter: '.',
  caseSensitive: true,
  namesOf: (field) => flatNames(field, flagVariants, flagVariants),
};

/** The route from the settings class to one setting. A string is a key of a record. */
export type SettingPath = readonly (SettingField | string)[];

/** The name of a setting as help and errors show it, such as `DB__HOST`. */
export function displayName(path: SettingPath, naming: Naming): string {
  return path
    .map((step, index) => (typeof step === 'string' ? step : naming.namesOf(step, index === 0)[0]!.name))
    .join(naming.delimiter);
}
