import { FORMAT_RULES, TYPE_RULES, type TypeOutline } from '#shared';
import { optionsOf, scalarOf } from '../project/constants';
import type { Names } from '../project/names';
import { type TS, ts, unwrap } from '../project/typescript';
import { type Choice, enumChoice, listChoice } from './choices';
import { call, check, type Code, compat, copy, type Entry, imported, method, migrated, options, t } from './code';
import type { Rule } from './rules';
import { ANY, type Shape } from './shapes';

/** A type expression, and the TypeScript type of its values. */
export interface Typed {
  readonly code: Code;
  readonly shapes: readonly Shape[];
}

/** An option of a type, with its value if the source shows it. */
interface Limit {
  readonly code: Code;
  readonly value: unknown;
}

/** The formats that an empty string can have. For the others, `@IsNotEmpty()` adds nothing. */
const FORMATS_WITH_EMPTY = ['base64', 'byteLength', 'lowercase', 'uppercase'];

/** Options that validator.js ignores or that change its result's type. A format would reject them. */
const FOREIGN_OPTION = /^(?:message|each|groups|always|context|returnScore|points\w+)$/;

const SHAPES: Readonly<Record<string, Shape>> = {
  string: { kind: 'string' },
  int: { kind: 'number' },
  number: { kind: 'number' },
  boolean: { kind: 'boolean' },
  datetime: { kind: 'date' },
};

/** The options of a format's function. The result is `undefined` if the source does not show them. */
function formatEntries(names: Names, { name, args }: Rule): Entry[] | undefined {
  const entries: Entry[] = [];
  for (const [index, key] of FORMAT_RULES[name]!.slice(1).entries()) {
    const argument = args[index];
    if (argument === undefined || scalarOf(names, argument) === null) continue;
    if (key === 'version' && scalarOf(names, argument) === 'all') continue;
    const written = optionsOf(names, argument);
    // An object in any other place holds validation options, which an older class-validator takes there.
    if (key === '...' ? !written || [...written.keys()].some((own) => FOREIGN_OPTION.test(own)) : written)
      return undefined;
    if (key !== '...') entries.push([key, copy(argument)]);
    else if (written!.size > 0) entries.push([undefined, copy(unwrap(argument))]);
  }
  return entries;
}

/** Whether an expression is certainly a regular expression. `@Matches()` shows a string differently in its message. */
function isRegExp(names: Names, source: TS.Expression): boolean {
  const node = names.definitionOf(source);
  return ts.isRegularExpressionLiteral(node) || (ts.isNewExpression(node) && node.expression.getText() === 'RegExp');
}

/** Whether a type accepts a limit. class-validator takes any length, such as `Infinity`, so the source must show it. */
const isUsable = ([key, { value }]: [string, Limit]): boolean =>
  key.endsWith('Length')
    ? Number.isSafeInteger(value) && (value as number) >= 0
    : value === undefined || typeof value === 'number';

/** Collects the rules for one value, either a property or an item of it, and builds their type. */
export class ValueType {
  #kind: string | undefined;
  #format: { readonly name: string; readonly entries: readonly Entry[] } | undefined;
  #choice: Choice | undefined;
  #presence: 'notNull' | 'notEmpty' | undefined;
  readonly #limits = new Map<string, Limit>();

  constructor(
    readonly names: Names,
    /** What class-transformer may make of the input. */
    readonly conversion: { readonly toInstance: boolean; readonly toDate: boolean },
    readonly model?: Typed,
  ) {
    if (model !== undefined) this.#kind = 'model';
  }

  get kind(): string | undefined {
    return this.#kind;
  }

  get hasRules(): boolean {
    return (this.#kind ?? this.#presence) !== undefined;
  }

  /** The kind that has the values of both this type and `kind`, if there is one. */
  #narrowed(kind: string): string | undefined {
    const kinds = [this.#kind ?? kind, kind];
    const are = (first: string, second: string): boolean => kinds.includes(first) && kinds.includes(second);
    if (kinds[0] === kind) return kind;
    if (are('int', 'number')) return 'int';
    return are('enum', 'string') && this.#limits.size === 0 && this.#format === undefined ? 'enum' : undefined;
  }

  /** Adds a rule. It returns false, and changes nothing, if the type cannot state the rule. */
  add(rule: Rule): boolean {
    const { names } = this;
    const { name, args } = rule;
    if (name === 'IsDefined' || name === 'IsNotEmpty') {
      if (this.#presence !== 'notEmpty') this.#presence = name === 'IsDefined' ? 'notNull' : 'notEmpty';
      return true;
    }
    const isFormat = Object.hasOwn(FORMAT_RULES, name);
    const { kind: ownKind, parameters = [], option } = isFormat ? TYPE_RULES.IsString! : TYPE_RULES[name]!;
    const kind = this.#narrowed(ownKind);
    if (kind === undefined || (parameters.length > 0 && args[0] === undefined)) return false;
    // An instance is no record, but passes `@IsObject()`.
    if (kind === 'record' && this.conversion.toInstance) return false;
    if (name === 'IsNumber' && optionsOf(names, args[0])?.size !== 0) return false;
    if (name === 'Matches' && (args[1] !== undefined || !isRegExp(names, args[0]!))) return false;

    if (kind === 'enum') {
      const isChoice = ownKind === 'enum';
      if (isFormat || (isChoice ? this.#choice !== undefined : name !== 'IsString')) return false;
      const choice = this.#choice ?? (name === 'IsEnum' ? enumChoice : listChoice)(names, args[0]!);
      const needsStrings = !isChoice || this.#kind === 'string';
      if (choice === undefined || (needsStrings && choice.values?.some((value) => typeof value !== 'string')))
        return false;
      this.#choice = choice;
    } else if (isFormat) {
      const entries = this.#format === undefined ? formatEntries(names, rule) : undefined;
      // This format has a `minLength` of its own.
      if (entries === undefined || (name === 'IsStrongPassword' && this.#limits.has('minLength'))) return false;
      this.#format = { name: FORMAT_RULES[name]![0], entries };
    } else {
      const limits = parameters.flatMap((key, index): [string, Limit][] => {
        const argument = args[index];
        return argument === undefined ? [] : [[key, { code: copy(argument), value: scalarOf(names, argument) }]];
      });
      if (option !== undefined) limits.push([option[0], { code: String(option[1]), value: option[1] }]);
      const isTaken = (key: string): boolean =>
        this.#limits.has(key) || (key === 'minLength' && this.#format?.name === 'strongPassword');
      if (!limits.every(isUsable) || limits.some(([key]) => isTaken(key))) return false;
      for (const [key, limit] of limits) this.#limits.set(key, limit);
    }
    this.#kind = kind;
    return true;
  }

  /** The limits, with the minimum length that `@IsNotEmpty()` stands for. */
  #allLimits(): Map<string, Limit> {
    const mayBeEmpty = this.#format === undefined || FORMATS_WITH_EMPTY.includes(this.#format.name);
    const isImplied = this.#kind === 'string' && this.#presence === 'notEmpty' && mayBeEmpty;
    return new Map([...(isImplied ? [['minLength', { code: '1', value: 1 }] as const] : []), ...this.#limits]);
  }

  /** The type as `@Field()` will read it. */
  outline(items: TypeOutline | undefined): TypeOutline {
    const limits = this.#allLimits();
    const values = Object.fromEntries([...limits].map(([key, { code, value }]) => [key, value ?? code]));
    return {
      kind: this.#kind ?? 'any',
      options: { ...values, values: this.#choice },
      format: this.#format && { name: this.#format.name, options: {} },
      items,
    };
  }

  #base(items: Typed | undefined): Typed {
    const kind = this.#kind;
    const limits = this.#allLimits();
    const entries = [...limits].map(([key, { code }]): Entry => [key, code]);
    if (kind === 'array' || items !== undefined) {
      const { code, shapes } = items ?? { code: t('any'), shapes: [ANY] };
      const list = kind === 'array' ? t('array', code, options(entries)) : call(migrated('each'), code);
      return { code: list, shapes: [{ kind: 'array', items: shapes }] };
    }
    if (kind === undefined) return { code: t('any'), shapes: [ANY] };
    if (kind === 'model' || kind === 'enum') return this.model ?? this.#choice!;
    if (kind === 'record') return { code: t('record', t('string'), t('any')), shapes: [{ kind: 'record' }] };
    const shapes = [SHAPES[kind]!];
    if (this.#format !== undefined)
      return {
        code: call(imported('modelith/formats', this.#format.name), options([...this.#format.entries, ...entries])),
        shapes,
      };
    // Text is empty under both ways of counting or under neither, so a minimum of 1 needs no helper.
    const countsText = limits.has('maxLength') || (limits.has('minLength') && limits.get('minLength')!.value !== 1);
    const code = countsText ? call(compat('text'), options(entries)) : t(kind, options(entries));
    // JSON has no dates, so `t.datetime()` would also accept their text.
    return {
      code: kind === 'datetime' && !this.conversion.toDate ? method(code, 'before', check('dateObject')) : code,
      shapes,
    };
  }

  /** Builds the type. `items` is the type that the rules with `each` have. */
  build(items?: Typed): Typed {
    const base = this.#base(items);
    const minimum = this.#limits.get('minLength');
    const mayBeEmpty =
      (this.#kind === 'string' && minimum !== undefined && !((minimum.value as number) > 0)) ||
      this.#choice?.values?.includes('') === true;
    const needsCheck =
      this.#presence !== undefined && (this.#kind === undefined || (mayBeEmpty && this.#presence === 'notEmpty'));
    return needsCheck ? { ...base, code: method(base.code, 'after', check(this.#presence!)) } : base;
  }
}
