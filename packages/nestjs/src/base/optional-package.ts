import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';

/**
 * Loads a module from a package that the application may have installed, or returns `undefined`.
 * An `import` would make the package a dependency, and bundlers would fail when it is missing.
 */
export function loadOptionalPackage(specifier: string): unknown {
  // The application's own copy is wanted, so the search starts at its main script and its working directory.
  const origins = [process.argv[1], join(process.cwd(), 'package.json'), typeof __filename === 'string' && __filename];
  for (const origin of origins) {
    try {
      if (origin) return createRequire(resolve(origin))(specifier);
    } catch {
      // The package cannot be loaded from this origin, so try the next.
    }
  }
  return undefined;
}
