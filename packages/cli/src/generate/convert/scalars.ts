import { TypeAdapter } from 'modelith';
import { format as formatString, type FormatName } from 'modelith/keywords';
import { isRecord } from '#shared';
import { matchesPattern } from '../source/patterns';
import { type Numeric, problemAt, type SchemaNode } from '../source/schema-node';
import { type Conjunction, highest, lowest, valuesOf } from './conjunction';
import { childUsage, type Context, type Usage } from './context';
import { type Constraints, NEVER, type ScalarNode, type TypeNode, union, withKeywords } from './type-node';

export const scalar = (
  builder: string,
  jsonType: ScalarNode['jsonType'],
  valueType: ScalarNode['valueType'],
  constraints: Constraints = {},
): ScalarNode => ({ kind: 'scalar', builder, jsonType, valueType, constraints });

export const BOOLEAN = scalar('t.boolean', 'boolean', 'boolean');

const text = (builder: string, constraints?: Constraints): ScalarNode =>
  scalar(builder, 'string', 'string', constraints);
export const STRING = text('t.string');
export const stringMatching = (pattern: string): ScalarNode => text('t.string', { pattern });

/** Requires the value to satisfy further types, for constraints that one builder cannot hold. */
const alsoMatching = (type: TypeNode, others: readonly TypeNode[]): TypeNode =>
  others.length === 0 ? type : withKeywords(type, [[['allOf', { list: others.map((other) => ({ type: other })) }]]]);

const isEmpty = (constraints: Constraints): boolean => Object.values(constraints).every((value) => value === undefined);

/** A format whose text is not normalized, with the constraints that its builder takes. */
const formatAsWritten = (argument: FormatName): readonly [ScalarNode, ...string[]] => [
  { ...text('format'), argument },
  'minLength',
  'maxLength',
  'pattern',
];

/** The formats that Pydantic has types for, with the string constraints that each builder takes. */
const PYDANTIC_FORMATS = new Map<string, readonly [ScalarNode, ...string[]]>([
  ['date-time', [scalar('t.datetime', 'string', 'Date')]],
  ['date', [text('t.isoDate')]],
  // Python's times may have an offset or not, and `Temporal.PlainTime` cannot hold one.
  ['time', formatAsWritten('iso-time')],
  ['duration', [scalar('duration', 'string', 'Temporal.Duration')]],
  ['email', [text('t.email'), 'maxLength']],
  ['uuid', [text('t.uuid')]],
  ...[1, 3, 4, 5, 6, 7, 8].map((version) => [`uuid${version}`, [text('t.uuid', { version })]] as const),
  ['uri', [text('t.url'), 'maxLength']],
  ['multi-host-uri', [text('t.multiHostUrl'), 'maxLength']],
  ['ipv4', [text('t.ipv4')]],
  ['ipv6', [text('t.ipv6')]],
  ['ipvanyaddress', [text('t.ip')]],
  ['ipvanynetwork', [text('t.cidr')]],
  ...['base64', 'base64url'].map(
    (encoding) =>
      [encoding, [scalar('t.bytes', 'string', 'Uint8Array', { encoding }), 'minLength', 'maxLength']] as const,
  ),
  ['binary', [scalar('t.bytes', 'string', 'Uint8Array'), 'minLength', 'maxLength']],
]);

const EXACT_FORMATS: readonly FormatName[] = [
  'base64-json',
  'byte',
  'date',
  'date-time',
  'duration',
  'email',
  'hostname',
  'ipv4',
  'ipv6',
  'iri',
  'iri-reference',
  'json',
  'json-pointer',
  'regex',
  'relative-json-pointer',
  'time',
  'uri',
  'uri-reference',
  'uri-template',
  'uuid',
];

const isExactFormat = (name: string): name is FormatName => EXACT_FORMATS.some((exact) => exact === name);

/** Formats that describe a value without restricting it. */
const DESCRIPTIVE_FORMATS = ['binary', 'password', 'path', 'float', 'double', 'int32', 'int64'];

/** The formats of the specification that have no check, because they need Unicode tables that JavaScript lacks. */
const UNSUPPORTED_FORMATS = ['idn-email', 'idn-hostname'];

/** The formats that apply to a value, each with a schema that states it. */
function formatsOf({ nodes, parts }: Conjunction, context: Context): Map<string, SchemaNode> {
  const formats = new Map<string, SchemaNode>();
  if (context.options.formats === 'never') return formats;
  // Even where a format is only an annotation, authors who put it next to a `type` mean it as a rule.
  const isTyped = nodes.some(({ keywords }) => keywords.type !== undefined);
  for (const part of parts) {
    const { format, contentFormat } = part.keywords;
    if (contentFormat !== undefined) formats.set(contentFormat, part);
    if (format === undefined) continue;
    if (isTyped || part.dialect.assertsFormats || context.options.formats === 'always') formats.set(format, part);
    else
      context.noteIgnored(
        problemAt(
          part,
          'format',
          `in ${part.dialect.name} it is only checked next to "type", or with --formats always`,
        ),
      );
  }
  return formats;
}

/** The type for a format and the constraints that it takes, or `undefined` if the format is not checked. */
function formatType(
  name: string,
  node: SchemaNode,
  usage: Usage,
  context: Context,
  keepsText = false,
): readonly [ScalarNode, ...string[]] | undefined {
  if (name === 'date-time' && (keepsText || context.options.dates === 'text'))
    return formatAsWritten(context.options.strict ? name : 'iso-date-time');
  const converting = context.options.strict || keepsText ? undefined : PYDANTIC_FORMATS.get(name);
  if (converting !== undefined) return converting;
  if (name === 'date-time' && !usage.isInKeyword) return [scalar('dateTime', 'string', 'Date')];
  if (isExactFormat(name)) return formatAsWritten(name);
  if (context.options.strict && UNSUPPORTED_FORMATS.includes(name))
    context.noteUnsupported(problemAt(node, 'format', `the format "${name}" cannot be checked`));
  else if (!DESCRIPTIVE_FORMATS.includes(name)) context.noteUncheckedFormat(name, node);
  return undefined;
}

/** How the formats that are normalized to one fixed form look in a dump. */
const SAMPLE_DUMPS = new Map([
  ['date-time', '2026-01-31T10:30:00.000Z'],
  ['uuid', 'abcdef12-abcd-4bcd-abcd-abcdef123456'],
]);

/** Whether the other keywords demand another form than a dump has, such as a time without milliseconds. */
function rejectsDumps(format: string, conjunction: Conjunction): boolean {
  const sample = SAMPLE_DUMPS.get(format);
  return sample !== undefined && !fitsTextKeywords(sample, conjunction);
}

function fitsTextKeywords(value: string, conjunction: Conjunction): boolean {
  const { length } = [...value];
  return (
    valuesOf(conjunction, 'minLength').every((limit) => length >= limit) &&
    valuesOf(conjunction, 'maxLength').every((limit) => length <= limit) &&
    valuesOf(conjunction, 'pattern').every((pattern) => matchesPattern(pattern, value))
  );
}

export function convertString(conjunction: Conjunction, usage: Usage, context: Context): TypeNode {
  const type = convertText(conjunction, usage, context);
  const isUpload = valuesOf(conjunction, 'isUpload').length > 0;
  return isUpload ? union([scalar('t.file', 'string', 'UploadedFile'), type], false) : type;
}

function convertText(conjunction: Conjunction, usage: Usage, context: Context): TypeNode {
  const [pattern, ...morePatterns] = new Set(valuesOf(conjunction, 'pattern'));
  const [format, ...moreFormats] = [...formatsOf(conjunction, context)]
    .map(([name, node]) => formatType(name, node, usage, context, rejectsDumps(name, conjunction)))
    .filter((found) => found !== undefined);
  const minLength = highest(valuesOf(conjunction, 'minLength')) || undefined;
  const constraints = { minLength, maxLength: lowest(valuesOf(conjunction, 'maxLength')), pattern };
  const others = [...morePatterns.map(stringMatching), ...moreFormats.map(([type]) => type)];
  if (format === undefined) {
    const content = context.options.strict ? [] : valuesOf(conjunction, 'contentSchema');
    if (content.length === 0) return alsoMatching(text('t.string', constraints), others);
    const inner = context.convert(content, childUsage(usage, 'Content'));
    return alsoMatching(
      { kind: 'json', inner },
      isEmpty(constraints) ? others : [text('t.string', constraints), ...others],
    );
  }
  const [type, ...supported] = format;
  // Pydantic adds `minLength: 1` to URLs. No format that lacks the option accepts an empty string anyway.
  if (minLength === 1 && !supported.includes('minLength')) constraints.minLength = undefined;
  const [own, rest] = [true, false].map((isOwn) =>
    Object.fromEntries(Object.entries(constraints).filter(([name]) => supported.includes(name) === isOwn)),
  );
  return alsoMatching(
    { ...type, constraints: { ...type.constraints, ...own } },
    isEmpty(rest!) ? others : [text('t.string', rest), ...others],
  );
}

type Bounds = Record<'gt' | 'ge' | 'lt' | 'le', Numeric | undefined>;

function boundsOf(conjunction: Conjunction, isInt32: boolean): Bounds {
  return {
    gt: highest(valuesOf(conjunction, 'exclusiveMinimum')),
    ge: highest([...valuesOf(conjunction, 'minimum'), ...(isInt32 ? [-(2 ** 31)] : [])]),
    lt: lowest(valuesOf(conjunction, 'exclusiveMaximum')),
    le: lowest([...valuesOf(conjunction, 'maximum'), ...(isInt32 ? [2 ** 31 - 1] : [])]),
  };
}

const isSafe = (bound: Numeric | undefined): boolean =>
  bound !== undefined && Math.abs(Number(bound)) <= Number.MAX_SAFE_INTEGER;

/** The options of a builder that takes numbers, but no bigints. */
const asNumbers = (constraints: Readonly<Record<string, Numeric | undefined>>): Constraints =>
  Object.fromEntries(
    Object.entries(constraints).map(([name, value]) => [name, value === undefined ? value : Number(value)]),
  );

export function convertNumber(conjunction: Conjunction, isInteger: boolean, context: Context): TypeNode {
  const bounds = boundsOf(conjunction, isInteger && formatsOf(conjunction, context).has('int32'));
  const hasSafeBounds = (isSafe(bounds.gt) || isSafe(bounds.ge)) && (isSafe(bounds.lt) || isSafe(bounds.le));
  const [multipleOf, ...moreSteps] = new Set(valuesOf(conjunction, 'multipleOf'));
  function typeWith(constraints: Readonly<Record<string, Numeric | undefined>>): TypeNode {
    if (!isInteger) return scalar('t.number', 'number', 'number', asNumbers(constraints));
    return context.options.bigint && !hasSafeBounds
      ? scalar('integer', 'integer', 'number | bigint', constraints)
      : scalar('t.int', 'integer', 'number', asNumbers(constraints));
  }
  return alsoMatching(
    typeWith({ ...bounds, multipleOf }),
    moreSteps.map((step) => typeWith({ multipleOf: step })),
  );
}

/** Whether text is certain to have every format that is checked. */
const hasFormats = (value: string, conjunction: Conjunction, usage: Usage, context: Context): boolean =>
  [...formatsOf(conjunction, context)].every(
    ([name, node]) =>
      formatType(name, node, usage, context) === undefined ||
      (isExactFormat(name) && new TypeAdapter(formatString(name)).safeValidate(value).success),
  );

/** Whether a value of an `enum` also satisfies the other keywords, or `undefined` if only validation can tell. */
function satisfiesConstraints(
  value: unknown,
  conjunction: Conjunction,
  usage: Usage,
  context: Context,
): boolean | undefined {
  if (typeof value === 'string')
    return hasFormats(value, conjunction, usage, context) ? fitsTextKeywords(value, conjunction) : undefined;
  if (typeof value !== 'number' && typeof value !== 'bigint') return typeof value === 'boolean' ? true : undefined;
  if (valuesOf(conjunction, 'multipleOf').length > 0) return undefined;
  const isInt32 = !usage.within.includes('number') && formatsOf(conjunction, context).has('int32');
  const { gt = -Infinity, ge = -Infinity, lt = Infinity, le = Infinity } = boundsOf(conjunction, isInt32);
  return value > gt && value >= ge && value < lt && value <= le;
}

/** The names of the values of a schema's `enum`, from the extensions that common tools write. */
function statedNames(raw: SchemaNode['raw']): Map<unknown, unknown> {
  const azure = raw['x-ms-enum'];
  if (isRecord(azure) && Array.isArray(azure.values))
    return new Map(azure.values.filter(isRecord).map(({ value, name }) => [value, name]));
  const names = raw['x-enum-varnames'] ?? raw['x-enumNames'] ?? raw['x-enum-names'] ?? raw.tsEnumNames;
  if (!Array.isArray(names) || !Array.isArray(raw.enum)) return new Map();
  return new Map(raw.enum.map((value, index) => [value, names[index]]));
}

function namesOf(values: readonly unknown[], { parts }: Conjunction): string[] | undefined {
  if (!values.every((value) => typeof value === 'number' || typeof value === 'string')) return undefined;
  return parts
    .map(({ raw }) => statedNames(raw))
    .map((stated) => values.map((value) => stated.get(value)))
    .findLast((names) => names.every((name) => typeof name === 'string'));
}

/** The literal type for the values of an `enum`, or `undefined` if they are not all plain scalars. */
export function convertLiterals(
  values: readonly unknown[],
  conjunction: Conjunction,
  usage: Usage,
  context: Context,
): TypeNode | undefined {
  const verdicts = values.map((value) => satisfiesConstraints(value, conjunction, usage, context));
  if (verdicts.includes(undefined)) return undefined;
  const accepted = [...new Set(values.filter((_, index) => verdicts[index]))] as (string | number | bigint | boolean)[];
  return accepted.length === 0 ? NEVER : { kind: 'literal', values: accepted, names: namesOf(accepted, conjunction) };
}
