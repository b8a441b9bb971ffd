// The registry of models by name, which `t.ref('Name')` searches. Models are grouped in modules: dotted names such as
// `shop.billing`, given to `@Model({ module })`.
import { cached, type Class, getOwn, type OptionRule, preview, suggest, UsageError } from '#core';
import { assertType, type TypeLike } from '../types/type';

/** Maps names that `t.ref` may use to types. */
export type Namespace = Readonly<Record<string, TypeLike>>;

/** Registered classes by module and name. The root module is `''`. Duplicates are kept, to report ambiguous names. */
const modules = new Map<string, Map<string, Set<Class>>>();

export const moduleRule: OptionRule = [
  (value) => typeof value === 'string' && (value === '' || !value.split('.').includes('')),
  "a dotted name such as 'shop.billing'",
];

export function register(module: string, name: string, model: Class): void {
  const classes = cached(modules, module, () => new Map<string, Set<Class>>());
  cached(classes, name, () => new Set<Class>()).add(model);
}

/**
 * Unregisters the models of one module, for hot reloading and tests. `''` is the root module. Child modules and
 * references that are already resolved are not affected.
 */
export function forgetModule(module: string): void {
  if (!moduleRule[0](module))
    throw new UsageError('invalid-option', `forgetModule() takes ${moduleRule[1]}, but got ${preview(module)}.`);
  modules.delete(module);
}

const qualify = (module: string, name: string): string =>
  module === '' || name === '' ? module + name : `${module}.${name}`;
const describe = (module: string): string => (module === '' ? 'the root' : `"${module}"`);

/**
 * Lists the modules to search, from `module` up to the root. For a qualified name (`billing.Invoice`), the qualifier is
 * first tried as an absolute module name and then relative to each of those modules.
 */
function modulesToSearch(module: string, qualifier: string): string[] {
  const parts = module === '' ? [] : module.split('.');
  const chain = [...parts.map((_, dropped) => parts.slice(0, parts.length - dropped).join('.')), ''];
  return qualifier === '' ? chain : [...new Set(['', ...chain])].map((parent) => qualify(parent, qualifier));
}

/** Resolves a name in `module`, its parents, and then `namespaces`. `place` names the referring field in errors. */
export function resolveName(
  reference: string,
  module: string,
  namespaces: readonly Namespace[],
  place: string,
): TypeLike {
  const dot = reference.lastIndexOf('.');
  const name = reference.slice(dot + 1);
  const searched = modulesToSearch(module, reference.slice(0, Math.max(dot, 0)));
  for (const moduleName of searched) {
    const [found, ...others] = modules.get(moduleName)?.get(name) ?? [];
    if (found === undefined) continue;
    if (others.length === 0) return found;
    throw new UsageError(
      'ambiguous-reference',
      `${place} refers to "${reference}", and ${others.length + 1} classes have that name in ${describe(moduleName)}. ` +
        'Give them modules or names of their own, or call forgetModule() before you load one again.',
    );
  }
  for (const namespace of namespaces) {
    const found = getOwn(namespace, reference);
    if (found === undefined) continue;
    assertType(`parentNamespace.${reference}`, found);
    return found;
  }
  const known = [...modules].flatMap(([moduleName, classes]) =>
    Array.from(classes.keys(), (other) => qualify(moduleName, other)),
  );
  const places = [...searched.map(describe), ...(namespaces.length > 0 ? ['the parentNamespace'] : [])];
  throw new UsageError(
    'class-not-fully-defined',
    `${place} refers to "${reference}", which is not in ${places.join(', ')}.${suggest(reference, [...known, ...namespaces.flatMap(Object.keys)])}` +
      ' Decorate that class with @Model() and import it before first use, or pass it in modelRebuild({ parentNamespace }).',
  );
}
