import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { UsageError } from 'modelith';

/**
 * Loads an optional peer dependency synchronously, when it is first needed.
 *
 * The package is resolved from this file first: Node runs our CommonJS build for both `import` and `require`, so
 * `__filename` is normally defined. In a bundle it may not be, so the entry script and the working directory are
 * tried next.
 */
export function loadPeer(name: string, purpose: string): unknown {
  const ownFile = typeof __filename === 'string' ? [__filename] : [];
  let cause: unknown;
  for (const base of [...ownFile, resolve(process.argv[1] ?? 'index.js'), resolve('index.js')]) {
    try {
      return createRequire(base)(name);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error;
      cause ??= error;
    }
  }
  const message = `Reading ${purpose} needs the package "${name}". Install it: npm install ${name}`;
  throw new UsageError('missing-dependency', message, { cause });
}
