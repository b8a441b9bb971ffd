import {
  type Class,
  type CoreSchema,
  type FieldRule,
  isOptional,
  lookupPaths,
  SerializationError,
  type SerializationOverride,
  suggest,
  UsageError,
  type ValidationInfo,
  type ValidatorFunction,
  type ValidatorHandler,
} from '#core';
import { aliasesOf } from '../types/fields';
import { type AnyFunction, hoistOptional, requireResult, withSerializer, withValidator } from '../types/wrapping';
import type { Blueprint, BlueprintMethod } from '../classes/blueprint';
import { whileValidating, runWrapValidator } from './running-validators';
import { SchemaContext } from './schema-context';

/** Returns the function for a declared method. Static methods are bound to the class; instance methods are unbound. */
export function functionOf(model: Class, method: BlueprintMethod): AnyFunction {
  const found: unknown = method.run ?? Reflect.get(method.isStatic ? model : (model.prototype as object), method.name);
  if (typeof found !== 'function') {
    throw new UsageError(
      'decorator-misplaced',
      `${model.name}.${method.name} overrides a validator or serializer, so it must be a method.`,
    );
  }
  return (method.isStatic ? found.bind(model) : found) as AnyFunction;
}

/**
 * Applies a class's validator and serializer methods to its schemas, in the same order as Pydantic. The constructor
 * checks that the methods name existing fields, and that no field has two serializers.
 */
export class ModelMethods {
  constructor(
    private readonly model: Class,
    private readonly blueprint: Blueprint,
  ) {
    const serialized = new Set<string>();
    for (const method of blueprint.methods) {
      const isSerializer = method.role === 'field-serializer';
      for (const field of [...(method.fields ?? []), ...(method.at ? [method.at] : [])].filter(
        (name) => name !== '*',
      )) {
        if (
          method.checkFields !== false &&
          !blueprint.fields.has(field) &&
          !(isSerializer && blueprint.computedFields.has(field))
        ) {
          const advice = `${suggest(field, blueprint.fields.keys())} If a subclass adds it, pass { checkFields: false }.`;
          throw new UsageError(
            'decorator-missing-field',
            `${this.#nameOf(method)} names "${field}", which is not a field.${advice}`,
          );
        }
        if (isSerializer && serialized.size === serialized.add(field).size) {
          throw new UsageError(
            'multiple-field-serializers',
            `${blueprint.name}.${field} has two serializers. Merge them, or override the inherited one by its name.`,
          );
        }
      }
    }
  }

  /** Wraps a field's schema in its validators, in declaration order. Async checks go last, to see the final value. */
  validateField(name: string, typeSchema: CoreSchema): CoreSchema {
    const methods = this.#select('field-validator', name);
    let schema = methods.length > 0 ? hoistOptional(typeSchema, isOptional) : typeSchema;
    for (const method of [
      ...methods.filter(({ mode }) => mode !== 'async'),
      ...methods.filter(({ mode }) => mode === 'async'),
    ]) {
      const input = method.jsonSchemaInputType && this.#context(method, name).schemaOf(method.jsonSchemaInputType);
      const run = functionOf(this.model, method);
      // Optional types normally let a validator return `undefined`. An after method is the exception, because the
      // compiler does not check its return type and a forgotten `return` would clear the field.
      const checked =
        method.mode === 'after' && schema.type === 'optional' ? requireResult(run, this.#nameOf(method)) : run;
      schema = withValidator(schema, method.mode, checked, this.#nameOf(method), input);
    }
    return schema;
  }

  /** Attaches a field's serializer. One that names the field takes precedence over one declared for `'*'`. */
  serializeField(name: string, schema: CoreSchema): CoreSchema {
    const methods = this.#select('field-serializer', name);
    const method = methods.find(({ fields }) => fields?.includes(name)) ?? methods.at(-1);
    return method === undefined
      ? schema
      : withSerializer(schema, this.#serialization(method, functionOf(this.model, method), name));
  }

  /** Returns the model's before validators in execution order, which is the reverse of declaration order. */
  before(): ValidatorFunction[] {
    const methods = this.#select('model-validator').filter(({ mode }) => mode === 'before');
    return methods.reverse().map((method) => requireResult(functionOf(this.model, method), this.#nameOf(method)));
  }

  /** Returns the after validators that declare `fields` or `at`. The core runs them along with the fields. */
  rules(): FieldRule[] {
    return this.#select('model-validator')
      .filter((method) => this.#isRule(method))
      .map((method) => ({ function: this.#afterValidator(method), fields: method.fields, at: method.at }));
  }

  /** Wraps a schema that produces an instance in the model's wrap, async and remaining after validators. */
  validateModel(inner: CoreSchema): CoreSchema {
    return this.#select('model-validator').reduce((schema, method): CoreSchema => {
      if (method.mode === 'before' || this.#isRule(method)) return schema;
      if (method.mode === 'after') return { type: 'function-after', function: this.#afterValidator(method), schema };
      if (method.mode === 'async')
        return {
          type: 'async-check',
          function: this.#instanceMethod(method),
          schema,
          at: this.#inputPathOf(method.at),
        };
      const run = functionOf(this.model, method);
      const around = (input: unknown, handler: ValidatorHandler, info: ValidationInfo): unknown =>
        runWrapValidator(handler, (trackingHandler) => run(input, trackingHandler, info));
      return withValidator(schema, 'wrap', around, this.#nameOf(method));
    }, inner);
  }

  /** Returns the model's serializer, if any. The last one declared wins. */
  serializeModel(): SerializationOverride | undefined {
    const method = this.#select('model-serializer').at(-1);
    if (method === undefined) return undefined;
    const run = functionOf(this.model, method);
    const serialize = (instance: object, ...rest: never[]): unknown => {
      const result: unknown = Reflect.apply(run, instance, rest);
      if (result !== instance || method.returnType !== undefined) return result;
      throw new SerializationError(
        `${this.#nameOf(method)} returned the model itself; for the usual dump, use mode 'wrap' and handler(this)`,
      );
    };
    return this.#serialization(method, serialize, undefined);
  }

  #isRule({ mode, fields, at }: BlueprintMethod): boolean {
    return mode === 'after' && (fields ?? at) !== undefined && !this.blueprint.isRoot;
  }

  /** The location of a field in errors. */
  #inputPathOf(name = ''): readonly (string | number)[] | undefined {
    const { config, fields, isRoot } = this.blueprint;
    const field = fields.get(name);
    if (field === undefined || isRoot) return undefined;
    const byAlias = config.locByAlias !== false && config.validateByAlias !== false;
    return lookupPaths(name, aliasesOf(name, field.options, config).validationAlias, byAlias, true)[0];
  }

  /** Calls a model validator on an instance, using a subclass's override. Returning nothing keeps the instance. */
  #instanceMethod(method: BlueprintMethod): ValidatorFunction<object> {
    const run = functionOf(this.model, method);
    const { name } = method;
    return (instance, info) => {
      const override = method.run ?? (instance as Record<string, AnyFunction | undefined>)[name];
      return Reflect.apply(override ?? run, instance, [info]) ?? instance;
    };
  }

  /** Calls an after validator and checks its result, so that `return false` cannot pass for a rejection. */
  #afterValidator(method: BlueprintMethod): ValidatorFunction<object> {
    const run = this.#instanceMethod(method);
    const mayReplace = !this.#isRule(method);
    return (instance, info) => {
      const result = whileValidating(instance, () => run(instance, info));
      if (result === instance || result instanceof Promise || (mayReplace && result instanceof this.blueprint.origin))
        return result;
      throw new UsageError(
        'validator-no-result',
        `${this.#nameOf(method)} must return this or nothing. To reject the model, throw a ValueError.`,
      );
    };
  }

  /** Returns the methods with a role, optionally only those that apply to one field. */
  #select(role: BlueprintMethod['role'], field?: string): BlueprintMethod[] {
    return this.blueprint.methods.filter(
      (method) =>
        method.role === role && (field === undefined || method.fields!.some((name) => name === field || name === '*')),
    );
  }

  #serialization(method: BlueprintMethod, run: AnyFunction, fieldName: string | undefined): SerializationOverride {
    const returnSchema = method.returnType && this.#context(method, fieldName).schemaOf(method.returnType);
    return { mode: method.mode, whenUsed: method.whenUsed, returnSchema, function: run } as SerializationOverride;
  }

  #context({ scope }: BlueprintMethod, fieldName: string | undefined): SchemaContext {
    return new SchemaContext(scope, this.blueprint.config, this.blueprint.name, fieldName);
  }

  #nameOf(method: BlueprintMethod): string {
    return `${this.blueprint.name}.${method.name}`;
  }
}
