import type { SchemaNode } from '../source/schema-node';
import { type Conjunction, highest, lowest, valuesOf } from './conjunction';
import { childUsage, type Context, type Usage } from './context';
import { type Evaluator, evaluatorsOf, isUnconditional } from './evaluated';
import { json, keywordSet, SubschemaConverter } from './keywords';
import { type KeywordSet, NEVER, type TypeNode, withKeywords } from './type-node';

/** A schema for every item from a position onwards. */
interface RestRule {
  readonly from: number;
  readonly schema: SchemaNode;
}

const evaluatesAllItems = ({ node }: Evaluator, owner: SchemaNode): boolean =>
  node.keywords.items !== undefined || (node !== owner && node.keywords.unevaluatedItems !== undefined);

/** Turns `unevaluatedItems` into a rule for the remaining positions if they never vary, and else into a keyword. */
function convertUnevaluated(
  owner: SchemaNode,
  subschemas: SubschemaConverter,
): { rule?: RestRule; keywords?: KeywordSet } {
  const schema = owner.keywords.unevaluatedItems;
  if (schema === undefined) return {};
  const evaluators = evaluatorsOf(owner).filter((evaluator) => {
    const { prefixItems, contains } = evaluator.node.keywords;
    return (
      evaluator.withKeys.length === 0 &&
      ((prefixItems ?? contains) !== undefined || evaluatesAllItems(evaluator, owner))
    );
  });
  if (evaluators.some((evaluator) => isUnconditional(evaluator) && evaluatesAllItems(evaluator, owner))) return {};
  if (evaluators.every((evaluator) => isUnconditional(evaluator) && evaluator.node.keywords.contains === undefined))
    return { rule: { from: Math.max(0, ...evaluators.map(({ node }) => node.keywords.prefixItems!.length)), schema } };
  const list = evaluators.map((evaluator) => {
    const { prefixItems, contains } = evaluator.node.keywords;
    const evaluated = evaluatesAllItems(evaluator, owner)
      ? { all: json(true) }
      : { first: json(prefixItems?.length), contains: contains && { type: subschemas.child(contains) } };
    return { entries: keywordSet({ ...subschemas.conditions(evaluator), ...evaluated }) };
  });
  return { keywords: keywordSet({ unevaluatedItems: subschemas.childOrFalse(schema), evaluatedItems: { list } }) };
}

function containsKeywords({ keywords }: SchemaNode, subschemas: SubschemaConverter): KeywordSet {
  const { contains, minContains, maxContains } = keywords;
  if (contains === undefined) return [];
  return keywordSet({
    contains: { type: subschemas.child(contains) },
    minContains: json(minContains),
    maxContains: json(maxContains),
  });
}

/** `t.array` compares validated items, which equals comparing the JSON only if validation keeps them as they are. */
const keepsItsInput = (type: TypeNode): boolean =>
  type.kind === 'literal' || (type.kind === 'scalar' && type.valueType !== 'Date');

export function convertArray(conjunction: Conjunction, usage: Usage, context: Context): TypeNode {
  const subschemas = new SubschemaConverter(usage, context);
  const unevaluated = conjunction.parts.map((part) => convertUnevaluated(part, subschemas));
  const restRules: RestRule[] = [
    ...conjunction.parts.flatMap(({ keywords: { items, prefixItems } }) =>
      items ? [{ from: prefixItems?.length ?? 0, schema: items }] : [],
    ),
    ...unevaluated.flatMap(({ rule }) => rule ?? []),
  ];
  const prefixes = valuesOf(conjunction, 'prefixItems');
  const schemasAt = (index: number): SchemaNode[] => [
    ...prefixes.flatMap((prefix) => prefix[index] ?? []),
    ...restRules.filter(({ from }) => from <= index).map(({ schema }) => schema),
  ];
  const minLength = highest(valuesOf(conjunction, 'minItems')) ?? 0;
  const maxLength = lowest(valuesOf(conjunction, 'maxItems'));
  const length = Math.min(highest(prefixes.map((prefix) => prefix.length)) ?? 0, maxLength ?? Infinity);
  const rest =
    length === maxLength && length > 0 ? NEVER : context.convert(schemasAt(length), childUsage(usage, 'Item'));
  const isUnique = valuesOf(conjunction, 'uniqueItems').includes(true);
  const isUniqueByBuilder = isUnique && length === 0 && keepsItsInput(rest);

  const type: TypeNode =
    length === 0
      ? {
          kind: 'array',
          items: rest,
          constraints: { minLength: minLength || undefined, maxLength, uniqueItems: isUniqueByBuilder || undefined },
        }
      : {
          kind: 'tuple',
          items: Array.from({ length }, (_, index) =>
            context.convert(schemasAt(index), childUsage(usage, `Item ${index + 1}`)),
          ),
          requiredCount: Math.min(minLength, length),
          rest: rest.kind === 'never' ? undefined : rest,
          constraints: {
            minLength: minLength > length ? minLength : undefined,
            maxLength: rest.kind === 'never' ? undefined : maxLength,
          },
        };
  return withKeywords(type, [
    keywordSet({ uniqueItems: json((isUnique && !isUniqueByBuilder) || undefined) }),
    ...conjunction.parts.map((part) => containsKeywords(part, subschemas)),
    ...unevaluated.map(({ keywords = [] }) => keywords),
  ]);
}
