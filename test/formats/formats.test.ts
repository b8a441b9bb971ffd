import { parsePhoneNumberWithError } from 'libphonenumber-js/max';
import { createModel, TypeAdapter } from 'modelith';
import * as formats from 'modelith/formats';

// test/migrate/decorators.test.ts compares the verdicts of every format with those of class-validator.

const { countryCode, email, hash, iban, phoneNumber, postalCode, strongPassword, url, uuid } = formats;
const read = (type, input) => new TypeAdapter(type).validate(input);
const errorsOf = (type, input) => new TypeAdapter(type).safeValidate(input).error?.errors();

test('a valid string is kept as written', () => {
  expect(read(email(), 'Ann@EXAMPLE.com')).toBe('Ann@EXAMPLE.com');
  expect(read(url(), 'Example.com')).toBe('Example.com');
  expect(read(iban(), 'DE89 3704 0044 0532 0130 00')).toBe('DE89 3704 0044 0532 0130 00');
});

test('an error names the format', () => {
  expect(errorsOf(countryCode(), 'XX')).toMatchObject([{ type: 'string_format', ctx: { format: 'countryCode' } }]);
  expect(errorsOf(countryCode(), 7)).toMatchObject([{ type: 'string_type' }]);
});

test('string constraints apply as options of the format and of the field', () => {
  expect(errorsOf(email({ maxLength: 5 }), 'ann@example.com')).toMatchObject([{ type: 'string_too_long' }]);
  const User = createModel('User', { address: [email(), { pattern: /org$/ }] });
  expect(errorsOf(User, { address: 'ann@example.com' })).toMatchObject([{ type: 'string_pattern_mismatch' }]);
  expect(read(strongPassword({ minLength: 4 }), 'aA1!')).toBe('aA1!');
});

test('wrong options are usage errors when the type is created', () => {
  expect(() => url({ requireTld: false })).toThrow(/requireTld/);
  expect(() => postalCode({ locale: 'XX' })).toThrow(/postalCode\(\) cannot use these options/);
  expect(() => countryCode({ form: 'long' })).toThrow(/alpha-2/);
  expect(() => phoneNumber({ region: 'DE' })).toThrow(/needs "parse"/);
  expect(() => hash({ algorithm: 'crc99' })).toThrow(/crc99/);
});

test('a parser from libphonenumber-js also knows landlines', () => {
  expect(errorsOf(phoneNumber({ locale: 'de-DE' }), '+4930901820')).toHaveLength(1);
  expect(read(phoneNumber({ parse: parsePhoneNumberWithError, region: 'DE' }), '030 901820')).toBe('030 901820');
});

test('JSON Schema has a format only where the standard has one', () => {
  expect(new TypeAdapter(uuid()).jsonSchema()).toMatchObject({ type: 'string', format: 'uuid' });
  expect(new TypeAdapter(url()).jsonSchema()).not.toHaveProperty('format');
});

test.each(Object.keys(formats))('%s gives a verdict on broken and very long text', (name) => {
  const options = { hash: { algorithm: 'md5' }, passportNumber: { countryCode: 'DE' } }[name];
  for (const text of ['a\ud800@example.com', '\0', '1'.repeat(5000), '__proto__'])
    expect(typeof new TypeAdapter(formats[name](options)).safeValidate(text).success).toBe('boolean');
});

test('JSON Schema claims the format email only for a bare address', () => {
  const formatOf = (options?) => new TypeAdapter(email(options)).jsonSchema().format;
  expect(formatOf()).toBe('email');
  for (const option of ['allow_display_name', 'require_display_name', 'allow_underscores'])
    expect(formatOf({ [option]: true })).toBeUndefined();
});
