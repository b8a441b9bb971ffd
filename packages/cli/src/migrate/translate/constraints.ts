import type { DecoratorUse } from '../classes/decorators';
import { isUndefined, optionsOf, propertiesOf, scalarOf } from '../project/constants';
import type { Names } from '../project/names';
import { mentions, someNode, type TS, ts, unwrap } from '../project/typescript';
import { type Choice, enumChoice, listChoice, singleChoice } from './choices';
import { array, call, check, type Code, copy, type Entry, imported, string, t } from './code';
import { FORMATS } from './formats';

export type Kind = 'string' | 'number' | 'boolean' | 'date' | 'array' | 'object';

/** What one of class-validator's built-in decorators requires of a value. */
export interface Constraint {
  /** The kind of value that can pass. */
  readonly kind?: Kind;
  readonly isInteger?: boolean;
  readonly format?: { readonly name: string; readonly entries: readonly Entry[] };
  readonly choice?: Choice;
  /** Options for the type of `kind`, such as `minLength`. */
  readonly options?: readonly Entry[];
  /** A function for `.after()`, for a rule that no type expresses. */
  readonly check?: (message: Code | undefined) => Code;
  /** Whether a missing value passes. */
  readonly allowsAbsent?: boolean;
  /** Whether `null` passes, if that differs from `allowsAbsent`. */
  readonly allowsNull?: boolean;
}

type Arguments = DecoratorUse['args'];

/** The number of arguments before the validation options, and the translation. It is `undefined` if it cannot be made. */
type Translation = readonly [count: number, translate: (args: Arguments, names: Names) => Constraint | undefined];

const given = (argument: TS.Expression | undefined): Code | undefined =>
  isUndefined(argument) ? undefined : copy(argument!);

const entriesOf = (keys: readonly string[], args: Arguments): Entry[] =>
  keys.flatMap((key, index): Entry[] => (isUndefined(args[index]) ? [] : [[key, copy(args[index]!)]]));

const plain = (constraint: Constraint): Translation => [0, () => constraint];
const bounded = (kind: Kind, ...keys: string[]): Translation => [
  keys.length,
  (args) => ({ kind, options: entriesOf(keys, args) }),
];
const checked = (name: string, rest: Constraint): Translation => [
  1,
  ([argument]) => ({ ...rest, check: (message) => check(name, given(argument), message) }),
];
const chosen = (read: (names: Names, source: TS.Expression) => Choice): Translation => [
  1,
  ([source], names) => {
    if (source === undefined || mentions(names.definitionOf(source), 'undefined')) return undefined;
    const choice = read(names, source);
    return { choice, allowsNull: choice.values?.includes(null) };
  },
];

const isPositiveInteger = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) > 0;

function translateNumber([argument]: Arguments, names: Names): Constraint | undefined {
  const settings = optionsOf(names, argument);
  if (settings === undefined) return undefined;
  const [nan, infinity] = ['allowNaN', 'allowInfinity'].map(
    (key) => settings.has(key) && scalarOf(names, settings.get(key)),
  );
  const places = settings.get('maxDecimalPlaces');
  if (nan === undefined || infinity === undefined || (nan !== infinity && places !== undefined)) return undefined;
  const options: Entry[] = nan || infinity ? [['allowInfNan', 'true']] : [];
  if (places !== undefined)
    return { kind: 'number', options, check: (message) => check('maxDecimalPlaces', copy(places), message) };
  const rejected = array(nan ? ['Infinity', '-Infinity'] : ['NaN']);
  return {
    kind: 'number',
    options,
    check: nan === infinity ? undefined : (message) => check('notIn', rejected, message),
  };
}

function translatePattern([source, flags]: Arguments, names: Names): Constraint | undefined {
  if (source === undefined) return undefined;
  const isText = typeof scalarOf(names, source) === 'string' || ts.isTemplateExpression(names.definitionOf(source));
  const pattern = isText || flags !== undefined ? call('new RegExp', copy(source), given(flags)) : copy(source);
  return { kind: 'string', options: [['pattern', pattern]] };
}

const TRANSLATIONS: Readonly<Record<string, Translation>> = {
  IsString: plain({ kind: 'string' }),
  IsBoolean: plain({ kind: 'boolean' }),
  IsInt: plain({ kind: 'number', isInteger: true }),
  IsNumber: [1, translateNumber],
  IsDate: plain({ kind: 'date' }),
  IsArray: plain({ kind: 'array' }),
  IsObject: plain({ kind: 'object' }),
  IsDefined: plain({ check: (message) => check('notNull', message) }),
  IsNotEmpty: plain({ check: (message) => check('notEmpty', message) }),
  IsEmpty: plain({ check: (message) => check('empty', message), allowsAbsent: true }),
  IsEnum: chosen(enumChoice),
  IsIn: chosen(listChoice),
  Equals: chosen(singleChoice),
  IsNotIn: [1, ([list], names) => exclusion(list && copy(list), list && names.definitionOf(list))],
  NotEquals: [1, ([value], names) => exclusion(value && array([copy(value)]), value && names.definitionOf(value))],
  Min: bounded('number', 'ge'),
  Max: bounded('number', 'le'),
  IsPositive: plain({ kind: 'number', options: [['gt', '0']] }),
  IsNegative: plain({ kind: 'number', options: [['lt', '0']] }),
  // validator.js truncates the divisor, so only a positive integer means the same as `multipleOf`.
  IsDivisibleBy: [
    1,
    (args, names) =>
      isPositiveInteger(scalarOf(names, args[0]))
        ? { kind: 'number', options: entriesOf(['multipleOf'], args) }
        : undefined,
  ],
  MinDate: checked('minDate', { kind: 'date' }),
  MaxDate: checked('maxDate', { kind: 'date' }),
  MinLength: bounded('string', 'minLength'),
  MaxLength: bounded('string', 'maxLength'),
  Length: bounded('string', 'minLength', 'maxLength'),
  Matches: [2, translatePattern],
  Contains: checked('contains', { kind: 'string' }),
  NotContains: checked('notContains', { kind: 'string' }),
  ArrayMinSize: bounded('array', 'minLength'),
  ArrayMaxSize: bounded('array', 'maxLength'),
  ArrayNotEmpty: plain({ kind: 'array', options: [['minLength', '1']] }),
  ArrayContains: checked('includesAll', { kind: 'array' }),
  ArrayNotContains: checked('includesNone', { kind: 'array' }),
  ArrayUnique: checked('unique', { kind: 'array' }),
  IsNotEmptyObject: checked('notEmptyObject', { kind: 'object' }),
  IsInstance: [1, ([owner]) => owner && { check: (message) => check('also', t('instanceOf', copy(owner)), message) }],
};

/** Translates `@IsNotIn` and `@NotEquals`. A check never sees a missing value, so `undefined` cannot be excluded. */
function exclusion(values: Code | undefined, source: TS.Node | undefined): Constraint | undefined {
  if (values === undefined || source === undefined || mentions(source, 'undefined')) return undefined;
  return {
    check: (message) => check('notIn', values, message),
    allowsAbsent: true,
    allowsNull: !someNode(source, ({ kind }) => kind === ts.SyntaxKind.NullKeyword),
  };
}

function spread(argument: TS.Expression): Entry[] {
  const literal = unwrap(argument);
  const isSimple = ts.isObjectLiteralExpression(literal) && literal.properties.every(ts.isPropertyAssignment);
  if (!isSimple) return [[undefined, copy(argument)]];
  return literal.properties
    .filter(ts.isPropertyAssignment)
    .map(({ name, initializer }) => [name.getText(), copy(initializer)]);
}

function translateFormat(decorator: string, args: Arguments, names: Names): Constraint | undefined {
  const [name, ...parameters] = FORMATS[decorator]!;
  const entries = parameters.flatMap((key, index): Entry[] => {
    const argument = args[index];
    if (argument === undefined || isUndefined(argument) || argument.kind === ts.SyntaxKind.NullKeyword) return [];
    if (name === 'uuid' && scalarOf(names, argument) === 'all') return [];
    return key === '...' ? spread(argument) : [[key, copy(argument)]];
  });
  // Validation options in the place of validator.js's are ignored there, but a format would reject them.
  if (entries.some(([key]) => /^(?:message|each|groups|returnScore|points\w+)$/.test(key ?? ''))) return undefined;
  if (decorator === 'IsISO31661Alpha3') entries.push(['form', string('alpha-3')]);
  if (decorator === 'IsISO31661Numeric') entries.push(['form', string('numeric')]);
  if (decorator === 'IsPhoneNumber')
    entries.push(['parse', imported('libphonenumber-js/max', 'parsePhoneNumberWithError')]);
  return { kind: 'string', format: { name, entries } };
}

/** Splits a built-in decorator's arguments into its own and the validation options. Three of them are overloaded. */
export function splitArguments(
  names: Names,
  { name, args }: DecoratorUse,
): [own: Arguments, options: TS.Expression | undefined] {
  let count = Object.hasOwn(FORMATS, name) ? FORMATS[name]!.length - 1 : (TRANSLATIONS[name]?.[0] ?? 0);
  const last = args[count - 1];
  const written = last && propertiesOf(names, last);
  const isOverloaded =
    name === 'Matches' ||
    name === 'ArrayUnique' ||
    (name === 'IsMACAddress' && (written?.has('each') || written?.has('message')));
  if (isOverloaded && written !== undefined && args.length === count) count--;
  if (name === 'ValidateIf') count = 1;
  return [args.slice(0, count), args[count]];
}

/** Translates a built-in decorator. It returns `undefined` if only class-validator itself can run the rule. */
export function translateConstraint(
  names: Names,
  name: string,
  args: Arguments,
  isNumeric: boolean,
): Constraint | undefined {
  if (isNumeric && (name === 'IsLatitude' || name === 'IsLongitude')) {
    const limit = name === 'IsLatitude' ? 90 : 180;
    return {
      kind: 'number',
      options: [
        ['ge', `-${limit}`],
        ['le', `${limit}`],
      ],
    };
  }
  if (Object.hasOwn(FORMATS, name)) return translateFormat(name, args, names);
  return Object.hasOwn(TRANSLATIONS, name) ? TRANSLATIONS[name]![1](args, names) : undefined;
}
