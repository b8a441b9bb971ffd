import { UsageError } from '../errors/usage-error';
import type { Builder } from '../schema/builder';
import type { ClassSchema } from '../schema/fields';
import { callValidator, infoMaker } from '../validation/callbacks';
import { inheritUnfinished } from '../validation/partial-json';
import { INVALID, type ValidationState } from '../validation/state';
import type { Validator } from '../validation/validator';
import type { Instance } from '../values/instance';

/** The steps shared by models and root models: instance checks, before validators, construction and post-init hooks. */
export class Lifecycle {
  readonly name: string;
  readonly #infoOf: ReturnType<typeof infoMaker>;

  constructor(
    readonly schema: ClassSchema,
    builder: Builder<Validator>,
  ) {
    this.name = schema.name ?? schema.class.name;
    this.#infoOf = infoMaker(builder);
  }

  /** Whether the input is an instance that is accepted without revalidation. */
  keeps(input: unknown, state: ValidationState): boolean {
    const { class: model, config, abstract } = this.schema;
    if (!(input instanceof model)) return false;
    const isExact = Object.getPrototypeOf(input) === model.prototype;
    const revalidate = config?.revalidateInstances ?? 'never';
    if (abstract !== true && (revalidate === 'always' || (revalidate === 'subclass-instances' && !isExact)))
      return false;
    if (!isExact) state.markCompatible();
    return true;
  }

  /** Whether an input that `keeps` declined is an instance to revalidate. */
  revalidates(input: unknown): input is Instance {
    return input instanceof (this.schema.genericOrigin ?? this.schema.class);
  }

  /** Runs the model's before validators. */
  prepare(input: unknown, state: ValidationState): unknown {
    let value = input;
    for (const run of this.schema.before ?? []) {
      if ((value = callValidator(run, value, input, this.#infoOf(state), state)) === INVALID) break;
    }
    return inheritUnfinished(input, value, state);
  }

  construct(): Instance {
    if (this.schema.abstract === true) {
      throw new UsageError(
        'abstract-model-instantiated',
        `${this.name} is abstract. Validate with a subclass, or with a union of them.`,
      );
    }
    return new (this.schema.class as new () => Instance)();
  }

  /** Runs the model's post-init hooks. */
  finish(instance: object, input: unknown, state: ValidationState): unknown {
    // The hooks expect a complete instance, so skip them for partial JSON.
    if (state.isUnfinished(input)) return instance;
    for (const run of this.schema.postInit ?? []) {
      if (callValidator(run, instance, input, this.#infoOf(state), state) === INVALID) return INVALID;
    }
    return instance;
  }
}
