import { cached, type Class, getOwn, type OptionRule, preview, suggest, UsageError } from '#core';
import { assertType, type TypeLike } from '../types/type';

/** Types by the names that `t.ref` may use. */
export type Namespace = Readonly<Record<string, TypeLike>>;

/** Classes by module and name. The root is the module `''`. */
const scopes = new Map<string, Map<string, Set<Class>>>();

export const moduleRule: OptionRule = [
  (value) => typeof value === 'string' && (value === '' || !value.split('.').includes('')),
  "a dotted name such as 'shop.billing'",
];

export function register(module: string, name: string, model: Class): void {
  const scope = cached(scopes, module, () => new Map<string, Set<Class>>());
  cached(scope, name, () => new Set<Class>()).add(model);
}

/**
 * Empties one scope, for hot reloading and tests; `''` is the root. Its children stay, and so do references that
 * were resolved already.
 */
export function forgetModule(module: string): void {
  if (!moduleRule[0](module))
    throw new UsageError('invalid-option', `forgetModule() takes ${moduleRule[1]}, but got ${preview(module)}.`);
  scopes.delete(module);
}

const qualify = (module: string, name: string): string =>
  module === '' || name === '' ? module + name : `${module}.${name}`;
const describe = (module: string): string => (module === '' ? 'the root' : `"${module}"`);

/** The scopes that may answer for a name, nearest first. A qualified name is tried from the root before that. */
function scopesFor(module: string, qualifier: string): string[] {
  const parts = module === '' ? [] : module.split('.');
  const chain = [...parts.map((_, dropped) => parts.slice(0, parts.length - dropped).join('.')), ''];
  return qualifier === '' ? chain : [...new Set(['', ...chain])].map((parent) => qualify(parent, qualifier));
}

/** Finds a name in a module, its parents, and then the given namespaces. `place` is who asks, for messages. */
export function resolveName(
  reference: string,
  module: string,
  namespaces: readonly Namespace[],
  place: string,
): TypeLike {
  const dot = reference.lastIndexOf('.');
  const name = reference.slice(dot + 1);
  const searched = scopesFor(module, reference.slice(0, Math.max(dot, 0)));
  for (const scope of searched) {
    const [found, ...others] = scopes.get(scope)?.get(name) ?? [];
    if (found === undefined) continue;
    if (others.length === 0) return found;
    throw new UsageError(
      'ambiguous-reference',
      `${place} refers to "${reference}", and ${others.length + 1} classes have that name in ${describe(scope)}. ` +
        'Give them modules or names of their own, or call forgetModule() before you load one again.',
    );
  }
  for (const namespace of namespaces) {
    const found = getOwn(namespace, reference);
    if (found === undefined) continue;
    assertType(`parentNamespace.${reference}`, found);
    return found;
  }
  const known = [...scopes].flatMap(([scope, classes]) => Array.from(classes.keys(), (other) => qualify(scope, other)));
  const places = [...searched.map(describe), ...(namespaces.length > 0 ? ['the parentNamespace'] : [])];
  throw new UsageError(
    'class-not-fully-defined',
    `${place} refers to "${reference}", which is not in ${places.join(', ')}.${suggest(reference, [...known, ...namespaces.flatMap(Object.keys)])}` +
      ' Decorate that class with @Model() and import it before first use, or pass it in modelRebuild({ parentNamespace }).',
  );
}
