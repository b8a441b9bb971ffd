import { type ErrorDetails, Secret, ValidationError } from 'modelith';
import { displayName, flagNaming, type SettingPath } from '../naming';
import { normalizePaths, type SettingsOptions, SOURCE_NAMES } from '../options';
import type { TypeInfo } from '../schema/type-info';
import { findScopes, variableNameOf } from '../scopes';
import { childAt, childrenOf, type ErrorNode, type SettingNode } from '../tree/nodes';
import { resolveLocation } from './resolve-location';

type Location = ErrorDetails['loc'];

/** An error about a whole object lists at most this many of the sources that contributed to it. */
const MAX_LISTED_ORIGINS = 4;

function toErrorDetails({ code, message, origin }: ErrorNode, loc: Location): ErrorDetails {
  return { type: code, loc, msg: `${message} (from ${origin})`, ctx: { source: origin } };
}

/** Finds the values in a tree that could not be parsed. */
function findParseErrors(node: SettingNode, type: TypeInfo, loc: Location, isSecret = false): ErrorDetails[] {
  if (node.kind === 'error') return [toErrorDetails(node, loc)];
  isSecret ||= type.has('secret');
  const unchecked = childrenOf(node).filter(([, child]) => child.kind !== 'value');
  return unchecked.flatMap(([key, child]) => {
    // The keys of a secret record are part of the secret, so they are masked in `loc`. Field names are not.
    const isMasked = isSecret && typeof key === 'string' && type.fieldAt(key) === undefined;
    return findParseErrors(child, type.typeAt(key), [...loc, isMasked ? String(new Secret(key)) : key], isSecret);
  });
}

/** The most specific origins of a node: those of its children if it has any, or else its own. */
function originsOf(node: SettingNode): string[] {
  const nested = node.kind === 'object' ? [...node.children.values()].flatMap(originsOf) : [];
  return nested.length > 0 || node.origin === undefined ? nested : [node.origin];
}

/** `includeInput: false` leaves the `ctx` of an error alone, but for an invalid tag that holds the input too. */
function withoutInputInContext(details: ErrorDetails): ErrorDetails {
  if (details.type !== 'union_tag_invalid') return details;
  return { ...details, ctx: Object.fromEntries(Object.entries(details.ctx ?? {}).filter(([key]) => key !== 'tag')) };
}

/** Appends a hint such as `(from app.yaml)` or `(set PORT)` to a message, and records it in `ctx.source`. */
function withSource(details: ErrorDetails, verb: 'from' | 'set', source: string): ErrorDetails {
  return { ...details, msg: `${details.msg} (${verb} ${source})`, ctx: { ...details.ctx, source } };
}

/**
 * Combines the parse errors and validation errors of one `load` call into a single `ValidationError`, in which each
 * message names the variable, flag or file to fix. Input values are never included, because passwords appear in
 * plain strings and URLs as well as in `t.secret()` fields.
 */
export class ErrorCollector {
  readonly #sourceErrors = new Map<string, ErrorNode>();
  #hasUnreadableFile = false;

  constructor(
    private readonly title: string,
    private readonly rootType: TypeInfo,
    private readonly options: SettingsOptions,
  ) {}

  /** Records an error that does not belong to any one setting, such as an unknown flag. */
  add(error: ErrorNode): void {
    // A nested settings class may read the same file as the class around it.
    this.#sourceErrors.set(`${error.origin}: ${error.message}`, error);
  }

  /** Records a file that could not be read. This suppresses `missing` errors, since the file may set those fields. */
  addUnreadableFile(error: ErrorNode): void {
    this.add(error);
    this.#hasUnreadableFile = true;
  }

  /** Builds the combined error. It has no entries if nothing went wrong. */
  toValidationError(root: SettingNode, validationError?: ValidationError): ValidationError {
    const invalid = validationError?.errors({ includeInput: false }) ?? [];
    const details = [
      ...Array.from(this.#sourceErrors.values(), (error) => toErrorDetails(error, [])),
      ...findParseErrors(root, this.rootType, []),
      ...invalid.flatMap((entry) => this.#addSource(withoutInputInContext(entry), root) ?? []),
    ];
    const { title = this.title, truncated } = validationError ?? {};
    return new ValidationError(title, details, { truncated });
  }

  /** Adds the source to one validation error. Returns `undefined` if the error only follows from a parse error. */
  #addSource(details: ErrorDetails, root: SettingNode): ErrorDetails | undefined {
    const { node, type, isAbsent, path } = resolveLocation(details.loc, root, this.rootType);
    if (node.kind === 'error' || (this.#hasUnreadableFile && details.type === 'missing')) return undefined;
    if (path !== undefined && isAbsent) return withSource(details, 'set', this.#waysToSet(path));

    const discriminator = type.discriminatorField;
    if (path !== undefined && discriminator !== undefined && details.type.startsWith('union_tag_')) {
      const origin = childAt(node, discriminator.key)?.origin;
      if (origin !== undefined) return withSource(details, 'from', origin);
      return withSource(details, 'set', this.#waysToSet([...path, discriminator]));
    }

    // An error from a validator of the whole settings class would list every source, which does not help.
    const origins = node === root ? [] : [...new Set(originsOf(node))];
    if (origins.length === 0) return details;
    const listed = origins.slice(0, MAX_LISTED_ORIGINS).join(', ');
    const isTextForObject = node.kind === 'value' && typeof node.value === 'string' && type.acceptsObject;
    if (isTextForObject && /^(?:model|model_attributes|dict)_type$/.test(details.type))
      details = { ...details, msg: 'Expected a JSON object, like {"key": "value"}' };
    return withSource(details, 'from', origins.length > MAX_LISTED_ORIGINS ? `${listed} and others` : listed);
  }

  /** Lists how the enabled sources can supply a missing setting: `PORT or --port or port in app.yaml`. */
  #waysToSet(path: SettingPath): string {
    const { sources = SOURCE_NAMES, cli, configFile } = this.options;
    const key = path.map((step) => (typeof step === 'string' ? step : step.key)).join('.');
    const ways = [
      (sources.includes('env') || sources.includes('envFile')) &&
        variableNameOf(path, this.options, findScopes(this.rootType, this.options)),
      cli === true && sources.includes('cli') && `--${displayName(path, flagNaming)}`,
      sources.includes('configFile') && normalizePaths(configFile).map(({ path }) => `${key} in ${path}`)[0],
    ];
    return ways.filter(Boolean).join(' or ') || key;
  }
}
