import { isExternal, isNode, type Names } from '../project/names';
import { decoratorsOf, referencesIn, resultOf, type TS, ts, unwrap } from '../project/typescript';

export const VALIDATOR = /^class-validator(?:\/|$)/;
export const TRANSFORMER = /^class-transformer(?:\/|$)/;
export const NEST = /^@nestjs\/(?!class-)/;
const COMPAT = /^modelith\/compat\/class-validator$/;

/** Packages whose property decorators are known to add no validation and no conversion. */
const UNRELATED =
  /^(?:@nestjs\/(?!class-)|(?:@angular|@mikro-orm|@typegoose|@automapper)\/)|^(?:typeorm|sequelize-typescript|type-graphql|class-sanitizer|class-validator-jsonschema)(?:\/|$)/;

/** One application of a decorator. */
export interface DecoratorUse {
  /**
   * `validator` and `transformer` are the decorators of those two libraries, and `own` is one of the application's that
   * calls either. `unknown` is from another package, whose source is not read.
   */
  readonly library: 'validator' | 'transformer' | 'own' | 'modelith' | 'unrelated' | 'unknown';
  readonly name: string;
  readonly args: readonly TS.Expression[];
  /** The decorator as written: with its `@`, or as an argument of `applyDecorators()`. */
  readonly node: TS.Node;
  /** Whether it registers rules with class-validator. */
  readonly validates: boolean;
  /** Whether it may change the value that is validated. */
  readonly converts: boolean;
  /** The call of `applyDecorators()` that one of the application's own decorators returns. */
  readonly shared?: TS.CallExpression | undefined;
}

/** All of the project's declarations that a node refers to, directly or through others, and the node itself. */
export function reachableFrom(names: Names, start: TS.Node, enters: (node: TS.Node) => boolean): TS.Node[] {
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

/** Whether code calls a decorator of a package, itself or through the project's functions. */
function callsDecoratorOf(names: Names, code: TS.Node, from: RegExp): boolean {
  const isFunction = (node: TS.Node): boolean => !ts.isClassLike(node);
  const isDecorator = (reference: TS.Node): boolean => {
    const named = ts.isPropertyAccessExpression(reference.parent) ? reference.parent : reference;
    // Both libraries capitalize their decorators, as `IsEmail`, and not their plain functions, as `isEmail`.
    return (
      !ts.isTypeReferenceNode(named.parent) && /^(?:[A-Z]|registerDecorator$)/.test(names.exportName(named, from) ?? '')
    );
  };
  return reachableFrom(names, code, isFunction).some(
    (node) => isFunction(node) && referencesIn(node).some(isDecorator),
  );
}

const isApplyDecorators = (names: Names, node: TS.Node | undefined): node is TS.CallExpression =>
  node !== undefined && ts.isCallExpression(node) && names.exportName(node.expression, NEST) === 'applyDecorators';

/** Reads a decorator, or an expression that produces one. */
export function readDecorator(names: Names, node: TS.Decorator | TS.Expression): DecoratorUse {
  const call = unwrap(ts.isDecorator(node) ? node.expression : node);
  const callee = ts.isCallExpression(call) ? call.expression : call;
  const use = { node, name: callee.getText(), args: ts.isCallExpression(call) ? call.arguments : [] };
  const target = names.resolve(callee);
  if (isExternal(target) && !isApplyDecorators(names, call)) {
    const packages = {
      validator: VALIDATOR,
      transformer: TRANSFORMER,
      modelith: /^modelith(?:\/|$)/,
      unrelated: UNRELATED,
    };
    const library = (Object.keys(packages) as (keyof typeof packages)[]).find((key) => packages[key].test(target.from));
    // Nest's fork of class-validator counts, so that its classes are reported instead of overlooked.
    const validates = library === 'validator' || target.from === '@nestjs/class-validator';
    const converts = library === undefined || (library === 'transformer' && /^(?:Type|Transform)$/.test(target.name));
    return { ...use, name: target.name, library: library ?? 'unknown', validates, converts };
  }
  const code = isNode(target) ? target : call;
  const validates = callsDecoratorOf(names, code, VALIDATOR) || callsDecoratorOf(names, code, COMPAT);
  const converts = callsDecoratorOf(names, code, TRANSFORMER);
  const definition = names.definitionOf(callee);
  const result = resultOf(definition) ?? definition;
  const shared = isApplyDecorators(names, result) ? result : undefined;
  const library =
    validates || converts ? 'own' : callsDecoratorOf(names, code, /^modelith$/) ? 'modelith' : 'unrelated';
  return { ...use, library, validates, converts, shared };
}

/** The decorators of a class or a member, from top to bottom. */
export const readDecorators = (names: Names, node: TS.Node): DecoratorUse[] =>
  decoratorsOf(node).map((decorator) => readDecorator(names, decorator));
