import { type Entry, referencedEntries } from '../source/entries';
import { limitError, LIMITS } from '../source/limits';
import { JSON_TYPES, type JsonType, locationOf, type Problem, type SchemaNode } from '../source/schema-node';
import { withBases } from '../source/subschemas';
import { isDiscriminatingParent } from '../source/subtypes';
import { convertArray } from './arrays';
import { becomesUnion, choiceUnion, memberNames } from './choices';
import {
  type Conjunction,
  declaredTypes,
  enumOf,
  flatten,
  includesType,
  jsonTypeOf,
  keyOf,
  NullTest,
  VALUE_TYPES,
  valuesOf,
} from './conjunction';
import type { Context, ConvertOptions, Usage } from './context';
import { generalKeywords } from './keywords';
import { convertFields, convertRecord, hasFields } from './objects';
import { BOOLEAN, convertLiterals, convertNumber, convertString } from './scalars';
import {
  type AliasDeclaration,
  type ClassDeclaration,
  type Declaration,
  type KeywordSet,
  NEVER,
  nullable,
  type TypeNode,
  union,
  UNKNOWN,
  withKeywords,
} from './type-node';

/** A schema with a name: an entry of the document, or the target of a reference. */
interface Definition {
  readonly entry: Entry;
  readonly key: string;
  readonly types: string;
  /** Created when the definition is first needed. */
  alias?: AliasDeclaration;
}

/** Keywords that apply to every type, so that a schema with only these needs no case for each. */
const GENERAL_KEYWORDS = ['not', 'if', 'then', 'else', 'allOf', 'anyOf', 'oneOf', 'nullable', 'type', 'enum'];

/** Converts schemas into declarations. Definitions and classes wait in a queue, so long chains use no stack. */
export class Converter implements Context {
  readonly declarations: Declaration[] = [];
  /** These two are keyed by location, because a schema can be converted more than once. */
  readonly unsupported = new Map<string, Problem>();
  readonly ignored = new Map<string, Problem>();
  /** A schema for each format that is not checked. */
  readonly uncheckedFormats = new Map<string, SchemaNode>();

  readonly #nulls: NullTest;
  readonly #definitions = new Map<SchemaNode, Definition>();
  /** The definition that names the class of each conjunction, by `keyOf`. */
  readonly #owners = new Map<string, Definition>();
  readonly #classes = new Map<string, ClassDeclaration>();
  /** Inline types. One that is still being converted has no `type` yet, and gets an alias if it refers to itself. */
  readonly #inline = new Map<string, { type?: TypeNode; alias?: AliasDeclaration; unsupported: Problem[] }>();
  readonly #queue: (() => void)[] = [];
  /** Receives the unsupported keywords of the field or declaration that is being converted. */
  #unsupportedHere: Problem[] = [];
  #conversions = 0;
  #isInSecondaryEntries = false;

  constructor(readonly options: ConvertOptions) {
    this.#nulls = new NullTest(!options.strict);
  }

  /**
   * Converts the entries and all that they refer to. `nodes` are all the schemas of the documents. Returns the
   * unsupported keywords of the entries that are not secondary.
   */
  run(entries: readonly Entry[], nodes: readonly SchemaNode[]): Problem[] {
    for (const entry of [...entries, ...referencedEntries(nodes)]) this.#define(entry);
    this.#convertAll(entries.filter(({ isSecondary }) => !isSecondary));
    const unsupported = [...this.unsupported.values()];
    this.#isInSecondaryEntries = true;
    this.#convertAll(entries);
    return unsupported;
  }

  #convertAll(entries: readonly Entry[]): void {
    for (const { node } of entries) this.#aliasOf(this.#definitions.get(node)!);
    for (const task of this.#queue) task();
    this.#queue.length = 0;
  }

  convert(schemas: readonly SchemaNode[], usage: Usage): TypeNode {
    return this.#convert(flatten(schemas), usage);
  }

  collect(convert: () => TypeNode): [TypeNode, Problem[]] {
    const outer = this.#unsupportedHere;
    const found: Problem[] = (this.#unsupportedHere = []);
    const type = convert();
    this.#unsupportedHere = outer;
    return [type, [...new Set(found)]];
  }

  noteUnsupported(problem: Problem): void {
    const location = locationOf(problem);
    if (!this.unsupported.has(location)) this.unsupported.set(location, problem);
    this.#unsupportedHere.push(this.unsupported.get(location)!);
  }

  noteIgnored(problem: Problem): void {
    this.ignored.set(locationOf(problem), problem);
  }

  noteUncheckedFormat(name: string, node: SchemaNode): void {
    if (!this.uncheckedFormats.has(name)) this.uncheckedFormats.set(name, node);
  }

  #define(entry: Entry): void {
    if (this.#definitions.has(entry.node)) return;
    const conjunction = flatten([entry.node]);
    const definition = { entry, key: keyOf(conjunction), types: this.#typesOf(conjunction, JSON_TYPES, false).join() };
    this.#definitions.set(entry.node, definition);
    // Where one definition only refers to another, the class belongs to the one that is referred to.
    const owner = this.#owners.get(definition.key);
    if (owner === undefined || flatten([owner.entry.node]).nodes.includes(entry.node))
      this.#owners.set(definition.key, definition);
  }

  #declare<Made extends Declaration>(declaration: Made): Made {
    if (this.declarations.push(declaration) > LIMITS.declarations)
      throw limitError(
        locationOf(declaration.schemas[0] ?? this.declarations[0]!.schemas[0]!),
        'the module would have too many declarations',
        LIMITS.declarations,
      );
    return declaration;
  }

  #aliasOf(definition: Definition): AliasDeclaration {
    if (definition.alias !== undefined) return definition.alias;
    const { node, name, isGivenName, isSecondary = false } = definition.entry;
    const alias = this.#declare<AliasDeclaration>({
      kind: 'alias',
      name,
      isGivenName,
      isSecondary: isSecondary || this.#isInSecondaryEntries,
      schemas: [node],
      type: UNKNOWN,
      unsupported: [],
    });
    this.#queue.push(() => {
      this.#unsupportedHere = alias.unsupported;
      alias.type = this.#convert(flatten([node]), { name, within: JSON_TYPES, isInKeyword: false }, definition);
    });
    return (definition.alias = alias);
  }

  /** The types of value that a conjunction allows, other than `null`. */
  #typesOf(conjunction: Conjunction, within: readonly JsonType[], isInKeyword: boolean): JsonType[] {
    const declared = declaredTypes(conjunction, within);
    if (this.options.strict || isInKeyword || declared.length < VALUE_TYPES.length) return declared;
    // An author who lists properties or items but omits `type` almost always means an object or an array.
    const members = conjunction.choices.flatMap((choice) => choice.members);
    const implies = (
      type: JsonType,
      ...names: ('properties' | 'additionalProperties' | 'items' | 'prefixItems')[]
    ): boolean =>
      names.some((name) => valuesOf(conjunction, name).length > 0) &&
      members.every((member) => declaredTypes(flatten([member]), [type]).length > 0);
    const implied = declared.filter(
      (type) =>
        (type === 'object' && implies(type, 'properties', 'additionalProperties')) ||
        (type === 'array' && implies(type, 'items', 'prefixItems')),
    );
    return implied.length > 0 ? implied : declared;
  }

  #acceptsNull(conjunction: Conjunction, types: readonly JsonType[]): boolean {
    const isTypeImplied =
      types.length < declaredTypes(conjunction, JSON_TYPES).length &&
      conjunction.nodes.every(({ keywords }) => !keywords.type && !keywords.nullable);
    return !isTypeImplied && conjunction.roots.every((root) => this.#nulls.accepts(root));
  }

  /** Finds a definition that means the same as a conjunction, so that the output can refer to it by name. */
  #equivalentDefinition(
    conjunction: Conjunction,
    types: readonly JsonType[],
    allowsNull: boolean,
    except?: Definition,
  ): TypeNode | undefined {
    const key = keyOf(conjunction);
    for (const node of conjunction.nodes.toReversed()) {
      const definition = this.#definitions.get(node);
      if (
        definition === undefined ||
        definition === except ||
        definition.key !== key ||
        definition.types !== types.join()
      )
        continue;
      const includesNull = this.#acceptsNull(flatten([node]), types);
      if (includesNull && !allowsNull) continue;
      const reference: TypeNode = { kind: 'reference', target: this.#aliasOf(definition) };
      return allowsNull && !includesNull ? nullable(reference) : reference;
    }
    return undefined;
  }

  #convert(conjunction: Conjunction, usage: Usage, defining?: Definition): TypeNode {
    if (++this.#conversions > LIMITS.schemas)
      throw limitError(
        locationOf(conjunction.roots[0] ?? this.declarations[0]!.schemas[0]!),
        'the schemas combine into too many types',
        LIMITS.schemas,
      );
    for (const node of conjunction.nodes) {
      for (const problem of node.ignored) this.noteIgnored(problem);
      // A plain reference to a definition is not marked, because the definition is.
      const isMarkedHere =
        !this.#definitions.has(node) || node === defining?.entry.node || conjunction.parts.length > 1;
      for (const problem of node.unsupported) {
        if (isMarkedHere) this.noteUnsupported(problem);
        else this.unsupported.set(locationOf(problem), problem);
      }
    }
    const types = this.#typesOf(conjunction, usage.within, usage.isInKeyword);
    const allowsNull =
      usage.within.includes('null') &&
      this.#acceptsNull(conjunction, this.#typesOf(conjunction, JSON_TYPES, usage.isInKeyword));
    const named = this.#equivalentDefinition(conjunction, types, allowsNull, defining);
    if (named !== undefined) return named;

    const isTyped = conjunction.nodes.some(({ keywords }) => keywords.type !== undefined);
    const key = [keyOf(conjunction), types, allowsNull, isTyped, usage.isInKeyword].join('|');
    const known = this.#inline.get(key);
    if (known?.type !== undefined) {
      this.#unsupportedHere.push(...known.unsupported);
      return known.type;
    }
    if (known !== undefined) {
      known.alias ??= this.#declare({
        kind: 'alias',
        name: usage.name,
        isGivenName: false,
        isSecondary: this.#isInSecondaryEntries,
        schemas: conjunction.roots,
        type: UNKNOWN,
        unsupported: [],
      });
      return { kind: 'reference', target: known.alias };
    }
    const entry: { type?: TypeNode; alias?: AliasDeclaration; unsupported: Problem[] } = { unsupported: [] };
    this.#inline.set(key, entry);
    [entry.type, entry.unsupported] = this.collect(() =>
      this.#build(conjunction, { ...usage, within: types }, allowsNull),
    );
    this.#unsupportedHere.push(...entry.unsupported);
    // The names of an enum's values become members of its constant, so it needs one even where it is written inline.
    if (!usage.isInKeyword && (defining === undefined || entry.type.kind === 'nullable'))
      entry.type = this.#declareNamedEnum(entry.type, defining ? `${usage.name} Value` : usage.name);
    if (entry.alias !== undefined)
      [entry.alias.type, entry.type] = [entry.type, { kind: 'reference', target: entry.alias }];
    return entry.type;
  }

  #declareNamedEnum(type: TypeNode, name: string): TypeNode {
    if (type.kind === 'nullable') {
      const inner = this.#declareNamedEnum(type.inner, name);
      return inner === type.inner ? type : nullable(inner);
    }
    if (type.kind !== 'literal' || type.names === undefined) return type;
    const common = { name, schemas: [], unsupported: [], isGivenName: false, isSecondary: true };
    return { kind: 'reference', target: this.#declare({ kind: 'alias', ...common, type }) };
  }

  #build(conjunction: Conjunction, usage: Usage, allowsNull: boolean): TypeNode {
    const orNull = (type: TypeNode): TypeNode => (allowsNull ? nullable(type) : type);
    const values = enumOf(conjunction)?.filter(
      (value) => value !== null && includesType(usage.within, jsonTypeOf(value)),
    );
    const [choice, ...laterChoices] = conjunction.choices;
    if (usage.within.length === 0 || values?.length === 0) return orNull(NEVER);

    // Only the first choice becomes a union, because combining several would multiply their members.
    if (choice !== undefined && values === undefined && !usage.hasUnionAbove && becomesUnion(conjunction, choice)) {
      const isAlone = conjunction.parts.length + laterChoices.length === 0;
      const rest: Conjunction = {
        ...conjunction,
        roots: [],
        choices: laterChoices,
        nodes: isAlone ? [] : conjunction.nodes,
      };
      const names = memberNames(usage.name, choice.members);
      const members = choice.members.map((member, index) => {
        const within: readonly JsonType[] = isAlone && allowsNull ? [...usage.within, 'null'] : usage.within;
        return this.#convert(flatten([member], rest), {
          ...usage,
          name: names[index]!,
          within,
          hasUnionAbove: laterChoices.length > 0,
        });
      });
      return orNull(choiceUnion(choice, members, this.options.strict));
    }

    const literals = values && convertLiterals(values, conjunction, usage, this);
    if (literals !== undefined) return orNull(withKeywords(literals, generalKeywords(conjunction, usage, this)));
    const enumKeyword: KeywordSet[] = values === undefined ? [] : [[['enum', { json: values }]]];
    const isUntyped =
      values === undefined &&
      usage.within.length === VALUE_TYPES.length &&
      conjunction.parts.every(({ keywords }) => Object.keys(keywords).every((name) => GENERAL_KEYWORDS.includes(name)));
    const hasGeneralKeywords = conjunction.parts.length + conjunction.choices.length > 0;
    if (isUntyped && allowsNull && !hasGeneralKeywords) return UNKNOWN;
    if (
      isUntyped &&
      hasGeneralKeywords &&
      (allowsNull || !this.#acceptsNull(conjunction, VALUE_TYPES)) &&
      conjunction.nodes.every(({ keywords }) => !keywords.type && !keywords.nullable)
    )
      return withKeywords(UNKNOWN, generalKeywords(conjunction, { ...usage, within: JSON_TYPES }, this));

    const branches = usage.within
      .filter((type) => type !== 'integer' || !usage.within.includes('number'))
      .filter((type) => values?.some((value) => includesType([type], jsonTypeOf(value))) !== false)
      .map((type) => this.#buildBranch(type, conjunction, enumKeyword, usage));
    return orNull(union(branches, false));
  }

  /** Converts what a conjunction says about the values of one type. */
  #buildBranch(type: JsonType, conjunction: Conjunction, enumKeyword: KeywordSet[], outer: Usage): TypeNode {
    const usage: Usage = {
      name: outer.name,
      isInKeyword: outer.isInKeyword,
      within: type === 'number' ? ['integer', 'number'] : [type],
    };
    const general = (): KeywordSet[] => [...enumKeyword, ...generalKeywords(conjunction, usage, this)];
    switch (type) {
      case 'object': {
        if (!hasFields(conjunction, usage)) return withKeywords(convertRecord(conjunction, usage, this), general());
        if (!usage.isInKeyword) return { kind: 'reference', target: this.#classOf(conjunction, usage, general) };
        const { shape, keywords } = convertFields(conjunction, general(), usage, this);
        return withKeywords({ kind: 'object', ...shape }, keywords);
      }
      case 'array':
        return withKeywords(convertArray(conjunction, usage, this), general());
      case 'string':
        return withKeywords(convertString(conjunction, usage, this), general());
      case 'boolean':
        return withKeywords(BOOLEAN, general());
      default:
        return withKeywords(convertNumber(conjunction, type === 'integer', this), general());
    }
  }

  #classOf(conjunction: Conjunction, usage: Usage, general: () => KeywordSet[]): ClassDeclaration {
    const key = keyOf(conjunction);
    const known = this.#classes.get(key);
    if (known !== undefined) return known;
    const owner = this.#owners.get(key);
    const name = owner?.entry.name ?? usage.name;
    const declaration = this.#declare<ClassDeclaration>({
      kind: 'class',
      name,
      isSecondary: this.#isInSecondaryEntries || owner?.entry.isSecondary === true,
      owner: owner && this.#aliasOf(owner),
      schemas: owner ? [owner.entry.node] : conjunction.roots,
      shape: { fields: [], extra: 'ignore', extraValues: undefined },
      keywords: [],
      bases: [],
      unsupported: [],
    });
    this.#classes.set(key, declaration);
    this.#queue.push(() => {
      this.#unsupportedHere = declaration.unsupported;
      Object.assign(declaration, convertFields(conjunction, general(), { ...usage, name }, this));
      declaration.bases = conjunction.nodes.flatMap((node) => {
        const base = this.#definitions.get(node);
        return base === undefined || base.key === key || base.key === '' ? [] : [this.#aliasOf(base)];
      });
      declaration.subtypes = owner && this.#subtypesOf(owner.entry.node);
    });
    return declaration;
  }

  /** What the nearest discriminator of a definition or its bases selects instead of the definition itself. */
  #subtypesOf(node: SchemaNode): ClassDeclaration['subtypes'] {
    const bases = withBases(node);
    const parent = bases.find(isDiscriminatingParent);
    if (parent === undefined) return undefined;
    const { propertyName, mapping } = parent.discriminator!;
    const byTag = [...mapping]
      .filter(([, child]) => !bases.includes(child) && (parent === node || withBases(child).includes(node)))
      .map(
        ([tag, child]) => [tag, { kind: 'reference', target: this.#aliasOf(this.#definitions.get(child)!) }] as const,
      );
    return byTag.length === 0 ? undefined : { key: propertyName, byTag };
  }
}
