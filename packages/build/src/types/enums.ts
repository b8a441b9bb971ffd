// Computes the values of an enum. They are written into the validator, so a `const enum` works, and a type-only import
// of an enum stays one.
import type { Node, TSEnumDeclaration } from 'oxc-parser';
import { dottedName, keyName, withoutAssertions } from '../base/syntax';
import type { Entity, Names } from '../source/names';
import type { Declaration, Scope } from '../source/scope';
import { checkDepth, type EnumShape, type LiteralShape } from './shape';

type EnumValue = string | number;

const OPERATORS: Readonly<Record<string, (left: number, right: number) => number>> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '%': (left, right) => left % right,
  '**': (left, right) => left ** right,
  '<<': (left, right) => left << right,
  '>>': (left, right) => left >> right,
  '>>>': (left, right) => left >>> right,
  '|': (left, right) => left | right,
  '&': (left, right) => left & right,
  '^': (left, right) => left ^ right,
};

export const isEnum = (entity: Entity): entity is Declaration<TSEnumDeclaration> =>
  entity.kind === 'declaration' && entity.node.type === 'TSEnumDeclaration';

/** Reads an enum from the declarations of its name, of which there may be several. */
export function readEnum(names: Names, declarations: readonly Declaration<TSEnumDeclaration>[], depth = 0): EnumShape {
  const owner = declarations[0]!;
  const values = new Map<string, EnumValue>();

  function valueOfName(name: readonly string[], scope: Scope): EnumValue | undefined {
    if (name.length === 1 && values.has(name[0]!)) return values.get(name[0]!);
    checkDepth(depth++);
    const { entities, members } = names.resolve(scope, name, 'value');
    const [entity] = entities;
    if (entities.includes(owner)) return values.get(members[0]!);
    if (isEnum(entity)) return enumMember(readEnum(names, entities.filter(isEnum), depth), members)?.value as EnumValue;
    if (entity.kind !== 'declaration' || entity.node.type !== 'VariableDeclarator' || members.length > 0)
      return undefined;
    return entity.node.init ? evaluate(entity.node.init, entity.scope) : undefined;
  }

  function tryEvaluate(node: Node, scope: Scope): unknown {
    const name = dottedName(node);
    if (name !== undefined) return valueOfName(name, scope);
    switch (node.type) {
      case 'Literal':
        return node.value;
      case 'TemplateLiteral': {
        const parts = node.expressions.map((part) => evaluate(part, scope));
        return String.raw({ raw: node.quasis.map(({ value }) => value.cooked!) }, ...parts);
      }
      case 'UnaryExpression': {
        const operand = Number(evaluate(node.argument, scope));
        return node.operator === '-' ? -operand : node.operator === '~' ? ~operand : node.operator === '+' && operand;
      }
      case 'BinaryExpression':
        // The compiler allows strings only for `+`, which then joins them.
        return OPERATORS[node.operator]?.(evaluate(node.left, scope) as number, evaluate(node.right, scope) as number);
      default:
        return undefined;
    }
  }

  function evaluate(node: Node, scope: Scope): EnumValue {
    const value = tryEvaluate(withoutAssertions(node), scope);
    if (typeof value === 'string' || typeof value === 'number') return value;
    throw scope.unreadable(node, `a value of the enum ${owner.name} is computed at run time`);
  }

  for (const { node, scope } of declarations) {
    let value: EnumValue = -1;
    for (const { id, initializer } of node.body.members) {
      value = initializer === null ? Number(value) + 1 : evaluate(initializer, scope);
      values.set(keyName(id) ?? String(evaluate(id, scope)), value);
    }
  }
  const members = Array.from(values, ([name, value]): LiteralShape => ({
    kind: 'literal',
    value,
    member: { owner, name },
  }));
  return { kind: 'enum', declaration: owner, members };
}

/** The member that the rest of a name such as `Color.Red` selects. */
export const enumMember = ({ members }: EnumShape, path: readonly string[]): LiteralShape | undefined =>
  path.length === 1 ? members.find(({ member }) => member!.name === path[0]) : undefined;
