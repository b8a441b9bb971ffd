import { setHidden, setOwn } from '../base/objects';
import { exposedHolders, MOVED_TO } from '../validation/earlier-fields';
import { EXTRA, type Instance, modelClassOf, OUTLINE } from '../values/instance';

/**
 * Removes the fields holding `undefined` from a newly filled object. Class fields are created with that value, and a
 * spread or `Object.assign` would copy it over stored data.
 *
 * `delete` takes microseconds, so where nothing depends on the identity of the instance, the present fields are moved
 * to a new object of the same class instead.
 */
export class AbsentFieldRemover {
  /** Creates the object that fields are moved to. It is `null` if they cannot move, and unknown before the first use. */
  Empty: (new () => Instance) | null | undefined;

  /** Whether a new object has just the fields, in their order and with no values. It is unknown before the first one. */
  startsBare: boolean | undefined;

  /** `hasCallbacks` says whether user code can reach the object as `info.parent`. */
  constructor(
    readonly names: readonly string[],
    readonly hasCallbacks = false,
  ) {}

  noteNew(target: Instance): void {
    this.startsBare ??=
      Reflect.ownKeys(target).map(String).join() === this.names.join() &&
      Object.values(target).every((value) => value === undefined);
  }

  /** Callers must use the returned object in place of `source`. */
  remove(source: Instance): Instance {
    const { names, Empty = (this.Empty = this.#emptyClassOf(source)) } = this;
    if (Empty === null || exposedHolders.has(source)) {
      // A constructor may have made a field an accessor that cannot be deleted. That one stays.
      for (const name of names) if (source[name] === undefined && name in source) Reflect.deleteProperty(source, name);
      return source;
    }
    const target = new Empty();
    if (this.hasCallbacks) (source as { [MOVED_TO]?: object })[MOVED_TO] = target;
    for (const key of Object.keys(source)) if (source[key] !== undefined) setOwn(target, key, source[key]);
    if (source[EXTRA] !== undefined) setHidden(target, EXTRA, source[EXTRA]);
    return target;
  }

  #emptyClassOf(first: Instance): (new () => Instance) | null {
    const model = modelClassOf(first);
    const canMove =
      model?.[OUTLINE]().isMovable?.() === true &&
      Reflect.ownKeys(first).every((key) => key === EXTRA || this.names.includes(key as string));
    if (!canMove) return null;
    // V8 gives objects from a constructor room for their properties, which it does not do for `Object.create`.
    return Object.assign(function () {}, { prototype: model.prototype as object }) as unknown as new () => Instance;
  }
}
