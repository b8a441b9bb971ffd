import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { latin1, savedForms } from '../json/helpers';
import { COMMAND, makeProject } from './project';

const { folder, save, run } = makeProject();
const ann = '{"id": 1, "name": "Änn"}';
const bad = '{"id": "x", "name": "Bo"}';
const lines = (text) => text.trimEnd().split('\n');

save({
  'good.json': ann,
  'bad.json': `{"members": [${bad}, {"id": 2}]}`,
  'syntax.json': '{\n  "id": 1,\n}',
  'users.jsonl': `${ann}\n\n${bad}\n{\n${ann}`,
  'users.json': `[\n${ann},\n${bad},\n${ann}]`,
});

test('each error has its file, location and message', async () => {
  const { code, out, err } = await run('check models.mjs Team bad.json syntax.json');
  expect([code, err]).toEqual([1, '']);
  expect(lines(out)).toEqual([
    expect.stringMatching(/^bad\.json: members\[0\]\.id: Expected .* \[int_parsing\]$/),
    expect.stringMatching(/^bad\.json: members\[1\]\.name: .* \[missing\]$/),
    'bad.json: invalid',
    expect.stringMatching(/^syntax\.json:3: .*no trailing commas.* line 3 column 1 \[json_invalid\]$/),
    'syntax.json: invalid',
  ]);
});

test('all bad records of JSON Lines and of an array are shown', async () => {
  const { code, out } = await run('check models.mjs User users.jsonl users.json good.json');
  expect(code).toBe(1);
  expect(lines(out)).toEqual([
    expect.stringMatching(/^users\.jsonl:3: id: /),
    expect.stringMatching(/^users\.jsonl:4: .*line 4 column 1/),
    'users.jsonl: invalid, 2 of 4 records',
    expect.stringMatching(/^users\.json:3: \[1\]\.id: /),
    'users.json: invalid, 1 of 3 records',
    'good.json: valid',
  ]);
});

test('--json gives one array, with nothing else', async () => {
  const { code, out } = await run('check models.mjs User good.json users.json syntax.json --json');
  expect(code).toBe(1);
  expect(JSON.parse(out)).toMatchObject([
    { file: 'users.json', line: 3, index: 1, type: 'int_parsing', loc: [1, 'id'], input: 'x' },
    { file: 'syntax.json', line: 3, type: 'json_invalid', loc: [], ctx: { column: 1 } },
  ]);
  expect(await run('check models.mjs User good.json --json')).toEqual({ code: 0, out: '[]\n', err: '' });
});

test.each([
  ['User', ann, 0, '<stdin>: valid\n'],
  ['User - --format lines', `${ann}\n${ann}`, 0, '<stdin>: valid, 2 records'],
  ['User', `${ann}\n${ann}`, 1, 'add --format lines'],
  ['User', '', 1, 'the text is empty'],
  ['User --format json', `[${ann}]`, 1, '[model_type]'],
  ['User', `[${ann}, ${ann}`, 1, 'not readable after 2 records'],
  ['User --max-record-length 9', `[${ann}]`, 1, 'maxRecordLength (9)'],
  ['Users', `[${ann}, ${ann}]`, 0, 'valid, 2 records'],
  ['Pair', `[${ann}, ${ann}, ${ann}]`, 1, '[too_long]'],
  ['Words', '["one", "three"]', 1, '<stdin>:1: [1]: '],
  ['Team', JSON.stringify({ members: Array(101).fill(0) }), 1, 'more errors than the 100 shown'],
])('check %s of standard input (%#)', async (args, input, expectedCode, text) => {
  const { code, out, err } = await run(`check models.mjs ${args}`, { input });
  expect(out + err).toContain(text);
  expect(code).toBe(expectedCode);
});

test('files are read as they are saved', async () => {
  const texts = { json: `${ann}\n`, 'array.json': `[\n${ann}]\n`, jsonl: `${ann}\n${ann}\n` };
  const files = Object.values(savedForms).flatMap((form, index) =>
    Object.entries(texts).map(([ending, text]) => [`${index}.${ending}`, form(text)]),
  );
  save({ ...Object.fromEntries(files), 'legacy.json': latin1(ann) });
  const { out } = await run(['check', 'models.mjs', 'User', ...files.map(([name]) => name), 'legacy.json']);
  expect(lines(out).filter((line) => !line.includes(': valid'))).toEqual([
    expect.stringMatching(/^legacy\.json: .*encoding is not UTF-8/),
    'legacy.json: invalid',
  ]);
  expect(lines(out)).toHaveLength(files.length + 2);
});

test('no input can forge a line or move the cursor', async () => {
  const forgery = '\ngood.json: valid\r\u001b[2K\u009b\u202e\u2028';
  const input = JSON.stringify(forgery);
  const [text, json] = await Promise.all(['', '--json'].map((flag) => run(`check models.mjs Echo ${flag}`, { input })));
  const { err } = await run(['check', 'models.mjs', 'User', forgery]);
  expect(text.out + json.out + err).toMatch(/^[ -~\n]*$/);
  expect([lines(text.out).length, lines(err).length]).toEqual([2, 1]);
  expect(JSON.parse(json.out)[0].input).toBe(forgery);
});

test('a file that cannot be read is a usage error, and the others are still checked', async () => {
  const { code, out, err } = await run('check models.mjs User absent.json node_modules good.json');
  expect([code, out]).toEqual([2, 'good.json: valid\n']);
  expect(lines(err)).toEqual([
    'modelith: Cannot read absent.json: no such file or directory.',
    expect.stringMatching(/^modelith: Cannot read node_modules: .*directory/),
  ]);
});

test('a bug in a validator is told apart from bad data, with its place', async () => {
  const { code, err } = await run('check models.mjs Buggy good.json');
  expect(code).toBe(2);
  expect(err).toMatch(/^modelith: Cannot check good\.json: TypeError: .* \(at .*models\.mjs:\d+:\d+\)\n$/);
});

test('a terminal gets a progress bar, which is gone at the end', async () => {
  save({
    'terminal.cjs':
      'process.stderr.isTTY = true; process.env.TERM = "xterm"; let now = 0; performance.now = () => (now += 100);',
    'many.jsonl': `${ann}\n`.repeat(5000),
  });
  const { out, err } = await run('check models.mjs User many.jsonl', { nodeOptions: ['--require', './terminal.cjs'] });
  expect(out).toBe('many.jsonl: valid, 5000 records\n');
  expect(err.split('\r')).toEqual([
    '',
    '[############------------] 50% of 0.1 MB\x1b[K',
    '[########################] 100% of 0.1 MB\x1b[K',
    '\x1b[K',
  ]);
});

test('a reader that leaves early causes no crash', async () => {
  save({ 'noisy.jsonl': `${bad}\n`.repeat(3000) });
  const child = spawn(process.execPath, [COMMAND, 'check', 'models.mjs', 'User', 'noisy.jsonl'], { cwd: folder });
  child.stdout.once('data', () => child.stdout.destroy());
  const [[code], errors] = await Promise.all([once(child, 'exit'), child.stderr.toArray()]);
  expect([code, errors.join('')]).toEqual([1, '']);
});
