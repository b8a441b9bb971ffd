import { type Class, TypeAdapter, UsageError } from 'modelith';
import { type CoreSchema, type SchemaOf, type SchemaStructure, structureOf, unwrapSchema } from 'modelith/core';
import { kindOf } from '#shared';
import { type ObjectSchema, SettingField } from './setting-field';

const TEMPORAL_DATES = new Set(['date', 'naiveDatetime', 'awareDatetime']);

/** The number of decimal digits that a double always represents exactly. */
const EXACT_DIGITS = 15;

type Form = SchemaStructure['form'];
type StructureOf<Wanted extends Form> = Extract<SchemaStructure, { form: Wanted }>;

function ignoresUnknownKeys(schema: ObjectSchema): boolean {
  return ((schema.type === 'object' ? schema.extra : undefined) ?? schema.config?.extra ?? 'ignore') === 'ignore';
}

/**
 * Answers questions about the input that a type accepts, so that sources can parse text to suit it. Wrappers such as
 * `nullable` and validators are looked through, and a union accepts whatever any of its members does.
 */
export class TypeInfo {
  // These answers are needed for every variable and value, so the constructor computes them once.
  /** The values of its literals and enums. */
  readonly literalValues: readonly unknown[];
  /** Its schemas that have fields. A union can have several. */
  readonly objectSchemas: readonly ObjectSchema[];
  readonly acceptsString: boolean;
  /** Whether it accepts a scalar other than a string or null. `any` and custom types are assumed to. */
  readonly acceptsOtherScalars: boolean;
  readonly acceptsNull: boolean;
  readonly acceptsList: boolean;
  /** Whether it accepts keyed data: it has fields, or is a mapping such as a record. */
  readonly acceptsObject: boolean;
  /** Whether a key that is not a field has any effect: it is kept as an entry or an extra, or it is an error. */
  readonly usesUnknownKeys: boolean;

  /** The given schemas, and everything under their wrappers and in their unions. */
  readonly #schemas: readonly CoreSchema[];
  readonly #structures: readonly SchemaStructure[];
  readonly #kinds: ReadonlySet<CoreSchema['type']>;
  #restItemType: TypeInfo | undefined;
  #keyType: TypeInfo | undefined;
  #fields: readonly SettingField[] | undefined;
  #fieldsByKey: ReadonlyMap<string | number, SettingField> | undefined;
  #extraValueType: TypeInfo | undefined;

  /** Describes the union of the given schemas. With none, the type is unknown and is treated as `any`. */
  constructor(schemas: readonly (CoreSchema | undefined)[]) {
    const unwrapped = new Set(schemas.flatMap((schema) => (schema === undefined ? [] : unwrapSchema(schema))));
    this.#schemas = unwrapped.size === 0 ? [{ type: 'any' }] : [...unwrapped];
    this.#structures = this.#schemas.map(structureOf);
    this.#kinds = new Set(this.#schemas.map(({ type }) => type));

    const literals = this.schemasOf('literal', 'enum').flatMap((schema): readonly unknown[] => schema.values);
    const scalars = this.#schemas.map((schema) => kindOf(schema).scalarInput);
    const isMapping = this.#structuresOf('mapping').length > 0;
    this.literalValues = literals;
    this.objectSchemas = this.#schemas.filter(
      (schema): schema is ObjectSchema => structureOf(schema).form === 'fields',
    );
    this.acceptsString = scalars.includes('string') || literals.some((value) => typeof value === 'string');
    this.acceptsOtherScalars =
      scalars.includes('other') || literals.some((value) => typeof value !== 'string' && value !== null);
    this.acceptsNull = this.has('null', 'nullable') || literals.includes(null);
    this.acceptsList = this.#structuresOf('list').length > 0;
    this.acceptsObject = isMapping || this.objectSchemas.length > 0;
    this.usesUnknownKeys = isMapping || this.has('any') || !this.objectSchemas.every(ignoresUnknownKeys);
  }

  /** The schemas of the given kinds that this type consists of. */
  schemasOf<Kind extends CoreSchema['type']>(...kinds: readonly Kind[]): SchemaOf<Kind>[] {
    return this.#schemas.filter((schema): schema is SchemaOf<Kind> => kinds.includes(schema.type as Kind));
  }

  /** Whether the type includes a schema of one of the given kinds. */
  has(...kinds: readonly CoreSchema['type'][]): boolean {
    return kinds.some((kind) => this.#kinds.has(kind));
  }

  /** Whether strings are the only scalars that it accepts, apart from null. */
  get acceptsOnlyStrings(): boolean {
    return this.acceptsString && !this.acceptsOtherScalars;
  }

  /** Whether it includes `t.datetime()`, or a date type of `modelith/temporal`. */
  get acceptsDate(): boolean {
    return this.has('datetime') || this.schemasOf('function-plain').some(({ name = '' }) => TEMPORAL_DATES.has(name));
  }

  /**
   * Whether a number from a file should be passed as its source text. That is always so for `decimal()`, which keeps
   * trailing zeros, and for other custom types that read number text if a double would round the number.
   */
  needsNumberAsText(text: string): boolean {
    const wouldRound = text.replace(/e.*|\D/gi, '').length > EXACT_DIGITS;
    return this.schemasOf('function-plain').some(
      ({ name, readsNumberText }) => readsNumberText && (wouldRound || name === 'decimal'),
    );
  }

  /** The fields of all its object schemas. Fields of different union members that share a key are listed once. */
  get fields(): readonly SettingField[] {
    return (this.#fields ??= [...this.#indexFields().values()]);
  }

  fieldAt(key: string | number): SettingField | undefined {
    return this.#indexFields().get(key);
  }

  /** The field that holds the tag, if the type is a discriminated union. */
  get discriminatorField(): SettingField | undefined {
    if (!this.#kinds.has('tagged-union')) return undefined;
    const name = this.schemasOf('tagged-union')[0]!.discriminator;
    return this.fields.find((field) => field.name === name);
  }

  get discriminatorKey(): string | undefined {
    return this.discriminatorField?.key;
  }

  /** The member of a discriminated union that a tag selects, if exactly one member has that tag. */
  memberWithTag(tag: string): TypeInfo | undefined {
    const { discriminatorKey } = this;
    if (discriminatorKey === undefined) return undefined;
    const members = this.schemasOf('tagged-union')[0]!
      .choices.map((choice) => new TypeInfo([choice]))
      .filter((member) => member.typeAt(discriminatorKey).literalValues.map(String).includes(tag));
    return members.length === 1 ? members[0] : undefined;
  }

  /** The type of a list's item. The index matters for tuples. */
  itemType(index: number): TypeInfo {
    const lists = this.#structuresOf('list');
    if (lists.some(({ items }) => index < items.length))
      return new TypeInfo(lists.map(({ items, rest }) => items[index] ?? rest));
    return (this.#restItemType ??= new TypeInfo(lists.map(({ rest }) => rest)));
  }

  /** What divides the items of a list in text, if the type declares it. */
  get separator(): string | undefined {
    return this.schemasOf('array').find(({ separator }) => separator !== undefined)?.separator;
  }

  /** The type of a mapping's keys. */
  get keyType(): TypeInfo {
    return (this.#keyType ??= new TypeInfo(this.#structuresOf('mapping').map(({ keys }) => keys)));
  }

  /** The type of the value under a key that is not a field: a mapping's value, or an extra of a model. */
  get extraValueType(): TypeInfo {
    return (this.#extraValueType ??= new TypeInfo([
      ...this.#structuresOf('mapping').map(({ values }) => values),
      ...this.#structuresOf('fields').map(({ extraValues }) => extraValues),
    ]));
  }

  /** The type of the value under an object's key or at a list's index. */
  typeAt(key: string | number): TypeInfo {
    return typeof key === 'number' ? this.itemType(key) : (this.fieldAt(key)?.type ?? this.extraValueType);
  }

  /** Whether this type, or one nested in it at any depth, passes the test. `seen` ends the search in recursive types. */
  someNested(test: (type: TypeInfo) => boolean, seen = new Set<CoreSchema>()): boolean {
    if (this.#schemas.every((schema) => seen.has(schema))) return false;
    for (const schema of this.#schemas) seen.add(schema);
    const longestTuple = Math.max(0, ...this.#structuresOf('list').map(({ items }) => items.length));
    const nested = [
      ...this.fields.map((field) => field.type),
      ...(this.acceptsList ? Array.from({ length: longestTuple + 1 }, (_, index) => this.itemType(index)) : []),
      ...(this.acceptsObject ? [this.extraValueType] : []),
      ...this.#structuresOf('encoded').map(({ content }) => new TypeInfo([content])),
    ];
    return test(this) || nested.some((type) => type.someNested(test, seen));
  }

  #structuresOf<Wanted extends Form>(form: Wanted): StructureOf<Wanted>[] {
    return this.#structures.filter((structure): structure is StructureOf<Wanted> => structure.form === form);
  }

  #indexFields(): ReadonlyMap<string | number, SettingField> {
    if (this.#fieldsByKey !== undefined) return this.#fieldsByKey;
    const byKey = new Map<string, SettingField>();
    for (const schema of this.objectSchemas) {
      for (const name of Object.keys(schema.fields)) {
        const field = new SettingField(name, schema, (schemas) => new TypeInfo(schemas));
        const existing = byKey.get(field.key);
        if (existing === undefined) byKey.set(field.key, field);
        else existing.alternatives.push(field.definition.schema);
      }
    }
    return (this.#fieldsByKey = byKey);
  }
}

/** Describes a settings class. Throws a `UsageError` if the class has no fields. */
export function typeInfoOf(model: Class): TypeInfo {
  const type = new TypeInfo([new TypeAdapter(model).coreSchema]);
  if (type.fields.length > 0) return type;
  throw new UsageError('invalid-option', `${model.name} has no settings to read. Declare them with @Field().`);
}
