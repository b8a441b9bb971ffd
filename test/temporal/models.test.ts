import { inspect } from 'node:util';
import fc from 'fast-check';
import { BaseModel, createModel, Field, SerializationError, t, TypeAdapter, UsageError } from 'modelith';
import { awareDatetime, date, duration, naiveDatetime, Temporal, time } from 'modelith/temporal';
import { fromJson, fromValue } from './outcome';

const fields = { day: date(), at: time(), took: duration(), local: naiveDatetime(), sent: awareDatetime() };
const Trip = createModel('Trip', fields);
const input = {
  day: '1970-01-02',
  at: '01:00:00.5',
  took: '-PT1.5S',
  local: '1970-01-01T00:00:01',
  sent: '1970-01-01T00:00:02Z',
};

describe('constraints', () => {
  test.each([
    [date({ ge: '2026-03-10' }), '2026-03-10', '2026-03-09', 'greater_than_equal'],
    [date({ lt: new Temporal.PlainDate(2026, 3, 10) }), '2026-03-09', '2026-03-10', 'less_than'],
    [time({ le: '17:00' }), '17:00:00', '17:00:00.000000001', 'less_than_equal'],
    [duration({ gt: 'PT1H' }), 'PT1H1S', 'PT60M', 'greater_than'],
    [duration({ le: 'P30D' }), 'P1M', 'P1M1D', 'less_than_equal'],
    [awareDatetime({ gt: new Date(0) }), '1969-12-31T23:30:00-01:00', '1970-01-01T00:30+01:00', 'greater_than'],
    [naiveDatetime({ past: true }), '2000-01-01T00:00:00', '9000-01-01T00:00', 'datetime_past'],
    [awareDatetime({ future: true }), '9000-01-01T00:00:00Z', '2000-01-01T00:00Z', 'datetime_future'],
  ])('a value just inside passes, and one just outside fails (%#)', (type, good, bad, code) => {
    expect(fromValue(type, good)).toBe(good);
    expect(fromValue(type, bad)).toBe(`!${code}`);
  });

  test('today, in UTC, is neither past nor future', () => {
    const now = jest.spyOn(Date, 'now').mockReturnValue(Date.parse('2026-03-10T23:59Z'));
    const days = ['2026-03-09', '2026-03-10', '2026-03-11'];
    expect(days.map((day) => fromValue(date({ past: true }), day))).toEqual([days[0], '!date_past', '!date_past']);
    expect(days.map((day) => fromValue(date({ future: true }), day))).toEqual([
      '!date_future',
      '!date_future',
      days[2],
    ]);
    now.mockRestore();
  });

  test("a field's options add to those of the type, and leave its dump alone", () => {
    class Shift extends BaseModel {
      @Field(t.nullable(awareDatetime({ ge: '2026-01-01T00:00Z' })), { lt: '2027-01-01T00:00Z' })
      start!: Temporal.ZonedDateTime | null;
    }
    expect(Shift.modelValidate({ start: '2026-06-01T08:00+02:00' }).modelDumpJson()).toBe(
      '{"start":"2026-06-01T08:00:00+02:00"}',
    );
    expect(() => Shift.modelValidate({ start: '2025-06-01T08:00Z' })).toThrow('2026-01-01T00:00:00Z or more');
    expect(() => Shift.modelValidate({ start: '2027-06-01T08:00Z' })).toThrow('less than 2027-01-01T00:00:00Z');
  });

  test.each([
    () => date({ gt: 'soon' }),
    () => date({ gt: 5 as never }),
    () => date({ before: '2026-01-01' } as never),
    () => time({ past: true } as never),
    () => awareDatetime({ lt: '2026-01-01T00:00' }),
    () => createModel('Odd', { day: [date(), { maxLength: 3 }] }).modelValidate({}),
  ])('an option that makes no sense is a usage error (%#)', (make) => expect(make).toThrow(UsageError));
});

describe('dumps', () => {
  test('object mode keeps the values, and JSON mode gives their text', () => {
    const trip = Trip.modelValidate(input);
    expect(trip.modelDump().day).toBeInstanceOf(Temporal.PlainDate);
    expect(trip.modelDump({ mode: 'json' })).toEqual(input);
    expect(JSON.parse(JSON.stringify(trip))).toEqual(input);
  });

  test.each([
    ['seconds', { day: 86_400, at: 3600.5, took: -1.5, local: 1, sent: 2 }],
    ['milliseconds', { day: 86_400_000, at: 3_600_500, took: -1500, local: 1000, sent: 2000 }],
  ] as const)('serJsonTemporal %p writes numbers, and reads them back even in strict mode', (serJsonTemporal, dump) => {
    const Counted = createModel('Counted', fields, { config: { serJsonTemporal } });
    const trip = Counted.modelValidate(input);
    expect(trip.modelDump({ mode: 'json' })).toEqual(dump);
    expect(Counted.modelValidateJson(trip.modelDumpJson(), { strict: true }).modelEquals(trip)).toBe(true);
  });

  test('JSON Schema says when dumps are numbers, also after a field has added constraints', () => {
    const Job = createModel('Job', { took: [duration(), { gt: 'PT1S' }] }, { config: { serJsonTimedelta: 'float' } });
    expect(Job.modelJsonSchema().properties).toEqual({ took: { title: 'Took', type: 'string', format: 'duration' } });
    expect(Job.modelJsonSchema({ mode: 'serialization' }).properties).toEqual({
      took: { title: 'Took', type: 'number' },
    });
  });

  test('serJsonTemporal overrides serJsonTimedelta', () => {
    expect(fromValue(duration(), 'PT1M', { serJsonTimedelta: 'float' })).toBe(60);
    expect(fromValue(time(), '00:01', { serJsonTimedelta: 'float' })).toBe('00:01:00');
    expect(fromValue(duration(), 'PT1M', { serJsonTimedelta: 'float', serJsonTemporal: 'iso8601' })).toBe('PT1M');
  });

  test.each([
    [awareDatetime(), '2026-03-10T09:30:00.123456789Z'],
    [duration(), 'P1M'],
  ])('what no number holds is rejected, not rounded (%#)', (type, text) => {
    expect(() => fromValue(type, text, { serJsonTemporal: 'seconds' })).toThrow(SerializationError);
  });

  test('roundTrip keeps the name of a time zone', () => {
    const trip = Trip.modelValidate({ ...input, sent: '2026-03-10T09:30[Europe/Paris]' });
    expect(trip.modelDumpJson()).toContain('"2026-03-10T09:30:00+01:00"');
    expect(Trip.modelValidateJson(trip.modelDumpJson({ roundTrip: true })).sent.timeZoneId).toBe('Europe/Paris');
  });

  test('what t.any() dumps, the types read', () => {
    const trip = Trip.modelValidate({ ...input, sent: '2026-03-10T09:30+05:30' });
    expect(Trip.modelValidateJson(new TypeAdapter(t.any()).dumpJson({ ...trip })).modelEquals(trip)).toBe(true);
  });

  test('any value survives JSON', () => {
    const nanoseconds = fc.bigInt({ min: -62_000_000_000n * 10n ** 9n, max: 253_000_000_000n * 10n ** 9n });
    const zone = fc.constantFrom('UTC', '+00:00', '+05:45', '-00:30', 'America/New_York');
    const property = fc.property(nanoseconds, zone, (count, zoneId) => {
      const sent = new Temporal.ZonedDateTime(count, zoneId);
      const took = Temporal.Duration.from({
        seconds: Number(count / 10n ** 9n),
        nanoseconds: Number(count % 10n ** 9n),
      });
      const trip = Trip.modelCreate({
        sent,
        took,
        day: sent.toPlainDate(),
        at: sent.toPlainTime(),
        local: sent.toPlainDateTime(),
      });
      const again = Trip.modelValidateJson(trip.modelDumpJson({ roundTrip: true }), { strict: true });
      expect(again.modelEquals(trip)).toBe(true);
      expect(Trip.modelValidateJson(trip.modelDumpJson()).sent.epochNanoseconds).toBe(count);
      expect(Temporal.Duration.compare(again.took, took)).toBe(0);
    });
    fc.assert(property, { seed: 7, numRuns: 100 });
  });
});

describe('among other types', () => {
  test('a union takes the member that converts least, and dumps by it', () => {
    const either = t.union([date(), naiveDatetime(), awareDatetime(), duration(), t.int()]);
    for (const json of ['"2026-03-10"', '"2026-03-10T00:00:00"', '"2026-03-10T00:00:00+01:00"', '"PT1H"', '86400'])
      expect(fromJson(either, json)).toBe(JSON.parse(json));
    expect(new TypeAdapter(t.union([date(), t.string()])).validate('2026-03-10')).toBe('2026-03-10');
  });

  test('values are keys of maps, also as numbers and in strict mode', () => {
    const json = '{"2026-03-10":{"PT1H":1}}';
    const nested = t.map(date(), t.map(duration(), t.int()));
    expect(fromJson(nested, json, { strict: true })).toEqual(JSON.parse(json));
    const counted = fromJson(nested, json, { serJsonTemporal: 'seconds' });
    expect(counted).toEqual({ 1773100800: { 3600: 1 } });
    expect(fromJson(nested, JSON.stringify(counted), { serJsonTemporal: 'seconds' })).toEqual(counted);
  });

  test('equality goes by value', () => {
    const trip = Trip.modelValidate({ ...input, took: 'PT90M' });
    expect(trip.modelEquals(Trip.modelValidate({ ...input, took: 5400 }))).toBe(true);
    expect(trip.modelEquals(Trip.modelValidate({ ...input, took: 5401 }))).toBe(false);
    expect(trip.modelCopy({ deep: true }).modelEquals(trip)).toBe(true);
    expect(fromValue(t.set(date()), ['1970-01-02', 86_400, 0])).toEqual(['1970-01-02', '1970-01-01']);
  });

  test('a value of another copy of Temporal becomes one of ours', async () => {
    let other!: typeof Temporal;
    await jest.isolateModulesAsync(async () => void ({ Temporal: other } = await import('temporal-polyfill')));
    const day = new TypeAdapter(date({ strict: true })).validate(new other.PlainDate(2026, 3, 10));
    expect(day).toBeInstanceOf(Temporal.PlainDate);
    expect(day.toString()).toBe('2026-03-10');
  });
});

test('console.log shows what a value holds', () => {
  const trip = createModel('Trip', { days: t.array(date()) }).modelValidate({ days: ['2026-03-10'] });
  expect(inspect(trip)).toBe('Trip { days: [ Temporal.PlainDate <2026-03-10> ] }');
});
