import {
  booleanRule,
  cached,
  checkOptions,
  type Class,
  type CoreConfig,
  objectRule,
  SchemaSerializer,
  SchemaValidator,
  UpdateValidator,
  UsageError,
} from '#core';
import { assertSubclass } from '../classes/blueprint';
import type { Namespace } from '../classes/registry';
import { classSchemasOf, forgetClassSchemas, referenceTo } from '../schemas/class-schema';
import { assertComplete, isComplete } from '../schemas/completeness';
import { declarationsOf } from '../classes/declarations';
import { type Constructor, createConstructor } from './construct';

/** The validators and serializer of one model class. Each is built on first use. */
class Runtime {
  #validator: SchemaValidator | undefined;
  #serializer: SchemaSerializer | undefined;
  #updates: UpdateValidator | undefined;
  #construction: Constructor | undefined;
  /** The class that this runtime belongs to. A forced rebuild clears it, which invalidates the cached `~runtime`. */
  owner: Class | undefined;

  constructor(private readonly model: Class) {
    this.owner = model;
    assertSubclass(model);
  }

  /** Reading this resolves every type that the class refers to, so that mistakes show on first use. */
  get config(): CoreConfig {
    assertComplete(referenceTo(this.model));
    return classSchemasOf(this.model).fields.config!;
  }

  get construction(): Constructor {
    return (this.#construction ??= createConstructor(this.model));
  }

  get validator(): SchemaValidator {
    return (this.#validator ??= new SchemaValidator(referenceTo(this.model), this.config));
  }

  get serializer(): SchemaSerializer {
    return (this.#serializer ??= new SchemaSerializer(referenceTo(this.model), this.config));
  }

  /** Validates individual fields, for assignments and `modelCopy({ update })`. */
  get updates(): UpdateValidator {
    return (this.#updates ??= new UpdateValidator(classSchemasOf(this.model).fields));
  }
}

const runtimes = new WeakMap<Class, Runtime>();

function findRuntime(model: Class): Runtime {
  const runtime = cached(runtimes, model, () => new Runtime(model));
  Reflect.defineProperty(model, '~runtime', { value: runtime, configurable: true });
  return runtime;
}

/**
 * Returns the runtime of a class. A WeakMap lookup would take a fifth of the time of validating a small model, so the
 * runtime is also cached in a `~runtime` property, which V8 can constant-fold because its key is a string. The `owner`
 * check is needed because subclasses inherit the property; the WeakMap, because frozen classes cannot have it.
 */
export function runtimeOf(model: Class & { '~runtime'?: Runtime }): Runtime {
  // `model` is undefined if a static method was called without its class. `findRuntime` reports that.
  const runtime = model?.['~runtime'];
  return runtime !== undefined && runtime.owner === model ? runtime : findRuntime(model);
}

/** Options of `modelRebuild`. */
export interface RebuildOptions {
  /** Additional names for `t.ref`, searched after the registered modules. */
  readonly parentNamespace?: Namespace;
  /** Resolve the names again, even if that has succeeded before. */
  readonly force?: boolean;
  /** If `false`, an unresolved name makes the call return `false` instead of throwing. */
  readonly raiseErrors?: boolean;
}

/** Runs an explicit rebuild, reporting an unresolved name as `undefined-annotation` or, if requested, as `false`. */
export function tryRebuild(
  options: RebuildOptions | undefined,
  resolve: () => boolean | undefined,
): boolean | undefined {
  checkOptions('A rebuild', options, { parentNamespace: objectRule, force: booleanRule, raiseErrors: booleanRule });
  try {
    return resolve();
  } catch (error) {
    if (!(error instanceof UsageError) || error.code !== 'class-not-fully-defined') throw error;
    if (options?.raiseErrors === false) return false;
    throw new UsageError('undefined-annotation', error.message);
  }
}

/** Implements `modelRebuild`. */
export function rebuild(model: Class, options: RebuildOptions | undefined): boolean | undefined {
  return tryRebuild(options, () => {
    const declarations = declarationsOf(model);
    if (options?.parentNamespace !== undefined)
      declarations.parentNamespace = { ...declarations.parentNamespace, ...options.parentNamespace };
    if (options?.force === true) {
      const stale = runtimes.get(model);
      if (stale !== undefined) stale.owner = undefined;
      runtimes.delete(model);
      forgetClassSchemas(model);
    } else if (isComplete(referenceTo(model))) {
      return undefined;
    }
    assertComplete(referenceTo(model));
    return true;
  });
}
