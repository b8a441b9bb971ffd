import {
  type CoreSchema,
  definitionOf,
  discoverTags,
  innerSchemas,
  isOptional,
  type JsonSchema,
  linkDefinitions,
  type SchemaOf,
  UsageError,
} from '#core';
import { anyOf, compact, hasOnly } from '../keywords';
import { isOmission, omitFromJsonSchema } from '../omit';
import { ScalarGeneration } from './scalars';

type CamelCase<Text> = Text extends `${infer First}-${infer Rest}` ? `${First}${Capitalize<CamelCase<Rest>>}` : Text;

/** One method per kind of core schema, such as `taggedUnionSchema`. A new kind without a method fails to compile. */
type KindMethods = {
  [Type in CoreSchema['type'] as `${CamelCase<Type>}Schema`]: (schema: SchemaOf<Type>) => JsonSchema;
};

const NULL: CoreSchema = { type: 'null' };

/** Finds a class's model schema under the validators that wrap it. There is none if a custom type hook replaced it. */
function classSchemaIn(schema: CoreSchema): SchemaOf<'model' | 'root-model'> | undefined {
  if (schema.type === 'model' || schema.type === 'root-model') return schema;
  const [inner] = schema.type === 'lazy' || schema.type === 'definition-ref' ? [] : innerSchemas(schema);
  return inner && classSchemaIn(inner);
}

/** Whether a type consists only of strings, string literals and string enums. */
function isStringType(schema: CoreSchema): boolean {
  if (schema.type === 'enum' || schema.type === 'literal')
    return schema.values.every((value) => typeof value === 'string');
  const inner = innerSchemas(schema);
  return schema.type === 'string' || (inner.length > 0 && inner.every(isStringType));
}

/** Whether a validated value of this type can be `null`. A secret cannot, because it is always wrapped. */
function mayBeNull(schema: CoreSchema): boolean {
  if (schema.type === 'literal') return schema.values.includes(null);
  return (
    /^(?:null|nullable|any)$/.test(schema.type) || (schema.type !== 'secret' && innerSchemas(schema).some(mayBeNull))
  );
}

/**
 * Converts core schemas to JSON Schema, with one method per kind. The methods always write draft 2020-12, and the
 * result is converted to the target afterwards. To customize an export, pass a subclass as `schemaGenerator`.
 * @example
 * class Untitled extends GenerateJsonSchema {
 *   override fieldTitleShouldBeSet() { return false; }
 * }
 */
export class GenerateJsonSchema extends ScalarGeneration implements KindMethods {
  jsonSchema({ schema }: SchemaOf<'json'>): JsonSchema {
    const content = this.generateInner(schema);
    if (this.mode === 'serialization') return content;
    return { type: 'string', contentMediaType: 'application/json', contentSchema: content };
  }

  secretSchema(schema: SchemaOf<'secret'>): JsonSchema {
    // A dumped secret is always the mask, which is a string.
    const json =
      this.mode === 'validation'
        ? this.generateInner(schema.schema)
        : this.#withInnerMetadata({ type: 'string' }, schema);
    return { format: json.type === 'string' ? 'password' : undefined, ...json, writeOnly: true };
  }

  arraySchema(schema: SchemaOf<'array'>): JsonSchema {
    return { ...this.#list(schema), uniqueItems: schema.uniqueItems || undefined };
  }

  setSchema(schema: SchemaOf<'set'>): JsonSchema {
    return { ...this.#list(schema), uniqueItems: true };
  }

  iterableSchema(schema: SchemaOf<'iterable'>): JsonSchema {
    return this.#list(schema);
  }

  tupleSchema({ items, rest, minLength = 0, maxLength }: SchemaOf<'tuple'>): JsonSchema {
    const required = items.findLastIndex((item) => !isOptional(item)) + 1;
    return {
      type: 'array',
      prefixItems: items.length > 0 ? items.map((item) => this.generateInner(item)) : undefined,
      items: rest && this.generateInner(rest),
      minItems: Math.max(required, minLength),
      maxItems: rest ? maxLength : Math.min(items.length, maxLength ?? Infinity),
    };
  }

  recordSchema(schema: SchemaOf<'record'>): JsonSchema {
    return this.#mapping(schema);
  }

  mapSchema(schema: SchemaOf<'map'>): JsonSchema {
    return this.#mapping(schema);
  }

  objectSchema(schema: SchemaOf<'object'>): JsonSchema {
    const { name } = schema;
    const build = (): JsonSchema => {
      const config = { ...this.config, ...schema.config };
      return this.within({ config: { ...config, extra: schema.extra ?? config.extra } }, () =>
        compact({ ...this.describeFields(schema), title: name }),
      );
    };
    return name === undefined ? build() : this.define(schema.fields, name, undefined, build);
  }

  modelSchema(schema: SchemaOf<'model'>): JsonSchema {
    return { ...this.describeFields(schema), title: this.config.title ?? schema.name };
  }

  rootModelSchema({ root, name, class: model }: SchemaOf<'root-model'>): JsonSchema {
    return this.annotate(
      { ...this.describeField('root', root, model), title: this.config.title ?? name },
      root.metadata,
    );
  }

  nullableSchema({ schema }: SchemaOf<'nullable'>): JsonSchema {
    return this.getUnionOfSchemas([this.generateInner(schema), this.generateInner(NULL)]);
  }

  optionalSchema({ schema }: SchemaOf<'optional'>): JsonSchema {
    return this.generateInner(schema);
  }

  unionSchema({ choices }: SchemaOf<'union'>): JsonSchema {
    return this.getUnionOfSchemas(this.#members(choices).filter((member) => member !== undefined));
  }

  taggedUnionSchema(schema: SchemaOf<'tagged-union'>): JsonSchema {
    const { choices, discriminator } = schema;
    const { members: tags, acceptsNull } = discoverTags(schema);
    const members = this.#members(choices);
    const present = members.filter((member) => member !== undefined);
    const fields =
      typeof discriminator === 'string' ? choices.flatMap((choice) => this.findField(choice, discriminator)) : [];
    const propertyName = fields[0]?.key;
    // `oneOf` rejects a value that matches several members. That can happen unless every member has the tag under the
    // same property, so any other union is written with `anyOf`.
    if (propertyName === undefined || fields.some(({ key }) => key !== propertyName) || acceptsNull)
      return this.getUnionOfSchemas(present);
    // Validation needs the tag to pick a member, even if the member has a default for it.
    const needsTag = this.mode === 'validation' && !fields.every(({ isRequired }) => isRequired);
    const json = { oneOf: present, required: needsTag ? [propertyName] : undefined };
    if (!present.every(({ $ref }) => $ref !== undefined)) {
      this.emitWarning('skipped-discriminator', 'a discriminator can only map to members that have names.');
      return json;
    }
    const mapping = Object.fromEntries(Array.from(tags, ([tag, index]) => [String(tag), members[index]?.$ref]));
    return { ...json, discriminator: { mapping: compact(mapping), propertyName } };
  }

  lazySchema(schema: SchemaOf<'lazy'>): JsonSchema {
    const target = schema.resolve();
    if (schema.class === undefined) return this.#recursive(target, schema.name);
    const name = schema.name ?? schema.class.name;
    const own = classSchemaIn(target);
    return this.define(schema.resolve, name, own?.module ?? '', () =>
      this.within({ config: own?.config ?? {}, place: name }, () => this.generateInner(target)),
    );
  }

  definitionsSchema(schema: SchemaOf<'definitions'>): JsonSchema {
    linkDefinitions(schema);
    return this.generateInner(schema.schema);
  }

  definitionRefSchema(schema: SchemaOf<'definition-ref'>): JsonSchema {
    return this.#recursive(definitionOf(schema), schema.name);
  }

  functionBeforeSchema(schema: SchemaOf<'function-before'>): JsonSchema {
    return this.#describeInput(schema);
  }

  functionAfterSchema({ schema }: SchemaOf<'function-after'>): JsonSchema {
    return this.generateInner(schema);
  }

  functionWrapSchema(schema: SchemaOf<'function-wrap'>): JsonSchema {
    return this.#describeInput(schema);
  }

  functionPlainSchema(schema: SchemaOf<'function-plain'>): JsonSchema {
    const { inputSchema, outputSchema, name = 'a plain validator function' } = schema;
    if (this.mode === 'serialization' && outputSchema !== undefined) return this.generateInner(outputSchema);
    if ((inputSchema ?? outputSchema) === undefined) return this.handleInvalidForJsonSchema(schema, name);
    return this.#withInnerMetadata(
      this.mode === 'validation' && inputSchema ? this.generateInner(inputSchema) : {},
      schema,
    );
  }

  asyncCheckSchema({ schema }: SchemaOf<'async-check'>): JsonSchema {
    return this.generateInner(schema);
  }

  chainSchema(schema: SchemaOf<'chain'>): JsonSchema {
    const step = schema.steps.at(this.mode === 'validation' ? 0 : -1);
    return step === undefined ? this.handleInvalidForJsonSchema(schema, 'an empty chain') : this.generateInner(step);
  }

  laxOrStrictSchema(schema: SchemaOf<'lax-or-strict'>): JsonSchema {
    return this.generateInner((schema.strict ?? this.config.strict) ? schema.strictSchema : schema.laxSchema);
  }

  jsonOrObjectSchema({ jsonSchema }: SchemaOf<'json-or-object'>): JsonSchema {
    return this.generateInner(jsonSchema);
  }

  customErrorSchema({ schema }: SchemaOf<'custom-error'>): JsonSchema {
    return this.generateInner(schema);
  }

  isInstanceSchema(schema: SchemaOf<'is-instance'>): JsonSchema {
    return this.handleInvalidForJsonSchema(schema, `an instance of ${schema.class.name}`);
  }

  isSubclassSchema(schema: SchemaOf<'is-subclass'>): JsonSchema {
    return this.handleInvalidForJsonSchema(schema, `a subclass of ${schema.class.name}`);
  }

  callableSchema(schema: SchemaOf<'callable'>): JsonSchema {
    return this.handleInvalidForJsonSchema(schema, 'a function');
  }

  /** Builds the schema of a custom serializer's output. Returns `undefined` if the type's usual schema applies. */
  serializerSchema(schema: CoreSchema): JsonSchema | undefined {
    const { serialization } = schema;
    if (typeof serialization !== 'object') return undefined;
    const { returnSchema, mode, whenUsed } = serialization;
    // Without a return type, a wrap serializer is assumed to keep the type, and a plain one may return anything.
    if (returnSchema === undefined && mode === 'wrap') return undefined;
    const returned = returnSchema === undefined ? {} : this.generateInner(returnSchema);
    const skipsNull = returnSchema !== undefined && whenUsed?.endsWith('unless-none') === true && mayBeNull(schema);
    const json = skipsNull ? this.getUnionOfSchemas([returned, this.generateInner(NULL)]) : returned;
    return schema.type === 'model' || schema.type === 'root-model'
      ? { ...json, title: this.config.title }
      : this.#withInnerMetadata(json, schema);
  }

  /** Combines the members of a union as `anyOf` or as a list of types, according to `unionFormat`. */
  getUnionOfSchemas(members: readonly JsonSchema[]): JsonSchema {
    const isPrimitive = (member: JsonSchema): boolean =>
      hasOnly(member, 'type') && member.type !== 'object' && member.type !== 'array';
    if (this.options.unionFormat === 'any_of' || !members.every(isPrimitive)) return anyOf(members);
    const types = [...new Set(members.flatMap(({ type }) => type))];
    return { type: types.length === 1 ? types[0] : types };
  }

  protected override describe(schema: CoreSchema): JsonSchema {
    const returned = this.mode === 'serialization' ? this.serializerSchema(schema) : undefined;
    const name = `${schema.type.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase())}Schema`;
    // The cast is safe because `KindMethods` guarantees that the method of this name takes this kind.
    const method = Reflect.get(this, name) as ((schema: CoreSchema) => JsonSchema) | undefined;
    if (method === undefined)
      throw new UsageError('invalid-core-schema', `"${schema.type}" is not a kind of core schema.`);
    return compact(returned ?? method.call(this, schema));
  }

  #describeInput(schema: SchemaOf<'function-before' | 'function-wrap'>): JsonSchema {
    return this.mode === 'validation' && schema.inputSchema
      ? this.#withInnerMetadata(this.generateInner(schema.inputSchema), schema)
      : this.generateInner(schema.schema);
  }

  /** Adds the `.meta()` of the types inside `wrapper` to a JSON Schema that was generated without visiting them. */
  #withInnerMetadata(json: JsonSchema, wrapper: CoreSchema): JsonSchema {
    const inner =
      wrapper.type === 'function-plain'
        ? wrapper.outputSchema
        : wrapper.type === 'chain'
          ? wrapper.steps.at(-1)
          : 'schema' in wrapper
            ? wrapper.schema
            : undefined;
    if (inner === undefined) return json;
    if (this.hookOf(inner) === omitFromJsonSchema) omitFromJsonSchema();
    return this.annotate(this.#withInnerMetadata(json, inner), inner.metadata);
  }

  #list({ items, minLength, maxLength }: SchemaOf<'array' | 'set' | 'iterable'>): JsonSchema {
    return { type: 'array', items: items ? this.generateInner(items) : {}, minItems: minLength, maxItems: maxLength };
  }

  #mapping({ keys, values, minLength, maxLength }: SchemaOf<'record' | 'map'>): JsonSchema {
    // JSON keys are always strings, so `propertyNames` can hold only string constraints. Numeric enum keys are listed
    // as strings, and constraints on other key types are left out.
    const hasNonStringKeys = (keys?.type === 'enum' || keys?.type === 'literal') && !isStringType(keys);
    const names = hasNonStringKeys
      ? { type: 'string', enum: keys.values.map(String) }
      : keys && this.generateInner(keys);
    const { type, ...constraints } = names ?? {};
    const isString = type === 'string' || (type === undefined && keys !== undefined && isStringType(keys));
    return {
      type: 'object',
      additionalProperties: this.describeValues(values),
      propertyNames: isString && Object.keys(constraints).length > 0 ? constraints : undefined,
      minProperties: minLength,
      maxProperties: maxLength,
    };
  }

  /** Returns a `$ref` for a type that may refer to itself. */
  #recursive(target: CoreSchema, name = 'Recursive'): JsonSchema {
    // Named objects and classes already become definitions, so they need no second one.
    if (
      (target.type === 'object' && target.name !== undefined) ||
      (target.type === 'lazy' && target.class !== undefined)
    )
      return this.generateInner(target);
    return this.define(target, name, undefined, () => this.generateInner(target));
  }

  /** Builds each member of a union, or `undefined` if it is omitted or has no JSON form. Throws if none is left. */
  #members(choices: readonly CoreSchema[]): (JsonSchema | undefined)[] {
    let lastError: UsageError | undefined;
    const members = choices.map((choice) => {
      try {
        return this.generateInner(choice);
      } catch (error) {
        if (!(error instanceof UsageError) || error.code !== 'invalid-for-json-schema') throw error;
        if (!isOmission(error)) this.emitWarning('skipped-choice', (lastError = error).message);
        return undefined;
      }
    });
    if (members.some((member) => member !== undefined)) return members;
    if (lastError !== undefined) throw lastError;
    return omitFromJsonSchema();
  }
}
