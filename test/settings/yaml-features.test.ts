import { t } from 'modelith';
import { date } from 'modelith/temporal';
import { loadFile, problems } from './support';

const read = (type, text) => loadFile({ v: type }, 'c.yaml', text).v;
const record = t.record(t.string(), t.any());

test.each([
  ['name: &name 1.10\nv:\n  *name : x', record, { '1.10': 'x' }],
  ['v:\n  ? a\n  ? b\n  : 1', record, { a: null, b: 1 }],
  ['? v', t.optional(t.string()), undefined],
  ['none: &none\nv: *none', t.nullable(t.string()), null],
  ['v: !!str', t.string(), ''],
  ['v: !!set {80, 443}', t.set(t.int()), new Set([80, 443])],
  ['all: &all !!set\n  a: null\n  b: null\nv: *all', t.array(t.string()), ['a', 'b']],
  ['v: !!set\n  ? a', record, { a: null }],
  ['v: !!binary |\n  AP8A\n  /w==', t.bytes(), Uint8Array.of(0, 255, 0, 255)],
  ['v: !!binary AP8=', t.any(), 'AP8='],
  ['v: !!timestamp 2026-03-10 10:30:00 +01:00', t.datetime(), new Date('2026-03-10T09:30Z')],
  ['v: 1773135000', t.datetime(), new Date('2026-03-10T09:30Z')],
  ['--- !shop/settings\nv: x', t.string(), 'x'],
])('%j is read', (text, type, expected) => expect(read(type, text)).toEqual(expected));

test.each([
  ['v: &x7', 'anchor or a tag'],
  ['v: !', 'anchor or a tag'],
  ['v: !Ref x', 'is a tag'],
  ['!Ref v: x', 'has a tag'],
  ['--- !settings\n!Ref v: x', 'has a tag'],
  ['v: !Sub {a: 1}', 'is a tag'],
  ['v: {rate: 1,5}', 'a key has no value'],
  ['v: !!set {a: 1}', 'cannot have values'],
  ['v: !!binary "AP8=?"', 'base64'],
  ['list: &list [1]\n*list : x', 'is a list'],
  ['*nothing : x', 'has no anchor'],
  ['name: &name v\nv: 1\n*name : 2', 'line 3 column 1: this key is repeated'],
])('%j is rejected', (text, reason) => {
  expect(problems(() => read(t.any(), text))).toEqual([expect.stringContaining(reason)]);
});

test.each([t.datetime(), t.isoDate(), date()])('%#: an unquoted compact date is not read as a timestamp', (type) => {
  expect(problems(() => read(type, 'v: 20240101'))).toEqual([expect.stringContaining('YYYY-MM-DD')]);
});

test.each([
  ['c.yaml', '```yaml\nv: 1\n```'],
  ['c.toml', '```toml\nv = 1\n```'],
])('a Markdown fence in %s is named as the cause', (name, text) => {
  expect(problems(() => loadFile({ v: t.int() }, name, text))).toEqual([expect.stringContaining('Markdown')]);
});
