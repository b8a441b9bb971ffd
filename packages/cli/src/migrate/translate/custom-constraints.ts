import { type DecoratorUse, reachableFrom, VALIDATOR } from '../classes/decorators';
import { isExternal, type Names } from '../project/names';
import { hasModifier, nameOf, someNode, type TS, ts } from '../project/typescript';
import { call, type Code, copy, imported } from './code';

/** Whether a node is the option `async: true` of `@ValidatorConstraint()` or `registerDecorator()`. */
const isAsyncOption = (node: TS.Node): boolean =>
  ts.isPropertyAssignment(node) && nameOf(node) === 'async' && node.initializer.kind === ts.SyntaxKind.TrueKeyword;

/** Whether a node is an async function, the name `Promise`, or the `.then` of a promise. */
const showsPromise = (node: TS.Node): boolean =>
  hasModifier(node, ts.SyntaxKind.AsyncKeyword) ||
  (ts.isIdentifier(node) && node.text === 'Promise') ||
  (ts.isPropertyAccessExpression(node) && node.name.text === 'then');

/** Whether a node is a member named `validate` that works with promises, itself or in a function that it calls. */
const isAsyncValidate = (names: Names, node: TS.Node): boolean =>
  (ts.isClassElement(node) || ts.isObjectLiteralElement(node)) &&
  nameOf(node) === 'validate' &&
  reachableFrom(names, node, ts.isFunctionLike).some((used) => someNode(used, showsPromise));

/** Whether a class gets an injected service or inherits from another class. Either may hide a promise. */
const hasHiddenCode = (node: TS.Node): boolean =>
  ts.isClassLike(node) &&
  (node.members.some((member) => ts.isConstructorDeclaration(member) && member.parameters.length > 0) ||
    (node.heritageClauses ?? []).some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword));

/**
 * Whether a custom constraint may return a promise. In doubt it may: `constrainedAsync()` also runs a synchronous
 * constraint, while `constrained()` throws if it gets a promise.
 */
function mayBeAsync(names: Names, use: DecoratorUse): boolean {
  if (use.library === 'validator') return false;
  const [constraintClass] = use.args;
  const named = use.name === 'Validate' && constraintClass !== undefined ? names.resolve(constraintClass) : undefined;
  if (isExternal(named) && !VALIDATOR.test(named.from)) return true;
  return reachableFrom(names, use.call, (inner) => !ts.isClassLike(inner)).some(
    (declaration) =>
      hasHiddenCode(declaration) ||
      someNode(declaration, (node) => isAsyncOption(node) || isAsyncValidate(names, node)),
  );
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
