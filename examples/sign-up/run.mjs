// Bundles the page and the server, and starts the server.
import { buildSync } from 'esbuild';

process.chdir(import.meta.dirname);
const options = { absWorkingDir: import.meta.dirname, bundle: true, format: 'esm', target: 'es2022', keepNames: true };
buildSync({ ...options, entryPoints: ['page.ts'], outfile: 'dist/page.js', minify: true });
buildSync({
  ...options,
  entryPoints: ['server.ts'],
  outfile: 'dist/server.mjs',
  platform: 'node',
  packages: 'external',
});
await import('./dist/server.mjs');
