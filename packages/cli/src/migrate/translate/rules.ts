import { FORMAT_RULES, TYPE_RULES } from '#shared';
import type { DecoratorUse } from '../classes/decorators';
import { isUndefined, optionsOf, propertiesOf, scalarOf, valuesOf } from '../project/constants';
import { isNode } from '../project/names';
import { referencesIn, type TS, ts } from '../project/typescript';
import { copy, type Entry } from './code';
import type { Context } from './context';

/** A decorator of class-validator that a type may be able to replace. */
export interface Rule {
  readonly use: DecoratorUse;
  readonly name: string;
  /** The arguments before the validation options. */
  readonly args: readonly (TS.Expression | undefined)[];
  readonly each: boolean;
  /** The options `message` and `context`. */
  readonly wording: readonly Entry[];
}

/** The decorators without arguments that steer validation. Their place among the others has no effect. */
export const STEERING = ['IsOptional', 'IsDefined', 'ValidateNested', 'Allow'];

/** The number of arguments before the validation options. It is `undefined` for a decorator that has no type. */
function arityOf({ names }: Context, { name, args }: DecoratorUse): number | undefined {
  if (STEERING.includes(name)) return 0;
  if (name === 'IsNumber') return 1;
  // The second argument is either the flags or the validation options.
  if (name === 'Matches') return args.length === 2 && propertiesOf(names, args[1]!) !== undefined ? 1 : 2;
  if (Object.hasOwn(FORMAT_RULES, name)) return FORMAT_RULES[name]!.length - 1;
  return Object.hasOwn(TYPE_RULES, name) ? (TYPE_RULES[name]!.parameters?.length ?? 0) : undefined;
}

/** Whether a rule with these `groups` belongs to the groups of the model, and to no others. */
function isInGroups({ names, pipe }: Context, written: TS.Expression | undefined): boolean {
  const groups = written === undefined ? [] : valuesOf(names, written);
  if (groups === undefined || groups.length === 0) return groups !== undefined && pipe.groups.length === 0;
  return groups.every((group) => pipe.groups.includes(group as string));
}

/** Whether an expression uses a constant that a circular import may leave undefined while the decorators run. */
function mayBeUninitialized({ names }: Context, expression: TS.Expression): boolean {
  const { project } = names;
  const module = project.moduleOf(expression);
  return referencesIn(expression).some((reference) => {
    const target = names.resolve(reference);
    const source = isNode(target) ? project.moduleOf(target) : module;
    return source !== module && project.reachedFrom(source).has(module);
  });
}

/** Reads a decorator as a rule. The result is `undefined` if only the decorator itself can say what it does. */
export function readRule(context: Context, use: DecoratorUse): Rule | undefined {
  const arity = use.library === 'validator' ? arityOf(context, use) : undefined;
  if (arity === undefined || use.args.some(ts.isSpreadElement)) return undefined;
  if (use.args.slice(0, arity).some((argument) => mayBeUninitialized(context, argument))) return undefined;
  const options = optionsOf(context.names, use.args[arity]);
  if (options === undefined || !isInGroups(context, options.get('groups'))) return undefined;
  const each = options.has('each') && scalarOf(context.names, options.get('each'));
  const wording = [...options].filter(([key]) => key !== 'each' && key !== 'groups');
  const isCopyable = ([key, value]: [string, TS.Expression]): boolean =>
    (key === 'message' || key === 'context') &&
    value.getSourceFile() === use.node.getSourceFile() &&
    !ts.isMethodDeclaration(value.parent);
  if (typeof each !== 'boolean' || !wording.every(isCopyable)) return undefined;
  return {
    use,
    name: use.name,
    args: use.args.slice(0, arity).map((argument) => (isUndefined(argument) ? undefined : argument)),
    each,
    wording: wording.map(([key, value]) => [key, copy(value)]),
  };
}
