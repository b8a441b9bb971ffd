import { inspect } from 'node:util';
import { createModel, t } from 'modelith';
import { decimal } from 'modelith/decimal';
import { awareDatetime, duration, time } from 'modelith/temporal';
import { errorOf, load, loadFile, problems } from './support';

const SECRET = 'hunter2';

function expectHidden(run) {
  const error = errorOf(run);
  expect([error.message, error.json(), inspect(error, { depth: null })].join()).not.toMatch(/hunter/i);
}

const Disk = createModel('Disk', { kind: t.literal('disk') });
const Cloud = createModel('Cloud', { kind: t.literal('cloud') });
const Store = t.union([Disk, Cloud], { discriminator: 'kind' });

describe.each([
  ['int', t.int(), SECRET],
  ['boolean', t.boolean(), SECRET],
  ['literal', t.literal('a'), SECRET],
  ['pattern', t.string({ pattern: /^\d+$/ }), SECRET],
  ['url', t.url(), `http://user:${SECRET}@[${SECRET}`],
  ['url scheme', t.url({ schemes: ['https'] }), `${SECRET}://x`],
  ['email', t.email(), `${SECRET} @${SECRET}`],
  ['uuid', t.uuid(), SECRET],
  ['datetime', t.datetime(), `2026-03-10 09:30 ${SECRET}`],
  ['zone', awareDatetime(), `2026-03-10T09:30[${SECRET}]`],
  ['calendar', time(), `09:30[u-ca=${SECRET}]`],
  ['duration', duration(), SECRET],
  ['decimal', decimal(), SECRET],
  ['json', t.json(t.int()), `{"a": ${SECRET}}`],
  ['broken JSON', Disk, `{"kind": ${SECRET}}`],
  ['list', t.array(t.int()), `1,${SECRET}`],
  ['set', t.set(t.int()), `["${SECRET}"]`],
  ['tag', Store, `{"kind": "${SECRET}"}`],
  ['tag in a list', t.array(Store), `[{"kind": "${SECRET}"}]`],
  ['tag in JSON text', t.json(Store), `{"kind": "${SECRET}"}`],
])('a bad %s', (_, v, text) => {
  test('is not shown, whatever its source', () => {
    expectHidden(() => load({ v }, { env: { V: text } }));
    expectHidden(() => load({ v }, { argv: ['--v', text] }));
    expectHidden(() => loadFile({ v }, 'c.yaml', `v: '${text}'`));
  });
});

test.each([
  [['--token', `--${SECRET}`]],
  [['--token', `-${SECRET}`]],
  [['--token', `--${SECRET}=x`]],
  [['--tokn', `--${SECRET}`]],
  [['--token', 'correct', 'horse', `--${SECRET}`]],
  [[`-t${SECRET}`]],
  [[`--token${SECRET}`]],
  [[`--token:${SECRET}`]],
  [[`--token ${SECRET}`]],
  [[`--tokn=${SECRET}`]],
])('the arguments %j are not shown', (argv) => expectHidden(() => load({ token: t.secret() }, { argv })));

test('a misspelled flag is still named', () => {
  expect(problems(() => load({ token: t.optional(t.secret()) }, { argv: ['--tokens=x', '-x'] }))).toEqual([
    expect.stringContaining('the flag --tokens'),
    expect.stringContaining('the flag -x'),
  ]);
});

test.each([
  ['.env', `V=pa$\{${SECRET}}`],
  ['.env', `V=pa$${SECRET}`],
  ['.env', `V="first\n${SECRET.toUpperCase()}="last`],
  ['.env', `V=first\n${SECRET}="`],
  ['c.yaml', `v: *${SECRET}`],
  ['c.yaml', `v: !${SECRET}`],
  ['c.yaml', `v: |${SECRET}`],
  ['c.yaml', `v: !!binary ${SECRET}!`],
  ['c.toml', `v = ${SECRET}`],
  ['c.toml', `v = 1${SECRET}`],
  ['c.toml', `v = "\\u${SECRET}"`],
  ['c.json', `{"v": '${SECRET}'}`],
])('a syntax error in %s does not quote %j', (name, text) => {
  expectHidden(() => loadFile({ v: t.string() }, name, text, { envExpand: true }));
});
