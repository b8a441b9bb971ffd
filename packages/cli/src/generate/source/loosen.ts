// A schema that is not fully checked accepts more values than it should. Under `not`, `if` or `oneOf`, that would make
// the schema around it reject valid values, so such keywords are weakened or removed as well.
import { type Keywords, type Problem, problemAt, type SchemaNode } from './schema-node';
import type { SchemaSet } from './schema-set';
import { nodesReaching, sameValueSchemas, subschemasOf } from './subschemas';

/** Keywords that apply to whatever another keyword leaves over, by that other keyword. */
const LEFTOVERS = new Map<string, keyof Keywords>([
  ['properties', 'additionalProperties'],
  ['patternProperties', 'additionalProperties'],
  ['prefixItems', 'items'],
  ['items', 'items'],
  ['minContains', 'contains'],
]);

export const isClosedObject = ({ keywords }: SchemaNode): boolean =>
  [keywords.additionalProperties, keywords.unevaluatedProperties].some((rest) => rest?.keywords.type?.length === 0);

/**
 * Changes the schemas so that they accept every valid value, although those in `inexact` accept too much. Returns the
 * keywords that no longer have their full effect.
 */
export function loosenAround(schemas: SchemaSet, inexact: Iterable<SchemaNode>, reason: string): Problem[] {
  const causes = new Set(inexact);
  const affected = nodesReaching(causes, schemas.nodes, subschemasOf);
  const isAffected = (node: SchemaNode | undefined): boolean => node !== undefined && affected.has(node);
  const problems: Problem[] = [];
  for (const node of affected) {
    const { keywords, unsupported } = node;
    const remove = (name: keyof Keywords): void => {
      if (keywords[name] === undefined) return;
      delete keywords[name];
      node.isLoosened = true;
      problems.push(problemAt(node, name, reason));
    };
    // What a subschema evaluates is uncertain if it lacks a keyword, or if it applies under an uncertain condition.
    const isUncertain = (other: SchemaNode): boolean =>
      other.unsupported.length > 0 ||
      other.isLoosened === true ||
      [other.keywords.if, other.keywords.contains].some(isAffected);
    if ((keywords.unevaluatedProperties ?? keywords.unevaluatedItems) && sameValueSchemas(node).some(isUncertain)) {
      remove('unevaluatedProperties');
      remove('unevaluatedItems');
    }
    for (const { keyword } of unsupported) if (LEFTOVERS.has(keyword)) remove(LEFTOVERS.get(keyword)!);
    if (isAffected(keywords.not)) remove('not');
    if (isAffected(keywords.if)) remove('if');
    if (isAffected(keywords.contains)) remove('maxContains');
    const { oneOf, anyOf, allOf = [] } = keywords;
    if (oneOf?.some(isAffected)) {
      if (anyOf !== undefined) keywords.allOf = [...allOf, schemas.derive(node, { anyOf })];
      keywords.anyOf = oneOf;
      delete keywords.oneOf;
    }
  }
  return problems;
}
