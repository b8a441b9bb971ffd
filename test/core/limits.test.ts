import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

// Each case runs on the built package, in a process whose heap is too small for work that grows past a limit.

const PRELUDE = `
const { configure, createModel, t, TypeAdapter } = require('modelith');
const { decimal } = require('modelith/decimal');
const of = (type) => new TypeAdapter(type);
const brackets = (depth) => '['.repeat(depth) + ']'.repeat(depth);
const nest = (depth, wrap) => Array.from({ length: depth - 1 }).reduce(wrap, wrap(undefined));
const Node = createModel('Node', { next: t.optional(t.lazy(() => Node)) });
const chain = (depth) => nest(depth, (next) => ({ next }));
const models = (depth) => nest(depth, (next) => Node.modelConstruct({ next }));
function outcome(run) {
  try {
    run();
    return 'ok';
  } catch (error) {
    if (error.name !== 'ValidationError') return error.name;
    if (error.message.length + error.json().length > 1e6) return 'a huge error';
    return error.errorCount() + (error.truncated ? '+ ' : ' ') + error.errors()[0].type;
  }
}`;

/** Runs a script, and gives the JSON that it prints. */
function inChild(script: string, flags: string[] = [], env: object = {}) {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--max-old-space-size=96', ...flags, '--eval', `${PRELUDE}\n${script}`],
    { cwd: join(__dirname, '../..'), encoding: 'utf8', env: { ...process.env, ...env }, timeout: 55_000 },
  );
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout);
}

const WRAPPED = `(() => {
  const pass = (input, handler) => handler(input);
  let next = t.lazy(() => Wrapped);
  for (let count = 0; count < 12; count++) next = t.union([t.null(), next.wrap(pass)]);
  const Wrapped = t.object({ next: t.optional(next) });
  return of(Wrapped);
})()`;

// prettier-ignore
const limits: Record<string, Record<string, string>> = {
  maxDepth: {
    'Node.modelValidate(chain(256)).modelCopy({ deep: true }).modelDumpJson()': 'ok',
    'models(256).modelEquals(models(256))': 'ok',
    'of(t.any()).validateJson(brackets(256))': 'ok',
    'Node.modelValidate(chain(257))': '1 recursion_loop',
    'models(257).modelDump()': 'SerializationError',
    'Node.modelValidate(chain(200_000))': '1 recursion_loop',
    'of(t.any()).validateJson(brackets(200_000))': '1 recursion_loop',
    'of(t.any()).validateJson("[".repeat(200_000), { allowPartial: true })': '1 recursion_loop',
    'of(t.any()).validateJson("[".repeat(200_000))': '1 json_invalid',
    'models(50_000).modelDumpJson()': 'SerializationError',
    'models(50_000).modelCopy({ deep: true })': 'SerializationError',
    'models(50_000).modelEquals(models(50_000))': 'SerializationError',
  },
  'the stack, where maxDepth lets data exhaust it': {
    'Node.modelValidate(chain(200_000), { maxDepth: Infinity })': '1 recursion_loop',
    'of(t.any()).validateJson(brackets(200_000), { maxDepth: Infinity })': '1 recursion_loop',
    'models(50_000).modelDump({ maxDepth: Infinity })': 'SerializationError',
    'models(50_000).modelDumpJson({ maxDepth: Infinity })': 'SerializationError',
    [`${WRAPPED}.validate(chain(256))`]: '1 recursion_loop',
  },
  maxErrors: {
    'of(t.array(t.int())).validate(Array(100).fill(null))': '100 int_type',
    'of(t.array(t.int())).validate(Array(101).fill(null))': '100+ int_type',
    'of(t.array(t.int())).validate(Array(3_000_000).fill(null))': '100+ int_type',
    'of(t.array(t.array(t.union([t.int(), Node])))).validate(Array(10_000).fill(Array(10_000).fill(null)))': '100+ int_type',
    'of(t.array(t.int(), { uniqueItems: true })).validate(Array(2_000_000).fill(1))': '100+ unique_items',
    'of(t.object({}, { extra: "forbid" })).validate({ ...Array(200_000).fill(1) })': '100+ extra_forbidden',
  },
  maxJsonLength: {
    'of(t.int()).validateJson(Buffer.alloc(2 ** 20, " ").fill("1", 0, 1), { maxJsonLength: 2 ** 20 })': 'ok',
    'of(t.int()).validateJson(Buffer.alloc(2 ** 20 + 1, " ").fill("1", 0, 1), { maxJsonLength: 2 ** 20 })': '1 json_invalid',
    'of(t.int()).validateJson(new Uint8Array(2 ** 30))': '1 json_invalid',
  },
  'digits of an integer': {
    'of(t.bigint()).validate("-" + "9".repeat(4300))': 'ok',
    'of(t.bigint()).validateJson("-" + "9".repeat(4300))': 'ok',
    'of(t.bigint()).validate("9".repeat(4301))': '1 int_parsing_size',
    'of(t.bigint()).validateJson("9".repeat(4301))': '1 int_parsing_size',
    'of(t.bigint()).validate("9".repeat(20_000_000))': '1 int_parsing_size',
    'of(t.any()).validateJson("[" + "9".repeat(20_000_000) + "]")': '1 int_parsing_size',
  },
  'digits of a decimal': {
    'of(decimal()).validateJson("0." + "9".repeat(4300))': 'ok',
    'of(decimal()).validateJson("0." + "9".repeat(4301))': '1 decimal_max_digits',
    'of(decimal()).validateJson("0." + "9".repeat(10_000_000))': '1 decimal_max_digits',
    'of(decimal({ multipleOf: "0.01" })).validateJson("1e999999999")': '1 decimal_max_digits',
  },
};

test.each(Object.entries(limits))('%s', (_, cases) => {
  const entries = Object.keys(cases).map((source) => `${JSON.stringify(source)}: outcome(() => ${source})`);
  const script = `console.log(JSON.stringify([false, true].map((codegen) => (configure({ codegen }), { ${entries} }))));`;
  expect(inChild(script)).toEqual([cases, cases]);
});

test('the default maxJsonLength is 256 MiB', () => {
  const script = `const text = Buffer.alloc(2 ** 28 + 1, ' ').fill('1', 0, 1);
    console.log(JSON.stringify([text.subarray(0, -1), text].map((bytes) => outcome(() => of(t.int()).validateJson(bytes)))));`;
  expect(inChild(script)).toEqual(['ok', '1 json_invalid']);
});

test('where the runtime forbids generated code, the interpreter runs', () => {
  const script = 'configure({ codegen: true }); console.log(Node.modelValidate(chain(2)).modelDumpJson());';
  expect(inChild(script, ['--disallow-code-generation-from-strings'])).toEqual({ next: {} });
});

test.each([
  ['America/Los_Angeles', 420],
  ['Asia/Kolkata', -330],
])('a time with no offset is the same instant under TZ=%s', (TZ, offset) => {
  const script = `const at = of(t.datetime()).validate('2026-06-01T08:00');
    console.log(JSON.stringify([at.getTimezoneOffset(), of(t.datetime()).dump(at, { mode: 'json' })]));`;
  expect(inChild(script, [], { TZ })).toEqual([offset, '2026-06-01T08:00:00.000Z']);
});
