import { createModel, t } from 'modelith';
import { file, load, loadFile, problems, settings, usageError } from './support';

/** A type that wants a number's digits, as a decimal does. */
const digits = t.custom(() => ({
  type: 'function-plain',
  function: (input) => input,
  name: 'decimal',
  readsNumberText: true,
}));
const written = { yaml: (text) => `v: ${text}`, toml: (text) => `v = ${text}`, json: (text) => `{"v": ${text}}` };
const read = (format, type, text) => loadFile({ v: type }, `c.${format}`, written[format](text)).v;

test.each([
  ...['NO', 'true', 'on', '1.10', '007', '0x1F', '1e3', '12:30', '2026-01-02', '.inf', '9007199254740993'].map(
    (text) => ['yaml', text, t.string(), text],
  ),
  ['yaml', '1.10', t.enum(['1.1', '1.10']), '1.10'],
  ['yaml', '[NO, 1.10]', t.array(t.string()), ['NO', '1.10']],
  ['yaml', 'a,b', t.array(t.string()), ['a', 'b']],
  ['yaml', '1.10', t.array(t.string()), ['1.10']],
  ['yaml', '0x10', t.array(t.int()), [16]],
  ['yaml', '10\u00a0km', t.string(), '10\u00a0km'],
  ['yaml', 'no', t.boolean(), false],
  ['yaml', '0o17', t.int(), 15],
  ['yaml', '1_000', t.int(), 1000],
  ['yaml', '007', t.int(), 7],
  ['yaml', '~', t.nullable(t.string()), null],
  ['yaml', '', t.nullable(t.string()), null],
  ['yaml', '', t.optional(t.object({ a: t.int() })), undefined],
  ['yaml', '"null"', t.nullable(t.string()), 'null'],
  ['yaml', '{a: NO, b: 01234, c: 0.50, d: true}', t.any(), { a: 'NO', b: '01234', c: 0.5, d: true }],
  ['yaml', '{007: a, 1.10: b, null: c}', t.record(t.string(), t.string()), { '007': 'a', '1.10': 'b', null: 'c' }],
  ['yaml', '|\n  a\n  b\n', t.string(), 'a\nb\n'],
  ['yaml', '1.10', t.union([t.number(), t.string()]), 1.1],
  ['json', '"007"', t.union([t.string(), t.int()]), '007'],
  ['json', '"auto"', t.union([t.int(), t.string()]), 'auto'],
  ['toml', '2026-01-02', t.isoDate(), '2026-01-02'],
  ['toml', '2026-01-02 03:04:05 # local', t.datetime(), new Date('2026-01-02T03:04:05Z')],
  ['toml', '2026-01-02T03:04:05+01:00', t.datetime(), new Date('2026-01-02T02:04:05Z')],
  ['toml', '[07:32:00.123456, 2026-01-02]', t.array(t.string()), ['07:32:00.123456', '2026-01-02']],
  ['toml', '{ 1.5 = 2.50, a = "x = 1.0", b = 1_0.0 }', t.any(), { 1: { 5: 2.5 }, a: 'x = 1.0', b: 10 }],
  ['toml', '"""a "b" 1.0\n"""', t.string(), 'a "b" 1.0\n'],
  ['toml', '1_000.50', digits, '1000.50'],
  ...['yaml', 'toml', 'json'].flatMap((format) => [
    [format, '9007199254740993', t.bigint(), 9007199254740993n],
    [format, '0.10000000000000000010', digits, '0.10000000000000000010'],
    [format, '1.5', t.number(), 1.5],
  ]),
])('%s %j', (format, text, type, expected) => {
  expect(read(format, type, text)).toEqual(expected);
});

test.each([
  ['yaml', '0755', t.int(), 'leading zero'],
  ['yaml', '0755', t.array(t.int()), 'leading zero'],
  ...[
    '\n\u00a0\u00a0a: 1',
    '\n  a:\u00a01',
    '\n  a\u00a0: 1',
    '\n  -\u00a01',
    '\n  a:\u00a01\n  b: 2',
    '\n\u200ba: 1',
  ].map((text) => ['yaml', text, t.optional(t.any()), 'line 2.*no-break']),
  ['toml', '\u00a01', t.int(), 'no-break'],
  ['yaml', 'null', t.string(), 'string_type'],
  ['yaml', '1\nv: 2', t.int(), 'line 2.*repeated'],
  ['yaml', '1\n---\nv: 2', t.int(), 'line 2.*second document'],
  ['yaml', '!Ref x', t.string(), 'tag'],
  ['yaml', '*pass', t.string(), 'alias'],
  ['yaml', '&pass', t.optional(t.string()), 'anchor'],
  ['yaml', '{{ name }}', t.string(), 'template'],
  ['yaml', '\n\ta: 1', t.any(), 'tabs'],
  ['yaml', '&a [*a]', t.any(), 'recursion_loop'],
  ['yaml', '{ rate: 1,5 }', t.object({ rate: t.number() }), 'comma'],
  ['yaml', '{<<: 1}', t.any(), 'merge'],
  ['toml', '2026-02-30', t.isoDate(), 'date_'],
  ['toml', '2026-02-30T00:00:00Z', t.datetime(), 'datetime_'],
  ['toml', '1\nv = 2', t.int(), 'line 2.*already defined'],
  ['toml', '007', t.int(), 'leading zero'],
  ['toml', 'True', t.boolean(), 'lower case'],
  ['toml', '"C:\\Users"', t.string(), 'single quotes'],
  ['toml', '1.10', t.string(), 'string_type'],
  ['json', '1.10', t.string({ coerceNumbersToStr: true }), 'string_type'],
  ['json', '1,\n"\\u0076": 2', t.int(), 'repeated at line 2'],
  ['json', '1 // remark\n', t.int(), 'comments'],
  ['json', '1,', t.int(), 'trailing commas'],
  ['json', "'a'", t.string(), 'single quotes'],
  ['json', '['.repeat(5000) + ']'.repeat(5000), t.any(), 'recursion_loop|deep'],
  ['yaml', '['.repeat(5000) + ']'.repeat(5000), t.any(), 'recursion_loop|deep'],
  ['toml', '['.repeat(5000) + ']'.repeat(5000), t.any(), 'nested'],
  ...['yaml', 'toml', 'json'].map((format) => [format, '9007199254740993', t.int(), 'int_parsing_size']),
])('%#: %s rejects what it would misread', (format, text, type, reason) => {
  expect(problems(() => read(format, type, text))).toEqual([expect.stringMatching(`(${reason}).*from c.${format}`)]);
});

describe('keys', () => {
  const fields = { maxSize: t.int() };

  test.each(['maxSize', 'max_size', 'max-size', 'MAX_SIZE'])('%s names the field maxSize', (key) => {
    expect(loadFile(fields, 'c.yml', `${key}: 1`)).toEqual({ maxSize: 1 });
  });

  test('two spellings merge across files, and clash in one', () => {
    const configFile = [file('a.json', '{"maxSize": 1}'), file('b.toml', 'max_size = 2')];
    expect(load(fields, { configFile })).toEqual({ maxSize: 2 });
    expect(problems(() => loadFile(fields, 'c.yaml', 'maxSize: 1\nmax_size: 2'))).toEqual([
      'maxSize duplicate_key: "maxSize" and "max_size" are one setting; keep one (from c.yaml)',
    ]);
  });

  test('unknown keys follow the configuration, and stay data', () => {
    const options = { env: {}, configFile: file('c.yaml', 'maxSize: 1\n__proto__:\n  admin: 0755') };
    expect(settings(fields).load({}, options)).toEqual({ maxSize: 1 });
    expect(Object.keys(settings(fields, { extra: 'allow' }).load({}, options).modelExtra)).toEqual(['__proto__']);
    expect(problems(() => settings(fields, { extra: 'forbid' }).load({}, options))).toEqual([
      '__proto__ extra_forbidden: Unknown key (from c.yaml line 3)',
    ]);
  });
});

describe('YAML documents', () => {
  const fields = { v: t.optional(t.string()) };

  test.each(['', '# remark\n', '---\n', '---\n...\n'])('%j sets nothing', (text) => {
    expect(loadFile(fields, 'c.yaml', text)).toEqual({});
  });

  test.each(['%YAML 1.1\n---\nv: NO', '---\nv: NO\n---\n'])('%j is one document', (text) => {
    expect(loadFile(fields, 'c.yaml', text)).toEqual({ v: 'NO' });
  });

  test('a list at the top is rejected', () => {
    expect(problems(() => loadFile(fields, 'c.yaml', '- v: a'))).toEqual([expect.stringContaining('keys with values')]);
  });

  test('anchors merge, and serve each field as its type wants', () => {
    const Db = createModel('Db', { tag: t.string(), ratio: t.number() });
    const text = 'base: &base\n  tag: &n 1.10\n  ratio: 0\ndb:\n  <<: *base\n  ratio: *n';
    expect(loadFile({ db: Db }, 'c.yaml', text).db).toEqual({ tag: '1.10', ratio: 1.1 });
  });

  test('an anchor may be used often, but not multiplied without end', () => {
    const many = `a: &a x\nv: [${Array(500).fill('*a').join(', ')}]`;
    expect(loadFile({ v: t.array(t.string()) }, 'c.yaml', many).v).toHaveLength(500);
    for (const wrap of [(uses) => `[${uses}]`, (uses) => `{<<: [${uses}]}`]) {
      const levels = Array.from(
        { length: 12 },
        (_, n) => `a${n + 1}: &a${n + 1} ${wrap(Array(9).fill(`*a${n}`).join(', '))}`,
      );
      const bomb = ['a0: &a0 {x: 1}', ...levels].join('\n');
      expect(problems(() => loadFile(fields, 'c.yaml', bomb))).toEqual([expect.stringContaining('aliases multiply')]);
    }
  });
});

test.each([
  ['yaml', 'c.yaml'],
  ['smol-toml', 'c.toml'],
])('without %s, the error says how to install it', (peer, name) => {
  jest.doMock(peer, () => {
    throw Object.assign(new Error('not installed'), { code: 'MODULE_NOT_FOUND' });
  });
  try {
    expect(() => loadFile({ v: t.int() }, name, '')).toThrow(usageError('missing-dependency', `npm install ${peer}`));
  } finally {
    jest.dontMock(peer);
  }
});
