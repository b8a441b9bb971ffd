// Computes constant expressions, which the compiler allows as the values of enums and as the names of properties.
import type { Node, TSEnumDeclaration } from 'oxc-parser';
import { dottedName, findProperty, keyName, withoutAssertions } from '../base/syntax';
import type { Entity, Names } from './names';
import type { Declaration, Scope } from './scope';

type Constant = string | number;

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

export class Constants {
  /** The expressions that are being computed, which stops a constant that is defined as itself. */
  readonly #pending = new Set<Node>();
  readonly #enums = new Map<Entity, Map<string, Constant>>();

  constructor(private readonly names: Names) {}

  /** `members` are the earlier members of the enum in which the expression stands. */
  evaluate(node: Node, scope: Scope, members?: ReadonlyMap<string, Constant>): Constant {
    const isCircular = this.#pending.has(node);
    this.#pending.add(node);
    const value = isCircular ? undefined : this.#compute(withoutAssertions(node), scope, members);
    this.#pending.delete(node);
    if (typeof value === 'string' || typeof value === 'number') return value;
    throw scope.unreadable(node, `the value of ${scope.textOf(node).split('\n')[0]} is computed at run time`);
  }

  /** The values of an enum by name. An enum may be declared in several parts. */
  membersOf(declarations: readonly Declaration<TSEnumDeclaration>[]): ReadonlyMap<string, Constant> {
    const known = this.#enums.get(declarations[0]!);
    if (known !== undefined) return known;
    const members = new Map<string, Constant>();
    this.#enums.set(declarations[0]!, members);
    for (const { node, scope } of declarations) {
      let value: Constant = -1;
      for (const { id, initializer } of node.body.members) {
        value = initializer === null ? Number(value) + 1 : this.evaluate(initializer, scope, members);
        members.set(keyName(id) ?? String(this.evaluate(id, scope)), value);
      }
    }
    return members;
  }

  #compute(node: Node, scope: Scope, members: ReadonlyMap<string, Constant> | undefined): unknown {
    const evaluate = (part: Node): Constant => this.evaluate(part, scope, members);
    const name = dottedName(node);
    if (name !== undefined) return members?.get(name.join('.')) ?? this.#valueOfName(name, scope);
    switch (node.type) {
      case 'Literal':
        return node.value;
      case 'TemplateLiteral':
        return String.raw({ raw: node.quasis.map(({ value }) => value.cooked!) }, ...node.expressions.map(evaluate));
      case 'UnaryExpression': {
        const operand = Number(evaluate(node.argument));
        return node.operator === '-' ? -operand : node.operator === '~' ? ~operand : node.operator === '+' && operand;
      }
      case 'BinaryExpression':
        // The compiler allows strings only for `+`, which then joins them.
        return OPERATORS[node.operator]?.(evaluate(node.left) as number, evaluate(node.right) as number);
      default:
        return undefined;
    }
  }

  #valueOfName(name: readonly string[], scope: Scope): Constant | undefined {
    const { entities, members } = this.names.resolve(scope, name, 'value');
    const [entity] = entities;
    if (entities.some(isEnum)) return this.membersOf(entities.filter(isEnum)).get(members.join('.'));
    if (entity.kind !== 'declaration' || entity.node.type !== 'VariableDeclarator') return undefined;
    let value: Node | null | undefined = entity.node.init;
    for (const member of members) {
      const owner: Node | null | undefined = value && withoutAssertions(value);
      value = owner?.type === 'ObjectExpression' ? findProperty(owner, member)?.value : undefined;
    }
    return value ? this.evaluate(value, entity.scope) : undefined;
  }
}
