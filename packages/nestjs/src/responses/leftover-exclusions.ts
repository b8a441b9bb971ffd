// A model is dumped before `ClassSerializerInterceptor` sees it. Without this, a field that still has `@Exclude()`, or
// an `@Expose()` for other groups, would be sent.
import type { Class, Selection } from 'modelith';
import { unwrapSchema } from 'modelith/core';
import { isObject } from '#shared';
import { ancestorsOf, isModelClass } from '../base/model-classes';
import { classOf } from '../base/objects';
import { coreSchemaOf, membersOf } from '../base/schemas';
import { hidesProperty, mayHideProperties } from '../metadata/class-transformer';

type Exclusion = Record<string, Selection | boolean | undefined>;

/** A dump rejects deeper data. */
const MAX_DEPTH = 512;

function merge(given: Selection | undefined, found: Exclusion): Exclusion {
  const merged: Exclusion =
    given !== undefined && Symbol.iterator in given
      ? Object.fromEntries([...given].map((key) => [key, true]))
      : { ...given };
  for (const [key, part] of Object.entries(found)) {
    if ((merged[key] ?? merged.__all__) === true) continue;
    merged[key] = part === true || merge(isObject(merged[key]) ? merged[key] : undefined, part as Exclusion);
  }
  return merged;
}

/** Finds the fields that class-transformer's decorators hide in the responses of one route. */
export class LeftoverExclusions {
  readonly #byModel = new WeakMap<Class, { readonly hidden: readonly string[]; readonly isRoot: boolean }>();

  constructor(private readonly groups: readonly string[] | undefined) {}

  /** Adds the hidden fields of every model in a value to the `exclude` option of its dump. */
  addTo<Options extends { readonly exclude?: Selection }>(options: Options, value: unknown): Options {
    const found = mayHideProperties() ? this.#find(value, new Map(), 0) : undefined;
    return found === undefined ? options : { ...options, exclude: merge(options.exclude, found) };
  }

  #find(value: unknown, seen: Map<object, Exclusion | undefined>, depth: number): Exclusion | undefined {
    if (!isObject(value) || ArrayBuffer.isView(value) || depth >= MAX_DEPTH) return undefined;
    if (seen.has(value)) return seen.get(value);
    seen.set(value, undefined);
    const owner = classOf(value);
    const model = isModelClass(owner) ? this.#describe(owner) : undefined;
    const members: Iterable<readonly [unknown, unknown]> =
      value instanceof Map ? value : Object.entries(value instanceof Set ? [...value] : value);
    let found: Exclusion | undefined;
    for (const [key, member] of members) {
      const nested = this.#find(member, seen, depth + 1);
      if (nested === undefined) continue;
      found = model?.isRoot
        ? nested
        : Object.assign(found ?? (Object.create(null) as Exclusion), { [String(key)]: nested });
    }
    for (const name of model?.hidden ?? []) if (name in value) (found ??= {})[name] = true;
    seen.set(value, found);
    return found;
  }

  #describe(model: Class): { readonly hidden: readonly string[]; readonly isRoot: boolean } {
    if (!this.#byModel.has(model)) {
      // A mapped type does not extend its source, so the sources are asked too.
      const hidden = ancestorsOf(model)
        .filter(isModelClass)
        .flatMap((owner) =>
          Object.keys(membersOf(owner) ?? {}).filter((name) => hidesProperty(owner, name, this.groups)),
        );
      const isRoot = unwrapSchema(coreSchemaOf(model)).some(({ type }) => type === 'root-model');
      this.#byModel.set(model, { hidden: isRoot ? [] : hidden, isRoot });
    }
    return this.#byModel.get(model)!;
  }
}
