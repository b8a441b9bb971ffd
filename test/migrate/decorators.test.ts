import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as classTransformer from 'class-transformer';
import * as classValidator from 'class-validator';
import { convertAndLoad, mainFile } from './support/application';
import { Comparison } from './support/compare';

const UUID_1 = 'c232ab00-9414-11ec-b3c8-9f6bdeced846';
const UUID_4 = '3b241101-e2bb-4255-8caf-4136c566a962';

/** A decorator with `$` in place of its validation options, and values to try. The first value is valid. */
type Case = [decorator: string, ...samples: unknown[]];

const CASES: Record<string, Case[]> = {
  string: [
    ['IsString($)'],
    ['IsDefined($)'],
    ['IsNotEmpty($)'],
    ['IsEmpty($)', ''],
    ['Allow($)'],
    ["Equals('yes', $)"],
    ["NotEquals('no', $)"],
    ["IsIn(['a', 'b'], $)"],
    ["IsNotIn(['a', 'b'], $)"],
    ["Contains('bc', $)"],
    ["NotContains('bc', $)"],
    ['MinLength(2, $)', 'ab', 'e\u0301'],
    ['MaxLength(2, $)', 'ab', 'ae\u0301'],
    ['Length(2, 4, $)'],
    ['Length(2, undefined, $)'],
    ['Matches(/^a.c/, $)', 'abc', 'ABC', 'a😀c', 'a\nc'],
    ['Matches(/^a.c/gi, $)', 'abc', 'ABC'],
    ["Matches('^a.c', 'i', $)", 'abc', 'ABC'],
    ['IsAlpha(undefined, $)'],
    ["IsAlpha('de-DE', $)", 'Größe'],
    ['IsAlphanumeric(undefined, $)'],
    ['IsAscii($)'],
    ['IsBase32($)', 'MZXW6YTB'],
    ['IsBase58($)', '3yZe7d'],
    ['IsBase64(undefined, $)', 'YWJj', 'a-_b', 'YQ=='],
    ['IsBase64({ urlSafe: true }, $)', 'a-_b', 'YQ=='],
    ['IsBIC($)', 'DEUTDEFF'],
    ['IsBooleanString($)', 'true', 'yes', 'TRUE'],
    ['IsBtcAddress($)', '1A1zP1eP5QGefi2DMPTfTL5SLmv7DivfNa'],
    ['IsByteLength(2, 4, $)'],
    ['IsCreditCard($)', '4111111111111111', '4111111111111112'],
    ['IsCurrency(undefined, $)', '$1,200.50', '€5'],
    ["IsCurrency({ symbol: '€' }, $)", '€5', '$5'],
    ['IsDataURI($)', 'data:text/plain;base64,YWJj'],
    ['IsDateString(undefined, $)', '2023-02-30'],
    ['IsDateString({ strict: true }, $)', '2023-02-28', '2023-02-30'],
    ['IsDecimal(undefined, $)'],
    ["IsDecimal({ decimal_digits: '2', force_decimal: true }, $)", '1.50'],
    ['IsEAN($)', '4006381333931'],
    ['IsEmail(undefined, $)', 'a@example.com', 'Ann <a@example.com>', 'a@localhost'],
    ['IsEmail({ allow_display_name: true }, $)', 'Ann <a@example.com>'],
    ['IsEthereumAddress($)', `0x${'ab'.repeat(20)}`],
    ['IsFirebasePushId($)', '-M-Jh_1KAH5rYJF_7-kY'],
    ['IsFQDN(undefined, $)', 'example.com', 'localhost'],
    ['IsFullWidth($)', 'ＡＢ'],
    ['IsHalfWidth($)', 'ab', 'ＡＢ'],
    ["IsHash('md5', $)", 'ab'.repeat(16)],
    ['IsHexadecimal($)'],
    ['IsHexColor($)', '#0af'],
    ['IsHSL($)', 'hsl(120, 50%, 50%)'],
    ['IsIBAN(undefined, $)', 'DE89370400440532013000'],
    ["IsIdentityCard('ES', $)", '99999999R', '99999999A'],
    ['IsIP(undefined, $)', '::1', '192.0.2.1'],
    ["IsIP('4', $)", '192.0.2.1', '::1'],
    ['IsISBN(undefined, $)', '9780306406157', '0306406152'],
    ["IsISBN('10', $)", '0306406152', '9780306406157'],
    ['IsISIN($)', 'US0378331005'],
    ['IsISO31661Alpha2($)', 'DE', 'de', 'XX'],
    ['IsISO31661Alpha3($)', 'DEU', 'DE'],
    ['IsISO31661Numeric($)', '276', '999'],
    ['IsISO4217CurrencyCode($)', 'EUR', 'eur'],
    ['IsISO6391($)', 'de', 'DE'],
    ['IsISO8601(undefined, $)'],
    ['IsISRC($)', 'USAT29900609'],
    ['IsISSN(undefined, $)', '0378-5955'],
    ['IsJSON($)'],
    ['IsJWT($)', 'eyJhIjoxfQ.eyJiIjoyfQ.c2ln'],
    ['IsLatitude($)', '45.5', '91'],
    ['IsLatLong($)', '45.5,170', '91,0'],
    ['IsLocale($)', 'de-CH'],
    ['IsLongitude($)', '170', '181'],
    ['IsLowercase($)'],
    ['IsMACAddress($)', '01:02:03:04:05:ab', '0102030405ab'],
    ['IsMACAddress({ no_separators: true }, $)', '0102030405ab', '01:02:03:04:05:ab'],
    ['IsMagnetURI($)', `magnet:?xt=urn:btih:${'ab'.repeat(20)}`],
    ['IsMilitaryTime($)', '23:59', '2359', '24:00'],
    ['IsMimeType($)', 'image/png'],
    ["IsMobilePhone('de-DE', { strictMode: true }, $)", '+4915112345678', '015112345678'],
    ['IsMongoId($)'],
    ['IsMultibyte($)'],
    ['IsNumberString(undefined, $)'],
    ['IsNumberString({ no_symbols: true }, $)'],
    ['IsOctal($)', '017', '8'],
    ["IsPassportNumber('US', $)", '123456789'],
    ['IsPhoneNumber(undefined, $)', '+4930901820', '030 901820', ' +4930901820'],
    ["IsPhoneNumber('DE', $)", '030 901820', '+33123456789'],
    ['IsPort($)', '65535', '65536'],
    ["IsPostalCode('DE', $)", '10115'],
    ['IsRFC3339($)'],
    ['IsRgbColor(undefined, $)', 'rgb(0,0,0)', 'rgb(5%,5%,5%)'],
    ['IsRgbColor(false, $)', 'rgb(0,0,0)', 'rgb(5%,5%,5%)'],
    ['IsSemVer($)', '1.2.3-beta.1'],
    ['IsStrongPassword(undefined, $)'],
    ['IsStrongPassword({ minLength: 4, minSymbols: 0 }, $)', 'aB3d'],
    ['IsSurrogatePair($)'],
    ['IsTaxId(undefined, $)', '01-1234567'],
    ['IsTimeZone($)', 'Europe/Paris', 'Mars/Base'],
    ['IsUppercase($)'],
    ['IsUrl(undefined, $)', 'example.com', 'http://localhost'],
    ["IsUrl({ require_tld: false, protocols: ['http'] }, $)", 'http://localhost'],
    ['IsUUID(undefined, $)', UUID_1, UUID_4.toUpperCase()],
    ["IsUUID('4', $)", UUID_4, UUID_1],
    ['IsVariableWidth($)', 'ＡＢab', 'ＡＢ'],
  ],
  number: [
    ['IsInt($)'],
    ['IsNumber(undefined, $)'],
    ['IsNumber({ maxDecimalPlaces: 1 }, $)', 1.5, 1.25],
    ['IsNumber({ allowNaN: true }, $)'],
    ['Min(2, $)'],
    ['Max(2, $)'],
    ['IsPositive($)'],
    ['IsNegative($)'],
    ['IsDivisibleBy(3, $)', 6, 6.5, -3],
    ['IsLatitude($)', 90, 90.5, -90],
    ['IsLongitude($)', 180, 180.5],
    ['IsIn([1, 2], $)'],
    ['Equals(0, $)'],
  ],
  boolean: [['IsBoolean($)'], ['Equals(true, $)']],
  Colour: [['IsEnum(Colour, $)', 'red', 'Red']],
  Level: [['IsEnum(Level, $)', 0, 'Low', '0']],
  Date: [
    ['IsDate($) @Type(() => Date)'],
    ["MinDate(new Date('2020-01-01'), $) @Type(() => Date)"],
    ["MaxDate(() => new Date('2020-01-01'), $) @Type(() => Date)", '2019-12-31'],
  ],
  'string[]': [
    ['IsArray($)', ['a']],
    ['ArrayNotEmpty($)', ['a']],
    ['ArrayMinSize(2, $)', ['a', 'b']],
    ['ArrayMaxSize(1, $)', ['a']],
    ['ArrayUnique($)', ['a', 'A']],
    ['ArrayUnique((text) => String(text).toLowerCase(), $)', ['a', 'b'], ['a', 'A']],
    ["ArrayContains(['a', 'b'], $)", ['b', 'a']],
    ["ArrayNotContains(['a'], $)", ['b']],
  ],
  object: [['IsObject($)'], ['IsNotEmptyObject(undefined, $)'], ['IsNotEmptyObject({ nullable: false }, $)']],
  Point: [['IsInstance(Point, $) @Type(() => Point)', { x: 1 }]],
};

/** These take no part in the table, and are used in fixtures/structure.ts. */
const STRUCTURAL = [
  'IsOptional',
  'ValidateIf',
  'ValidateNested',
  'ValidatePromise',
  'Validate',
  'ValidateBy',
  'ValidatorConstraint',
];
const NOT_DECORATORS = ['MetadataStorage', 'ValidationError', 'Validator'];

/** The decorators that apply to methods. They are tested in usage.test.ts. */
const METHOD_DECORATOR = /^Transform(?:Instance|Plain)To/;
const TRANSFORMER_DECORATORS = Object.keys(classTransformer).filter(
  (name) => /^(?!ClassTransformer$|TransformationType$)[A-Z]/.test(name) && !METHOD_DECORATOR.test(name),
);

const MESSAGE = 'the message of the rule';

const rows = Object.entries(CASES).flatMap(([type, cases]) =>
  cases.map(([decorator, ...samples]) => ({ type, decorator, samples })),
);
const names = [...new Set(rows.map(({ decorator }) => decorator.split('(')[0]))];

const withOptions = (decorator: string, options = ''): string =>
  options === '' ? decorator.replace(/(?:(?:, )?undefined)*(?:, )?\$\)/, ')') : decorator.replace('$)', `${options})`);

const classesOf = ({ type, decorator }, index: number): string => `
export class Required${index} {
  @${withOptions(decorator)} value: ${type};
}
export class Optional${index} {
  @IsOptional() @${withOptions(decorator, `{ message: '${MESSAGE}' }`)} value?: ${type};
}
export class Each${index} {
  @${withOptions(decorator, '{ each: true }')} value: ${type}[];
}`;

const PIPE = { transform: true, whitelist: true };
const { loaded, applications } = convertAndLoad([
  {
    'main.ts': mainFile(PIPE),
    'dtos.ts': `
import { Type } from 'class-transformer';
import { IsOptional, ${names.join(', ')} } from 'class-validator';
enum Colour { Red = 'red', Green = 'green' }
enum Level { Low, High }
class Point { @IsInt() x: number; }
${rows.map(classesOf).join('')}`,
  },
]);
const { old, converted, plan, compileErrors } = applications[0]!;

test('every decorator of class-validator has a case', () => {
  const exported = Object.keys(classValidator).filter((name) => /^[A-Z][a-z]/.test(name) && !name.endsWith('Types'));
  expect([...names, ...STRUCTURAL, ...NOT_DECORATORS].sort()).toEqual(exported.sort());
});

test.each([
  ['structure.ts', STRUCTURAL],
  ['transformations.ts', TRANSFORMER_DECORATORS],
])('fixtures/%s uses the remaining decorators', (file, decorators) => {
  const source = readFileSync(join(__dirname, 'fixtures', file), 'utf8');
  expect(decorators.filter((name) => !source.includes(`@${name}(`))).toEqual([]);
});

test('all classes are converted, and compile', () => {
  expect(plan.skipped.flatMap(({ reasons }) => reasons.map(({ text }) => text))).toEqual([]);
  expect(plan.conversions).toHaveLength(rows.length * 3 + 1);
  expect(compileErrors()).toBe('');
});

test.each(rows.map((row, index) => ({ ...row, index })))(
  '@$decorator on $type',
  async ({ decorator, samples, index }) => {
    const comparison = new Comparison(loaded, PIPE, () => samples);
    for (const variant of ['Required', 'Optional', 'Each']) {
      const name = `${variant}${index}`;
      const { differences, accepted, rejected } = await comparison.run(old[name].value, converted[name].value);
      expect({ variant, differences }).toEqual({ variant, differences: [] });
      expect(accepted).toBeGreaterThan(0);
      if (variant === 'Required' && !decorator.startsWith('Allow')) expect(rejected).toBeGreaterThan(0);
    }
    const name = `Optional${index}`;
    const messages = new Set<string>();
    for (const body of (await comparison.bodies.of(old[name].value)).all) {
      const { verdict, result } = await comparison.withModel(converted[name].value, body);
      if (verdict === 'rejected') for (const { msg } of result) messages.add(msg);
    }
    if (!decorator.startsWith('Allow') && !decorator.startsWith('IsDefined')) expect([...messages]).toContain(MESSAGE);
  },
);
