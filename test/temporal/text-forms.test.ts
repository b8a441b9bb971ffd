import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import fc from 'fast-check';
import { createModel, t, TypeAdapter } from 'modelith';
import { awareDatetime, date, duration, naiveDatetime, Temporal, time } from 'modelith/temporal';
import { fromJson, fromValue } from './outcome';

describe('what databases and Go print', () => {
  test.each([
    ['2026-03-10 09:30:00+00', '2026-03-10T09:30:00Z'],
    ['2026-03-10 11:30:00.25+02', '2026-03-10T11:30:00.25+02:00'],
    ['2026-03-10 06:00:00-03:30', '2026-03-10T06:00:00-03:30'],
    ['1890-01-01 00:09:21+00:09:21', '1890-01-01T00:00:00Z'],
    ['1880-01-01 00:00:00-04:56:02', '1880-01-01T04:56:02Z'],
    ['2026-03-10 10:30:00 +0100', '2026-03-10T10:30:00+01:00'],
    ['2026-03-10 10:30:00.123 +01:00', '2026-03-10T10:30:00.123+01:00'],
    ['2026-03-10 09:30:00 UTC', '2026-03-10T09:30:00Z'],
    ['2026-03-10 09:30:00 +0000 UTC', '2026-03-10T09:30:00Z'],
    ['2026-03-10 10:30:00.5 +0100 CET m=+0.000012345', '2026-03-10T10:30:00.5+01:00'],
    ['2026-03-10 15:15:00 +0545 +0545', '2026-03-10T15:15:00+05:45'],
    ['2026-03-10 06:30:00 -0300 -03', '2026-03-10T06:30:00-03:00'],
  ])('%s', (text, expected) => {
    expect(fromValue(awareDatetime(), text)).toBe(expected);
    expect(fromValue(t.datetime(), text)).toBe(new Date(expected).toISOString());
    expect(fromValue(naiveDatetime(), text)).toBe('!timezone_naive');
  });

  test.each([
    '0044-03-15 12:00:00+00 BC',
    '2026-03-10 09:30:00 +0100 PM',
    '2026-03-10 09:30:00 CET',
    '2026-03-10 09:30:00 01:00',
    '2026-03-10 09:30:00+24',
    '2026-03-10 09:30:00+1',
    '2026-03-10 09:30:00+01:',
    '2026-03-10 09:30:00+01:60',
    '2026-03-10 09:30:00 ',
    '0000-00-00 00:00:00',
    'infinity',
  ])('%p is rejected', (text) => {
    for (const type of [t.datetime(), awareDatetime()])
      expect(fromValue(type, text)).toBe('!datetime_from_date_parsing');
  });

  test('a date is read from a timestamp column at midnight', () => {
    for (const type of [t.isoDate(), date()]) {
      expect(fromValue(type, '2026-03-10 00:00:00+02')).toBe('2026-03-10');
      expect(fromValue(type, '2026-03-10 00:00:00 +0000 UTC')).toBe('2026-03-10');
    }
  });

  test.each([
    ['1 year 2 mons 3 days 04:05:06.5', 'P1Y2M3DT4H5M6.5S'],
    ['2 years', 'P2Y'],
    ['1 day 25:00:00', 'P2DT1H'],
    ['-1 days -02:00:00', '-P1DT2H'],
    ['-1 years -2 mons', '-P1Y2M'],
    ['-838:59:59', '-P34DT22H59M59S'],
    ['1h30m0s', 'PT1H30M'],
    ['-1.5ms', '-PT0.0015S'],
    ['250µs', 'PT0.00025S'],
    ['-1 days +02:00:00', '!time_delta_parsing'],
    ['1 mon -1 days', '!time_delta_parsing'],
    ['1M', '!time_delta_parsing'],
    ['1s1h', '!time_delta_parsing'],
  ])('the duration %p gives %p', (text, expected) => expect(fromValue(duration(), text)).toBe(expected));
});

describe.each([
  ['t.datetime', t.datetime()],
  ['t.isoDate', t.isoDate()],
  ['date', date()],
  ['naiveDatetime', naiveDatetime()],
  ['awareDatetime', awareDatetime()],
])('digits that could be a date, in %s()', (_, type) => {
  test.each(['2024', '0999', '20240101', '20240230', '31122024', '12312024', '20240101100000'])(
    '%p is rejected with advice',
    (text) => expect(() => new TypeAdapter(type).validate(text)).toThrow(/write a date as YYYY-MM-DD/),
  );

  test('a map key that the model dumped as a timestamp is read back', () => {
    // As a timestamp this is a midnight, so all five types accept it. It also reads as a day-first date.
    const json = '{"11232000":1}';
    expect(fromJson(t.map(type, t.int()), json, { serJsonTemporal: 'seconds' })).toEqual(JSON.parse(json));
  });
});

test.each([
  [2024, '1970-01-01T00:33:44'],
  ['2024.0', '1970-01-01T00:33:44'],
  ['86400000', '1972-09-27T00:00:00'],
  ['1700000000', '2023-11-14T22:13:20'],
  ['1700000000000', '2023-11-14T22:13:20'],
])('%p is still a timestamp', (input, expected) => {
  expect(fromValue(t.datetime(), input)).toBe(`${expected}.000Z`);
  expect(fromValue(awareDatetime(), input)).toBe(`${expected}Z`);
});

describe("Temporal's text form", () => {
  test.each([
    '2026-03-10T09:30+01:00[!Europe/Paris]',
    '2026-03-10T09:30+01:00[Europe/Paris][u-ca=iso8601]',
    '2026-03-10T09:30+01[Europe/Paris][!u-ca=hebrew]',
    '2026-03-10T08:30Z[Europe/Paris][note=a-b]',
    '2026-03-10T09:30[!+01:00]',
    '2026-03-10T09:30+01:00[u-ca=gregory]',
    '+002026-03-10T09:30+01:00',
    '20260310T093000+0100',
    '20260310t0930[Europe/Paris]',
    '20260310 0930+010000',
    '2026-03-10T09:30+01:00:00.000',
  ])('%s', (text) => expect(fromValue(awareDatetime(), text)).toBe('2026-03-10T09:30:00+01:00'));

  test.each([
    '[Europe/Paris][!note=x]',
    '[Europe/Paris][u-ca=lunar]',
    '[Europe/Paris][!u-ca=iso8601][u-ca=gregory]',
    '[u-ca=iso8601][Europe/Paris]',
    '[Europe/Paris][Europe/Rome]',
    '[Europe/Paris][U-CA=iso8601]',
    '[!Asia/Tokyo]',
    '[Europe/Paris',
  ])('%s is rejected', (suffix) => {
    expect(fromValue(awareDatetime(), `2026-03-10T09:30+01:00${suffix}`)).toBe('!datetime_from_date_parsing');
  });

  test.each([
    [date(), '2026-03-10[u-ca=japanese]', '2026-03-10'],
    [naiveDatetime(), '2026-03-10T09:30:00[!u-ca=iso8601]', '2026-03-10T09:30:00'],
    [naiveDatetime(), '2026-03-10T09:30:00[!Europe/Paris]', '!timezone_naive'],
    [awareDatetime(), '1890-01-01T00:09:21+00:09:21[Europe/Paris]', '1890-01-01T00:00:00Z'],
    [time(), 'T093000.5', '09:30:00.5'],
    [time(), '09:30[u-ca=iso8601]', '09:30:00'],
    [time(), '09:30[Europe/Paris]', '!timezone_naive'],
    [time(), '0930', '!time_parsing'],
    [time(), '093015[u-ca=iso8601]', '09:30:15'],
    [time(), '0930[u-ca=iso8601]', '!time_parsing'],
    [time(), '202612[u-ca=iso8601]', '!time_parsing'],
    [date(), '20260310[u-ca=iso8601]', '2026-03-10'],
    [naiveDatetime(), '2026-03-10 09', '2026-03-10T09:00:00'],
    [awareDatetime(), '20260310[Europe/Paris]', '2026-03-10T00:00:00+01:00'],
    [awareDatetime(), '2026-03-10T09:30+01:00:00.5', '!datetime_from_date_parsing'],
    [duration(), '+p1dt1,5h', 'P1DT1H30M'],
  ])('case %#', (type, text, expected) => expect(fromValue(type, text)).toBe(expected));

  test('every way in which a ZonedDateTime prints itself is read', () => {
    const adapter = new TypeAdapter(awareDatetime());
    const property = fc.property(
      fc.bigInt(0n, 4n * 10n ** 18n),
      fc.constantFrom('UTC', 'Europe/Paris', 'Asia/Kathmandu', 'America/Argentina/Salta', 'Etc/GMT+5', '-03:30'),
      fc.constantFrom('auto', 'critical'),
      fc.constantFrom('auto', 'always', 'critical'),
      (nanoseconds, zone, timeZoneName, calendarName) => {
        const value = new Temporal.ZonedDateTime(nanoseconds, zone);
        expect(adapter.validate(value.toString({ timeZoneName, calendarName })).equals(value)).toBe(true);
      },
    );
    fc.assert(property, { seed: 13, numRuns: 60 });
  });
});

describe('balance: false', () => {
  const unbalanced = duration({ balance: false });

  test.each([
    ['PT24H', 'PT24H'],
    ['P2W1DT90M', 'P2W1DT90M'],
    ['-PT25.5H', '-PT25H30M'],
    ['36:00:00', 'PT36H'],
    [86_400, 'PT86400S'],
    [Temporal.Duration.from({ hours: 48 }), 'PT48H'],
    ['P1000000000D', '!time_delta_parsing'],
  ])('%p gives %p', (input, expected) => expect(fromValue(unbalanced, input)).toBe(expected));

  test('24 hours stay 24 hours when the clocks change', () => {
    const Plan = createModel('Plan', { exact: [unbalanced, { le: 'P1D' }], balanced: duration() });
    const plan = Plan.modelValidate({ exact: 'PT24H', balanced: 'PT24H' });
    const start = Temporal.ZonedDateTime.from('2026-03-28T12:00[Europe/Paris]');
    expect([plan.exact, plan.balanced].map((length) => start.until(start.add(length)).hours)).toEqual([24, 23]);
  });

  test('the option is checked, and belongs to durations only', () => {
    expect(() => duration({ balance: 'no' })).toThrow(/balance/);
    expect(() => time({ balance: false })).toThrow(/balance/);
  });
});

test.each([
  [duration({ balance: false }), 'P1D', 86_400],
  [awareDatetime(), '1970-01-01T01:00:05+01:00', 5],
])('%#: a round-trip dump as a number throws if units or the zone would be lost', (type, text, number) => {
  const config = { serJsonTemporal: 'seconds' } as const;
  const adapter = new TypeAdapter(type, { config });
  expect(fromJson(type, JSON.stringify(text), config)).toBe(number);
  expect(() => adapter.dumpJson(adapter.validate(text), { roundTrip: true })).toThrow(/read back/);
});

test.each([
  [time(), 'time', ['09:30', '23:59:59.123456789'], ['09:30:00Z', '24:00', '9:30']],
  [naiveDatetime(), 'date-time', ['2026-03-10T09:30:00'], ['2026-03-10T09:30:00Z', '2026-13-10T09:30']],
])('%#: the schema for an LLM matches what the type accepts', (type, format, valid, invalid) => {
  const Slot = createModel('Slot', { at: type });
  const fits = addFormats(new Ajv()).compile(Slot.modelJsonSchema({ target: 'openai-strict' }));
  for (const at of [...valid, ...invalid]) {
    expect([at, fits({ at }), Slot.modelSafeValidate({ at }).success]).toEqual([
      at,
      valid.includes(at),
      valid.includes(at),
    ]);
  }
  expect(Slot.modelJsonSchema().properties.at).toMatchObject({ format });
});
