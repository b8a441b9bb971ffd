import { createModel, t, TypeAdapter } from 'modelith';
import { dateTime, format, integer, namedEnum, never, oneOf, withKeywords } from 'modelith/keywords';

const accepts = (type, value) => new TypeAdapter(type).safeValidate(value).success;

test.each([
  ['byte', ['', 'YQ=='], ['YQ', 'Y=Q=']],
  ['date', ['2024-02-29'], ['2026-02-29', '2026-13-01', '2026-1-1']],
  [
    'date-time',
    ['2026-03-10t09:30:00.5z', '2016-12-31T15:59:60-08:00'],
    ['2026-03-10T09:30:00', '2026-03-10T09:30:60Z'],
  ],
  ['time', ['09:30:00+01:00'], ['09:30:00', '24:00:00Z']],
  ['iso-time', ['09:30', '09:30:00Z'], ['9h30']],
  ['iso-date-time', ['2026-03-10T09:30', '2026-03-10T09:30:00Z'], ['09:30', '2026-02-30T09:30']],
  ['duration', ['P1Y2M', 'PT1M', 'P2W', 'P1DT2H'], ['P', 'PT', 'P1DT', 'P1W2D']],
  ['email', ['a.b@c', '"a b"@[127.0.0.1]'], ['a..b@c', '@c', 'a@-c']],
  ['hostname', ['a-b.example'], ['', 'a_b', 'a.']],
  // These labels encode münchen, 日本語 and l·l; then a·l, an emoji, a leading accent, and nothing.
  ['hostname', ['xn--mnchen-3ya.de', 'XN--wgv71a119e', 'xn--ll-0ea'], ['xn--al-0ea', 'xn--e28h', 'xn--a-wbb', 'xn--9']],
  ['json', ['[1]', '"a"'], ['', '[1']],
  ['ipv4', ['192.0.2.1'], ['192.0.2.01', '192.0.2.256']],
  ['ipv6', ['::', '2001:db8::1', '::ffff:192.0.2.1'], ['1::2::3', '1:2:3', ':1']],
  ['uri', ['urn:a:b', 'http://u@[::1]:80/a?b#c'], ['/a', 'http://a/%zz', 'http://a:b', 'http://é']],
  ['uri-reference', ['', '../a#b'], ['a b', '1:a']],
  ['iri', ['http://é'], ['é']],
  ['iri-reference', ['é'], ['\\é']],
  ['uri-template', ['/a{/b,c*}{?d:3}'], ['/a{b', '{}']],
  ['uuid', ['3F2B8C1E-7a4d-4e6f-9b21-0c5d8e7f6a10'], ['3f2b8c1e7a4d4e6f9b210c5d8e7f6a10']],
  ['json-pointer', ['', '/a~1b'], ['a', '/~2']],
  ['relative-json-pointer', ['0#', '1/a'], ['/a', '01']],
  ['regex', ['^a+$'], ['(']],
])('the format %s', (name, valid, invalid) => {
  expect([...valid, ...invalid].filter((text) => accepts(format(name), text))).toEqual(valid);
});

test('dateTime() reads a leap second as the next second, and dumps as text', () => {
  const adapter = new TypeAdapter(dateTime());
  expect(adapter.dumpJson(adapter.validate('2016-12-31T23:59:60.25Z'))).toBe('"2017-01-01T00:00:00.250Z"');
});

test('the types describe themselves in JSON Schema', () => {
  expect(
    [integer({ ge: 1 }), format('uuid'), dateTime(), never()].map((type) => new TypeAdapter(type).jsonSchema()),
  ).toEqual([
    { type: 'integer', minimum: 1 },
    { type: 'string', format: 'uuid' },
    { type: 'string', format: 'date-time' },
    { not: {} },
  ]);
});

test('integer() applies fractional constraints to numbers and bigints alike', () => {
  const type = integer({ gt: 1.5, le: 1e23, multipleOf: 1.5 });
  const values = [0, 3, 4, 4.5, 3n * 10n ** 22n, 10n ** 22n, 3n * 10n ** 23n, -3n * 10n ** 22n];
  expect(values.filter((value) => accepts(type, value))).toEqual([3, 3n * 10n ** 22n]);
});

test('integer() is a bigint only beyond the safe range, and dumps both as numbers', () => {
  const adapter = new TypeAdapter(t.array(integer()));
  const values = adapter.validate([1n, '2', 2n ** 64n, '18446744073709551616']);
  expect(values).toEqual([1, 2, 2n ** 64n, 2n ** 64n]);
  expect(adapter.dumpJson(values, { warnings: 'error' })).toBe('[1,2,18446744073709551616,18446744073709551616]');
  expect(new TypeAdapter(integer()).jsonSchema({ mode: 'serialization' })).toEqual({ type: 'integer' });
  expect(() => adapter.validateJson('["18446744073709551616"]', { strict: true })).toThrow('int_type');
});

test('namedEnum() is a type with members, which cannot hide its methods', () => {
  const Priority = namedEnum({ Low: 1, High: 2 });
  expect([Priority.High, accepts(Priority, 1), accepts(Priority, 'Low')]).toEqual([2, true, false]);
  expect(() => namedEnum({ after: 1 })).toThrow('would hide a method');
});

test('oneOf counts only the members that match without conversion', () => {
  const type = oneOf([t.int(), t.string(), t.number({ ge: 5 })]);
  expect(['7', 1, 7].map((value) => accepts(type, value))).toEqual([true, true, false]);
});

test('a union does not dump with a member that has keywords unless the value fits it', () => {
  const checked = withKeywords(createModel('Flag', { kind: t.literal(true) }), () => ({ maxProperties: 2 }));
  const adapter = new TypeAdapter(t.union([checked, t.record(t.string(), t.unknown())]));
  const json = '{"kind":"other","size":1}';
  expect(adapter.dumpJson(adapter.validateJson(json), { warnings: 'error' })).toBe(json);
});

test('a recursive oneOf does not take exponential time', () => {
  let visits = 0;
  const leaf = t.int().before((input) => (visits++, input));
  const tree = oneOf([leaf, t.array(t.lazy(() => tree))]);
  expect(accepts(tree, JSON.parse(`${'['.repeat(20)}1${']'.repeat(20)}`))).toBe(true);
  expect(visits).toBeLessThan(20 ** 3);
});

test('data that contains itself is invalid, and cannot pass as a value that fails `not`', () => {
  const data = [];
  data.push(data);
  expect(() => new TypeAdapter(withKeywords(t.unknown(), () => ({ not: t.string() }))).validate(data)).toThrow(
    'recursion_loop',
  );
});

test('an unknown keyword or format is a usage error', () => {
  expect(() =>
    accepts(
      withKeywords(t.int(), () => ({ minimum: 1 })),
      1,
    ),
  ).toThrow('"minimum" is not a supported keyword');
  expect(() => format('iban')).toThrow('format() takes one of');
});
