// How the time to read a form grows with its number of entries.
import assert from 'node:assert/strict';
import { createModel, t } from 'modelith';
import { median, printTable } from '../support/measure.mjs';

const Line = createModel('Line', { sku: t.string(), count: [t.int(), { default: 1 }] });
const Form = createModel('Form', {
  lines: t.optional(t.array(Line)),
  tags: t.optional(t.array(t.string())),
  labels: t.optional(t.record(t.string(), t.string())),
});

const row = (count) => (index) =>
  index % 2 ? [`lines[${index >> 1}].count`, count] : [`lines[${index >> 1}].sku`, 'A'];

/** For each shape: the entry at an index, and how many entries a result holds. */
const shapes = {
  'nested rows': [row('2'), ({ lines }) => lines.length * 2],
  'nested rows with blanks': [row(''), ({ lines }) => lines.length * 2],
  'one repeated name': [(index) => ['tags[]', `tag${index}`], ({ tags }) => tags.length],
  'keys of a record': [(index) => [`labels[key${index}]`, 'x'], ({ labels }) => Object.keys(labels).length],
};

/** CPU milliseconds per form. Each call reads 50,000 entries in all. */
function time([entryAt, sizeOf], count) {
  const form = new URLSearchParams(Array.from({ length: count }, (_, index) => entryAt(index)));
  const repeats = 50_000 / count;
  const start = process.cpuUsage();
  let result;
  for (let repeat = 0; repeat < repeats; repeat++) result = Form.modelValidateStrings(form);
  const { user, system } = process.cpuUsage(start);
  assert.equal(sizeOf(result), count);
  return (user + system) / 1000 / repeats;
}

const rows = Object.entries(shapes).map(([name, shape]) => {
  const rounds = Array.from({ length: 9 }, () => [time(shape, 500), time(shape, 5000)]).slice(2);
  const [small, large] = [0, 1].map((size) => median(rounds.map((round) => round[size])));
  return [name, small.toFixed(2), large.toFixed(2), (large / small).toFixed(1)];
});
printTable(['Form', '500 entries, ms', '5,000 entries, ms', 'Ratio'], rows);
