import { type Class, CLASS_SCHEMA, type CoreSchema, type ModelHooks, UsageError } from '#core';
import type { BuildContext } from '../types/context';
import { CORE_SCHEMA_HOOK, applySchemaHooks } from '../types/custom';
import { asTypeVariable } from '../types/references';
import { definitionOfType, type TypeLike } from '../types/type';
import type { ModelConfig } from '../types/config';
import { declarationsOf, IS_BASE } from '../classes/declarations';
import { NO_ARGUMENTS, substitution, typeParamsOf } from '../classes/type-params';
import { lookUp, type TypeScope } from '../classes/type-scope';

/** A limit that no real type reaches. It stops a `t.lazy()` that returns a new recursive type on every call. */
const MAX_TYPE_DEPTH = 200;

function unknownClass(type: Class<unknown>, place: string): UsageError {
  const builder = new Map<unknown, string>([
    [String, 'string()'],
    [Number, 'number()'],
    [Boolean, 'boolean()'],
    [Date, 'datetime()'],
    [Array, 'array(item)'],
  ]).get(type);
  const advice = builder
    ? `Write t.${builder}.`
    : 'Extend BaseModel, decorate it with @Model(), give it a static [getCoreSchema], or write t.instanceOf(). A t.* builder must be called.';
  return new UsageError('schema-for-unknown-type', `${place}: ${type.name || 'this function'} is no type. ${advice}`);
}

/**
 * The schema for `BaseModel` used as a type: it accepts an instance of any model and serializes it by its own class.
 */
const anyModel = (base: Class<unknown>): CoreSchema => ({
  type: 'is-instance',
  class: base,
  serialization: 'any',
  metadata: { jsonSchema: { type: 'object' } },
});

/** Converts the type of one field or one `TypeAdapter` to a core schema. */
export class SchemaContext implements BuildContext {
  /**
   * The possibly recursive types under construction. `self` is the lazy reference created when a type contains itself.
   */
  #inProgress: Map<object, { self?: CoreSchema; built?: CoreSchema }> | undefined;

  constructor(
    private readonly scope: TypeScope,
    readonly config: ModelConfig,
    private readonly ownerName: string,
    readonly fieldName: string | undefined,
  ) {}

  get #place(): string {
    return this.fieldName === undefined ? this.ownerName : `${this.ownerName}.${this.fieldName}`;
  }

  schemaOf(type: TypeLike): CoreSchema {
    if (typeof type !== 'function') {
      const { parts, build } = definitionOfType(type);
      return build(parts, this);
    }
    if (Object.hasOwn(type, IS_BASE)) return anyModel(type);
    if (CLASS_SCHEMA in type) return (this.#specialize(type as unknown as Class) as ModelHooks)[CLASS_SCHEMA]();
    if (!(CORE_SCHEMA_HOOK in type) && this.config.arbitraryTypesAllowed !== true)
      throw unknownClass(type, this.#place);
    return this.recursive(type, () => applySchemaHooks(type, { type: 'is-instance', class: type }, this), type.name);
  }

  recursive(key: object, build: () => CoreSchema, name?: string): CoreSchema {
    const inProgress = (this.#inProgress ??= new Map<object, { self?: CoreSchema; built?: CoreSchema }>());
    const pending = inProgress.get(key);
    if (pending !== undefined) return (pending.self ??= { type: 'lazy', name, resolve: () => pending.built! });
    if (inProgress.size >= MAX_TYPE_DEPTH) {
      throw new UsageError(
        'circular-reference-schema',
        `${this.#place}: a type makes new types without end. Keep it in a constant, and refer to that with t.lazy().`,
      );
    }
    const entry: { self?: CoreSchema; built?: CoreSchema } = {};
    inProgress.set(key, entry);
    entry.built = build();
    inProgress.delete(key);
    return entry.self ?? entry.built;
  }

  lookUp(name: string): TypeLike {
    return lookUp(name, this.scope, this.#place);
  }

  argumentFor(name: string): CoreSchema | undefined {
    const type = this.scope.typeArguments.get(name);
    // Type variables inside the argument belong to another class, so this scope's arguments must not apply to them.
    return (
      type &&
      new SchemaContext(
        { ...this.scope, typeArguments: NO_ARGUMENTS },
        this.config,
        this.ownerName,
        this.fieldName,
      ).schemaOf(type)
    );
  }

  /**
   * Applies this scope's type arguments to a generic model used as a field type. If the model is written without
   * `parametrize()`, it receives arguments only for the type variables that it shares with the declaring class.
   */
  #specialize(model: Class): Class {
    const { typeArguments, owner } = this.scope;
    if (declarationsOf(model).generic !== undefined)
      return substitution.get().substitute(model, typeArguments, (name) => this.lookUp(name)) as Class;
    if (typeArguments.size === 0 || owner === undefined) return model;
    const own = typeParamsOf(owner);
    const variables = typeParamsOf(model);
    const args = variables.map(
      (variable) => (own.includes(variable) && typeArguments.get(asTypeVariable(variable)!.name)) || variable,
    );
    return args.every((type, index) => type === variables[index]) ? model : substitution.get().specialize(model, args);
  }
}
