import { type DecoratorUse, reachableFrom, VALIDATOR } from '../classes/decorators';
import { Unsupported } from '../classes/findings';
import { isUndefined, propertiesOf, scalarOf, valuesOf } from '../project/constants';
import { isExternal, type Names } from '../project/names';
import { referencesIn, type TS, ts, walk } from '../project/typescript';
import { array, call, type Code, compat, copy, imported, string } from './code';
import { type Constraint, splitArguments, translateConstraint } from './constraints';
import type { Context } from './context';

/** The `message` option of a decorator. */
export interface Message {
  /** Its value for the field options `message` and `messages`. */
  readonly code: Code;
  /** The same as a string expression, unless it depends on the rejected value. */
  readonly text: Code | undefined;
  /** Equal for equal messages. */
  readonly key: string;
}

/** A built-in decorator with its validation options. */
export interface Rule extends Constraint {
  readonly use: DecoratorUse;
  readonly each: boolean;
  readonly message: Message | undefined;
}

/** Reads a decorator's validation options. Returns `undefined` if the source does not show them. */
export function validationOptionsOf(names: Names, use: DecoratorUse): ReadonlyMap<string, TS.Expression> | undefined {
  const argument = use.library === 'constraint' ? use.args.at(-1) : splitArguments(names, use)[1];
  const options = isUndefined(argument) ? new Map<string, TS.Expression>() : propertiesOf(names, argument!);
  if (options?.has('groups'))
    throw new Unsupported(use.decorator, 'validation groups have no counterpart. Write one class for each group');
  return options;
}

function readMessage(
  context: Context,
  property: string,
  node: TS.Expression,
  args: DecoratorUse['args'],
): Message | undefined {
  const { names, owner } = context;
  const definition = names.definitionOf(node);
  const written = scalarOf(names, node);
  const adapted = call(
    compat('legacyMessage'),
    copy(node),
    args.length === 0 ? undefined : array(args.map((argument) => (argument ? copy(argument) : 'undefined'))),
  );
  const dynamic = {
    code: adapted,
    text: undefined,
    key: node.getText() + args.map((argument) => argument?.getText()).join(),
  };
  if (typeof written !== 'string') {
    const source = definition.getText();
    if (/\b(?:object|targetName)\b|\$target/.test(source) && !ts.isTemplateExpression(definition)) return undefined;
    const isText = ts.isTemplateExpression(definition) || ts.isBinaryExpression(definition);
    return isText && !/\$(?:value|property|target|constraint)/.test(source)
      ? { code: copy(node), text: copy(node), key: source }
      : dynamic;
  }
  const filled = written.replace(/\$(property|target|constraint(\d+))/g, (token, name: string, position?: string) => {
    if (position === undefined) return name === 'property' ? property : owner.name;
    const argument = args[Number(position) - 1];
    return String((argument && (scalarOf(names, argument) ?? valuesOf(names, argument)?.join(', '))) ?? token);
  });
  if (/\$(?:value|constraint\d)/.test(filled)) return dynamic;
  const text = filled === written ? copy(node) : string(filled);
  // A string in `messages` is a template, in which these two have a meaning.
  return {
    code: /\{\w+\}|\(s\)/.test(filled) ? { kind: 'prefix', text: '() => ', code: text } : text,
    text,
    key: filled,
  };
}

/** Translates a built-in decorator. It returns `undefined` if the decorator must be kept as a custom constraint. */
export function readRule(context: Context, property: string, use: DecoratorUse, isNumeric: boolean): Rule | undefined {
  const { names } = context;
  const options = validationOptionsOf(names, use);
  if (use.library !== 'validator' || options === undefined || options.has('validateIf')) return undefined;
  const [args] = splitArguments(names, use);
  const constraint = translateConstraint(names, use.name, args, isNumeric);
  const each = options.has('each') && scalarOf(names, options.get('each'));
  const written = options.get('message');
  const message = written && readMessage(context, property, written, args);
  if (constraint === undefined || each === undefined || (written !== undefined && message === undefined))
    return undefined;
  return { ...constraint, use, each: Boolean(each), message };
}

/** Whether a custom constraint may return a promise. If its source is not in the project, it may. */
export function mayBeAsync(names: Names, use: DecoratorUse): boolean {
  if (use.library === 'validator') return false;
  const [constraintClass] = use.args;
  const named = use.name === 'Validate' && constraintClass !== undefined ? names.resolve(constraintClass) : undefined;
  let isAsync = isExternal(named) && !VALIDATOR.test(named.from);
  for (const node of reachableFrom(names, use.call, (inner) => !ts.isClassLike(inner))) {
    walk(node, (inner) => {
      const member =
        ts.isMethodDeclaration(inner) || ts.isPropertyAssignment(inner) || ts.isPropertyDeclaration(inner)
          ? inner
          : undefined;
      const name = member?.name.getText();
      isAsync ||= name === 'async' && /true$/.test(inner.getText());
      isAsync ||= name === 'validate' && /\b(?:async|Promise)\b|\.then\(/.test(inner.getText());
    });
    // A constraint that calls an injected service is likely to wait for it.
    isAsync ||=
      ts.isClassLike(node) &&
      node.members.some((member) => ts.isConstructorDeclaration(member) && member.parameters.length > 0);
    isAsync ||=
      ts.isClassLike(node) &&
      referencesIn(node).some(
        ({ parent }) => ts.isExpressionWithTypeArguments(parent) && /^extends/.test(parent.parent.getText()),
      );
  }
  return isAsync;
}

/** Wraps a type in the decorators that only class-validator can run. */
export function withConstraints(names: Names, type: Code, uses: readonly DecoratorUse[]): Code {
  if (uses.length === 0) return type;
  const calls = uses.map(({ call: node, args, isCopyable }) =>
    isCopyable || !ts.isCallExpression(node)
      ? copy(node)
      : call(copy(node.expression), ...args.map((argument) => argument && copy(argument))),
  );
  const name = uses.some((use) => mayBeAsync(names, use)) ? 'constrainedAsync' : 'constrained';
  return call(imported('modelith/compat/class-validator', name), type, ...calls);
}
