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
import type { Namespace } from '../classes/registry';
import { classSchemasOf, forgetClassSchemas, referenceTo } from '../schemas/class-schema';
import { assertComplete, isComplete } from '../schemas/completeness';
import { declarationsOf } from '../classes/declarations';

/** What runs for one class. Each part is built when it is first needed. */
class Runtime {
  #validator: SchemaValidator | undefined;
  #serializer: SchemaSerializer | undefined;
  #updates: UpdateValidator | undefined;
  readonly config: CoreConfig;
  /** The class, until it is rebuilt. */
  serves: Class | undefined;

  constructor(private readonly model: Class) {
    this.serves = model;
    assertComplete(referenceTo(model));
    this.config = classSchemasOf(model).fields.config!;
  }

  get validator(): SchemaValidator {
    return (this.#validator ??= new SchemaValidator(referenceTo(this.model), this.config));
  }

  get serializer(): SchemaSerializer {
    return (this.#serializer ??= new SchemaSerializer(referenceTo(this.model), this.config));
  }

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
 * The lookup in `runtimes` takes a fifth of a small model's time, so the class gets a shortcut. Its key is a string,
 * which V8 folds away where it knows the class. A subclass inherits it, and a frozen class may lack it.
 */
export function runtimeOf(model: Class & { '~runtime'?: Runtime }): Runtime {
  // A static method that was passed on without its class has none, which `findRuntime` reports.
  const runtime = model?.['~runtime'];
  return runtime !== undefined && runtime.serves === model ? runtime : findRuntime(model);
}

/** Options of `modelRebuild`. */
export interface RebuildOptions {
  /** Where to look for names that no module has. */
  readonly parentNamespace?: Namespace;
  /** Resolve the names again, even if that has succeeded before. */
  readonly force?: boolean;
  /** `false` reports a name that is still missing by returning false. */
  readonly raiseErrors?: boolean;
}

/** Runs `resolve` for an explicit rebuild, in which a missing name has a code of its own. */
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

export function rebuild(model: Class, options: RebuildOptions | undefined): boolean | undefined {
  return tryRebuild(options, () => {
    const declarations = declarationsOf(model);
    if (options?.parentNamespace !== undefined)
      declarations.parentNamespace = { ...declarations.parentNamespace, ...options.parentNamespace };
    if (options?.force === true) {
      const stale = runtimes.get(model);
      if (stale !== undefined) stale.serves = undefined;
      runtimes.delete(model);
      forgetClassSchemas(model);
    } else if (isComplete(referenceTo(model))) {
      return undefined;
    }
    runtimeOf(model);
    return true;
  });
}
