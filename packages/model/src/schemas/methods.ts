import {
  type Class,
  type CoreSchema,
  isOptional,
  SerializationError,
  type SerializationOverride,
  suggest,
  UsageError,
  type ValidationInfo,
  type ValidatorFunction,
  type ValidatorHandler,
} from '#core';
import { type AnyFunction, liftAbsence, requireResult, withSerializer, withValidator } from '../types/wrapping';
import type { Blueprint, BlueprintMethod } from '../classes/blueprint';
import { whileChecking, whileWrapping } from './running-validators';
import { SchemaContext } from './schema-context';

/** The function behind a declaration. A static one is bound to the class; any other still needs its `this`. */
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

/** Puts the validators and serializers of a class into its schema, in Pydantic's order. */
export class Methods {
  constructor(
    private readonly model: Class,
    private readonly blueprint: Blueprint,
  ) {
    const serialized = new Set<string>();
    for (const method of blueprint.methods) {
      const isSerializer = method.role === 'field-serializer';
      for (const field of method.fields?.filter((name) => name !== '*') ?? []) {
        if (
          method.checkFields !== false &&
          !blueprint.fields.has(field) &&
          !(isSerializer && blueprint.computedFields.has(field))
        ) {
          const advice = `${suggest(field, blueprint.fields.keys())} If a subclass adds it, pass { checkFields: false }.`;
          throw new UsageError(
            'decorator-missing-field',
            `${this.#nameOf(method)} names "${field}", which is no field.${advice}`,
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

  /** Each validator wraps those before it. Async checks come last, so that they see the final value. */
  validateField(name: string, bare: CoreSchema): CoreSchema {
    const methods = this.#select('field-validator', name);
    let schema = methods.length > 0 ? liftAbsence(bare, isOptional) : bare;
    for (const method of [
      ...methods.filter(({ mode }) => mode !== 'async'),
      ...methods.filter(({ mode }) => mode === 'async'),
    ]) {
      const input = method.jsonSchemaInputType && this.#context(method, name).schemaOf(method.jsonSchemaInputType);
      const run = functionOf(this.model, method);
      // The compiler checks no method's result, and an after validator that only judges easily lacks its `return`.
      const checked =
        method.mode === 'after' && schema.type === 'optional' ? requireResult(run, this.#nameOf(method)) : run;
      schema = withValidator(schema, method.mode, checked, this.#nameOf(method), input);
    }
    return schema;
  }

  /** A serializer that names the field outranks one for `'*'`. */
  serializeField(name: string, schema: CoreSchema): CoreSchema {
    const methods = this.#select('field-serializer', name);
    const method = methods.find(({ fields }) => fields?.includes(name)) ?? methods.at(-1);
    return method === undefined
      ? schema
      : withSerializer(schema, this.#override(method, functionOf(this.model, method), name));
  }

  /** The before validators of the model, in the order in which they run: the last declared first. */
  before(): ValidatorFunction[] {
    const methods = this.#select('model-validator').filter(({ mode }) => mode === 'before');
    return methods.reverse().map((method) => requireResult(functionOf(this.model, method), this.#nameOf(method)));
  }

  /** Wraps a schema that gives an instance in the model's other validators. */
  validateModel(inner: CoreSchema): CoreSchema {
    return this.#select('model-validator').reduce((schema, method) => {
      if (method.mode === 'before') return schema;
      const run = functionOf(this.model, method);
      if (method.mode === 'wrap') {
        const around = (input: unknown, handler: ValidatorHandler, info: ValidationInfo): unknown =>
          whileWrapping(handler, (watched) => run(input, watched, info));
        return withValidator(schema, 'wrap', around, this.#nameOf(method));
      }
      // An instance of a subclass gets its own override. A method that only checks need not return anything.
      const onInstance = (instance: object, info: ValidationInfo): unknown =>
        Reflect.apply(method.run ?? (Reflect.get(instance, method.name) as AnyFunction | undefined) ?? run, instance, [
          info,
        ]) ?? instance;
      if (method.mode === 'async') return withValidator(schema, 'async', onInstance, this.#nameOf(method));
      const after = (instance: object, info: ValidationInfo): unknown => {
        const result = whileChecking(instance, () => onInstance(instance, info));
        if (result instanceof this.blueprint.origin || result instanceof Promise || result === instance) return result;
        throw new UsageError(
          'validator-no-result',
          `${this.#nameOf(method)} must return this or nothing. To refuse the model, throw a ValueError.`,
        );
      };
      return { type: 'function-after', function: after, schema };
    }, inner);
  }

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
    return this.#override(method, serialize, undefined);
  }

  #select(role: BlueprintMethod['role'], field?: string): BlueprintMethod[] {
    return this.blueprint.methods.filter(
      (method) =>
        method.role === role && (field === undefined || method.fields!.some((name) => name === field || name === '*')),
    );
  }

  #override(method: BlueprintMethod, run: AnyFunction, fieldName: string | undefined): SerializationOverride {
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
