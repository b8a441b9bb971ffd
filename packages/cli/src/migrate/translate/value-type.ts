import type { DecoratorUse } from '../classes/decorators';
import { ts } from '../project/typescript';
import { array, call, check, type Code, compat, type Entry, imported, method, options, t } from './code';
import type { Kind } from './constraints';
import { FORMATS_WITH_EMPTY } from './formats';
import type { Message } from './messages';
import type { Rule } from './rules';
import { ANY, primitiveOf, type Shape } from './shapes';

/** A type expression, and the TypeScript type of its values. */
export interface Typed {
  readonly code: Code;
  readonly shapes: readonly Shape[];
  /** Whether it is a bare class, which has no methods such as `.after()`. */
  readonly isClass?: boolean;
}

/** What is known about a value apart from its rules. */
export interface Surroundings {
  /** The type of a nested object. */
  readonly nested?: (Typed & { readonly isValidated: boolean }) | undefined;
  /** The type of the items, if the value is an array. */
  readonly items?: Typed | undefined;
  /** The kind that the annotation names. It is used if no rule implies one. */
  readonly declared?: Kind | undefined;
  /** Whether the input goes through `@Type` or `@Transform` first. */
  readonly isConverted: boolean;
}

/** Collects what the type of one field cannot express itself. */
export interface Leftovers {
  readonly messages: Map<string, Message>;
  /** Decorators whose message needs class-validator to run them. */
  readonly kept: DecoratorUse[];
}

const TYPE_ERRORS: Readonly<Record<Kind, string>> = {
  string: 'string_type',
  number: 'float_type',
  boolean: 'bool_type',
  date: 'datetime_type',
  array: 'list_type',
  object: 'dict_type',
};

const OPTION_ERRORS: Readonly<Record<string, string>> = {
  'string minLength': 'string_too_short',
  'string maxLength': 'string_too_long',
  'string pattern': 'string_pattern_mismatch',
  'array minLength': 'too_short',
  'array maxLength': 'too_long',
  'array uniqueItems': 'unique_items',
  'number ge': 'greater_than_equal',
  'number gt': 'greater_than',
  'number le': 'less_than_equal',
  'number lt': 'less_than',
  'number multipleOf': 'multiple_of',
};

export const withMethods = ({ code, isClass }: Typed): Code => (isClass ? t('model', code) : code);

const formatCall = ({ name, entries }: NonNullable<Rule['format']>, more: readonly Entry[] = []): Code =>
  call(imported('modelith/formats', name), options([...entries, ...more]));

/** The value of a number literal. It is NaN for any other code. */
function numberOf(code: Code): number {
  if (typeof code === 'string') return Number(code);
  return code.kind === 'copy' && ts.isNumericLiteral(code.node) ? Number(code.node.text) : NaN;
}

function kindType(kind: Kind, isInteger: boolean | undefined, entries: readonly Entry[], items?: Typed): Typed {
  if (kind === 'array')
    return {
      code: t('array', items?.code ?? t('any'), options(entries)),
      shapes: [{ kind, items: items?.shapes ?? [ANY] }],
    };
  if (kind === 'object') return { code: t('record', t('string'), t('any')), shapes: [{ kind: 'record' }] };
  // Text is empty under both ways of counting or under neither, so a minimum of 1 needs no helper.
  if (
    kind === 'string' &&
    entries.some(([key, limit]) => key === 'maxLength' || (key === 'minLength' && numberOf(limit) !== 1))
  )
    return { code: call(compat('text'), options(entries)), shapes: [{ kind }] };
  return { code: t(kind === 'date' ? 'datetime' : isInteger ? 'int' : kind, options(entries)), shapes: [{ kind }] };
}

/** Builds the type of one value, either a field or an item of it, from its rules. */
class ValueType {
  readonly #entries: Entry[] = [];
  readonly #steps: [method: 'before' | 'after', check: Code][] = [];
  readonly #choice: Rule | undefined;
  readonly #format: Rule | undefined;
  readonly #kind: Kind | undefined;
  readonly #isInteger: boolean;

  constructor(
    readonly rules: readonly Rule[],
    readonly around: Surroundings,
    readonly leftovers: Leftovers,
  ) {
    const isFree = around.nested === undefined && around.items === undefined;
    this.#choice = isFree ? rules.find(({ choice }) => choice) : undefined;
    this.#format = isFree && !this.#choice ? rules.find(({ format }) => format) : undefined;
    const implied = this.#format?.kind ?? rules.find(({ kind }) => kind)?.kind ?? around.declared;
    this.#kind = around.items ? 'array' : isFree && !this.#choice ? implied : undefined;
    this.#isInteger = this.#kind === 'number' && rules.some(({ isInteger }) => isInteger);
  }

  build(): Typed {
    const { rules, around } = this;
    const presence = rules.filter(({ use }) => use.name === 'IsNotEmpty' || use.name === 'IsDefined');
    // Presence comes last, because it adds nothing if another rule already excludes empty values.
    for (const rule of rules) if (!presence.includes(rule)) this.#add(rule);
    for (const rule of presence) this.#addPresence(rule, presence);
    this.#addTypeMessage();
    if (this.#kind === 'date' && !around.isConverted) this.#steps.push(['before', check('dateObject')]);
    const base = this.#base();
    const code = this.#steps.reduce((target, [name, step]) => method(target, name, step), withMethods(base));
    return this.#steps.length === 0 ? base : { code, shapes: base.shapes };
  }

  #base(): Typed {
    const { nested, items, isConverted } = this.around;
    if (this.#choice) return this.#choice.choice!;
    if (this.#format) return { code: formatCall(this.#format.format!, this.#entries), shapes: [{ kind: 'string' }] };
    if (this.#kind === undefined) return nested ?? { code: t('any'), shapes: [ANY] };
    // A conversion can produce NaN, which passes unless a rule rejects it.
    const allowsNaN = this.#kind === 'number' && isConverted && !this.rules.some(({ kind }) => kind === 'number');
    return kindType(this.#kind, this.#isInteger, allowsNaN ? [['allowInfNan', 'true']] : this.#entries, items);
  }

  #setMessage(codes: readonly (string | undefined)[], message: Message | undefined): void {
    for (const code of codes)
      if (code !== undefined && message !== undefined) this.leftovers.messages.set(code, message);
  }

  #addStep(rule: Rule, make: (message: Code | undefined) => Code, name: 'before' | 'after' = 'after'): void {
    if (rule.message !== undefined && rule.message.text === undefined) this.leftovers.kept.push(rule.use);
    else this.#steps.push([name, make(rule.message?.text)]);
  }

  /** Whether the base type only accepts values of this kind. */
  #implies(kind: Kind): boolean {
    const choice = this.#choice?.choice;
    if (choice === undefined)
      return kind === this.#kind || (kind === 'object' && this.around.nested?.isValidated === true);
    return choice.isOpaqueEnum ? kind === 'string' : choice.values?.every((value) => typeof value === kind) === true;
  }

  #add(rule: Rule): void {
    const { kind, format, choice, message, use } = rule;
    const own = rule.options ?? [];
    if (rule === this.#choice) return this.#setMessage(['enum', 'literal_error'], message);
    if (rule === this.#format) return this.#setMessage(['string_format'], message);
    if (
      use.name === 'ArrayUnique' &&
      use.args.every((argument) => !argument?.getText().includes('=>')) &&
      this.#takesUniqueItems(rule)
    )
      return;
    const isTaken = ([key]: Entry): boolean =>
      this.#entries.some(([other]) => other === key) ||
      (key === 'minLength' && this.#format?.format?.name === 'strongPassword');
    const isSameKind = kind === undefined || (this.#implies(kind) && (!rule.isInteger || this.#isInteger));
    if (!format && !choice && isSameKind && (own.length === 0 || (kind === this.#kind && !own.some(isTaken)))) {
      this.#entries.push(...own);
      this.#setMessage(
        own.map(([key]) => OPTION_ERRORS[`${kind} ${key}`]),
        message,
      );
    } else if (use.name === 'Matches') {
      this.#addStep(rule, (text) => check('matches', own[0]![1], text));
    } else {
      const other = choice?.code ?? (format ? formatCall(format) : kindType(kind!, rule.isInteger, own).code);
      // An instance is not a record, so the rules for objects look at the input.
      this.#addStep(rule, (text) => check('also', other, text), kind === 'object' ? 'before' : 'after');
    }
    if (rule.check !== undefined) this.#addStep(rule, rule.check, use.name === 'IsNotEmptyObject' ? 'before' : 'after');
  }

  /** `uniqueItems` compares by value and `@ArrayUnique()` by identity, so they agree only on primitives. */
  #takesUniqueItems(rule: Rule): boolean {
    const [argument] = rule.use.args;
    const hasKeyFunction = argument !== undefined && !argument.getText().startsWith('{');
    if (hasKeyFunction || primitiveOf(this.around.items?.shapes ?? []) === undefined) return false;
    this.#entries.push(['uniqueItems', 'true']);
    this.#setMessage(['unique_items'], rule.message);
    return true;
  }

  #addPresence(rule: Rule, all: readonly Rule[]): void {
    const choice = this.#choice?.choice;
    const isAny = this.#kind === undefined && !choice && !this.around.nested?.isValidated;
    const rejectsNull = this.rules.some(({ kind }) => kind !== undefined);
    const mayBe = (value: null | ''): boolean =>
      !(value === null && rejectsNull) &&
      (isAny || (!!choice && !choice.isOpaqueEnum && choice.values?.includes(value) !== false));
    if (rule.use.name === 'IsDefined') {
      if (mayBe(null) && all.length === 1) this.#addStep(rule, rule.check!);
    } else if (mayBe(null) || mayBe('')) {
      this.#addStep(rule, rule.check!);
    } else if (this.#kind === 'string' || choice) {
      const format = this.#format?.format?.name;
      const minimum = this.#entries.find(([key]) => key === 'minLength')?.[1];
      const rejectsEmpty = choice !== undefined || (format !== undefined && !FORMATS_WITH_EMPTY.includes(format));
      if (minimum === undefined && !rejectsEmpty) {
        this.#entries.unshift(['minLength', '1']);
        this.#setMessage(['string_too_short'], rule.message);
      } else if (rule.message?.text !== undefined || (!rejectsEmpty && !(numberOf(minimum!) > 0))) {
        // It runs first, so that an empty string gets this rule's message.
        this.#steps.push(['before', rule.check!(rule.message?.text)]);
      }
    }
  }

  /** A value of the wrong kind fails every rule of that kind, so it gets the message of the most general one. */
  #addTypeMessage(): void {
    if (this.#kind === undefined) return;
    const ofKind = this.rules.filter(({ kind }) => kind === this.#kind);
    const general = ofKind.filter(({ use }) => /^Is(?:String|Int|Number|Boolean|Date|Array|Object)$/.test(use.name));
    const { message } = (general.length > 0 ? general : ofKind).find((rule) => rule.message) ?? {};
    const number = this.#isInteger ? ['int_type', 'int_from_float', 'int_parsing'] : ['float_type', 'float_parsing'];
    const codes =
      this.#kind === 'number'
        ? [...number, ...(this.around.isConverted ? ['finite_number'] : [])]
        : [TYPE_ERRORS[this.#kind]];
    this.#setMessage(codes, message);
  }
}

export const valueType = (rules: readonly Rule[], around: Surroundings, leftovers: Leftovers): Typed =>
  new ValueType(rules, around, leftovers).build();

/** A value or an array of such values, as `{ each: true }` accepts when nothing says which it is. */
export const oneOrMany = (item: Typed): Typed => ({
  code: t('union', array([item.code, t('array', item.code)])),
  shapes: [...item.shapes, { kind: 'array', items: item.shapes }],
});
