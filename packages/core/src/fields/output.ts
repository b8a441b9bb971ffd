import type { Class } from '../base/objects';
import type { Location } from '../errors/location';
import { UsageError } from '../errors/usage-error';
import { lookupPaths } from '../schema/aliases';
import type { Builder } from '../schema/builder';
import type { ComputedFieldSchema, FieldsSchema } from '../schema/fields';
import { type ResolvedField, resolveField, resolveFields } from '../schema/resolved-field';
import { ANY } from '../schema/scalars';
import type { Serializer } from '../serialization/serializer';

/** A field with its serializer and output keys resolved. */
export interface OutputField extends ResolvedField {
  readonly alias: string;
  /** The first path that validation reads, which is where `roundTrip` writes the field. */
  readonly roundTripPath: Location;
  readonly serializer: Serializer;
  readonly isComputed: boolean;
  /** Whether a valid instance may lack it, because of its type or of a condition. */
  readonly isOptional: boolean;
  /** Whether it is dumped whenever it has a value, with a plain read and a plain assignment. */
  readonly isOrdinary: boolean;
  /** Whether dumping it may call user code, which needs the model as `this`. */
  readonly hasCallbacks: boolean;
}

/** The parts of the serializer of a model, or of a plain object, which has no `model`. */
export interface OutputParts {
  readonly form: 'fields';
  readonly plan: OutputPlan;
  readonly model?: Class;
}

/** The fields of a model or an object, resolved once for all dumps. */
export class OutputPlan {
  readonly fields: readonly OutputField[];
  #scalarsFirst: readonly OutputField[] | undefined;
  readonly names: readonly string[];
  /** All names and aliases of fields. Extra keys with these names are not dumped, as they would look like fields. */
  readonly reserved: ReadonlySet<unknown>;
  /** The names of the fields that are never dumped. */
  readonly excluded: readonly string[];
  readonly byAlias: boolean;
  readonly allowsExtra: boolean;
  readonly extraValues: Serializer;

  /** `construct` creates a blank model instance, from which initializer defaults are read. */
  constructor(
    schema: FieldsSchema & { readonly computedFields?: Readonly<Record<string, ComputedFieldSchema>> },
    readonly construct: (() => object) | undefined,
    builder: Builder<Serializer>,
  ) {
    const { config } = builder;
    const { validateByAlias = true } = config;
    const plan = (
      { name, schema: field, isOptional, defaultSource }: ResolvedField,
      isComputed: boolean,
    ): OutputField => {
      const callbacks = builder.callbacks;
      const serializer = builder.buildField(name, field.schema);
      const alias = field.serializationAlias ?? name;
      const isSpecial = name in Object.prototype || alias in Object.prototype;
      return {
        name,
        alias,
        roundTripPath: lookupPaths(name, field.validationAlias, validateByAlias, true)[0]!,
        schema: field,
        serializer,
        isComputed,
        isOptional: field.when !== undefined || isOptional,
        defaultSource,
        isOrdinary: !isComputed && !isSpecial && (field.groups ?? field.excludeIf) === undefined,
        hasCallbacks: builder.callbacks > callbacks,
      };
    };
    const all = [
      ...resolveFields(schema).map((field) => plan(field, false)),
      ...Object.entries(schema.computedFields ?? {}).map((entry) => plan(resolveField(...entry), true)),
    ];
    this.names = Object.keys(schema.fields);
    this.fields = all.filter((field) => field.schema.exclude !== true);
    this.excluded = this.names.filter((name) => schema.fields[name]!.exclude === true);
    this.reserved = new Set(all.flatMap((field) => [field.name, field.alias, field.roundTripPath[0]]));
    this.byAlias = config.serializeByAlias ?? false;
    this.allowsExtra = config.extra === 'allow';
    this.extraValues = builder.buildField(undefined, schema.extraValues ?? ANY);

    const aliases = new Set<string>();
    for (const { alias } of this.fields) {
      if (aliases.size === aliases.add(alias).size) {
        throw new UsageError(
          'duplicate-key',
          `Two fields of ${schema.name ?? 'an object'} are dumped as "${alias}". Give one another serializationAlias.`,
        );
      }
    }
  }

  /** The non-computed fields with scalars first, because those distinguish union members most cheaply. */
  get scalarsFirst(): readonly OutputField[] {
    const rank = ({ serializer: { parts } }: OutputField): number =>
      parts?.form === 'choice' || parts?.form === 'scalar' ? 0 : 1;
    return (this.#scalarsFirst ??= this.fields
      .filter((field) => !field.isComputed)
      .sort((first, second) => rank(first) - rank(second)));
  }
}
