import {
  cached,
  type Class,
  type CoreSchema,
  EXTRA,
  INSPECT,
  type Instance,
  modelClassOf,
  type Properties,
  Secret,
  setHidden,
} from '#core';
import { blueprintOf } from '../classes/blueprint';
import { classSchemasOf } from '../schemas/class-schema';

const viewClasses = new WeakMap<Class, new () => object>();
const views = new WeakMap<object, Properties>();

function viewClassOf(model: Class): new () => object {
  return cached(viewClasses, model, () => Object.defineProperty(class {}, 'name', { value: blueprintOf(model).name }));
}

/** A default or an assignment that was not validated may have left a secret bare. */
function concealed(value: unknown, schema: CoreSchema | undefined): unknown {
  if (schema === undefined || value === undefined || value === null || value instanceof Secret) return value;
  if (schema.type === 'secret') return new Secret(value);
  if (schema.type !== 'array') return 'schema' in schema ? concealed(value, schema.schema) : value;
  const items = Array.isArray(value) ? value.map((item) => concealed(item, schema.items)) : [];
  return items.some((item) => item instanceof Secret) ? items : value;
}

/** Logging is how a broken instance is examined, so a computed field that throws is only left out. */
function readQuietly(model: Class, instance: Instance, name: string): unknown {
  try {
    return concealed(instance[name], classSchemasOf(model).fields.fields[name]?.schema);
  } catch {
    return undefined;
  }
}

/** What `console.log` shows: present fields and extra keys. An instance keeps its view, so that a cycle is seen as one. */
export function viewOf(model: Class, instance: Instance): object {
  const view = cached(views, instance, () => new (viewClassOf(model))() as Properties);
  for (const key of Object.keys(view)) delete view[key];
  const { fields, computedFields } = blueprintOf(model);
  for (const [name, { options }] of [...fields, ...computedFields]) {
    const value = options.repr === false ? undefined : readQuietly(model, instance, name);
    if (value !== undefined) view[name] = value;
  }
  if (Object.keys(instance[EXTRA] ?? {}).length > 0) view.modelExtra = instance[EXTRA];
  return view;
}

/** Makes `console.log` show the view of a class's instances, unless the class has a way of its own. */
export function installView(model: Class): void {
  if (INSPECT in model.prototype) return;
  setHidden(model.prototype as object, INSPECT, function (this: Instance) {
    return viewOf(modelClassOf(this)!, this);
  });
}
