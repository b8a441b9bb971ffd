// A dump differs from its input in two ways: unknown keys are dropped, and defaults are added. That is harmless as long
// as the class alone describes the data. But a keyword such as `if`, or another member of a union, looks at the same
// data. This file finds the classes that such a rule sees. They keep unknown keys where the rule describes them, and
// lose each default that could change the rule's verdict.
import {
  type Argument,
  type ClassDeclaration,
  type FieldNode,
  type KeywordSet,
  NEVER,
  type TypeNode,
  type UnionNode,
  UNKNOWN,
} from '../convert/type-node';
import { alternativesOf, classAt, fieldOf, resolve, shapeOf, typesOfArgument } from '../convert/type-tree';
import { matchesPattern } from '../source/patterns';
import { areDisjoint } from './disjoint';
import type { ValueTester } from './value-tester';

/** The verdicts of a rule that a dump must not change. With neither, only the keys that the rule describes matter. */
interface Stake {
  readonly acceptance: boolean;
  readonly rejection: boolean;
}

const KEYS_ONLY: Stake = { acceptance: false, rejection: false };
const ACCEPTANCE: Stake = { acceptance: true, rejection: false };
const REJECTION: Stake = { acceptance: false, rejection: true };
const BOTH: Stake = { acceptance: true, rejection: true };

const inverse = (stake: Stake): Stake => (stake === ACCEPTANCE ? REJECTION : stake === REJECTION ? ACCEPTANCE : stake);
const eitherWay = (stake: Stake): Stake => (stake === KEYS_ONLY ? stake : BOTH);

/** Stands for a rule that compares whole values, such as `enum` or `uniqueItems`. */
const WHOLE_VALUE: TypeNode = { kind: 'unknown' };

const jsonOf = (argument: Argument): unknown => ('json' in argument ? argument.json : undefined);
const entriesOf = (argument: Argument): KeywordSet => ('entries' in argument ? argument.entries : []);

/** The types of the items of a list, or of the values of a record. */
function elementsOf(type: TypeNode): readonly TypeNode[] {
  if (type.kind === 'tuple') return type.rest ? [...type.items, type.rest] : type.items;
  return type.kind === 'array' ? [type.items] : type.kind === 'record' ? [type.values] : [];
}

const itemsOf = (type: TypeNode): readonly TypeNode[] => (type.kind === 'record' ? [] : elementsOf(type));

export class DumpGuard {
  /** The fields whose default was removed. */
  readonly unfilled: FieldNode[] = [];
  /** The rules that have been applied, by the class or container that they look at. */
  readonly #seen = new Map<object, Map<TypeNode, Set<Stake>>>();
  /** Types can refer to each other in long chains, so the work waits here instead of on the stack. */
  readonly #queue: (() => void)[] = [];

  constructor(private readonly tester: ValueTester) {}

  /** Guards the classes, and the types in them, against the rules that they hold. */
  run(classes: readonly ClassDeclaration[], types: readonly TypeNode[]): void {
    for (const target of classes) this.#applyKeywords({ kind: 'reference', target }, target.keywords, ACCEPTANCE);
    for (const type of types) {
      if (type.kind === 'union' && type.selector === undefined) this.#guardMembers(type);
      if (type.kind === 'keywords')
        for (const data of alternativesOf(type.inner)) this.#applyKeywords(data, type.keywords, ACCEPTANCE);
    }
    for (const task of this.#queue) task();
  }

  #guardMembers({ members, isExclusive }: UnionNode): void {
    for (const member of members)
      for (const other of members)
        if (other !== member) this.#watch(member, other, isExclusive ? REJECTION : KEYS_ONLY);
  }

  /** Notes that `rule` judges the values of `type`. */
  #watch(type: TypeNode, rule: TypeNode, stake: Stake): void {
    if (resolve(type) === resolve(rule)) return;
    for (const data of alternativesOf(type)) {
      const model = classAt(data);
      if (model === undefined && elementsOf(data).length === 0) continue;
      const rules = this.#seen.get(model ?? data) ?? new Map<TypeNode, Set<Stake>>();
      const stakes = rules.get(rule) ?? new Set<Stake>();
      if (stakes.has(stake)) continue;
      this.#seen.set(model ?? data, rules.set(rule, stakes.add(stake)));
      this.#queue.push(() => this.#apply(data, resolve(rule), stake));
      for (const [, subtype] of model?.subtypes?.byTag ?? []) this.#watch(subtype, rule, stake);
    }
  }

  #apply(data: TypeNode, rule: TypeNode, stake: Stake): void {
    const model = classAt(data);
    if (rule === WHOLE_VALUE) return this.#keepWhole(data, stake);
    if (rule === data || (model !== undefined && classAt(rule) === model) || areDisjoint(data, rule)) return;
    switch (rule.kind) {
      case 'nullable':
        return this.#watch(data, rule.inner, stake);
      case 'keywords':
        this.#watch(data, rule.inner, stake);
        return this.#applyKeywords(data, rule.keywords, stake);
      case 'union':
        return rule.members.forEach((member) => this.#watch(data, member, rule.isExclusive ? eitherWay(stake) : stake));
      case 'array':
      case 'tuple':
        for (const item of itemsOf(data)) for (const itemRule of itemsOf(rule)) this.#watch(item, itemRule, stake);
        return;
      case 'record':
        this.#applyToSize(data, rule.constraints.minLength, rule.constraints.maxLength, stake);
        this.#applyToKeys(data, rule.keys, stake);
        return this.#applyToValues(data, rule.values, () => true, stake);
      default:
        this.#applyShape(data, rule, stake);
    }
  }

  #applyShape(data: TypeNode, rule: TypeNode, stake: Stake): void {
    const shape = shapeOf(rule);
    if (shape === undefined) return;
    if (stake.rejection) this.#unfill(data, ({ key }) => fieldOf(shape, key)?.isRequired === true);
    // A rule is sure to reject the dump if it requires a key that the class drops.
    const own = classAt(data)?.shape;
    const isDropped = ({ key }: FieldNode): boolean => own?.extra === 'ignore' && fieldOf(own, key) === undefined;
    if (stake === REJECTION && shape.fields.some((field) => field.isRequired && isDropped(field))) return;
    for (const { key, type } of shape.fields) this.#applyToValues(data, type, (other) => other === key, stake, key);
    const isOther = (key: string): boolean => fieldOf(shape, key) === undefined;
    if (shape.extra === 'allow') this.#applyToValues(data, shape.extraValues ?? UNKNOWN, isOther, stake);
    if (shape.extra === 'forbid') this.#applyToValues(data, NEVER, isOther, stake);
    this.#applyKeywords(data, classAt(rule)?.keywords ?? [], stake);
  }

  #applyKeywords(data: TypeNode, sets: readonly KeywordSet[], stake: Stake): void {
    for (const [name, argument] of sets.flat()) this.#applyKeyword(data, name, argument, stake);
  }

  #applyKeyword(data: TypeNode, name: string, argument: Argument, stake: Stake): void {
    const rules = typesOfArgument(argument);
    const watch = (types: readonly TypeNode[], ruleStake: Stake): void =>
      types.forEach((type) => rules.forEach((rule) => this.#watch(type, rule, ruleStake)));
    const unfill = (keys: unknown[]): void => this.#unfill(data, ({ key }) => keys.includes(key));
    switch (name) {
      case 'allOf':
      case 'anyOf':
      case 'then':
      case 'else':
        return watch([data], stake);
      case 'not':
        return watch([data], inverse(stake));
      case 'if':
      case 'oneOf':
      case 'evaluatedProperties':
        return watch([data], eitherWay(stake));
      case 'contains':
      case 'unevaluatedItems':
        return watch(itemsOf(data), eitherWay(stake));
      case 'enum':
        return this.#watch(data, WHOLE_VALUE, stake);
      case 'uniqueItems':
        return itemsOf(data).forEach((item) => this.#watch(item, WHOLE_VALUE, stake));
      case 'required':
        return unfill(stake.rejection ? [jsonOf(argument)].flat() : []);
      case 'minProperties':
        return this.#applyToSize(data, jsonOf(argument), undefined, stake);
      case 'maxProperties':
        return this.#applyToSize(data, undefined, jsonOf(argument), stake);
      case 'propertyNames':
        return this.#applyToKeys(data, rules[0]!, stake);
      case 'patternProperties':
        for (const [pattern, values] of entriesOf(argument))
          this.#applyToValues(data, typesOfArgument(values)[0]!, (key) => matchesPattern(pattern, key), stake);
        return;
      case 'dependentRequired': {
        const lists = jsonOf(argument) as Record<string, string[]>;
        return unfill([
          ...(stake.acceptance ? Object.keys(lists) : []),
          ...(stake.rejection ? Object.values(lists).flat() : []),
        ]);
      }
      case 'dependentSchemas':
        unfill(stake.acceptance ? entriesOf(argument).map(([key]) => key) : []);
        return watch([data], stake);
    }
  }

  /** Applies a rule for the values at the keys that pass a test. `onlyKey` is given if no other key can pass. */
  #applyToValues(data: TypeNode, rule: TypeNode, test: (key: string) => boolean, stake: Stake, onlyKey?: string): void {
    if (data.kind === 'record') this.#watch(data.values, rule, stake);
    const shape = classAt(data)?.shape;
    if (shape === undefined) return;
    for (const field of shape.fields) if (test(field.key)) this.#watch(field.type, rule, stake);
    if (stake.acceptance) this.#unfill(data, (field) => test(field.key) && !this.tester.accepts(rule, field.default));
    if (onlyKey !== undefined && fieldOf(shape, onlyKey) !== undefined) return;
    if (shape.extraValues !== undefined) this.#watch(shape.extraValues, rule, stake);
    // A key that the rule forbids is worth keeping only if it is the reason why the rule rejects the value.
    if (rule.kind !== 'never' || stake.rejection) this.#keepUnknownKeys(data);
  }

  #applyToKeys(data: TypeNode, rule: TypeNode, stake: Stake): void {
    if (stake.acceptance) this.#unfill(data, ({ key }) => !this.tester.accepts(rule, key));
  }

  #applyToSize(data: TypeNode, minimum: unknown, maximum: unknown, stake: Stake): void {
    if ((minimum !== undefined && stake.rejection) || (maximum !== undefined && stake.acceptance))
      this.#unfill(data, () => true);
  }

  #keepWhole(data: TypeNode, stake: Stake): void {
    this.#keepUnknownKeys(data);
    if (stake !== KEYS_ONLY) this.#unfill(data, () => true);
    const fields = classAt(data)?.shape.fields.map(({ type }) => type) ?? [];
    for (const inner of [...fields, ...elementsOf(data)]) this.#watch(inner, WHOLE_VALUE, stake);
  }

  #keepUnknownKeys(data: TypeNode): void {
    const shape = classAt(data)?.shape;
    if (shape?.extra === 'ignore') shape.extra = 'allow';
  }

  #unfill(data: TypeNode, test: (field: FieldNode) => boolean): void {
    for (const field of classAt(data)?.shape.fields ?? []) {
      if (field.default === undefined || !test(field)) continue;
      field.default = undefined;
      this.unfilled.push(field);
    }
  }
}
