// Converts the data of a source to a settings tree. The field's type decides how text is parsed (as JSON, as a
// comma-separated list, or not at all), and keys are matched to fields whatever their case convention.
import { isPlainObject } from '#shared';
import { FormatError } from '../formats/format-error';
import { parseJson } from '../formats/json';
import { KeySet, Scalar } from '../formats/scalar';
import { normalizeKey } from '../naming';
import type { InputPath, SettingField } from '../schema/setting-field';
import type { TypeInfo } from '../schema/type-info';
import { errorNode, objectNode, type SettingNode } from './nodes';

/** Describes the data that is being converted. */
export interface BuildOptions {
  /** Where the data came from, for error messages. */
  readonly origin: string;
  /** If a key is both the name of one field and the alias of another, match the name. Set for data from code. */
  readonly prefersNames?: boolean;
  /** Whether strings can stand for any type, as in environment variables. Otherwise they were meant as strings. */
  readonly isUntypedText?: boolean;
  /** The enclosing arrays and objects, to detect cycles. */
  readonly ancestors?: readonly unknown[];
}

/** Keeps the recursion in this file well clear of a stack overflow. */
const MAX_DEPTH = 256;

/** Converts data to a node for a field of the given type. Returns `undefined` if the data leaves the field unset. */
export function buildNode(data: unknown, type: TypeInfo, options: BuildOptions): SettingNode | undefined {
  if (data === undefined) return undefined;
  if (data instanceof KeySet) return buildNode(data.valueFor(type), type, options);
  if (data instanceof Scalar || typeof data === 'string') {
    const node = data instanceof Scalar ? buildFromScalar(data, type, options) : buildFromText(data, type, options);
    if (node === undefined || node.kind === 'object') return node;
    // The node is new, so it need not be copied.
    return Object.assign(node, { reparse: (narrowerType: TypeInfo) => buildNode(data, narrowerType, options) });
  }
  const { origin, ancestors = [] } = options;
  if (!Array.isArray(data) && !isPlainObject(data)) return { kind: 'value', value: data, origin };
  if (ancestors.length > MAX_DEPTH || ancestors.includes(data))
    return errorNode('Nested too deeply, or contains itself', origin, 'recursion_loop');
  const childOptions = { ...options, ancestors: [...ancestors, data] };
  if (!Array.isArray(data)) return buildFromObject(data, type, childOptions);
  const items = data.map((item, index) => buildNode(item, type.itemType(index), childOptions));
  return { kind: 'list', origin, items: items.map((item) => item ?? { kind: 'value', value: null, origin }) };
}

function buildFromScalar(scalar: Scalar, type: TypeInfo, options: BuildOptions): SettingNode | undefined {
  const origin = scalar.line === undefined ? options.origin : `${options.origin} line ${scalar.line}`;
  // A YAML section whose lines are all commented out parses as null. It must not override other sources or defaults.
  if (scalar.isBlank && !type.acceptsNull && !type.has('any')) return undefined;
  // `ports: 80` is a list of one item, as `PORTS=80` is.
  const isSingleItem = typeof scalar.value !== 'string' && scalar.value !== null && type.acceptsList;
  if (isSingleItem && !type.acceptsString && !type.acceptsOtherScalars) return buildNode([scalar], type, options);
  if (scalar.isAmbiguousFor(type))
    return errorNode('A number with a leading zero may be octal or decimal; write it like 0o755 or 755', origin);
  const value = scalar.valueFor(type);
  if (typeof value === 'string')
    return buildFromText(value, type, { ...options, origin, isUntypedText: scalar.isTypeInferred });
  // Coercing the number to a string would change its digits, turning the version 1.10 into "1.1".
  if (typeof value === 'number' && type.acceptsOnlyStrings && String(value) !== scalar.text)
    return errorNode('Expected a string; put the number in quotes', origin, 'string_type');
  return { kind: 'value', value, origin };
}

/** Parses `null`, JSON and comma-separated lists. Any other text is left for validation to convert. */
function buildFromText(text: string, type: TypeInfo, options: BuildOptions): SettingNode | undefined {
  const { origin } = options;
  const { acceptsString, acceptsList, acceptsObject, separator = ',' } = type;
  const trimmed = text.trim();
  // On Windows, `set DEBUG=true && …` leaves a trailing space in the value.
  const shouldTrim = !acceptsString && type.has('boolean', 'datetime');
  const isExplicitString = options.isUntypedText !== true && acceptsString && type.has('union');
  const textNode: SettingNode = { kind: 'value', value: shouldTrim ? trimmed : text, origin, isExplicitString };
  if (isExplicitString && type.has('string')) return textNode;
  if (trimmed === 'null' && type.acceptsNull && !acceptsString) return { kind: 'value', value: null, origin };
  if (/^[[{]/.test(trimmed) && (acceptsList || acceptsObject)) {
    try {
      return buildNode(parseJson(trimmed), type, { ...options, prefersNames: false, isUntypedText: false });
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      return acceptsString ? textNode : errorNode(error.message, origin, error.type);
    }
  }
  // In a union with a list, split only if no other member can use the text as it is.
  const acceptsWholeText = type.has('string', 'json') || type.literalValues.includes(text);
  const mayBeScalar = (acceptsString || type.acceptsOtherScalars) && !text.includes(separator);
  if (!acceptsList || acceptsWholeText || mayBeScalar) return textNode;
  const items = trimmed === '' ? [] : trimmed.split(separator).map((item) => item.trim());
  if (items.some((item) => /^$|^["']/.test(item)))
    return errorNode(
      `Expected a list like a${separator}b with no empty or quoted item, or JSON like ["a","b"]`,
      origin,
    );
  return buildNode(items, type, { ...options, isUntypedText: true });
}

/** Follows the remaining steps of an `aliasPath` and converts what it finds. Strings on the way are parsed as JSON. */
export function buildNodeAt(
  data: unknown,
  subpath: InputPath['subpath'],
  type: TypeInfo,
  options: BuildOptions,
): SettingNode | undefined {
  const step = subpath[0];
  if (step === undefined) return buildNode(data, type, options);
  const rest = subpath.slice(1);
  let container = data instanceof Scalar ? data.value : data;
  try {
    if (typeof container === 'string') container = parseJson(container);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    return errorNode(error.message, options.origin, error.type);
  }
  if (Array.isArray(container) && typeof step === 'number') return buildNodeAt(container.at(step), rest, type, options);
  return isPlainObject(container) && Object.hasOwn(container, step)
    ? buildNodeAt(container[step], rest, type, options)
    : undefined;
}

/**
 * Finds the fields that a key supplies, with the name or alias that matched and its rank among the field's paths.
 * A match that ignores case and separators is used only if there is no exact one.
 */
function matchFields(key: string, fields: readonly SettingField[], prefersNames: boolean) {
  const candidates = fields.flatMap((field) => field.paths.map((path, rank) => ({ field, path, rank })));
  const exact = candidates.filter(({ path }) => path.key === key);
  const preferred = exact.filter(({ path }) => path.isAlias !== prefersNames);
  if (exact.length > 0) return preferred.length > 0 ? preferred : exact;
  return candidates.filter(({ path }) => normalizeKey(path.key) === normalizeKey(key));
}

function buildFromObject(data: Record<string, unknown>, type: TypeInfo, options: BuildOptions): SettingNode {
  const children = new Map<string, SettingNode>();
  const bestMatches = new Map<SettingField, { key: string; rank: number }>();
  for (const [key, item] of Object.entries(data)) {
    const matches = matchFields(key, type.fields, options.prefersNames === true);
    const extra = matches.length === 0 ? buildNode(item, type.extraValueType, options) : undefined;
    if (extra !== undefined) children.set(key, extra);
    for (const { field, path, rank } of matches) {
      const previous = bestMatches.get(field);
      if (previous !== undefined && previous.rank < rank) continue;
      let node = buildNodeAt(item, path.subpath, field.type, options);
      if (node === undefined) continue;
      // Equal ranks mean two spellings of the same name, such as `pool_size` and `poolSize`.
      if (previous?.rank === rank) {
        const message = `${JSON.stringify(previous.key)} and ${JSON.stringify(key)} are one setting; keep one`;
        node = errorNode(message, options.origin, 'duplicate_key');
      }
      bestMatches.set(field, { key, rank });
      children.set(field.key, node);
    }
  }
  return objectNode(children, type.discriminatorKey, options.origin);
}
