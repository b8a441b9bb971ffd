// Infers the types of simple expressions, for properties without an annotation and for `typeof`.
import type { Node, ObjectExpression, TSType } from 'oxc-parser';
import { once } from '../base/caching';
import { dottedName } from '../base/syntax';
import { propertyName } from '../classes/properties';
import type { Names, Resolved } from '../source/names';
import type { Scope } from '../source/scope';
import { readEnum } from './enums';
import { asObject, indexedAccess, object } from './operators';
import {
  builder,
  checkDepth,
  literal,
  type LiteralValue,
  NULL,
  primitive,
  type Property,
  resolved,
  type Shape,
  UNDEFINED,
  union,
} from './shape';

/**
 * How much of a literal's value its type keeps: nothing in a mutable property, a primitive in a constant or a readonly
 * property, and everything under `as const`.
 */
export type Precision = 'widened' | 'literal' | 'const';

/** What inference needs from the reader of annotations. */
export interface AnnotationReader {
  read(node: TSType, scope: Scope): Shape;
  /** Reads the type of the instances of a class that an expression names. */
  readInstance(callee: Node, typeArguments: readonly TSType[], scope: Scope): Shape;
}

const isConstAssertion = (type: TSType): boolean =>
  type.type === 'TSTypeReference' && dottedName(type.typeName)?.join() === 'const';

const ofLiteral = (value: LiteralValue, precision: Precision): Shape =>
  precision === 'widened' ? primitive(typeof value) : literal(value);

export class ValueTypes {
  #depth = 0;

  constructor(
    private readonly names: Names,
    private readonly annotations: AnnotationReader,
  ) {}

  ofExpression(node: Node, scope: Scope, precision: Precision): Shape {
    const name = dottedName(node);
    if (name !== undefined) return this.ofName(this.names.resolve(scope, name, 'value'), node, scope, precision);
    switch (node.type) {
      case 'Literal':
        if ('regex' in node) break;
        return node.value === null ? NULL : ofLiteral(node.value, precision);
      case 'TemplateLiteral':
        if (node.expressions.length > 0) return primitive('string');
        return ofLiteral(node.quasis[0]!.value.cooked!, precision);
      case 'UnaryExpression': {
        const value = node.operator === '-' && node.argument.type === 'Literal' ? node.argument.value : undefined;
        if (typeof value === 'number' || typeof value === 'bigint') return ofLiteral(-value, precision);
        break;
      }
      case 'BinaryExpression': {
        const sides = [node.left, node.right].map((side) => resolved(this.ofExpression(side, scope, 'widened')));
        const isNumeric = sides.every((side) => side.kind === 'builder' && side.primitive === 'number');
        if (isNumeric && ['+', '-', '*', '/', '**'].includes(node.operator)) return primitive('number');
        break;
      }
      case 'TSAsExpression':
      case 'TSTypeAssertion':
        if (isConstAssertion(node.typeAnnotation)) return this.ofExpression(node.expression, scope, 'const');
        return this.annotations.read(node.typeAnnotation, scope);
      case 'TSSatisfiesExpression':
        // The target type can keep literals from widening, so only `as const` leaves no doubt.
        if (precision !== 'const' && node.expression.type !== 'TSAsExpression') break;
        return this.ofExpression(node.expression, scope, precision);
      case 'NewExpression':
        if (node.typeArguments === null && node.arguments[0] && this.names.libraryName(scope, node.callee) === 'Secret')
          return builder('secret', this.ofExpression(node.arguments[0], scope, 'widened'));
        return this.annotations.readInstance(node.callee, node.typeArguments?.params ?? [], scope);
      case 'ArrayExpression':
        if (precision !== 'const' && node.elements.length === 0) break;
        return this.#ofArray(node.elements, scope, precision === 'const' ? 'const' : 'widened');
      case 'ObjectExpression':
        return this.#ofObject(node, scope, precision === 'const' ? 'const' : 'widened');
    }
    throw scope.unreadable(node, 'the type of this expression is known only to the compiler');
  }

  /** The type of the value that a name refers to. */
  ofName({ entities, members }: Resolved, node: Node, scope: Scope, precision: Precision): Shape {
    const [entity] = entities;
    let shape: Shape;
    const whole = readEnum(this.names, entities);
    if (whole !== undefined) {
      if (members.length === 1 && precision === 'widened') return whole;
      shape = object(whole.members.map((value) => [value.member!.name, { isOptional: false, type: () => value }]));
    } else if (entity.kind === 'declaration' && entity.node.type === 'VariableDeclarator') {
      const { id, init } = entity.node;
      const inner = members.length > 0 || precision === 'const' ? 'literal' : precision;
      checkDepth(++this.#depth);
      try {
        shape = id.typeAnnotation
          ? this.annotations.read(id.typeAnnotation.typeAnnotation, entity.scope)
          : this.ofExpression(
              init ?? entity.node,
              entity.scope,
              entity.scope.isConstant(entity.node) ? inner : 'widened',
            );
      } finally {
        this.#depth--;
      }
    } else if (entity.kind === 'global' && entity.name === 'undefined') {
      shape = UNDEFINED;
    } else {
      throw scope.unreadable(node, `the type of ${scope.textOf(node)} is known only to the compiler`);
    }
    return members.reduce((owner, member) => indexedAccess(owner, literal(member)), shape);
  }

  #ofArray(elements: readonly (Node | null)[], scope: Scope, precision: Precision): Shape {
    const items = elements.flatMap((element) => {
      if (element?.type !== 'SpreadElement') return element ? this.ofExpression(element, scope, precision) : UNDEFINED;
      const spread = resolved(this.ofExpression(element.argument, scope, precision));
      if (spread.kind === 'tuple' && spread.rest === undefined) return spread.items;
      throw scope.unreadable(element, 'a spread is read only for a tuple');
    });
    return precision === 'const' ? { kind: 'tuple', items } : builder('array', union(items));
  }

  #ofObject({ properties }: ObjectExpression, scope: Scope, precision: Precision): Shape {
    return object(
      properties.flatMap((property): [string, Property][] => {
        if (property.type === 'SpreadElement')
          return [...asObject(this.ofExpression(property.argument, scope, precision), 'a spread').properties];
        const name = propertyName(this.names, scope, property);
        if (typeof name !== 'string') throw scope.unreadable(property, 'the name of a property is computed');
        return [[name, { isOptional: false, type: once(() => this.ofExpression(property.value, scope, precision)) }]];
      }),
    );
  }
}
