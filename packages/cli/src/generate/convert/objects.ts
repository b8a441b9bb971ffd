import { statedDefault } from '../source/annotations';
import { matchesPattern } from '../source/patterns';
import type { Problem, SchemaNode } from '../source/schema-node';
import { sameValueSchemas } from '../source/subschemas';
import { isDiscriminatingParent } from '../source/subtypes';
import { type Conjunction, highest, lowest, valuesOf } from './conjunction';
import { childUsage, type Context, type Usage } from './context';
import { type Evaluator, evaluatorsOf, isUnconditional } from './evaluated';
import { json, keywordSet, nonEmpty, SubschemaConverter } from './keywords';
import { STRING, stringMatching } from './scalars';
import {
  type Argument,
  type FieldNode,
  type KeywordSet,
  type ObjectShape,
  type TypeNode,
  withKeywords,
} from './type-node';

/** A schema for every key except the listed ones. */
interface OtherKeysRule {
  readonly except: ReadonlySet<string>;
  readonly schema: SchemaNode;
}

/** What one schema says about keys that it does not name: as a rule where types can express it, else as keywords. */
interface OtherKeys {
  readonly rule?: OtherKeysRule;
  readonly keywords?: KeywordSet;
}

const keysOf = (map: ReadonlyMap<string, unknown> | undefined): string[] => [...(map?.keys() ?? [])];

const namesAndPatterns = (
  { keywords }: SchemaNode,
  names = keysOf(keywords.properties),
): Record<string, Argument | undefined> => ({
  names: nonEmpty(names),
  patterns: nonEmpty(keysOf(keywords.patternProperties)),
});

const isFalse = (node: SchemaNode | undefined): boolean => node?.keywords.type?.length === 0;

/**
 * The keys that `additionalProperties` does not apply to. By the specification these are a schema's own properties.
 * But authors who close a schema mean to allow those of its subtypes and its members too, and by default so do we.
 */
function keysAllowedBy(part: SchemaNode, { layers }: Conjunction, isExact: boolean): string[] {
  if (isExact || !isFalse(part.keywords.additionalProperties)) return keysOf(part.keywords.properties);
  // A closed member does not admit the keys of the schema around its union, because that may tell it from the others.
  const inner = layers.slice(layers.findLastIndex((layer) => layer.includes(part))).flat();
  return [...new Set(inner.flatMap(({ keywords }) => keysOf(keywords.properties)))];
}

/** Whether the specification forbids a key, which `keysAllowedBy` may still accept. Such a key gets no default. */
const isClosedTo = (key: string, { parts }: Conjunction): boolean =>
  parts.some(
    ({ keywords: { additionalProperties, properties, patternProperties } }) =>
      isFalse(additionalProperties) &&
      !properties?.has(key) &&
      !keysOf(patternProperties).some((pattern) => matchesPattern(pattern, key)),
  );

function convertAdditional(part: SchemaNode, allowed: string[], subschemas: SubschemaConverter): OtherKeys {
  const { patternProperties, additionalProperties: schema } = part.keywords;
  if (!patternProperties?.size) return { rule: schema && { except: new Set(allowed), schema } };
  const entries = [...patternProperties].map(([pattern, node]) => [pattern, { type: subschemas.child(node) }] as const);
  const restricts = schema !== undefined && subschemas.child(schema).kind !== 'unknown';
  return {
    keywords: keywordSet({
      patternProperties: { entries },
      ...(restricts && {
        unevaluatedProperties: subschemas.childOrFalse(schema),
        evaluatedProperties: { list: [{ entries: keywordSet(namesAndPatterns(part, allowed)) }] },
      }),
    }),
  };
}

function convertUnevaluated(owner: SchemaNode, subschemas: SubschemaConverter): OtherKeys {
  const schema = owner.keywords.unevaluatedProperties;
  if (schema === undefined) return {};
  const evaluatesAll = ({ node }: Evaluator): boolean =>
    node.keywords.additionalProperties !== undefined ||
    (node !== owner && node.keywords.unevaluatedProperties !== undefined);
  const evaluators = evaluatorsOf(owner).filter(
    (evaluator) => evaluatesAll(evaluator) || keywordSet(namesAndPatterns(evaluator.node)).length > 0,
  );
  if (evaluators.some((evaluator) => isUnconditional(evaluator) && evaluatesAll(evaluator))) return {};
  if (evaluators.every((evaluator) => isUnconditional(evaluator) && !evaluator.node.keywords.patternProperties?.size))
    return { rule: { except: new Set(evaluators.flatMap(({ node }) => keysOf(node.keywords.properties))), schema } };
  const list = evaluators.map((evaluator) => ({
    entries: keywordSet({
      ...subschemas.conditions(evaluator),
      ...(evaluatesAll(evaluator) ? { all: json(true) } : namesAndPatterns(evaluator.node)),
    }),
  }));
  return {
    keywords: keywordSet({ unevaluatedProperties: subschemas.childOrFalse(schema), evaluatedProperties: { list } }),
  };
}

function otherKeysOf(
  conjunction: Conjunction,
  isExact: boolean,
  subschemas: SubschemaConverter,
): { rules: OtherKeysRule[]; keywords: KeywordSet[] } {
  const all = conjunction.parts.flatMap((part) => [
    convertAdditional(part, keysAllowedBy(part, conjunction, isExact), subschemas),
    convertUnevaluated(part, subschemas),
  ]);
  return { rules: all.flatMap(({ rule }) => rule ?? []), keywords: all.map(({ keywords = [] }) => keywords) };
}

function dependencyKeywords({ keywords }: SchemaNode, subschemas: SubschemaConverter): KeywordSet {
  const { dependentRequired, dependentSchemas } = keywords;
  return keywordSet({
    dependentRequired: dependentRequired?.size ? { json: Object.fromEntries(dependentRequired) } : undefined,
    dependentSchemas: dependentSchemas?.size
      ? { entries: [...dependentSchemas].map(([key, node]) => [key, { type: subschemas.same(node) }]) }
      : undefined,
  });
}

const keyTypesOf = (conjunction: Conjunction, subschemas: SubschemaConverter): TypeNode[] =>
  valuesOf(conjunction, 'propertyNames')
    .map((node) => subschemas.child(node, ['string']))
    .filter((type) => !isAnyString(type));

/** Whether a type's values are certain to be strings, as the keys of a record must be. */
function isKeyType(type: TypeNode | undefined): boolean {
  if (type?.kind !== 'reference')
    return type?.kind === 'literal' || (type?.kind === 'scalar' && type.valueType === 'string');
  // A definition may not be converted yet, so its schema has to show that it is a plain list of strings.
  return type.target.schemas.every(
    ({ keywords, references }) =>
      references.length === 0 &&
      Object.keys(keywords).every((name) => name === 'type' || name === 'enum') &&
      keywords.enum?.every((value) => typeof value === 'string'),
  );
}

const isAnyString = (type: TypeNode): boolean =>
  type.kind === 'unknown' ||
  (type.kind === 'scalar' &&
    type.builder === 't.string' &&
    Object.values(type.constraints).every((value) => value === undefined));

const propertyNamesKeyword = (type: TypeNode): KeywordSet => [['propertyNames', { type }]];

const sizeOf = (conjunction: Conjunction): [minimum: number | undefined, maximum: number | undefined] => [
  highest(valuesOf(conjunction, 'minProperties')) || undefined,
  lowest(valuesOf(conjunction, 'maxProperties')),
];

/** Whether an object has known fields, as opposed to being a record. */
export function hasFields(conjunction: Conjunction, usage: Usage): boolean {
  if (valuesOf(conjunction, 'properties').length > 0) return true;
  if (usage.isInKeyword && valuesOf(conjunction, 'required').length > 0) return true;
  return conjunction.parts.some(
    ({ keywords }) => isFalse(keywords.additionalProperties) && !keywords.patternProperties?.size,
  );
}

/** The one pattern that all keys must match and the schema of their values, if that is all that a part allows. */
function soleKeyPattern({ keywords }: SchemaNode): [pattern: string, values: SchemaNode] | undefined {
  const [first, ...others] = keywords.patternProperties ?? [];
  return isFalse(keywords.additionalProperties) && others.length === 0 ? first : undefined;
}

export function convertRecord(conjunction: Conjunction, usage: Usage, context: Context): TypeNode {
  const subschemas = new SubschemaConverter(usage, context);
  const patterns = conjunction.parts.map(soleKeyPattern).filter((found) => found !== undefined);
  const others = otherKeysOf(
    { ...conjunction, parts: conjunction.parts.filter((part) => !soleKeyPattern(part)) },
    true,
    subschemas,
  );
  const valueSchemas = [...patterns.map(([, values]) => values), ...others.rules.map(({ schema }) => schema)];
  const keyTypes = [...patterns.map(([pattern]) => stringMatching(pattern)), ...keyTypesOf(conjunction, subschemas)];
  const [minLength, maxLength] = sizeOf(conjunction);
  const keys = isKeyType(keyTypes[0]) ? keyTypes.shift()! : STRING;
  const values = context.convert(valueSchemas, childUsage(usage, 'Value'));
  return withKeywords({ kind: 'record', keys, values, constraints: { minLength, maxLength } }, [
    keywordSet({ required: nonEmpty([...new Set(valuesOf(conjunction, 'required').flat())]) }),
    ...keyTypes.map(propertyNamesKeyword),
    ...conjunction.parts.map((part) => dependencyKeywords(part, subschemas)),
    ...others.keywords,
  ]);
}

/** Runs a conversion, and returns the unsupported keywords that it met. */
export type Collect = (convert: () => TypeNode) => [type: TypeNode, unsupported: Problem[]];

function schemasOfProperty(key: string, { parts }: Conjunction, rules: readonly OtherKeysRule[]): SchemaNode[] {
  const matching = ({ keywords }: SchemaNode): SchemaNode[] =>
    [...(keywords.patternProperties ?? [])].filter(([pattern]) => matchesPattern(pattern, key)).map(([, node]) => node);
  return [
    ...rules.filter(({ except }) => !except.has(key)).map(({ schema }) => schema),
    ...parts.flatMap(matching),
    ...parts.flatMap(({ keywords }) => keywords.properties?.get(key) ?? []),
  ];
}

/** Whether a pattern, a condition or an alternative describes keys that are not fields. Those are not unknown keys. */
function describesOtherKeys({ parts, choices }: Conjunction, fields: ReadonlySet<string>): boolean {
  const conditional = [
    ...choices.flatMap(({ members }) => members),
    ...parts.flatMap(({ keywords }) => [keywords.then, keywords.else, ...(keywords.dependentSchemas?.values() ?? [])]),
  ].filter((node) => node !== undefined);
  return [...parts, ...conditional.flatMap(sameValueSchemas)].some(
    ({ keywords: { properties, required = [], patternProperties } }) =>
      Boolean(patternProperties?.size) || [...keysOf(properties), ...required].some((key) => !fields.has(key)),
  );
}

/** Converts an object with known fields. `general` are its keywords that are not specific to objects. */
export function convertFields(
  conjunction: Conjunction,
  general: readonly KeywordSet[],
  usage: Usage,
  context: Context & { collect: Collect },
): { shape: ObjectShape; keywords: KeywordSet[] } {
  const subschemas = new SubschemaConverter(usage, context);
  const others = otherKeysOf(conjunction, context.options.strict || usage.isInKeyword, subschemas);
  const required = new Set(valuesOf(conjunction, 'required').flat());
  const keys = new Set([...valuesOf(conjunction, 'properties').flatMap(keysOf), ...required]);
  const fields = [...keys].map((key): FieldNode => {
    const schemas = schemasOfProperty(key, conjunction, others.rules);
    const [type, unsupported] = context.collect(() => context.convert(schemas, childUsage(usage, key)));
    const isRequired = required.has(key);
    const isFilled = !isRequired && context.options.defaults !== 'omit' && !isClosedTo(key, conjunction);
    return { key, type, isRequired, schemas, unsupported, default: isFilled ? statedDefault(schemas) : undefined };
  });
  const [minProperties, maxProperties] = sizeOf(conjunction);
  const keywords = [
    keywordSet({ minProperties: json(minProperties), maxProperties: json(maxProperties) }),
    ...keyTypesOf(conjunction, subschemas).map(propertyNamesKeyword),
    ...conjunction.parts.map((part) => dependencyKeywords(part, subschemas)),
    ...others.keywords,
    ...general,
  ].filter((set) => set.length > 0);

  const extraType = context.convert(
    others.rules.map(({ schema }) => schema),
    childUsage(usage, 'Value'),
  );
  const extraValues = extraType.kind === 'never' || extraType.kind === 'unknown' ? undefined : extraType;
  // A keyword that is not checked may describe further keys.
  const isIncomplete = conjunction.nodes.some(({ unsupported, isLoosened }) => isLoosened || unsupported.length > 0);
  const { extra: policy } = context.options;
  const followsPolicy = policy !== undefined && !usage.isInKeyword && extraValues === undefined;
  if (followsPolicy && !isIncomplete && !describesOtherKeys(conjunction, keys))
    return { shape: { fields, extra: policy, extraValues }, keywords };

  // Unknown keys are kept wherever the schema suggests that they carry data: a keyword may describe them, a subtype
  // that a discriminator selects may declare them, or there are no fields at all.
  const isOpenBase = conjunction.nodes.some(isDiscriminatingParent);
  const expectsExtra =
    others.rules.length > 0 ||
    (!usage.isInKeyword && (keywords.length > 0 || isIncomplete || isOpenBase || fields.length === 0));
  const extra = extraType.kind === 'never' ? 'forbid' : expectsExtra ? 'allow' : 'ignore';
  return { shape: { fields, extra, extraValues }, keywords };
}
