import {
  aliasPaths,
  type Class,
  type ComputedFieldSchema,
  type CoreSchema,
  type FieldSchema,
  innerSchemas,
  hasDefault,
  type InitialValue,
  isRequired,
  type ResolvedField,
  resolveField,
  resolveFields,
  staticDefaultOf,
  type JsonSchema,
  SCHEMA_DEFAULT,
  type SchemaOf,
  SchemaSerializer,
  SerializationError,
  UsageError,
} from '#core';
import { hasConstantInitializer, initialValue } from '../defaults/initializers';
import { isSecretDefault } from '../defaults/secrets';
import { withoutSerializers } from '../defaults/serializers';
import { isOmission } from '../omit';
import { Generation } from './generation';

/** The base class of `GenerateJsonSchema` that turns fields into `properties`, with keys, titles and defaults. */
export abstract class FieldGeneration extends Generation {
  /** Makes the title of a property from its key. */
  getTitleFromName(name: string): string {
    return titleOf(name);
  }

  /** Whether a field of this type gets a title from its key. A `$ref` gets none, since its definition has one. */
  fieldTitleShouldBeSet(schema: CoreSchema): boolean {
    if (schema.type === 'chain' && schema.steps.length === 1) return this.fieldTitleShouldBeSet(schema.steps[0]!);
    if (schema.type === 'enum' || schema.type === 'object') return schema.name === undefined;
    if (schema.type === 'lazy' || schema.type === 'definition-ref') return false;
    return (
      !('schema' in schema) ||
      schema.type === 'json' ||
      schema.type === 'secret' ||
      this.fieldTitleShouldBeSet(schema.schema)
    );
  }

  /** Converts a default to JSON. Throws a `SerializationError` if the value has no JSON form. */
  encodeDefault(value: unknown, schema: CoreSchema): unknown {
    const isInput = this.mode === 'validation';
    const { config } = this;
    // In a validation schema, the default must be encoded the way validation reads it, not the way dumps write it.
    const inputEncodings = isInput && {
      serJsonBytes: config.valJsonBytes,
      serJsonInfNan: config.serJsonInfNan ?? 'null',
      serJsonTemporal: undefined,
      serJsonTimedelta: undefined,
    };
    const serializer = new SchemaSerializer(isInput ? withoutSerializers(schema) : schema, {
      ...config,
      ...inputEncodings,
    });
    const { byAlias } = this.options;
    const keyOptions =
      isInput && byAlias !== false
        ? { roundTrip: true, checkRoundTrip: false }
        : { byAlias: byAlias === 'configured' ? undefined : byAlias };
    const dumpOptions = { mode: 'json', warnings: 'none', ...keyOptions, [SCHEMA_DEFAULT]: true } as const;
    const encoded = serializer.dump(value, dumpOptions);
    if (typeof value === 'number' && !Number.isFinite(value) && typeof encoded !== 'string')
      throw new SerializationError(`JSON has no ${value}`);
    return encoded;
  }

  /** Builds `properties`, `required` and `additionalProperties` for a model or an object. */
  protected describeFields(schema: SchemaOf<'model' | 'object'>): JsonSchema {
    const isInput = this.mode === 'validation';
    const model = schema.type === 'model' ? schema.class : undefined;
    const computed: Readonly<Record<string, ComputedFieldSchema>> =
      (!isInput && schema.type === 'model' && schema.computedFields) || {};
    const properties = new Map<string, JsonSchema>();
    const required = new Set<string>();
    for (const resolved of [...resolveFields(schema), ...resolveFields({ fields: computed })]) {
      const { name, schema: field } = resolved;
      if (!isInput && field.exclude === true) continue;
      try {
        this.within({ place: `${schema.name ?? this.place}.${name}` }, () => {
          const key = this.#keyOf(name, field);
          const json = this.describeField(name, field, model);
          if (this.fieldTitleShouldBeSet(field.schema)) json.title ??= this.getTitleFromName(key);
          if (Object.hasOwn(computed, name)) json.readOnly = true;
          properties.set(key, this.annotate(json, field.metadata));
          if (this.#isRequired(resolved, model)) required.add(key);
        });
      } catch (error) {
        if (!isOmission(error)) throw error;
      }
    }
    const { extra } = this.config;
    return {
      type: 'object',
      properties: Object.fromEntries(properties),
      required: required.size > 0 ? [...required] : undefined,
      additionalProperties:
        extra === 'allow' ? this.describeValues(schema.extraValues) : extra === 'forbid' ? false : undefined,
    };
  }

  /** Builds the value of `additionalProperties`, which is `true` if any value is allowed. */
  protected describeValues(schema: CoreSchema | undefined): JsonSchema | true {
    const json = schema === undefined ? {} : this.generateInner(schema);
    return Object.keys(json).length === 0 || json;
  }

  /** Builds the schema of one field. It includes the default, unless that is a secret or varies between instances. */
  protected describeField(name: string, field: FieldSchema, model: Class | undefined): JsonSchema {
    const json = { ...this.generateInner(field.schema) };
    const value = staticDefaultOf(resolveField(name, field), initialValuesOf(model));
    if (value === undefined || isSecretDefault(value, field.schema)) return json;
    if (field.default === undefined && !hasConstantInitializer(model!, name)) return json;
    try {
      const encoded = this.encodeDefault(value, field.schema);
      if (encoded !== undefined) json.default = encoded;
    } catch (error) {
      if (!(error instanceof SerializationError) && !(error instanceof UsageError)) throw error;
      this.emitWarning('non-serializable-default', `its default is left out of the JSON Schema. ${error.message}`);
    }
    return json;
  }

  /**
   * Looks up a field, such as a union's discriminator, in each model or object under a schema's wrappers and unions.
   * `key` is its property name in the JSON Schema, or `undefined` if the field is excluded from dumps.
   */
  protected findField(schema: CoreSchema, name: string): { key: string | undefined; isRequired: boolean }[] {
    if (schema.type !== 'model' && schema.type !== 'object')
      return innerSchemas(schema).flatMap((inner) => this.findField(inner, name));
    const field = schema.fields[name]!;
    const model = schema.type === 'model' ? schema.class : undefined;
    return this.within({ config: { ...(model ? {} : this.config), ...schema.config } }, () => [
      {
        key: this.mode === 'serialization' && field.exclude === true ? undefined : this.#keyOf(name, field),
        isRequired: this.#isRequired(resolveField(name, field), model),
      },
    ]);
  }

  /** The property name of a field: its alias for the current mode, or else its name. */
  #keyOf(name: string, field: FieldSchema): string {
    if (!this.usesAliases) return name;
    if (this.mode === 'serialization') return field.serializationAlias ?? name;
    const paths = aliasPaths(field.validationAlias);
    const key = paths.find((path) => path.length === 1)?.[0];
    if (key === undefined && paths.length > 0 && this.config.validateByName !== true) {
      this.emitWarning('skipped-alias-path', 'it is read from a path, but the JSON Schema lists it under its name.');
    }
    return String(key ?? name);
  }

  #isRequired(field: ResolvedField, model: Class | undefined): boolean {
    if (this.mode === 'validation') return isRequired(field, initialValuesOf(model));
    const { when, excludeIf, groups } = field.schema;
    if ((when ?? excludeIf ?? groups) !== undefined) return false;
    return hasDefault(field, initialValuesOf(model))
      ? this.config.jsonSchemaSerializationDefaultsRequired === true
      : !field.isOptional;
  }
}

const initialValuesOf =
  (model: Class | undefined): InitialValue =>
  (name) =>
    model && initialValue(model, name);

/** Splits a name into capitalized words: `firstName` and `first_name` both become `First Name`. */
const titleOf = (name: string): string =>
  name
    .replace(/([\p{Ll}\d])(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, '$1$3 $2$4')
    .replaceAll('_', ' ')
    .replace(/(\p{L})([\p{L}\p{M}]*)/gu, (_, first: string, rest: string) => first.toUpperCase() + rest.toLowerCase())
    .trim();
