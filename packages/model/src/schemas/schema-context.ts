import { type Class, CLASS_SCHEMA, type CoreSchema, type ModelHooks, UsageError } from '#core';
import type { BuildContext } from '../types/context';
import { getCoreSchema, hookedSchema } from '../types/custom';
import { asTypeVariable } from '../types/references';
import { definitionOfType, type TypeLike } from '../types/type';
import type { ModelConfig } from '../types/config';
import { declarationsOf, IS_BASE } from '../classes/declarations';
import { NO_ARGUMENTS, specialize, substitute, typeParamsOf } from '../classes/generics';
import { lookUp, type Scope } from '../classes/type-scope';

/** No type is written this deep. One that gets here makes a new type each time that it is asked for itself. */
const DEEPEST_TYPE = 200;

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

/** `BaseModel` as a type, as in the bound of a variable: an instance of any model, dumped by its own class. */
const anyModel = (base: Class<unknown>): CoreSchema => ({
  type: 'is-instance',
  class: base,
  serialization: 'any',
  metadata: { jsonSchema: { type: 'object' } },
});

/** Turns the types of one field, or of one adapter, into schemas. */
export class SchemaContext implements BuildContext {
  /** The recursive types being built, each with its stand-in once it has met itself. */
  #open: Map<object, { self?: CoreSchema; built?: CoreSchema }> | undefined;

  constructor(
    private readonly scope: Scope,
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
    if (!(getCoreSchema in type) && this.config.arbitraryTypesAllowed !== true) throw unknownClass(type, this.#place);
    return this.recursive(type, () => hookedSchema(type, { type: 'is-instance', class: type }, this), type.name);
  }

  recursive(key: object, build: () => CoreSchema, name?: string): CoreSchema {
    const open = (this.#open ??= new Map<object, { self?: CoreSchema; built?: CoreSchema }>());
    const met = open.get(key);
    if (met !== undefined) return (met.self ??= { type: 'lazy', name, resolve: () => met.built! });
    if (open.size >= DEEPEST_TYPE) {
      throw new UsageError(
        'circular-reference-schema',
        `${this.#place}: a type makes new types without end. Keep it in a constant, and refer to that with t.lazy().`,
      );
    }
    const entry: { self?: CoreSchema; built?: CoreSchema } = {};
    open.set(key, entry);
    entry.built = build();
    open.delete(key);
    return entry.self ?? entry.built;
  }

  lookUp(name: string): TypeLike {
    return lookUp(name, this.scope, this.#place);
  }

  argumentFor(name: string): CoreSchema | undefined {
    const type = this.scope.typeArguments.get(name);
    // Any variable that is left in an argument is someone else's.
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

  /** A generic class gets the arguments that apply here. Named bare, it gets those of the variables that it shares. */
  #specialize(model: Class): Class {
    const { typeArguments, owner } = this.scope;
    if (declarationsOf(model).generic !== undefined)
      return substitute(model, typeArguments, (name) => this.lookUp(name)) as Class;
    if (typeArguments.size === 0 || owner === undefined) return model;
    const own = typeParamsOf(owner);
    const variables = typeParamsOf(model);
    const args = variables.map(
      (variable) => (own.includes(variable) && typeArguments.get(asTypeVariable(variable)!.name)) || variable,
    );
    return args.every((type, index) => type === variables[index]) ? model : specialize(model, args);
  }
}
