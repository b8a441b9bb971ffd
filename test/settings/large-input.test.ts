import { t } from 'modelith';
import { load, loadFile, problems } from './support';

const plain = 'x'.repeat(1e7);
const escaped = '\\n'.repeat(5e6);

test.each(
  [
    ['.env', `V=${plain}`, {}, 1e7],
    ['.env', `V="${plain}€"`, {}, 1e7 + 1],
    ['.env', `V="${plain}\\n$A"`, { envExpand: true, env: { A: 'a' } }, 1e7 + 2],
    ['c.json', `{"v": "${escaped}"}`, {}, 5e6],
    ['c.toml', `v = "${plain}"`, {}, 1e7],
  ].map(([name, text, options, length]) => ({ name, text, options, length })),
)('%#: a value of 10 MB in $name is read', ({ name, text, options, length }) => {
  expect(loadFile({ v: t.string() }, name, text, options).v.length).toBe(length);
});

test('a line of 10 MB that is not a statement gets an error', () => {
  expect(problems(() => loadFile({ v: t.optional(t.string()) }, '.env', `中${plain}`))).toEqual([
    expect.stringContaining('Expected NAME=value'),
  ]);
});

test('thousands of variables merge into one record, and take the spelling of a weaker source', () => {
  const env = Object.fromEntries(Array.from({ length: 5000 }, (_, n) => [`LIMITS__KEY_${n}`, String(n)]));
  const file = { name: 'the file', read: () => ({ limits: { key7: 0, other: 1 } }) };
  const { limits } = load({ limits: t.record(t.string(), t.int()) }, { env, sources: ['env', file] });
  expect(Object.keys(limits)).toHaveLength(5001);
  expect(limits).toMatchObject({ key7: 7, other: 1, key_4999: 4999 });
});
