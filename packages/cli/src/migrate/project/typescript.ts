import { createRequire } from 'node:module';
import { basename, delimiter, dirname, isAbsolute, join } from 'node:path';
import type * as TS from 'typescript';
import { isSupportedVersion, type Peer } from '#shared';
import { CommandError } from '../../base/errors';

export type { TS };

/** The TypeScript parser. It is an optional peer dependency, so it is undefined until `loadTypeScript` has run. */
export let ts: typeof TS;

const TYPESCRIPT: Peer = { name: 'typescript', oldest: '5.0.0', below: '7', neededBy: 'migrate' };

/** The folders whose `node_modules/.bin` is on the `PATH`. `npx --package` adds one, outside the project. */
const foldersOnPath = (): string[] =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .filter((entry) => isAbsolute(entry) && basename(entry) === '.bin')
    .map((entry) => dirname(dirname(entry)));

/** Loads the project's own TypeScript, or else one next to modelith or from `npx`. Version 7 has no parser API. */
export function loadTypeScript(root: string): void {
  let unusable: string | undefined;
  for (const folder of [root, __dirname, ...foldersOnPath()]) {
    const load = createRequire(join(folder, 'index.js'));
    let version: string;
    try {
      version = (load('typescript/package.json') as { version: string }).version;
    } catch {
      continue;
    }
    if (isSupportedVersion(TYPESCRIPT, version)) {
      ts = load('typescript') as typeof TS;
      return;
    }
    unusable ??= version;
  }
  const found = unusable === undefined ? 'which is not installed' : `but found version ${unusable}`;
  throw new CommandError(
    `migrate needs the parser of TypeScript 5 or 6, ${found}. ` +
      'This runs it with one, and installs nothing in your project: npx --package typescript@6 modelith migrate PATH...',
  );
}

/** Calls `visit` for a node and all nodes inside it. */
export function walk(node: TS.Node, visit: (node: TS.Node) => void): void {
  visit(node);
  node.forEachChild((child) => walk(child, visit));
}

/** Whether a node, or any node inside it, passes a test. */
const someNode = (node: TS.Node, test: (node: TS.Node) => boolean): boolean =>
  test(node) || node.forEachChild((child) => someNode(child, test)) === true;

/** Whether code has an identifier of this name, as a variable or a property. Comments and strings do not count. */
export const mentions = (code: TS.Node, name: string): boolean =>
  someNode(code, (node) => ts.isIdentifier(node) && node.text === name);

/** Removes parentheses, type assertions and `!`, which do not change the value. */
export function unwrap(expression: TS.Expression): TS.Expression {
  return ts.isParenthesizedExpression(expression) ||
    ts.isAsExpression(expression) ||
    ts.isSatisfiesExpression(expression) ||
    ts.isTypeAssertionExpression(expression) ||
    ts.isNonNullExpression(expression)
    ? unwrap(expression.expression)
    : expression;
}

export const decoratorsOf = (node: TS.Node): readonly TS.Decorator[] =>
  (ts.canHaveDecorators(node) && ts.getDecorators(node)) || [];

export const hasModifier = (node: TS.Node, kind: TS.SyntaxKind): boolean =>
  ts.canHaveModifiers(node) && (ts.getModifiers(node) ?? []).some((modifier) => modifier.kind === kind);

/** The name of a property or a member, unless it is computed or private. */
export function nameOf({ name }: TS.NamedDeclaration): string | undefined {
  return name !== undefined && (ts.isIdentifier(name) || ts.isStringLiteralLike(name)) ? name.text : undefined;
}

export const isFunction = (node: TS.Node): node is TS.ArrowFunction | TS.FunctionExpression | TS.FunctionDeclaration =>
  ts.isArrowFunction(node) || ts.isFunctionExpression(node) || ts.isFunctionDeclaration(node);

/** The result of a function whose body is a single expression or a single `return`. */
export function resultOf(node: TS.Node | undefined): TS.Expression | undefined {
  if (node === undefined || !isFunction(node) || node.body === undefined) return undefined;
  if (!ts.isBlock(node.body)) return unwrap(node.body);
  const [statement, ...rest] = node.body.statements;
  const isSingle = statement !== undefined && rest.length === 0 && ts.isReturnStatement(statement);
  return isSingle && statement.expression !== undefined ? unwrap(statement.expression) : undefined;
}

/** Whether an identifier refers to a binding, as opposed to declaring one or naming a property. */
function isReference(node: TS.Node): node is TS.Identifier {
  if (!ts.isIdentifier(node)) return false;
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isExportSpecifier(parent)) return (parent.propertyName ?? parent.name) === node;
  if (ts.isQualifiedName(parent)) return parent.left === node;
  return (parent as TS.NamedDeclaration).name !== node && (parent as TS.BindingElement).propertyName !== node;
}

export function referencesIn(node: TS.Node): TS.Identifier[] {
  const found: TS.Identifier[] = [];
  walk(node, (inner) => void (isReference(inner) && found.push(inner)));
  return found;
}
