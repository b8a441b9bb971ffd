// The options of `@Settings()` and `load()`, and their run-time checks.
import { anyRule, booleanRule, isRecord } from '#shared';
import { fileURLToPath } from 'node:url';
import { checkOptions, type OptionRule, UsageError } from 'modelith/core';

/** The built-in sources, highest priority first. */
export const SOURCE_NAMES = ['overrides', 'cli', 'env', 'envFile', 'secretsDir', 'configFile'] as const;

/** A built-in source. `'overrides'` is the first argument of `load`; the others are named after their options. */
export type SettingsSourceName = (typeof SOURCE_NAMES)[number];

/** A custom source, such as a vault. */
export interface SettingsSource {
  /** Identifies the source in error messages. */
  readonly name: string;
  /** Returns nested data with the same keys as a settings file. Returning a promise requires `loadAsync`. */
  read(): object | undefined | Promise<object | undefined>;
}

/** A file or folder. A path that does not exist is skipped unless it is `required`. */
export type SettingsPath = string | URL | { readonly path: string | URL; readonly required?: boolean };

/** Where settings come from. Subclasses inherit these options and can override them individually. */
export interface SettingsOptions {
  /** The prefix of every variable and secret file name. Fields with an alias are not prefixed. */
  readonly envPrefix?: string;
  /** Joins the names of nested fields, as in `DB__HOST`. The default is `'__'`. */
  readonly envNestedDelimiter?: string;
  /** Match the names of variables and secret files case-sensitively. */
  readonly caseSensitive?: boolean;
  /** Treat an empty variable or secret file as not set. */
  readonly envIgnoreEmpty?: boolean;
  /** `.env` files. Later files override earlier ones. */
  readonly envFile?: SettingsPath | readonly SettingsPath[];
  /** With `'_FILE'`, the variable `DB_PASSWORD_FILE` names a file that holds the value of `DB_PASSWORD`. */
  readonly envFileSuffix?: string;
  /** Expand `$NAME`, `${NAME}` and `${NAME:-fallback}` in `.env` files. */
  readonly envExpand?: boolean;
  /** Folders with one file per setting. Later folders override earlier ones. */
  readonly secretsDir?: SettingsPath | readonly SettingsPath[];
  /** JSON, YAML or TOML files, detected by extension. Later files override earlier ones. */
  readonly configFile?: SettingsPath | readonly SettingsPath[];
  /** Read command-line flags and handle `--help`. */
  readonly cli?: boolean;
  /** Ignore arguments that match no setting, instead of reporting them as errors. */
  readonly cliIgnoreUnknown?: boolean;
  /** The name of the program in `--help`. Defaults to the file name of the running script. */
  readonly cliName?: string;
  /** The sources to read, highest priority first. */
  readonly sources?: readonly (SettingsSourceName | SettingsSource)[];
}

/** Options for one `load` call. They override the options of the class. */
export interface LoadOptions extends SettingsOptions {
  /** Used instead of `process.env`. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** Used instead of `process.argv.slice(2)`. Passing it turns `cli` on. */
  readonly argv?: readonly string[];
  /** Passed to validators as `info.context`. */
  readonly context?: unknown;
}

type Rules<Options> = { readonly [Name in keyof Options]-?: OptionRule };

const isString = (value: unknown): boolean => typeof value === 'string';
const isNonEmptyString = (value: unknown): boolean => isString(value) && value !== '';
const isPathOrFileUrl = (value: unknown): boolean =>
  isNonEmptyString(value) || (value instanceof URL && value.protocol === 'file:');
const propertiesOf = (value: unknown): Record<string, unknown> => Object(value) as Record<string, unknown>;

function isSettingsPath(value: unknown): boolean {
  const { path, required = false, ...others } = propertiesOf(value);
  return (
    isPathOrFileUrl(value) ||
    (isPathOrFileUrl(path) && typeof required === 'boolean' && Object.keys(others).length === 0)
  );
}

function isSource(value: unknown): boolean {
  const { name, read } = propertiesOf(value);
  return SOURCE_NAMES.some((known) => known === value) || (isNonEmptyString(name) && typeof read === 'function');
}

const nonEmptyStringRule: OptionRule = [isNonEmptyString, 'a string that is not empty'];
const pathsRule: OptionRule = [
  (value) => [value].flat().every(isSettingsPath),
  'a path, a file: URL, { path, required }, or an array of those',
];

const settingsRules: Rules<SettingsOptions> = {
  envPrefix: [isString, 'a string'],
  envNestedDelimiter: nonEmptyStringRule,
  caseSensitive: booleanRule,
  envIgnoreEmpty: booleanRule,
  envFile: pathsRule,
  envFileSuffix: nonEmptyStringRule,
  envExpand: booleanRule,
  secretsDir: pathsRule,
  configFile: pathsRule,
  cli: booleanRule,
  cliIgnoreUnknown: booleanRule,
  cliName: nonEmptyStringRule,
  sources: [
    (value) => Array.isArray(value) && value.every(isSource),
    `an array of '${SOURCE_NAMES.join("', '")}' or { name, read }`,
  ],
};

const loadRules: Rules<LoadOptions> = { ...settingsRules, env: anyRule, argv: anyRule, context: anyRule };

/** Checks the options, and drops those set to `undefined` so that they do not override inherited values. */
function parseOptions<Options extends object>(caller: string, options: Options, rules: Rules<Options>): Options {
  checkOptions(caller, options, rules);
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as Options;
}

/** Validates the options of a class. `caller` names the call in error messages. */
export const parseSettingsOptions = (caller: string, options: SettingsOptions): SettingsOptions =>
  parseOptions(caller, options, settingsRules);

/** Validates the options of one `load` call. */
export function parseLoadOptions(caller: string, options: LoadOptions): LoadOptions {
  const given = parseOptions(caller, options, loadRules);
  // `env` and `argv` are checked here because `checkOptions` prints a bad value, and these can contain secrets.
  const { env = {}, argv = [] } = given;
  if (!isRecord(env) || !Object.keys(env).every((name) => env[name] === undefined || isString(env[name])))
    throw new UsageError('invalid-option', `${caller}: "env" must be an object of strings.`);
  if (!Array.isArray(argv) || !argv.every(isString))
    throw new UsageError('invalid-option', `${caller}: "argv" must be an array of strings.`);
  return given;
}

/** The key under which `@Settings()` stores its options on a class. */
export const OPTIONS = Symbol.for('modelith.settingsOptions');

/** The `@Settings()` options of a class, merged over those of its base classes. */
export function optionsOf(model: object | null): SettingsOptions {
  if (model === null) return {};
  const own = Object.getOwnPropertyDescriptor(model, OPTIONS)?.value as SettingsOptions | undefined;
  return { ...optionsOf(Object.getPrototypeOf(model) as object | null), ...own };
}

/** One entry of a path option, in its full form. */
export interface NormalizedPath {
  readonly path: string;
  readonly required: boolean;
}

/** Converts any form of `envFile`, `secretsDir` or `configFile` to a list of `{ path, required }`. */
export function normalizePaths(option: SettingsOptions['envFile'] = []): NormalizedPath[] {
  return [option].flat().map((entry) => {
    const { path, required = false } = typeof entry === 'string' || entry instanceof URL ? { path: entry } : entry;
    return { path: typeof path === 'string' ? path : fileURLToPath(path), required };
  });
}
