import { t, TypeAdapter } from 'modelith';
import { awareDatetime, date, duration, naiveDatetime, Temporal, time } from 'modelith/temporal';
import { fromJson, fromValue } from './outcome';

const paris = Temporal.ZonedDateTime.from('2026-03-10T09:30[Europe/Paris]');

test.each([
  ['2024-02-29', '2024-02-29'],
  ['0001-01-01', '0001-01-01'],
  ['2026-02-29', '!date_from_datetime_parsing'],
  ['2026-03-10T00:00+05:00', '2026-03-10'],
  ['2026-03-10T00:00:00.000000001', '!date_from_datetime_inexact'],
  ['-86400', '1969-12-31'],
  [new Date('2026-03-10'), '2026-03-10'],
  [new Date('2026-03-10T01:00Z'), '!date_from_datetime_inexact'],
  [new Date(NaN), '!date_from_datetime_parsing'],
  [new Temporal.PlainDate(2026, 3, 10, 'gregory'), '2026-03-10'],
  [new Temporal.PlainDate(10_000, 1, 1), '!date_from_datetime_parsing'],
  [new Temporal.PlainTime(), '!date_type'],
  [{ year: 2026, month: 3, day: 10 }, '!date_type'],
])('date: %p gives %p', (input, expected) => expect(fromValue(date(), input)).toBe(expected));

test.each([
  ['23:59:59.123456789', '23:59:59.123456789'],
  ['23:59:59.123456789000', '23:59:59.123456789'],
  ['23:59:59.1234567891', '!time_parsing'],
  ['09:30Z', '!timezone_naive'],
  [3600.5, '01:00:00.5'],
  [86_400, '!time_parsing'],
  [-1, '!time_parsing'],
  ['3600', '!time_parsing'],
  [new Date(0), '!time_type'],
])('time: %p gives %p', (input, expected) => expect(fromValue(time(), input)).toBe(expected));

test.each([
  ['2026-03-10 09:30', '2026-03-10T09:30:00'],
  [new Temporal.PlainDate(2026, 3, 10), '2026-03-10T00:00:00'],
  ['2026-03-10T09:30[Europe/Paris]', '!timezone_naive'],
  [paris, '!timezone_naive'],
  [new Date(0), '!timezone_naive'],
  [0, '!timezone_naive'],
])('naiveDatetime: %p gives %p', (input, expected) => expect(fromValue(naiveDatetime(), input)).toBe(expected));

test.each([
  ['2026-03-10T09:30:00.123456789-03:30', '2026-03-10T09:30:00.123456789-03:30'],
  ['2026-03-10T09:30:00.1234567891Z', '!datetime_from_date_parsing'],
  ['2026-03-10T09:30-00:00', '2026-03-10T09:30:00Z'],
  ['2026-03-10T09:30[Europe/Paris]', '2026-03-10T09:30:00+01:00'],
  ['2026-03-10T09:30+05:00[Europe/Paris]', '!datetime_from_date_parsing'],
  ['2026-10-25T02:30[Europe/Paris]', '!datetime_from_date_parsing'],
  ['2026-10-25T02:30+01:00[Europe/Paris]', '2026-10-25T02:30:00+01:00'],
  ['2026-03-10T09:30[Mars/Olympus]', '!datetime_from_date_parsing'],
  // Paris was 9 minutes and 21 seconds ahead, which no RFC 3339 offset can say.
  ['1900-01-01T12:00[Europe/Paris]', '1900-01-01T11:50:39Z'],
  ['0001-01-01T00:00[Europe/Paris]', '0001-01-01T00:00:00+00:09[Europe/Paris]'],
  ['0001-01-01T00:00:00+00:09[Europe/Paris]', '0001-01-01T00:00:00+00:09[Europe/Paris]'],
  [paris, '2026-03-10T09:30:00+01:00'],
  [paris.toInstant(), '2026-03-10T08:30:00Z'],
  [paris.toPlainDateTime(), '!timezone_aware'],
  [new Date(1500), '1970-01-01T00:00:01.5Z'],
  [-0.000001, '1969-12-31T23:59:59.999999Z'],
  [1e300, '!datetime_parsing'],
  [NaN, '!datetime_parsing'],
])('awareDatetime: %p gives %p', (input, expected) => expect(fromValue(awareDatetime(), input)).toBe(expected));

test.each([
  ['PT36H', 'P1DT12H'],
  ['P1,5D', 'P1DT12H'],
  ['-PT0S', 'PT0S'],
  ['P1Y2M3W4D', 'P1Y2M25D'],
  ['P999999999DT23H59M59.999999999S', 'P999999999DT23H59M59.999999999S'],
  ['2 days, 3:04:05', 'P2DT3H4M5S'],
  ['-1d,01:02:03', '-P1DT1H2M3S'],
  ['100:00', 'P4DT4H'],
  [1e-9, 'PT0.000000001S'],
  [90n, 'PT1M30S'],
  [Temporal.Duration.from({ weeks: 1, minutes: 90 }), 'P7DT1H30M'],
  [true, '!time_delta_type'],
])('duration: %p gives %p', (input, expected) => expect(fromValue(duration(), input)).toBe(expected));

test.each([
  ...['P', 'PT', '-', 'P-1D', 'P1.5M', 'PT1.5H30M', 'PT1S1H', 'P1000000000D', 'P3000000Y', 'PT0.0000000001S'],
  ...['90', '01:61', '1d,25:00:00', '-1 day, 23:00:00', 0.1 + 0.2, Infinity],
])('duration rejects %p', (input) => expect(fromValue(duration(), input)).toBe('!time_delta_parsing'));

test('a timestamp in JSON keeps digits that a double would lose', () => {
  expect(fromJson(awareDatetime(), '1773135000.123456789')).toBe('2026-03-10T09:30:00.123456789Z');
});

test.each([2e10, 2e10 + 1, -2e10, -2e10 - 1, 253_402_300_799_999, 253_402_300_800_000, -62_135_596_800_001])(
  'the timestamp %p means what it means to t.datetime()',
  (timestamp) => {
    const zoned = new TypeAdapter(awareDatetime()).safeValidate(timestamp);
    const plain = new TypeAdapter(t.datetime()).safeValidate(timestamp);
    expect(zoned.success && zoned.data.epochMilliseconds).toBe(plain.success && plain.data.getTime());
  },
);

describe.each([
  ['date', date, '2026-03-10'],
  ['time', time, '09:30:00'],
  ['duration', duration, 'PT1H'],
  ['naiveDatetime', naiveDatetime, '2026-03-10T09:30:00'],
  ['awareDatetime', awareDatetime, '2026-03-10T09:30:00Z'],
])('%s', (_, make: (options?: { strict?: boolean }) => ReturnType<typeof t.unknown>, text) => {
  const rejected = expect.stringMatching(/^!.*_type$/);

  test('strict mode takes a value, and text only from JSON or strings', () => {
    const strict = make({ strict: true });
    expect(fromValue(strict, new TypeAdapter(make()).validate(text))).toBe(text);
    expect(fromJson(strict, JSON.stringify(text))).toBe(text);
    expect(new TypeAdapter(strict).validateStrings(text)).toBeDefined();
    expect(fromValue(strict, text)).toEqual(rejected);
    expect(fromJson(strict, '0')).toEqual(rejected);
  });

  test('the call outranks the type, and the type the configuration', () => {
    expect(fromValue(make(), text, { strict: true })).toEqual(rejected);
    expect(fromValue(make({ strict: false }), text, { strict: true })).toBe(text);
    expect(new TypeAdapter(make({ strict: true })).safeValidate(text, { strict: false }).success).toBe(true);
  });

  test('a megabyte of near-miss text gives a short error', () => {
    const digits = '1'.repeat(1e6);
    for (const input of [
      digits,
      `${digits}x`,
      `P${digits}D`,
      `09:30:00.${digits}`,
      `2026-03-10T09:30:00.${digits}Z`,
      `${'['.repeat(1e6)}]`,
    ]) {
      const result = new TypeAdapter(make()).safeValidate(input);
      expect(result.success ? Infinity : result.error.message.length).toBeLessThan(300);
    }
  });
});
