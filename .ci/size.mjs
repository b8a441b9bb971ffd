// Prints the sizes of esbuild's one-model bundles, and fails if one is over budget. It measures dist/, so build first.
// The budgets for Vite are in test/consumers/bundlers.
import { join } from 'node:path';
import { measureBundle, ONE_MODEL } from '../test/bench/support/bundle.mjs';

const PROGRAMS = [
  ['modelith', ONE_MODEL, 89_000],
  ['modelith/t', `import * as t from 'modelith/t'; ${ONE_MODEL.replace(', t }', ' }')}`, 72_000],
];

const kilobytes = (bytes) => `${(bytes / 1000).toFixed(2)} kB`;

for (const [entry, program, budget] of PROGRAMS) {
  const { size, parts } = measureBundle(program, join(import.meta.dirname, '..'));
  console.log(
    `One model with the t of ${entry}, minified and gzipped: ${kilobytes(size)} (budget: ${kilobytes(budget)})`,
  );
  if (size <= budget) continue;
  console.error(`The bundle is ${size - budget} bytes over budget. Minified size by folder:`);
  for (const [folder, bytes] of parts) if (bytes >= 1000) console.error(`${kilobytes(bytes).padStart(10)}  ${folder}`);
  process.exitCode = 1;
}
