import { jsonEquals } from '../source/parse-keywords';
import { JSON_TYPES, type JsonType, type Keywords, type Numeric, type SchemaNode } from '../source/schema-node';

/** An `anyOf` or a `oneOf`. */
export interface Choice {
  readonly owner: SchemaNode;
  readonly keyword: 'anyOf' | 'oneOf';
  readonly members: readonly SchemaNode[];
}

/** All the schemas that apply to one value, with `$ref` and `allOf` flattened. */
export interface Conjunction {
  readonly roots: readonly SchemaNode[];
  /** Every schema that was reached, with bases before the schemas that extend them. */
  readonly nodes: readonly SchemaNode[];
  /** The nodes that state more than the type. Conjunctions with the same parts and choices share one class. */
  readonly parts: readonly SchemaNode[];
  readonly choices: readonly Choice[];
  /** The nodes from each call of `flatten`: first those around a union, then those of its member, and so on. */
  readonly layers: readonly (readonly SchemaNode[])[];
}

const STRUCTURAL: readonly string[] = ['type', 'nullable', 'allOf', 'anyOf', 'oneOf'] satisfies (keyof Keywords)[];

const choicesOf = (owner: SchemaNode): Choice[] =>
  (['oneOf', 'anyOf'] as const).flatMap((keyword) => {
    const members = owner.keywords[keyword];
    return members === undefined ? [] : [{ owner, keyword, members }];
  });

const EMPTY: Conjunction = { roots: [], nodes: [], parts: [], choices: [], layers: [] };

/** Flattens schemas into a conjunction, or adds them to an existing one. */
export function flatten(roots: readonly SchemaNode[], base = EMPTY): Conjunction {
  const seen = new Set(base.nodes);
  const [nodes, choices] = [[...base.nodes], [...base.choices]];
  function visit(node: SchemaNode, skipsChoices: boolean): void {
    if (seen.has(node)) return;
    seen.add(node);
    for (const { target, isToParentUnion } of node.references) visit(target, isToParentUnion);
    for (const part of node.keywords.allOf ?? []) visit(part, false);
    nodes.push(node);
    if (!skipsChoices) choices.push(...choicesOf(node));
  }
  for (const root of roots) visit(root, false);
  const parts = nodes.filter(
    ({ keywords, isSubtype, isLoosened }) =>
      isSubtype || isLoosened || Object.keys(keywords).some((name) => !STRUCTURAL.includes(name)),
  );
  const layers = [...base.layers, nodes.slice(base.nodes.length)];
  return { roots: [...base.roots, ...roots], nodes, parts, choices, layers };
}

/** Identifies what a conjunction demands of a value, apart from its type. */
export const keyOf = ({ parts, choices }: Conjunction): string =>
  [...parts.map(({ id }) => String(id)), ...choices.map(({ owner, keyword }) => `${owner.id}${keyword}`)].sort().join();

/** The values that the parts of a conjunction give to a keyword. */
export const valuesOf = <Name extends keyof Keywords>(
  { parts }: Conjunction,
  name: Name,
): NonNullable<Keywords[Name]>[] =>
  parts
    .map(({ keywords }) => keywords[name])
    .filter((value): value is NonNullable<Keywords[Name]> => value !== undefined);

export const highest = <Value extends Numeric>(values: readonly Value[]): Value | undefined =>
  values.reduce<Value | undefined>((best, value) => (best === undefined || value > best ? value : best), undefined);

export const lowest = <Value extends Numeric>(values: readonly Value[]): Value | undefined =>
  values.reduce<Value | undefined>((best, value) => (best === undefined || value < best ? value : best), undefined);

/** The values that every `enum` and `const` allows, or `undefined` if there is no such keyword. */
export function enumOf(conjunction: Conjunction): unknown[] | undefined {
  const [first, ...others] = valuesOf(conjunction, 'enum');
  return first?.filter((value) => others.every((list) => list.some((other) => jsonEquals(value, other))));
}

/** Every type but `null`, which is decided separately. A list of types that has `number` also has `integer`. */
export const VALUE_TYPES: readonly JsonType[] = JSON_TYPES.filter((type) => type !== 'null');

export const includesType = (declared: readonly JsonType[], type: JsonType): boolean =>
  declared.includes(type) || (type === 'integer' && declared.includes('number'));

export function jsonTypeOf(value: unknown): JsonType {
  if (value === null) return 'null';
  if (typeof value === 'bigint' || Number.isInteger(value)) return 'integer';
  return Array.isArray(value) ? 'array' : (typeof value as JsonType);
}

/** The types among `within` that all `type` keywords allow, without `null`. */
export const declaredTypes = ({ nodes }: Conjunction, within: readonly JsonType[]): JsonType[] =>
  VALUE_TYPES.filter(
    (type) =>
      within.includes(type) &&
      nodes.every(({ keywords }) => keywords.type === undefined || includesType(keywords.type, type)),
  );

/** Decides which schemas accept `null`. That is exact, because few keywords say anything about `null`. */
export class NullTest {
  readonly #results = new Map<number, boolean>();

  /** In OpenAPI 3.0, `nullable` does not override an `enum`, but most documents are written as if it did. */
  constructor(private readonly nullableOverridesEnum: boolean) {}

  accepts(node: SchemaNode, skipsChoices = false): boolean {
    const key = node.id * 2 + Number(skipsChoices);
    if (!this.#results.has(key)) this.#results.set(key, this.#evaluate(node, skipsChoices));
    return this.#results.get(key)!;
  }

  #evaluate({ keywords, references }: SchemaNode, skipsChoices: boolean): boolean {
    const accepts = (child: SchemaNode | undefined): boolean => child === undefined || this.accepts(child);
    const isListed = keywords.enum?.includes(null) !== false;
    if (keywords.nullable === true) return isListed || this.nullableOverridesEnum;
    const { type, allOf = [], anyOf, oneOf, not } = keywords;
    return (
      isListed &&
      type?.includes('null') !== false &&
      references.every(({ target, isToParentUnion }) => this.accepts(target, isToParentUnion)) &&
      allOf.every(accepts) &&
      (skipsChoices ||
        (anyOf?.some(accepts) !== false && (oneOf === undefined || oneOf.filter(accepts).length === 1))) &&
      (not === undefined || !accepts(not)) &&
      (keywords.if === undefined || accepts(accepts(keywords.if) ? keywords.then : keywords.else))
    );
  }
}
