import { impliedRules } from '#shared';
import type { DecoratorUse } from '../classes/decorators';
import { resultOf, type TS, ts } from '../project/typescript';
import { array, call, type Code, compat, copy, migrated, object, type Replacement, string, t, thunk } from './code';
import type { Context } from './context';
import { readRule, type Rule, STEERING } from './rules';
import { ANY, fits, NULL, OPAQUE, type Shape, shapesOfProperty, UNDEFINED, withoutNullish } from './shapes';
import { type Typed, ValueType } from './value-type';

/** The class in `@Type(() => Address)`, if nothing else decides what the property holds. */
function createdClass({ names }: Context, uses: readonly DecoratorUse[]): TS.Expression | undefined {
  const [only, ...rest] = uses.filter(({ converts }) => converts);
  const isSimple =
    only?.library === 'transformer' && only.name === 'Type' && only.args.length === 1 && rest.length === 0;
  const created = isSimple ? resultOf(names.definitionOf(only.args[0]!)) : undefined;
  return created?.getSourceFile() === only?.node.getSourceFile() ? created : undefined;
}

/** The type of a nested class, if that is a model. */
function nestedModel(context: Context, reference: TS.Expression | undefined): Typed | undefined {
  const target = context.classes.find(reference);
  if (reference === undefined || target === undefined || !context.isModel(target)) return undefined;
  const { project } = context.names;
  const module = project.moduleOf(reference);
  const isDefined =
    target.module === module ? target.node.end <= reference.pos : !project.reachedFrom(target.module).has(module);
  return {
    code: isDefined ? copy(reference) : call(migrated('nested'), thunk(copy(reference))),
    shapes: [target.node.typeParameters ? OPAQUE : { kind: 'named', target: target.node }],
  };
}

/** Translates the decorators of one property, or those that a shared decorator applies. */
class FieldTranslation {
  /** The rules that the type states, from top to bottom. */
  readonly #stated: Rule[] = [];
  readonly #value: ValueType;
  readonly #items: ValueType;
  readonly #declared: readonly Shape[];

  constructor(
    readonly context: Context,
    readonly uses: readonly DecoratorUse[],
    readonly property: TS.PropertyDeclaration | undefined,
  ) {
    const { names, pipe } = context;
    this.#declared = property === undefined ? [ANY] : shapesOfProperty(names, property);
    const rules = uses.flatMap((use) => readRule(context, use) ?? []);
    const created = property && createdClass(context, uses);
    const [nesting, ...otherNesting] = uses.filter(({ name }) => name === 'ValidateNested');
    const isNested = otherNesting.length === 0 && rules.some(({ use }) => use === nesting);
    const model = isNested ? nestedModel(context, created) : undefined;
    const isList =
      rules.some(({ name, each }) => each || /^(?:IsArray$|Array)/.test(name)) ||
      withoutNullish(this.#declared).some(({ kind }) => kind === 'array' || kind === 'collection');
    const conversion = {
      toInstance: property === undefined || pipe.enableImplicitConversion || uses.some(({ converts }) => converts),
      toDate: pipe.enableImplicitConversion || created?.getText() === 'Date',
    };
    this.#value = new ValueType(names, conversion, isList ? undefined : model);
    this.#items = new ValueType(names, conversion, isList ? model : undefined);
    this.#addRules(rules, model !== undefined);
  }

  #add(rule: Rule): boolean {
    const [value, items] = [this.#value, this.#items];
    const isList = value.kind === undefined || value.kind === 'array';
    if (rule.each) return isList && items.add(rule);
    // Beside rules for items, only those of an array can narrow the whole value.
    return (!this.#items.hasRules || /^(?:IsArray$|Array|IsDefined$|IsNotEmpty$)/.test(rule.name)) && value.add(rule);
  }

  /** Errors are listed in the order of the decorators, so the type only takes checks that stand next to each other. */
  #addRules(rules: readonly Rule[], isNested: boolean): void {
    let run: 'before' | 'inside' | 'after' = 'before';
    for (const use of this.uses) {
      const rule = rules.find((candidate) => candidate.use === use);
      if (use.library === 'validator' && [...STEERING, 'ValidateIf'].includes(use.name)) {
        if (rule === undefined || (use.name === 'ValidateNested' && !isNested)) continue;
        if (use.name !== 'IsDefined' || this.#add(rule)) this.#stated.push(rule);
      } else if (rule !== undefined && run !== 'after' && this.#add(rule)) {
        this.#stated.push(rule);
        run = 'inside';
      } else if (run === 'inside' && (use.validates || use.library === 'unknown')) {
        run = 'after';
      }
    }
  }

  /** Names the rules, unless the type implies the same ones in the same order. */
  #withRuleNames(type: Code, rules: readonly Rule[]): Code {
    const items = this.#items.hasRules ? this.#items.outline(undefined) : undefined;
    const outline = this.#value.outline(items);
    const describe = (list: readonly { name: string; each: boolean }[]): string =>
      list
        .map(({ name, each }) => (each ? `each ${name}` : name))
        .toSorted((a, b) => Number(a.endsWith('ValidateNested')) - Number(b.endsWith('ValidateNested')))
        .join();
    const isWorded = rules.some(({ wording }) => wording.length > 0);
    if (!isWorded && describe(impliedRules(outline)) === describe(rules)) return type;
    const named = rules.map(({ name, each, wording }) => {
      const entries = [...(each ? [['each', 'true'] as const] : []), ...wording];
      return entries.length === 0 ? string(name) : array([string(name), object(entries)]);
    });
    return call(migrated('reportAs'), type, ...named);
  }

  /** Lets a type accept the empty values that the rules accept, and makes it fit the annotation. */
  #withPresence({ code, shapes }: Typed, isOptional: boolean, allowsAbsent: boolean): Code {
    const { names } = this.context;
    const declared = this.#declared;
    const empty = isOptional ? [UNDEFINED, NULL] : allowsAbsent ? [UNDEFINED] : [];
    const isChecked =
      this.property !== undefined && names.project.hasStrictNulls(names.project.moduleOf(this.property));
    const fitsEmpty = !isChecked || shapes[0] === ANY || fits(empty, declared);
    if (isOptional && !fitsEmpty && fits(shapes, declared)) return call(compat('allowNullish'), code);
    const type = empty.length === 0 ? code : t(isOptional ? 'nullish' : 'optional', code);
    return fitsEmpty && fits(shapes, declared) ? type : call(compat('asDeclared'), type);
  }

  translate(node: TS.Node): Replacement | undefined {
    const stated = this.#stated;
    if (stated.length === 0) return undefined;
    const checks = stated.filter(({ name }) => name !== 'IsOptional' && name !== 'Allow');
    const { code, shapes } = this.#value.build(this.#items.hasRules ? this.#items.build() : undefined);
    const type = this.#withPresence(
      { code: this.#withRuleNames(code, checks), shapes },
      stated.some(({ name }) => name === 'IsOptional'),
      checks.every(({ name }) => name === 'ValidateNested'),
    );
    // The field takes the place of the checks, so that they keep their order with the decorators that stay.
    const first = stated.find(({ name }) => !STEERING.includes(name)) ?? stated[0]!;
    const removed = [first, ...stated.filter((rule) => rule !== first)].map(({ use }) => use.node);
    return { node, added: [call(migrated('Field'), type)], removed };
  }
}

/** Replaces the decorators that a type can state by `Field()`. The result is `undefined` if there are none. */
export const translateField = (
  context: Context,
  node: TS.PropertyDeclaration | TS.CallExpression,
  uses: readonly DecoratorUse[],
): Replacement | undefined =>
  new FieldTranslation(context, uses, ts.isPropertyDeclaration(node) ? node : undefined).translate(node);
