import { getOwn, setHidden, setOwn } from '../base/objects';
import { js, lines, literal } from '../codegen/code';
import { warmUp } from '../codegen/compile';
import { EXTRA, type Instance, modelClassOf, OUTLINE } from '../values/instance';

/**
 * Returns a function that removes the fields holding `undefined` from a newly filled object. Class fields are created
 * with that value, and a spread or `Object.assign` would copy it over stored data.
 *
 * `delete` takes microseconds, so where nothing depends on the identity of the instance, the present fields are moved
 * to a new object of the same class instead. Callers must use the returned object.
 */
export function absentFieldRemover(names: readonly string[]): { remove: (target: Instance) => Instance } {
  function deleteAbsent(target: Instance): Instance {
    for (const name of names) if (target[name] === undefined && name in target) delete target[name];
    return target;
  }

  function chooseMethod(first: Instance): Instance {
    const model = modelClassOf(first);
    const canMove =
      model?.[OUTLINE]().isMovable?.() === true &&
      Reflect.ownKeys(first).every((key) => key === EXTRA || names.includes(key as string));
    remover.remove = deleteAbsent;
    if (canMove) useMove(model.prototype as object);
    return remover.remove(first);
  }

  function useMove(prototype: object): void {
    // V8 gives objects from a constructor room for their properties, which it does not do for `Object.create`.
    const Empty = Object.assign(function () {}, { prototype }) as unknown as new () => Instance;
    remover.remove = (source) => {
      const target = new Empty();
      for (const name of names) if (getOwn(source, name) !== undefined) target[name] = source[name];
      if (source[EXTRA] === undefined) return target;
      setHidden(target, EXTRA, source[EXTRA]);
      // With `assignExtra`, extra keys are properties too.
      for (const key of Object.keys(source[EXTRA]))
        if (Object.hasOwn(source, key) && !names.includes(key)) setOwn(target, key, source[key]);
      return target;
    };
    warmUp(remover, 'remove', (bindings, fallback) => {
      const moves = names
        .map(literal)
        .map((name) => js`if (source[${name}] !== undefined) target[${name}] = source[${name}];`);
      return js`function (source) {
  if (source[${bindings.constant(EXTRA)}] !== undefined) return ${fallback}(source);
  const target = new ${bindings.constant(Empty)}();
  ${lines(moves)}
  return target;
}`;
    });
  }

  const remover = { remove: chooseMethod };
  return remover;
}
