// What a program pays before its first request, what a page pays in bytes, and how costs grow.
import { join } from 'node:path';
import { measureBundle, ONE_MODEL } from '../support/bundle.mjs';
import { inProcess, median, printTable } from '../support/measure.mjs';

/** Runs each list of arguments in turn, in fresh processes, and gives the medians for each. */
function measure(script, rounds, ...argumentLists) {
  const file = join(import.meta.dirname, '../startup', script);
  const runs = Array.from({ length: rounds }, () =>
    argumentLists.map((args) => inProcess(file, args.map(String), ['--expose-gc'])),
  );
  return argumentLists.map((_, index) => ({
    time: median(runs.map((run) => run[index].time)),
    heap: median(runs.map((run) => run[index].heap)),
  }));
}

const bundle = (program) => measureBundle(program, import.meta.dirname);

const row = (name, first, second, unit, scale = 1) => [
  name,
  `${(first / scale).toFixed(1)} ${unit}`,
  `${(second / scale).toFixed(1)} ${unit}`,
  (first / second).toFixed(2),
];

const sizes = [
  ['modelith', 1000],
  ['modelith', 10000],
  ['zod', 1000],
  ['sury', 1000],
];
const [ours, tenfold, zod, sury] = measure('define.mjs', 5, ...sizes);
const [ourImport, zodImport, suryImport] = measure('import.mjs', 15, ['modelith'], ['zod'], ['sury']);
const ourBundle = bundle(ONE_MODEL);
const zodBundle = bundle(`import * as z from 'zod';
  console.log(z.object({ id: z.int(), name: z.string().min(1) }).parse(globalThis.input));`);
const suryBundle = bundle(`import * as S from 'sury';
  console.log(S.parseOrThrow(S.schema({ id: S.integer, name: S.minLength(S.string, 1) }))(globalThis.input));`);
const peers = { zod: [zod, zodImport, zodBundle], Sury: [sury, suryImport, suryBundle] };
for (const [name, [definition, imported, bundled]] of Object.entries(peers)) {
  printTable(
    [`Against ${name}`, 'modelith', name, 'ratio'],
    [
      row('define and use 1,000 models: time', ours.time, definition.time, 'ms'),
      row('define and use 1,000 models: heap', ours.heap, definition.heap, 'MB', 1e6),
      row('import', ourImport.time, imported.time, 'ms'),
      row('one small model, minified and gzipped', ourBundle.size, bundled.size, 'kB', 1e3),
    ],
  );
}
printTable(
  ['In that bundle', 'minified'],
  ourBundle.parts
    .filter(([, bytes]) => bytes >= 1000)
    .map(([folder, bytes]) => [folder, `${(bytes / 1e3).toFixed(1)} kB`]),
);

const [few, many] = measure('items.mjs', 5, [200_000], [2_000_000]);
printTable(
  ['Ten times the work', 'large', 'small', 'ratio'],
  [
    row('10,000 and 1,000 models: time', tenfold.time, ours.time, 'ms'),
    row('10,000 and 1,000 models: heap', tenfold.heap, ours.heap, 'MB', 1e6),
    row('2,000,000 and 200,000 items: time', many.time, few.time, 'ms'),
    row('2,000,000 and 200,000 items: heap', many.heap, few.heap, 'MB', 1e6),
  ],
);
