// Access to Node's built-in modules without static imports, so that this package can be bundled for browsers.

import { arrayError } from '../base/errors';

interface Builtins {
  'node:child_process': typeof import('node:child_process');
  'node:fs': typeof import('node:fs');
  'node:path': typeof import('node:path');
  'node:worker_threads': typeof import('node:worker_threads');
  'node:zlib': typeof import('node:zlib');
}

/** Returns a built-in module, or `undefined` outside Node. */
export function findBuiltin<Name extends keyof Builtins>(name: Name): Builtins[Name] | undefined {
  return typeof process === 'undefined' ? undefined : process.getBuiltinModule?.(name);
}

/** Returns a built-in module that is needed to read a file. Outside Node it throws a validation error. */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] {
  const found = findBuiltin(name);
  if (found !== undefined) return found;
  throw arrayError('array_invalid', { reason: `it names a file, and this runtime has no ${name}` });
}
