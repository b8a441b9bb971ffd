// Bundles a program as an application would. The start-up benchmark and the size budget both measure with this.
import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

/** The smallest useful program: it defines one model and validates with it. */
export const ONE_MODEL = `import { BaseModel, Field, t } from 'modelith';
  class User extends BaseModel {}
  Field(t.int())(User.prototype, 'id');
  Field(t.string({ minLength: 1 }))(User.prototype, 'name');
  console.log(User.modelValidate(globalThis.input));`;

/**
 * Returns the gzipped size of a program's bundle, and the minified bytes that each folder adds to it, largest first.
 * The program's imports are resolved from `resolveDir`.
 */
export function measureBundle(contents, resolveDir) {
  const { outputFiles, metafile } = buildSync({
    stdin: { contents, resolveDir },
    // The repository's tsconfig would resolve `modelith` to the source instead of the built package.
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    metafile: true,
  });
  const parts = new Map();
  for (const [file, { bytesInOutput }] of Object.entries(Object.values(metafile.outputs)[0].inputs)) {
    const folder = dirname(file).replace(/.*(?:dist\/esm|node_modules)\/|\/src/g, '');
    parts.set(folder, (parts.get(folder) ?? 0) + bytesInOutput);
  }
  return {
    size: gzipSync(outputFiles[0].contents, { level: 9 }).length,
    parts: [...parts].sort(([, first], [, second]) => second - first),
  };
}
