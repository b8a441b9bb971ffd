// Decides which classes take their fields from annotations. A class that is missed here throws at its first use.
import type { CallExpression, Class, Node, ObjectExpression } from 'oxc-parser';
import { childrenOf, contains, dottedName, findProperty, isFunction, keyName, withoutAssertions } from '../base/syntax';
import { tryReading } from '../base/errors';
import { DERIVING_FACTORIES } from '../source/library';
import type { Entity, Names } from '../source/names';
import { Scope } from '../source/scope';

/** A node, and the scope that it stands in. */
export interface Located<Found extends Node = Node> {
  readonly node: Found;
  readonly scope: Scope;
}

export const isClass = (node: Node): node is Class =>
  node.type === 'ClassDeclaration' || node.type === 'ClassExpression';

/** Follows constants to the expression that gives their value. */
export function followConstants(names: Names, start: Located): Located {
  let { node, scope } = start;
  for (const visited = new Set<Node>(); !visited.has(node);) {
    visited.add(node);
    const entity = names.resolveValue(scope, node);
    if (entity?.kind !== 'declaration' || entity.node.type !== 'VariableDeclarator' || !entity.node.init) break;
    [node, scope] = [entity.node.init, entity.scope];
  }
  return { node: withoutAssertions(node), scope };
}

/** The object literals that configure a class: the argument of `@Model()`, and `static modelConfig`. */
export function optionsOf(names: Names, { node, scope }: Located<Class>): Node[] {
  const decorated = node.decorators.flatMap(({ expression }) =>
    expression.type === 'CallExpression' &&
    expression.arguments.length > 0 &&
    names.libraryName(scope, expression.callee) === 'Model'
      ? expression.arguments
      : [],
  );
  const statics = node.body.body.flatMap((member) =>
    member.type === 'PropertyDefinition' && member.static && keyName(member.key) === 'modelConfig' && member.value
      ? member.value
      : [],
  );
  return [...decorated, ...statics];
}

/** Finds the object literal that sets an option last, through constants and spreads. */
function holderOf(names: Names, options: Located, name: string): Located<ObjectExpression> | undefined {
  const { node, scope } = followConstants(names, options);
  if (node.type !== 'ObjectExpression') return undefined;
  const own = findProperty(node, name);
  for (const property of node.properties.toReversed()) {
    if (property === own) return { node, scope };
    const spread = property.type === 'SpreadElement' && holderOf(names, { node: property.argument, scope }, name);
    if (spread) return spread;
  }
  return undefined;
}

/** Finds the object literal in which a class itself sets an option. */
export const findOption = (names: Names, model: Located<Class>, name: string): Located<ObjectExpression> | undefined =>
  optionsOf(names, model)
    .map((node) => holderOf(names, { node, scope: model.scope }, name))
    .find(Boolean);

function annotationsOption(holder: Located<ObjectExpression> | undefined): boolean | undefined {
  const value = holder && withoutAssertions(findProperty(holder.node, 'annotations')!.value);
  return value?.type === 'Literal' ? value.value === true : undefined;
}

/** The expressions that a function returns. */
function resultsOf({ node, scope }: Located): Located[] {
  if (node.type === 'ArrowFunctionExpression' && node.expression)
    return [{ node: node.body, scope: scope.enter(node) }];
  const search = (parent: Node, outer: Scope): Located[] =>
    childrenOf(parent).flatMap((child) => {
      if (child.type === 'ReturnStatement') return child.argument ? { node: child.argument, scope: outer } : [];
      return isFunction(child) ? [] : search(child, child.type === 'BlockStatement' ? outer.enter(child) : outer);
    });
  return search(node, scope.enter(node));
}

/** Answers whether expressions give a class that uses annotations. */
class Detector {
  /** The nodes that are being examined, which stops a function that calls itself. */
  readonly #pending = new Set<Node>();
  /** For the parameters of the class factories that are being examined, whether their arguments use annotations. */
  readonly #arguments = new Map<Node, boolean>();

  constructor(private readonly names: Names) {}

  test({ node, scope }: Located): boolean {
    if (this.#pending.has(node)) return false;
    this.#pending.add(node);
    const result = this.#testExpression(withoutAssertions(node), scope);
    this.#pending.delete(node);
    return result;
  }

  #testExpression(node: Node, scope: Scope): boolean {
    if (node.type === 'CallExpression') return this.#testCall(node, scope);
    if (!isClass(node)) return this.#testEntity(this.names.resolveValue(scope, node));
    return (
      annotationsOption(findOption(this.names, { node, scope }, 'annotations')) ??
      (node.superClass !== null && this.test({ node: node.superClass, scope }))
    );
  }

  #testEntity(entity: Entity | undefined): boolean {
    if (entity?.kind !== 'declaration') return entity?.kind === 'library' && entity.name === 'AutoModel';
    const { node, scope } = entity;
    if (node.type === 'VariableDeclarator') return node.init !== null && this.test({ node: node.init, scope });
    if (node.type !== 'Identifier') return isClass(node) && this.test({ node, scope });
    return this.#arguments.get(node) ?? this.#testParameterType(node.typeAnnotation, scope);
  }

  /** Whether the type of a mixin's parameter names a class with annotations, as `Base extends typeof AutoModel` does. */
  #testParameterType(type: Node | null | undefined, scope: Scope): boolean {
    const namesModel = (node: Node): boolean => {
      if (node.type === 'TSTypeQuery') return this.test({ node: node.exprName, scope });
      const name = node.type === 'TSTypeReference' ? dottedName(node.typeName) : undefined;
      const entity = name && tryReading(() => this.names.resolve(scope, name, 'type'))?.entities[0];
      if (entity?.kind !== 'declaration' || entity.node.type !== 'TSTypeParameter') return this.#testEntity(entity);
      return (
        !contains(entity.node, (inner) => inner === node) && this.#testParameterType(entity.node.constraint, scope)
      );
    };
    return !!type && contains(type, namesModel);
  }

  #testCall({ callee, arguments: given }: CallExpression, scope: Scope): boolean {
    const testArgument = (node: Node | undefined): boolean => node !== undefined && this.test({ node, scope });
    const factory = followConstants(this.names, { node: callee, scope });
    const entity = this.names.resolveValue(factory.scope, factory.node);
    if (entity?.kind === 'library') {
      if (entity.name === 'parametrize') return testArgument(given[0]);
      if (entity.name !== 'createModel') return DERIVING_FACTORIES.includes(entity.name) && given.some(testArgument);
      return given[2]?.type === 'ObjectExpression' && testArgument(findProperty(given[2], 'base')?.value);
    }
    const declared = entity?.kind === 'declaration' ? entity : factory;
    if (!isFunction(declared.node) || !('params' in declared.node)) return false;
    // The arguments are examined first, because they may call this same function.
    const results = given.map(testArgument);
    const { params } = declared.node;
    for (const [index, parameter] of params.entries()) this.#arguments.set(parameter, results[index] === true);
    const result = resultsOf(declared).some((returned) => this.test(returned));
    for (const parameter of params) this.#arguments.delete(parameter);
    return result;
  }
}

export const usesAnnotations = (names: Names, expression: Located): boolean => new Detector(names).test(expression);

/** Lists all classes of a file, in source order. */
export function classesIn(top: Scope): Located<Class>[] {
  const classes: Located<Class>[] = [];
  top.walk((node, scope) => {
    if (isClass(node) && node.declare !== true) classes.push({ node, scope });
    return node.type !== 'TSTypeAnnotation' && node.type !== 'ImportDeclaration';
  });
  return classes;
}

/** Lists the classes of the root file that use annotations. */
export const annotatedClasses = (names: Names): Located<Class>[] =>
  classesIn(Scope.of(names.files.root)).filter((model) => usesAnnotations(names, model));
