// Controls how Node's `console.log` and `util.inspect` print models. They are given a view: a plain copy of the
// instance with secrets masked, hidden fields removed and computed fields added.
import { cached, type Class, EXTRA, INSPECT, type Instance, modelClassOf, type Properties, setHidden } from '#core';
import { blueprintOf } from '../classes/blueprint';
import { classSchemasOf } from '../schemas/class-schema';
import { maskSecrets } from './mask-secrets';

const viewClasses = new WeakMap<Class, new () => object>();
const views = new WeakMap<object, Properties>();

/** An empty class named after the model, because Node prints an object's constructor name. */
function viewClassOf(model: Class): new () => object {
  return cached(viewClasses, model, () => Object.defineProperty(class {}, 'name', { value: blueprintOf(model).name }));
}

/** Reads a field for display. A getter that throws is skipped, so that a broken instance can still be logged. */
function readForDisplay(model: Class, instance: Instance, name: string): unknown {
  try {
    const { fields, computedFields } = classSchemasOf(model).fields;
    return maskSecrets(instance[name], [(fields[name] ?? computedFields?.[name])?.schema]);
  } catch {
    return undefined;
  }
}

/**
 * Returns the view of an instance. The same object is reused for each call, so that Node can detect circular
 * references.
 */
export function viewOf(model: Class, instance: Instance): object {
  const view = cached(views, instance, () => new (viewClassOf(model))() as Properties);
  for (const key of Object.keys(view)) delete view[key];
  const { fields, computedFields } = blueprintOf(model);
  for (const [name, { options }] of [...fields, ...computedFields]) {
    const value = options.repr === false ? undefined : readForDisplay(model, instance, name);
    if (value !== undefined) view[name] = value;
  }
  if (Object.keys(instance[EXTRA] ?? {}).length > 0)
    view.modelExtra = maskSecrets(instance[EXTRA], [
      { type: 'record', values: classSchemasOf(model).fields.extraValues },
    ]);
  return view;
}

/** Makes `console.log` print the view for instances of a class, unless the class defines its own inspect method. */
export function installView(model: Class): void {
  if (INSPECT in model.prototype) return;
  setHidden(model.prototype as object, INSPECT, function (this: Instance) {
    return viewOf(modelClassOf(this)!, this);
  });
}
