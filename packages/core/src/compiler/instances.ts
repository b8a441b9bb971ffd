// Creates instances in generated code. A constructor that only declares the fields is skipped: it is slow in a subclass
// and under standard decorators, and the absent fields would have to be removed again.
import { cached, type Class } from '../base/objects';
import type { AbsentFieldRemover } from '../fields/absent';
import { type ModelHooks, OUTLINE } from '../values/instance';
import { type Bindings, type Code, js, lines, literal, when } from './code';
import { compile } from './compile';

/** Whether the text of the class shows no code that could see the instance or give a field a value. */
function hasInertFields(model: Class, names: readonly string[]): boolean {
  const outline = (model as Partial<ModelHooks>)[OUTLINE]?.();
  return (
    outline?.isMovable?.() === true &&
    names.every((name) => !(name in model.prototype) && outline.hasInitializer?.(name) === false)
  );
}

/** Returns a test of whether `emitNewInstance` can decide. It may need a first instance, which shows other properties. */
export function instanceReadiness(model: Class, fields: AbsentFieldRemover): () => boolean {
  let isCandidate: boolean | undefined;
  return () => fields.startsBare !== undefined || !(isCandidate ??= hasInertFields(model, fields.names));
}

/** One function for each model, so that all its instances have the same hidden class in V8. */
const blankClasses = new WeakMap<Class, unknown>();

function blankClassOf(model: Class, names: readonly string[]): unknown {
  const declarations = lines(names.map((name) => js`this[${literal(name)}] = undefined;`));
  // V8 sizes objects by the assignments in their constructor, whether or not those run.
  const generate = (): Code => js`() => function (declares) { if (declares) { ${declarations} } }`;
  const Blank = compile<() => object | undefined>(generate, () => undefined)();
  return Blank && Object.assign(Blank, { prototype: model.prototype as object });
}

/**
 * Emits statements that put a new instance in `target`, and whether it has no properties in `isEmpty`. If callbacks can
 * see it while it is filled, it gets the properties that its constructor would declare.
 */
export function emitNewInstance(model: Class, fields: AbsentFieldRemover, bindings: Bindings): Code {
  const { names, startsBare, hasCallbacks } = fields;
  const isInert = startsBare !== false && hasInertFields(model, names);
  const Blank = isInert && startsBare && cached(blankClasses, model, () => blankClassOf(model, names));
  if (Blank) {
    return js`const isEmpty = ${literal(!hasCallbacks)};
  let target = new ${bindings.constant(Blank)}(${literal(hasCallbacks)});`;
  }
  // Works around V8 constructing a class slowly after its `name` is redefined, until the class is extended. Reading
  // from the subclass prevents bundlers from removing it.
  Reflect.get(class extends (model as new () => object) {}, 'name');
  return js`const isEmpty = false;
  let target = new ${bindings.constant(model)}();
  ${when(startsBare === undefined && isInert, js`${bindings.constant(fields)}.noteNew(target);`)}`;
}
