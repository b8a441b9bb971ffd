// The pipes that the module adds to parameters. Unlike `ModelPipe`, they know the module's options and the request.
import type { PipeTransform } from '@nestjs/common';
import type { Class } from 'modelith';
import type { Application } from '../application/application';
import { currentRequest, type RequestState } from '../application/request-state';
import { isMigratedClass } from '../base/model-classes';
import { mergeOptions, type ModelPipeOptions } from '../options';
import type { Parameter } from '../requests/parameter';
import { ParameterValidator } from '../requests/parameter-validator';

/** Validates every value of a parameter. */
export class BoundPipe implements PipeTransform {
  readonly #validator: ParameterValidator;
  readonly #options: ModelPipeOptions;

  constructor(
    protected readonly parameter: Parameter,
    protected readonly application: Application,
    private readonly handler: object,
  ) {
    this.#validator = new ParameterValidator(parameter, application);
    this.#options = mergeOptions(application.options, parameter.options);
  }

  protected get state(): RequestState | undefined {
    const state = currentRequest.getStore();
    // GraphQL runs no interceptors on field resolvers by default, so an active state may belong to another handler.
    return state?.handler === this.handler ? state : undefined;
  }

  transform(value: unknown): unknown {
    const { state } = this;
    const options = state && mergeOptions(state.application.options, this.parameter.options);
    return this.#validator.validate(value, options ?? this.#options, state);
  }
}

/** Validates what the application's `ValidationPipe` reads, and leaves the value as that pipe would hand it over. */
export class FollowingPipe extends BoundPipe {
  readonly #source: Parameter['source'];

  constructor(parameter: Parameter, application: Application, handler: object) {
    // The value is validated as it is, without the rules for forms or JSON, like that of a custom decorator.
    super({ ...parameter, source: 'custom', name: undefined }, application, handler);
    this.#source = parameter.source;
  }

  override async transform(value: unknown): Promise<unknown> {
    const model = this.parameter.type as Class;
    const isCustom = this.#source === 'custom';
    const pipe = (this.state?.application ?? this.application).findValidationPipe(this.parameter.pipes, isCustom);
    if (isCustom && pipe === undefined) return value;
    if (!isMigratedClass(model)) return super.transform(value ?? {});
    // A migrated class has class-validator rules too. A pipe without `transform` has applied them, and made no instance.
    const isChecked = pipe !== undefined && !(value instanceof model);
    const isOmitted = this.#source === 'args' && (value === undefined || value === null);
    if (!isChecked && !isOmitted) await super.transform(value ?? {});
    return value;
  }
}
