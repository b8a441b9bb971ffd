// Prints the size of the one-model bundle, and fails if it is over budget. It measures dist/, so build first.
import { join } from 'node:path';
import { measureBundle, ONE_MODEL } from '../test/bench/support/bundle.mjs';

const BUDGET = 91_000;

const kilobytes = (bytes) => `${(bytes / 1000).toFixed(2)} kB`;
const { size, parts } = measureBundle(ONE_MODEL, join(import.meta.dirname, '..'));
console.log(`One model, minified and gzipped: ${kilobytes(size)} (budget: ${kilobytes(BUDGET)})`);

if (size > BUDGET) {
  console.error(`The bundle is ${size - BUDGET} bytes over budget. Minified size by folder:`);
  for (const [folder, bytes] of parts) if (bytes >= 1000) console.error(`${kilobytes(bytes).padStart(10)}  ${folder}`);
  process.exitCode = 1;
}
