import { createModel, listAllErrors, t, TypeAdapter, ValueError } from 'modelith';
import { decimal } from 'modelith/decimal';
import * as locales from 'modelith/locales';
import { awareDatetime, date, duration, time } from 'modelith/temporal';
import { DETAILS } from '../../packages/core/src/errors/details';

const { de, fr, ja } = locales;
const errorOf = (type, input, messages?) => new TypeAdapter(type).safeValidate(input, { messages }).error!.errors()[0]!;

/** The keys of `ctx` that hold English text. */
const ENGLISH_KEYS = ['error', 'encoding_error', 'reason', 'field_type', 'format'];
/** The text of these comes from the application. */
const PASSED_ON = ['value_error', 'assertion_error'];

describe.each(Object.entries(locales))('%s', (_, locale) => {
  const format = (type, ctx) => (locale[type] as (ctx) => string)(ctx);

  // A new error code needs a phrase in each file of packages/locales/src/languages, or an entry in SAME_MESSAGE.
  test('has a message for every error code', () => {
    expect(listAllErrors().flatMap(({ type }) => (typeof locale[type] === 'function' ? [] : type))).toEqual([]);
  });

  test('fills each placeholder from ctx, and copies no English text', () => {
    for (const { type, contextKeys } of listAllErrors().filter(({ type }) => !PASSED_ON.includes(type))) {
      const ctx = Object.fromEntries(contextKeys.map((key) => [key, ENGLISH_KEYS.includes(key) ? 'ENGLISH' : 37]));
      const message = format(type, ctx);
      expect(`${type}: ${message}`).not.toMatch(/ENGLISH|undefined|NaN|[{}|]|Expected/);
      if (contextKeys.some((key) => /^(?:m(?:in|ax)_|[gl][te]$|expected)/.test(key))) expect(message).toContain('37');
    }
  });

  test.each([
    [t.ip(), 'x'],
    [t.cidr(), 'x'],
    [t.byteSize(), 'x'],
    [t.byteSize(), '1 x'],
    [t.jsonValue(), [NaN]],
  ] as const)('translates the error of %s, whose code is not in the catalogue', (type, input) => {
    expect(errorOf(type, input, locale).msg).not.toMatch(/Expected|undefined/);
  });

  test('has a hint for every detail code', () => {
    const plain = format('date_parsing', {});
    expect(Object.keys(DETAILS).filter((detail) => format('date_parsing', { detail }) === plain)).toEqual([]);
  });
});

test.each([
  [t.isoDate(), '2026-02-30', 'no_such_day', 'Bitte ein gültiges Datum eingeben: diesen Tag gibt es nicht'],
  [date(), '24.12.2026', 'date_ambiguous', 'Bitte ein gültiges Datum eingeben: Schreibweise JJJJ-MM-TT'],
  [time(), '25:00', 'time_range', 'Bitte eine gültige Uhrzeit eingeben: Schreibweise 00:00 bis 23:59:59'],
  [time(), '10:00:00.1234567891', 'too_precise', expect.stringContaining('Nanosekunden')],
  [duration(), 'soon', 'duration_format', 'Bitte eine gültige Dauer eingeben: zum Beispiel P1DT2H30M oder 02:30:00'],
  [awareDatetime(), '2026-01-01T00:00Z[Mars/Base]', 'time_zone', expect.stringContaining('Zeitzone')],
  [t.email(), 'ada', 'email', 'Bitte eine gültige E-Mail-Adresse eingeben'],
  [t.ipv4({ strict: true }), 'x', 'ipv4', 'Bitte eine IPv4-Adresse wie 192.0.2.1 eingeben'],
  [t.url(), 'example.com', 'url_no_scheme', expect.stringContaining('mit https:// beginnen')],
  [t.url(), 'https://', 'url_host', expect.stringContaining('Servername')],
  [t.json(t.any()), '{,', undefined, 'Bitte gültiges JSON angeben: Zeile 1, Spalte 2'],
  [decimal({ decimalPlaces: 1 }), '1.25', undefined, 'Höchstens 1 Nachkommastelle'],
  [t.number(), '1,5', undefined, 'Bitte eine Zahl wie 1234.5 eingeben, mit Punkt statt Komma'],
  [t.enum(['this or that', 'b', '{x}']), 1, undefined, "Der Wert muss 'this or that', 'b' oder '{x}' sein"],
  [t.literal(1, 2), 3, undefined, 'Der Wert muss 1 oder 2 sein'],
  [t.file({ minSize: 2000 }), new File([], 'a'), undefined, 'Die Datei muss mindestens 2 kB groß sein'],
])('translates the details of case %#', (type, input, detail, message) => {
  const { msg, ctx } = errorOf(type, input, de);
  expect([ctx?.detail, msg]).toEqual([detail, message]);
  expect(ctx).toEqual(errorOf(type, input).ctx);
});

test('follows the plural rules of the language', () => {
  const tooLong = (maxLength, locale) => errorOf(t.array(t.int(), { maxLength }), [1, 2, 3], locale).msg;
  expect([0, 1, 2].map((limit) => tooLong(limit, de))).toEqual([
    'Höchstens 0 Einträge',
    'Höchstens 1 Eintrag',
    'Höchstens 2 Einträge',
  ]);
  expect([0, 2].map((limit) => tooLong(limit, fr))).toEqual(['Au plus 0 élément', 'Au plus 2 éléments']);
  expect(tooLong(1, ja)).toBe('1件以下にしてください');
});

test("leaves the application's own messages alone", () => {
  const rejected = t.string().after(() => {
    throw new ValueError('Schon vergeben');
  });
  const User = createModel('User', { name: rejected, age: [t.int(), { message: 'Alter?' }] });
  const { error } = User.modelSafeValidate({ name: 'a' }, { messages: de });
  expect(error!.fieldErrors()).toEqual({ name: ['Schon vergeben'], age: ['Alter?'] });
});
