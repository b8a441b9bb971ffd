// Features that most applications use, against the faster of compiled zod and Sury.
// ROUNDS sets how often each library runs, and ROWS is a pattern of the rows to time.
import { join } from 'node:path';
import { geometricMean, printTable } from '../support/measure.mjs';
import { timeLibraries } from '../support/rows.mjs';
import { BUILDS } from '../support/typescript.mjs';

const peers = { 'zod compiled': ['zod'], Sury: ['sury'] };
// The first build is the default one, which the tables of single peers describe.
const [, ...otherBuilds] = Object.keys(BUILDS);
const times = timeLibraries(join(import.meta.dirname, '../everyday/worker.mjs'), {
  modelith: ['modelith'],
  ...Object.fromEntries(otherBuilds.map((build) => [build, ['modelith', build]])),
  ...peers,
});

/** A frozen model needs an accessor per field to report an assignment, where the peers only freeze an object. */
const OUTSIDE_MEAN = ['validate frozen'];

const ratiosToPeers = (subject, row) => Object.keys(peers).map((peer) => times[subject][row] / times[peer][row]);
const toFastest = (subject, row) => Math.max(...ratiosToPeers(subject, row));

/** `columns` holds a function for each column, which gives the ratio for a row. */
function compare(title, prefix, columns) {
  const rows = Object.keys(times.Sury).filter((row) => row.startsWith(prefix));
  if (rows.length === 0) return;
  const ratiosOf = (row) => Object.values(columns).map((ratio) => ratio(row));
  const counted = rows.filter((row) => !OUTSIDE_MEAN.includes(row)).map(ratiosOf);
  const means = counted[0]?.map((_, column) => geometricMean(counted.map((ratios) => ratios[column]))) ?? [];
  const show = (ratios) => ratios.map((ratio) => ratio.toFixed(2));
  printTable(
    [title, 'ns', ...Object.keys(columns)],
    [
      ...rows.map((row) => [row.slice(prefix.length), Math.round(times.modelith[row]), ...show(ratiosOf(row))]),
      ['geometric mean', '', ...show(means)],
    ],
  );
}

console.log("modelith's time divided by the peer's: below 1 is faster. The mean leaves out frozen models.\n");
const byPeer = {
  fastest: (row) => toFastest('modelith', row),
  ...Object.fromEntries(
    Object.keys(peers).map((peer, index) => [peer, (row) => ratiosToPeers('modelith', row)[index]]),
  ),
};
const byBuild = Object.fromEntries(otherBuilds.map((build) => [build, (row) => toFastest(build, row)]));
compare('Validation', 'validate ', byPeer);
compare('Other builds, against the fastest', 'validate ', byBuild);
compare('Dumps to JSON', 'dump ', byPeer);
const construct = times.modelith['validate modelConstruct'] / times.modelith['validate plain record'];
if (!Number.isNaN(construct)) console.log(`modelConstruct takes ${construct.toFixed(2)} of the time of modelValidate.`);
