// Features that most applications use, against the faster of compiled zod and Sury.
// ROUNDS sets how often each library runs, and ROWS is a pattern of the rows to time.
import { join } from 'node:path';
import { geometricMean, printTable } from '../support/measure.mjs';
import { timeLibraries } from '../support/rows.mjs';

const peers = { 'zod compiled': ['zod'], Sury: ['sury'] };
const times = timeLibraries(join(import.meta.dirname, '../everyday/worker.mjs'), { modelith: ['modelith'], ...peers });

/** A frozen model needs an accessor per field to report an assignment, where the peers only freeze an object. */
const OUTSIDE_MEAN = ['validate frozen'];

function compare(title, prefix) {
  const rows = Object.keys(times.Sury).filter((row) => row.startsWith(prefix));
  if (rows.length === 0) return;
  const ratiosOf = (row) => {
    const ratios = Object.keys(peers).map((peer) => times.modelith[row] / times[peer][row]);
    return [Math.max(...ratios), ...ratios];
  };
  const counted = rows.filter((row) => !OUTSIDE_MEAN.includes(row)).map(ratiosOf);
  const means = counted[0]?.map((_, column) => geometricMean(counted.map((ratios) => ratios[column]))) ?? [];
  const show = (ratios) => ratios.map((ratio) => ratio.toFixed(2));
  printTable(
    [title, 'ns', 'fastest', ...Object.keys(peers)],
    [
      ...rows.map((row) => [row.slice(prefix.length), Math.round(times.modelith[row]), ...show(ratiosOf(row))]),
      ['geometric mean', '', ...show(means)],
    ],
  );
}

console.log("modelith's time divided by the peer's: below 1 is faster. The mean leaves out frozen models.\n");
compare('Validation', 'validate ');
compare('Dumps to JSON', 'dump ');
const construct = times.modelith['validate modelConstruct'] / times.modelith['validate plain record'];
if (!Number.isNaN(construct)) console.log(`modelConstruct takes ${construct.toFixed(2)} of the time of modelValidate.`);
