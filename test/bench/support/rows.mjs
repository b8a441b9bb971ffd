// Times the rows of a suite: `timeRows` in a library's own process, and `timeLibraries` across all of them.
import { createHash } from 'node:crypto';
import { inProcess, timePerCall } from './measure.mjs';

const { ROUNDS = '5', ROWS = '' } = process.env;

/** Own properties in one order, whatever the class, so that no `toJSON` takes part. */
function canonical(value) {
  if (value instanceof Date) return { date: value.getTime() };
  if (typeof value !== 'object' || value === null) return value;
  return Array.isArray(value)
    ? value.map(canonical)
    : Object.fromEntries(
        Object.keys(value)
          .sort()
          .map((key) => [key, canonical(value[key])]),
      );
}

/** Wraps a function that writes text. Concatenated strings are only joined when read, which is part of the cost. */
export const flattening = (write) => (value) => {
  const text = write(value);
  return Buffer.byteLength(text) > 0 ? text : '';
};

/** Prints nanoseconds per call and a digest of the results. A row is `[name, run, inputs, readResult]`. */
export function timeRows(rows) {
  // Every row runs before any is timed, so that each library has seen many shapes, as it has in a server.
  const digests = rows.map(([, run, inputs, read = (result) => result]) =>
    createHash('sha1')
      .update(JSON.stringify(inputs.map((input) => canonical(read(run(input))))))
      .digest('hex'),
  );
  const timed = rows.flatMap(([name, run, inputs], index) =>
    new RegExp(ROWS).test(name) ? [[name, { time: timePerCall(run, inputs), digest: digests[index] }]] : [],
  );
  console.log(JSON.stringify(Object.fromEntries(timed)));
}

/** Returns the best time of each library and row. All libraries but the `unchecked` ones must give equal results. */
export function timeLibraries(worker, libraries, unchecked = {}) {
  const times = Object.fromEntries(Object.keys(libraries).map((name) => [name, {}]));
  const digests = {};
  for (let round = 0; round < Number(ROUNDS); round++) {
    for (const [name, args] of Object.entries(libraries)) {
      for (const [row, { time, digest }] of Object.entries(inProcess(worker, args))) {
        if (!(name in unchecked) && (digests[row] ??= digest) !== digest)
          throw new Error(`${name} and modelith give different results for "${row}".`);
        // Other load on the machine only ever adds time.
        times[name][row] = Math.min(times[name][row] ?? Infinity, time);
      }
    }
  }
  return times;
}
