// How time and memory grow with ten times the input, for inputs that are easy to handle in quadratic time.
// Each case runs in its own process. Memory is the heap that one call allocates, measured with no collection during it.
import assert from 'node:assert/strict';
import { t, TypeAdapter } from 'modelith';
import { inProcess, median, printTable } from '../support/measure.mjs';

const list = (length, make) => Array.from({ length }, (_, index) => make(index));
// Parsing makes the strings flat, as they are in a request.
const longStrings = (count) => JSON.parse(JSON.stringify(list(count, (index) => 'x'.repeat(17_000) + (1e6 + index))));

class WithEquals {
  constructor(id) {
    this.id = id;
  }
  equals(other) {
    return this.id === other.id;
  }
  hashCode() {
    return this.id;
  }
}
class WithToJson {
  constructor(id) {
    this.id = id;
  }
  toJSON() {
    return { id: this.id };
  }
}

function accepting(type) {
  const adapter = new TypeAdapter(type);
  return (input) => adapter.validate(input);
}

function rejecting(type) {
  const adapter = new TypeAdapter(type);
  return (input) => {
    const { error } = adapter.safeValidate(input);
    assert.ok(error.json().length < 1e6);
  };
}

const unique = accepting(t.array(t.any(), { uniqueItems: true }));
const set = accepting(t.set(t.any()));
const Tree = t.lazy(() => t.union([t.string(), t.array(Tree), t.record(t.string(), Tree)]));
const checked = new TypeAdapter(t.array(t.int().checkAsync(async () => {})));

const formats = [
  'email',
  'url',
  'multiHostUrl',
  'uuid',
  'ipv4',
  'ipv6',
  'datetime',
  'isoDate',
  'int',
  'number',
  'complex',
];
const parsers = formats.map((format) => rejecting(t[format]()));
const nearMisses = (length) =>
  ['', 'a@', 'http://', '2026-01-01T00:00:00.'].flatMap((prefix) =>
    ['a', '1', ' ', '0.', 'a-', '1:', '1_', 'é', ',', '@'].map(
      (unit) => `${prefix}${unit.repeat(length / unit.length)}^:[`,
    ),
  );

/** Each case is the smaller size, a function that makes an input of a size, and the work to measure. */
const cases = {
  'uniqueItems, long strings': [100, longStrings, unique],
  'uniqueItems, large integers': [2000, (count) => list(count, (index) => BigInt(index) << 64n), unique],
  'uniqueItems, objects with equals': [1000, (count) => list(count, (id) => new WithEquals(id)), unique],
  'uniqueItems, objects with toJSON': [1000, (count) => list(count, (id) => new WithToJson(id)), unique],
  'set, long strings': [100, longStrings, set],
  'set, objects with long strings': [100, (count) => longStrings(count).map((text) => ({ text })), set],
  'set, objects with equals': [1000, (count) => list(count, (id) => new WithEquals(id)), set],
  'set, objects with toJSON': [1000, (count) => list(count, (id) => new WithToJson(id)), set],
  'error on a wide object': [
    30_000,
    (count) => Object.fromEntries(list(count, (index) => [`key${index}`, index])),
    rejecting(t.union(list(50, (index) => t.literal(index)))),
  ],
  'error of a recursive union': [
    100,
    (count) => list(50, () => 0).reduce((inner) => [inner], [...list(count, () => 'x'.repeat(1000)), 1]),
    rejecting(Tree),
  ],
  'async checks': [10_000, (count) => list(count, (index) => index), (input) => checked.validateAsync(input)],
  'near misses of every text format': [10_000, nearMisses, (texts) => parsers.forEach((parse) => texts.forEach(parse))],
};

/** CPU milliseconds and allocated bytes of one call. */
async function measure(run, input) {
  globalThis.gc();
  const [heap, start] = [process.memoryUsage().heapUsed, process.cpuUsage()];
  await run(input);
  const { user, system } = process.cpuUsage(start);
  return [(user + system) / 1000, process.memoryUsage().heapUsed - heap];
}

if (process.argv[2] === undefined) {
  // A young generation this large is not collected during a call.
  const flags = ['--expose-gc', '--single-threaded', '--min-semi-space-size=256', '--max-semi-space-size=256'];
  const rows = Object.keys(cases).map((name) => {
    const [[time, heap], [longTime, largeHeap]] = inProcess(import.meta.filename, [name], flags);
    return [name, time.toFixed(1), longTime.toFixed(1), (longTime / time).toFixed(1), (largeHeap / heap).toFixed(1)];
  });
  printTable(['Case', 'ms', 'Ten times the input, ms', 'Time ratio', 'Memory ratio'], rows);
} else {
  const [size, make, run] = cases[process.argv[2]];
  const rounds = [];
  for (let round = 0; round < 7; round++)
    rounds.push([await measure(run, make(size)), await measure(run, make(size * 10))]);
  const medianOf = (input, figure) => median(rounds.slice(2).map((round) => round[input][figure]));
  console.log(JSON.stringify([0, 1].map((input) => [medianOf(input, 0), medianOf(input, 1)])));
}
