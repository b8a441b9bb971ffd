// Time and peak memory of the stream functions, against readline with JSON.parse and compiled zod or Sury.
import assert from 'node:assert/strict';
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inProcess, median, printTable } from '../support/measure.mjs';

const ROUNDS = 3;
const PEERS = { zod: 'readline, JSON.parse, compiled zod', sury: 'readline, JSON.parse, Sury' };
const NAMES = ['Ann Lee', 'José Núñez', 'Bob Stone', 'Mia Clark', '王芳', 'Tom Hill', 'Eve Park'];

const order = (id) => ({
  id,
  status: ['open', 'paid', 'sent'][id % 3],
  note: id % 4 === 0 ? `Leave it at door ${id % 97}, "by the mat"` : null,
  customer: { name: NAMES[id % NAMES.length], isMember: id % 2 === 0 },
  lines: Array.from({ length: 1 + (id % 4) }, (_, line) => ({
    sku: `SKU-${(id * 31 + line) % 10_000}`,
    count: 1 + line,
    price: ((id * 7 + line) % 9999) / 100,
  })),
});

const batch = Array.from({ length: 5000 }, (_, index) => JSON.stringify(order(index + 1)));
const BATCH_SIZE = Buffer.byteLength(batch.join('\n'));
const folder = mkdtempSync(join(tmpdir(), 'modelith-'));

function makeFile(name, megabytes, [opening, separator, closing]) {
  const file = join(folder, name);
  const block = Buffer.from(batch.join(separator) + separator);
  writeFileSync(file, opening);
  for (let size = 0; size < megabytes * 1e6; size += BATCH_SIZE) appendFileSync(file, block);
  appendFileSync(file, batch[0] + closing);
  return file;
}

/** The median time and peak memory of each reader. They take turns, so that a busy moment hits them alike. */
function measure(megabytes) {
  const lines = makeFile('orders.jsonl', megabytes, ['', '\n', '\n']);
  const array = makeFile('orders.json', megabytes, ['[', ',\n', ']']);
  const readers = [
    ['zod', lines],
    ['sury', lines],
    ['validateJsonLines', lines],
    ['validateJsonArray', array],
  ];
  const script = join(import.meta.dirname, '../streams/read.mjs');
  const rounds = Array.from({ length: ROUNDS }, () => readers.map((args) => inProcess(script, args)));
  for (const { totals } of rounds.flat()) assert.deepEqual(totals, rounds[0][0].totals);
  return readers.map(([name], index) => ({
    name: PEERS[name] ?? name,
    time: median(rounds.map((round) => round[index].time)),
    memory: median(rounds.map((round) => round[index].memory)),
  }));
}

const timeOf = ({ time }, baseline) => `${(time / 1000).toFixed(2)} s, ${(time / baseline.time).toFixed(2)}×`;
const memoryOf = ({ memory }) => `${Math.round(memory / 1e6)} MB`;

try {
  const [small, large] = [50, 500].map(measure);
  printTable(
    ['Reader', 'Time, 50 MB', 'Time, 500 MB', 'Peak memory, 50 MB', 'Peak memory, 500 MB', 'Growth'],
    large.map((run, index) => [
      run.name,
      timeOf(small[index], small[0]),
      timeOf(run, large[0]),
      memoryOf(small[index]),
      memoryOf(run),
      `${(run.memory / small[index].memory).toFixed(2)}×`,
    ]),
  );
} finally {
  rmSync(folder, { recursive: true });
}
