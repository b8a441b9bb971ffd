import { isExternal, isNode, type Names } from '../project/names';
import { decoratorsOf, isFunction, referencesIn, resultOf, type TS, ts, unwrap, walk } from '../project/typescript';

export const VALIDATOR = /^(?:@nestjs\/)?class-validator(?:\/|$)/;
export const TRANSFORMER = /^(?:@nestjs\/)?class-transformer(?:\/|$)/;
export const NEST = /^@nestjs\/(?!class-)/;

/** Packages whose property decorators are known to add no validation. */
const UNRELATED =
  /^(?:@nestjs|@angular|@mikro-orm|@typegoose|@automapper)\/|^(?:typeorm|sequelize-typescript|type-graphql|class-validator-jsonschema)(?:\/|$)/;

/** The functions with which an application registers a rule of its own. */
const CONSTRAINT_API = /^(?:registerDecorator|ValidateBy|Validate)$/;
/** Decorators that steer validation instead of testing a value, and that `constrained()` therefore cannot run. */
const NOT_A_CONSTRAINT = /^(?:IsOptional|ValidateIf|ValidateNested|ValidatePromise|Allow)$/;

/**
 * One application of a decorator. A `constraint` is the application's own decorator for a custom rule, and `unknown`
 * is one that may validate or transform in a way that the source does not show.
 */
export interface DecoratorUse {
  readonly library: 'validator' | 'transformer' | 'swagger' | 'constraint' | 'modelith' | 'unrelated' | 'unknown';
  readonly name: string;
  /** An argument is `undefined` where a wrapper function passes on a parameter that it was not given. */
  readonly args: readonly (TS.Expression | undefined)[];
  /** The call itself. It lies in a wrapper function if the decorator was expanded. */
  readonly call: TS.Expression;
  /** The decorator as written on the class or member. */
  readonly decorator: TS.Decorator;
  /** Whether `call` can be copied as it is. It cannot if it refers to the parameters of a wrapper function. */
  readonly isCopyable: boolean;
  /** Whether an `unknown` decorator is the application's own, and applies decorators of class-validator. */
  readonly hidesRules?: boolean;
}

/** All of the project's declarations that a node refers to, directly or through others, and the node itself. */
export function reachableFrom(
  names: Names,
  start: TS.Node,
  enters: (node: TS.Node) => boolean = () => true,
): TS.Node[] {
  const reached = new Set([start]);
  for (const node of reached) {
    if (node !== start && !enters(node)) continue;
    for (const reference of referencesIn(node)) {
      const target = names.resolve(ts.isPropertyAccessExpression(reference.parent) ? reference.parent : reference);
      const found = target ?? names.resolve(reference);
      if (isNode(found) && !ts.isSourceFile(found)) reached.add(found);
    }
  }
  return [...reached];
}

/** Both libraries capitalize their decorators, as `IsEmail`, and not their plain functions, as `isEmail`. */
const isDecoratorName = (name: string): boolean => /^[A-Z]/.test(name);

/** Classifies one of the application's own decorators by the library functions that it uses. */
function classify(names: Names, definition: TS.Node): DecoratorUse['library'] {
  const used: string[] = [];
  let transforms = false;
  for (const node of reachableFrom(names, definition, (inner) => !ts.isClassLike(inner))) {
    if (ts.isClassLike(node)) continue;
    walk(node, (inner) => {
      if (!ts.isCallExpression(inner)) return;
      used.push(names.exportName(inner.expression, VALIDATOR) ?? '');
      transforms ||= isDecoratorName(names.exportName(inner.expression, TRANSFORMER) ?? '');
    });
  }
  if (transforms || used.some((name) => NOT_A_CONSTRAINT.test(name) || name === 'getMetadataStorage')) return 'unknown';
  return used.some((name) => CONSTRAINT_API.test(name) || isDecoratorName(name)) ? 'constraint' : 'unrelated';
}

/** The argument that each parameter of a wrapper function was given. */
type Substitutions = ReadonlyMap<TS.Node, TS.Expression | undefined>;

/** Reads a call that produces a decorator. Returns `undefined` if it depends on a wrapper's parameters in a complex way. */
function readCall(
  names: Names,
  decorator: TS.Decorator,
  expression: TS.Expression,
  given: Substitutions,
  depth: number,
): DecoratorUse[] | undefined {
  const call = unwrap(expression);
  const callee = ts.isCallExpression(call) ? call.expression : call;
  const written = ts.isCallExpression(call) ? call.arguments : [];
  if (names.exportName(callee, NEST) === 'applyDecorators') {
    const parts = written.map((part) => readCall(names, decorator, part, given, depth));
    // `applyDecorators` goes first to last, and a list of decorators last to first.
    return parts.every((part) => part !== undefined) ? parts.reverse().flat() : undefined;
  }
  const usesParameter = (node: TS.Node): boolean =>
    referencesIn(node).some((reference) => given.has(names.resolve(reference) as TS.Node));
  const isParameter = (node: TS.Expression): boolean => given.has(names.resolve(node) as TS.Node);
  if (written.some((argument) => ts.isSpreadElement(argument) || (!isParameter(argument) && usesParameter(argument))))
    return undefined;
  const args = written.map((argument) =>
    isParameter(argument) ? given.get(names.resolve(argument) as TS.Node) : argument,
  );
  const use = (library: DecoratorUse['library'], name = callee.getText()): DecoratorUse[] => [
    { library, name, args, call, decorator, isCopyable: !usesParameter(call) },
  ];

  const target = names.resolve(callee);
  if (isExternal(target)) {
    const { from, name } = target;
    if (VALIDATOR.test(from)) return use(CONSTRAINT_API.test(name) ? 'constraint' : 'validator', name);
    if (TRANSFORMER.test(from)) return use('transformer', name);
    if (from === '@nestjs/swagger' && /^ApiProperty(?:Optional)?$/.test(name)) return use('swagger', name);
    return use(/^modelith(?:\/|$)/.test(from) ? 'modelith' : UNRELATED.test(from) ? 'unrelated' : 'unknown', name);
  }
  const definition = names.definitionOf(callee);
  const library = target === undefined ? 'unknown' : classify(names, definition);
  if (library === 'unrelated') return use(library);
  const expanded =
    depth < 10 ? expand(names, decorator, definition, ts.isCallExpression(call) ? args : undefined, depth) : undefined;
  // A wrapper around a custom constraint is kept, because its name says more than its body.
  const isWorthExpanding = expanded?.every((part) => part.library !== 'unknown' && part.library !== 'unrelated');
  const isOnlyCustom = library === 'constraint' && expanded?.every((part) => part.library === 'constraint');
  return isWorthExpanding && !isOnlyCustom ? expanded : use(library);
}

/** Replaces a wrapper such as `const Trim = () => Transform(...)` by the decorators that it returns. */
function expand(
  names: Names,
  decorator: TS.Decorator,
  definition: TS.Node,
  args: DecoratorUse['args'] | undefined,
  depth: number,
): DecoratorUse[] | undefined {
  if (args === undefined)
    return ts.isCallExpression(definition) ? readCall(names, decorator, definition, new Map(), depth + 1) : undefined;
  const result = resultOf(definition);
  if (result === undefined || !ts.isCallExpression(result) || !isFunction(definition)) return undefined;
  const { parameters } = definition;
  if (parameters.some(({ name, dotDotDotToken }) => !ts.isIdentifier(name) || dotDotDotToken)) return undefined;
  const given = new Map(parameters.map((parameter, index) => [parameter, args[index] ?? parameter.initializer]));
  return readCall(names, decorator, result, given, depth + 1);
}

function reachesValidator(names: Names, call: TS.Expression): boolean {
  return reachableFrom(names, call, (inner) => !ts.isClassLike(inner)).some(
    (node) => !ts.isClassLike(node) && referencesIn(node).some((name) => names.exportName(name, VALIDATOR)),
  );
}

/** The decorators of a class or a member, from top to bottom. */
export function readDecorators(names: Names, node: TS.Node): DecoratorUse[] {
  const all = decoratorsOf(node).flatMap((decorator): DecoratorUse[] => {
    const call = decorator.expression;
    const uses = readCall(names, decorator, call, new Map(), 0);
    if (uses !== undefined) return uses;
    const callee = ts.isCallExpression(call) ? call.expression : call;
    const library =
      names.exportName(callee, UNRELATED) && callee.getText() !== 'applyDecorators' ? 'unrelated' : 'unknown';
    return [{ library, name: callee.getText(), args: [], call, decorator, isCopyable: true }];
  });
  return all.map((use) =>
    use.library === 'unknown' ? { ...use, hidesRules: reachesValidator(names, use.call) } : use,
  );
}

export const validates = ({ library }: DecoratorUse): boolean => library === 'validator' || library === 'constraint';

export const isRule = (use: DecoratorUse): boolean => validates(use) || use.library === 'transformer';
