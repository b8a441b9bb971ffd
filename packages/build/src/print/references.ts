// Finds out how the file that is being transformed can refer to a class or a constant at run time.
import { dirname, join, relative, sep } from 'node:path';
import { tryReading, Unreadable } from '../base/errors';
import { getResolver } from '../base/peers';
import { exportsOf } from '../source/exports';
import { resolvePath } from '../source/files';
import type { Names } from '../source/names';
import type { Declaration, Scope } from '../source/scope';
import type { SourceFile } from '../source/source-file';

/** A dotted name. With a `specifier`, its first part is an export of that module. */
export interface Reference {
  readonly specifier?: string;
  readonly path: readonly [string, ...string[]];
}

const isRelative = (specifier: string): boolean => /^\.\.?(?:\/|$)/.test(specifier);

const packageOf = ({ path }: SourceFile): string | undefined => getResolver().sync(dirname(path), path).packageJsonPath;

/**
 * Returns a specifier by which the root file can import a file. It is derived from the import that led to the file, and
 * so has the extension that the project uses. It never reaches into another package past that package's entry.
 */
function specifierOf({ files }: Names, file: SourceFile): string | undefined {
  const { root, routes } = files;
  const { importer, specifier } = routes.get(file)!;
  if (importer === root) return specifier;
  if (!isRelative(specifier)) return resolvePath(root.path, specifier) === file.path ? specifier : undefined;
  let route = routes.get(importer);
  while (route !== undefined && isRelative(route.specifier)) route = routes.get(route.importer);
  if (route !== undefined && packageOf(file) !== packageOf(root)) return undefined;
  const path = relative(dirname(root.path), join(dirname(importer.path), specifier)).replaceAll(sep, '/');
  return isRelative(path) ? path : `./${path}`;
}

/** The name under which a file exports a declaration at run time. */
function exportNameOf(names: Names, file: SourceFile, declaration: Declaration): string | undefined {
  const exports = (name: string): boolean => names.exported(file, name, true).includes(declaration);
  if (exportsOf(file).named.has(declaration.name) && exports(declaration.name)) return declaration.name;
  return names.exportNames(file).find((name) => tryReading(() => exports(name)));
}

function importOf(names: Names, declaration: Declaration): Reference {
  // The declaring file comes first, because a real import of a barrel file often closes a cycle.
  for (const file of new Set([declaration.scope.file, ...names.files.routes.keys()])) {
    const specifier = specifierOf(names, file);
    const name = specifier && exportNameOf(names, file, declaration);
    if (name !== undefined) return { specifier, path: [name] };
  }
  throw declaration.scope.unreadable(
    declaration.node,
    `${declaration.name} is needed at run time, but is not exported as a value that this file can import`,
  );
}

/** The namespace that directly holds a declaration. */
function namespaceOf({ scope }: Declaration): Declaration | undefined {
  const { node, parent } = (scope.node.type === 'TSModuleBlock' && scope.parent) || {};
  if (node?.type !== 'TSModuleDeclaration' || node.id.type !== 'Identifier') return undefined;
  return parent!.bindingsOf(node.id.name).find((binding) => binding.kind === 'declaration');
}

/** Returns the name by which code in the scope `from` reaches a declaration. */
export function referenceTo(names: Names, declaration: Declaration, from: Scope): Reference {
  const { name, scope } = declaration;
  const isLocal = scope.file === from.file;
  if (
    isLocal &&
    name !== 'default' &&
    tryReading(() => names.resolve(from, [name], 'value'))?.entities.includes(declaration)
  )
    return { path: [name] };
  const namespace = namespaceOf(declaration);
  if (namespace !== undefined) {
    const { specifier, path } = referenceTo(names, namespace, from);
    return { specifier, path: [...path, name] };
  }
  if (!isLocal) return importOf(names, declaration);
  throw new Unreadable(`${name} is needed at run time, but another declaration of that name hides it`);
}
