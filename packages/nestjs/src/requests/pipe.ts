import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { t, type TypeLike } from 'modelith';
import { isObject } from '#shared';
import { isValidatableClass } from '../base/model-classes';
import { checkPeers } from '../base/peers';
import { type ModelPipeOptions, pipeRules, readOptions } from '../options';
import { pickedKeyOf, type Source } from './parameter';
import { ParameterValidator } from './parameter-validator';

const SETTINGS = Symbol.for('modelith.nestjs.pipe');

/** The constructor arguments of a `ModelPipe`. The module reads them to set up validation for the parameter. */
export interface PipeSettings {
  readonly type: TypeLike | undefined;
  readonly options: ModelPipeOptions;
  /** Set by `@ModelHeaders()`, because Nest reports the source of a custom decorator only as `custom`. */
  readonly source?: Source;
}

const NO_SETTINGS: PipeSettings = { type: undefined, options: {} };

/**
 * Returns the settings of a `ModelPipe`, or `undefined` for any other pipe. It accepts the class itself, as in
 * `@Body(ModelPipe)`, and pipes from another copy of this package.
 */
export function settingsOf(pipe: unknown): PipeSettings | undefined {
  const instance: unknown = typeof pipe === 'function' ? pipe.prototype : pipe;
  return isObject(instance) ? (Reflect.get(instance, SETTINGS) as PipeSettings | undefined) : undefined;
}

export const isModelPipe = (pipe: unknown): boolean => settingsOf(pipe) !== undefined;

export function withSettings(pipe: ModelPipe, settings: PipeSettings): ModelPipe {
  return Object.defineProperty(pipe, SETTINGS, { value: settings, configurable: true });
}

/** Distinguishes a type (a class or the result of a `t` builder) from an options object. */
const isType = (value: unknown): value is TypeLike =>
  typeof value === 'function' || (isObject(value) && 'checkAsync' in value);

/**
 * Validates a parameter against the given type, or else against the model that it is declared as.
 * @example
 * create(\@Body(new ModelPipe(t.array(Item))) items: Item[]) {}
 */
export class ModelPipe implements PipeTransform {
  static {
    withSettings(this.prototype, NO_SETTINGS);
  }

  readonly #validators = new WeakMap<TypeLike, ParameterValidator[]>();

  constructor(options?: ModelPipeOptions);
  constructor(type: TypeLike, options?: ModelPipeOptions);
  constructor(...args: [first?: TypeLike | ModelPipeOptions, second?: ModelPipeOptions]) {
    checkPeers();
    const [first, second] = args;
    // A circular import can make the type `undefined`. Any `t` builder throws a clear error for an invalid type, so one
    // is called here only for that check.
    if (isType(first) || (first === undefined && args.length > 0)) t.optional(first as TypeLike);
    const [type, options] = isType(first) ? [first, second] : [undefined, first];
    withSettings(this, { type, options: readOptions('ModelPipe', options ?? {}, pipeRules) });
  }

  /** Returns the validated value, or a promise of it if the type has async checks. Other parameters pass through. */
  transform(value: unknown, { type: kind, metatype, data }: ArgumentMetadata): unknown {
    const settings = settingsOf(this)!;
    const type = settings.type ?? (kind !== 'custom' && isValidatableClass(metatype) ? metatype : undefined);
    if (type === undefined) return value;
    const source = settings.source ?? (kind === 'param' ? 'path' : kind);
    return this.#validatorFor(type, source, pickedKeyOf(source, data)).validate(value, settings.options);
  }

  #validatorFor(type: TypeLike, source: Source, name: string | undefined): ParameterValidator {
    const validators = this.#validators.get(type) ?? [];
    for (const validator of validators)
      if (validator.parameter.source === source && validator.parameter.name === name) return validator;
    const validator = new ParameterValidator({
      type,
      source,
      name,
      options: {},
      index: 0,
      transport: 'http',
      pipes: [],
    });
    this.#validators.set(type, [...validators, validator]);
    return validator;
  }
}
