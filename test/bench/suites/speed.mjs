// Validation and dumps against the peers, each library in a process of its own.
// ROUNDS sets how often each runs, ROWS is a pattern of the rows to time, and CHART a file to draw the chart in.
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { drawChart } from '../speed/chart.mjs';
import { geometricMean, printTable } from '../support/measure.mjs';
import { timeLibraries } from '../support/rows.mjs';

const { CHART, INIT_CWD = '.' } = process.env;

const peers = {
  'zod compiled': ['zod', 'compiled'],
  Sury: ['sury', ''],
  zod: ['zod', ''],
  ArkType: ['arktype', ''],
  Valibot: ['valibot', ''],
  'class-validator': ['class-validator', ''],
  'fast-json-stringify': ['json-schema', 'fast-json-stringify'],
  'JSON.stringify': ['json-schema', 'stringify'],
};
/** These do less: they hand back their input, with its unknown keys and with no Dates. typia needs a build step. */
const checkers = {
  typia: ['typia', ''],
  TypeBox: ['json-schema', 'typebox'],
  Ajv: ['json-schema', 'ajv'],
  'ArkType, check only': ['arktype', 'check'],
};
const libraries = {
  modelith: ['modelith', ''],
  'modelith interpreted': ['modelith', 'interpreted'],
  'zod without its JIT': ['zod', 'jitless'],
  ...peers,
  ...checkers,
};

const times = timeLibraries(join(import.meta.dirname, '../speed/worker.mjs'), libraries, checkers);

const ratio = (row, peer, subject = 'modelith') => times[subject][row] / times[peer][row];
const show = (value) => (Number.isNaN(value) ? '' : value.toFixed(value < 0.02 ? 3 : 2));
const taking = (names, row) => names.filter((name) => row in times[name]);

/** Prints modelith's time as a share of each peer's, and of the fastest peer's. */
function compare(title, allRows, names, { subject = 'modelith', mean = true } = {}) {
  const rows = allRows.filter((row) => row in times[subject]);
  const columns = names.filter((name) => rows.some((row) => row in times[name]));
  if (columns.length === 0) return;
  const ratios = rows.map((row) => [
    Math.max(...taking(columns, row).map((name) => ratio(row, name, subject))),
    ...columns.map((name) => ratio(row, name, subject)),
  ]);
  const lines = rows.map((row, index) => [row, Math.round(times[subject][row]), ...ratios[index].map(show)]);
  if (mean)
    lines.push([
      'geometric mean',
      '',
      ...ratios[0].map((_, column) => show(geometricMean(ratios.map((line) => line[column])))),
    ]);
  printTable([title, 'ns', 'fastest', ...columns], lines);
}

const operations = { validate: 'Validate objects', validateJson: 'Validate JSON', dumpJson: 'Dump JSON' };
const rowsOf = (operation) => ['flat', 'order', 'pullRequest'].map((workload) => `${operation} ${workload}`);

console.log("modelith's time divided by the peer's: below 1 is faster.\n");
for (const [operation, title] of Object.entries(operations)) compare(title, rowsOf(operation), Object.keys(peers));
const special = [
  'validate invalid',
  'validate query',
  'validate union',
  'validate untagged',
  'validate aliases',
  'validate defaults',
  'validate checked',
  'dumpJson checked',
];
compare('Special cases', special, Object.keys(peers), { mean: false });
compare('Code generation off', rowsOf('validate'), ['Valibot'], { subject: 'modelith interpreted' });
compare('Code generation off', rowsOf('dumpJson'), ['JSON.stringify'], { subject: 'modelith interpreted' });
compare('Code generation off', ['validate invalid'], ['zod without its JIT'], {
  subject: 'modelith interpreted',
  mean: false,
});
compare('Peers that only check', rowsOf('validate'), Object.keys(checkers));

if (CHART !== undefined) {
  const barsOf = (rows) =>
    taking(['modelith', ...Object.keys(peers)], rows[0]).map((name) => [
      name,
      1 / geometricMean(rows.map((row) => ratio(row, name))),
    ]);
  writeFileSync(
    resolve(INIT_CWD, CHART),
    drawChart(Object.entries(operations).map(([operation, title]) => [title, barsOf(rowsOf(operation))])),
  );
}
