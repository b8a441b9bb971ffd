import { limitError, LIMITS } from '../source/limits';
import { locationOf, type SchemaNode } from '../source/schema-node';

/** A schema whose `properties` or `items` count as evaluated, provided that its conditions hold for the value. */
export interface Evaluator {
  readonly node: SchemaNode;
  /** Schemas that the value must match. */
  readonly when: readonly SchemaNode[];
  /** Schemas that the value must not match. */
  readonly unless: readonly SchemaNode[];
  /** Keys that the value must have. */
  readonly withKeys: readonly string[];
}

export const isUnconditional = ({ when, unless, withKeys }: Evaluator): boolean =>
  when.length + unless.length + withKeys.length === 0;

/** Lists the schemas that `unevaluatedProperties` and `unevaluatedItems` in `owner` take into account. */
export function evaluatorsOf(owner: SchemaNode): Evaluator[] {
  const found: Evaluator[] = [];
  function visit(
    node: SchemaNode,
    conditions: Omit<Evaluator, 'node'>,
    seen: Set<SchemaNode>,
    skipsChoices = false,
  ): void {
    if (seen.has(node)) return;
    seen.add(node);
    if (found.length > LIMITS.declarations)
      throw limitError(locationOf(owner), 'too many combinations of subschemas apply', LIMITS.declarations);
    found.push({ ...conditions, node });
    const { when, unless, withKeys } = conditions;
    const {
      allOf = [],
      anyOf = [],
      oneOf = [],
      if: condition,
      then,
      else: otherwise,
      dependentSchemas = [],
    } = node.keywords;
    const visitIf = (child: SchemaNode | undefined, more: Partial<Evaluator>): void =>
      child && visit(child, { ...conditions, ...more }, new Set(seen));
    for (const { target, isToParentUnion } of node.references) visit(target, conditions, seen, isToParentUnion);
    for (const part of allOf) visit(part, conditions, seen);
    for (const member of skipsChoices ? [] : [...anyOf, ...oneOf]) visitIf(member, { when: [...when, member] });
    for (const [key, child] of dependentSchemas) visitIf(child, { withKeys: [...withKeys, key] });
    if (condition === undefined) return;
    for (const child of [condition, then]) visitIf(child, { when: [...when, condition] });
    visitIf(otherwise, { unless: [...unless, condition] });
  }
  visit(owner, { when: [], unless: [], withKeys: [] }, new Set());
  return found;
}
