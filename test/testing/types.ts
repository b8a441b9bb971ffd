import { aliasChoices, aliasPath, createModel, RootModel, t, ValueError } from 'modelith';
import { decimal } from 'modelith/decimal';
import { dateTime, format, integer, never, oneOf } from 'modelith/keywords';
import { ndarray } from 'modelith/ndarray';
import { awareDatetime, date, duration, naiveDatetime, time } from 'modelith/temporal';

export const only = (type, isValid) =>
  type.after((value) => {
    if (!isValid(value)) throw new ValueError('not wanted');
    return value;
  });

const Tree = createModel('Tree', { value: t.int(), children: t.array(t.lazy(() => Tree)) });
const Leaf = createModel('Leaf', { kind: t.literal('leaf') });
const Pair = createModel('Pair', { kind: t.literal('pair'), left: t.lazy(() => Term), right: t.lazy(() => Term) });
const Term = t.union([Pair, Leaf], { discriminator: 'kind' });
const Json = t.union([
  t.int(),
  t.array(
    t.lazy(() => Json),
    { minLength: 1 },
  ),
  t.record(
    t.string(),
    t.lazy(() => Json),
  ),
]);

const strictFields = {
  at: t.datetime(),
  big: t.bigint(),
  bytes: t.bytes({ encoding: 'hex' }),
  set: t.set(t.int()),
  map: t.map(t.int(), t.boolean()),
  price: decimal(),
  day: date(),
  json: t.json(t.object({ at: t.datetime(), ids: t.set(t.bigint()) })),
};

/** Types with a valid value, by name. */
export const TYPES = Object.entries({
  any: t.any(),
  null: t.null(),
  boolean: t.boolean(),
  int: t.int(),
  'int with a step': t.int({ gt: 0, le: 90, multipleOf: 7 }),
  'int with a fractional step': t.int({ multipleOf: 2.5 }),
  'negative int': t.int({ lt: -5000 }),
  'one int': t.int({ gt: 1e15, lt: 1e15 + 2 }),
  bigint: t.bigint({ gt: 10n ** 30n, multipleOf: 3n }),
  number: t.number(),
  'number in a narrow range': t.number({ gt: 0.00001, lt: 0.00002 }),
  'number with a step': t.number({ multipleOf: 0.1, ge: -3, le: 3 }),
  'huge number': t.number({ gt: 1e300 }),
  string: t.string(),
  'short string': t.string({ minLength: 2, maxLength: 2, stripWhitespace: true }),
  'long string': t.string({ minLength: 500 }),
  'empty string': t.string({ maxLength: 0 }),
  pattern: t.string({ pattern: /^[A-Z]{3}-\d{4}$/ }),
  'pattern with a length': t.string({ pattern: /^sk_[a-f0-9]+$/, minLength: 64, maxLength: 64 }),
  'pattern with a small limit': t.string({ pattern: /^\w+@\w+\.\w+$/, maxLength: 5 }),
  'pattern without anchors': t.string({ pattern: '^#\\d', minLength: 30 }),
  'pattern with lookaheads': t.string({ pattern: /^(?=.*[A-Z])(?=.*\d)(?=.*[!@#$%]).{12,}$/ }),
  'pattern with flags and boundaries': t.string({ pattern: /\b(?<word>abc|def)\b[^\s\d]+?/i }),
  'pattern outside ASCII': t.string({ pattern: '^[^\\x00-\\x7f]{2}\\p{Script=Greek}$' }),
  'pattern with nested quantifiers': t.string({ pattern: /^[a-z]+(-[a-z]+)*$/, minLength: 40 }),
  literal: t.literal('a', 1, null),
  enum: t.enum(['a', 'b']),
  datetime: t.datetime(),
  'past datetime': t.datetime({ past: true }),
  'future datetime': t.datetime({ future: true }),
  'datetime in a narrow range': t.datetime({ gt: '1815-12-10T10:00:00.001', lt: new Date('1815-12-10T10:00:00.005Z') }),
  isoDate: t.isoDate({ gt: '2031-01-01', le: '2031-01-02' }),
  bytes: t.bytes({ minLength: 40 }),
  base64: t.bytes({ encoding: 'base64', maxLength: 3 }),
  complex: t.complex(),
  email: t.email(),
  'short email': t.email({ maxLength: 8 }),
  uuid: t.uuid({ version: 7 }),
  url: t.url({ schemes: ['postgres'] }),
  'short url': t.httpUrl({ maxLength: 16 }),
  multiHostUrl: t.multiHostUrl(),
  ipv4: t.ipv4(),
  ipv6: t.ipv6(),
  ip: t.ip(),
  cidr: t.cidr(),
  byteSize: t.byteSize({ ge: 2 ** 20 }),
  file: t.file({ minSize: 100, types: ['image/*', '.pdf'] }),
  jsonValue: t.jsonValue(),
  json: t.json(t.array(t.datetime())),
  secret: t.secret(t.string({ minLength: 20 })),
  instanceOf: t.instanceOf(Date),
  'instance of a class without arguments': t.instanceOf(Map),
  subclassOf: t.subclassOf(Error),
  callable: t.callable(),
  array: t.array(t.int(), { minLength: 20, maxLength: 21 }),
  'array of all choices': t.array(t.enum(['a', 'b', 'c', 'd', 'e']), { minLength: 5, uniqueItems: true }),
  tuple: t.tuple([t.int(), t.optional(t.string())]),
  set: t.set(t.boolean(), { minLength: 2 }),
  iterable: t.iterable(t.int()),
  record: t.record(t.int({ gt: 0 }), t.email(), { minLength: 2 }),
  map: t.map(t.object({ x: t.int() }), t.int()),
  union: t.union([t.int(), t.nullable(t.uuid())]),
  'list recursion': Tree,
  'union recursion': Term,
  'recursion without a model': Json,
  root: RootModel(t.array(t.int())),
  aliases: createModel('Aliases', {
    a: [t.int(), { alias: 'A' }],
    b: [t.int(), { validationAlias: aliasPath('list', 0, 'b') }],
    c: [t.int(), { validationAlias: aliasChoices(aliasPath('last', -1), 'C') }],
  }),
  config: createModel('Config', { text: t.string() }, { config: { strMinLength: 50, extra: 'forbid' } }),
  strict: createModel('Strict', strictFields, { config: { strict: true } }),
  'conditional field': t.object({ isFirm: t.boolean(), vat: [t.string(), { when: ({ isFirm }) => isFirm }] }),
  'parts without a value': t.object({
    optional: t.optional(never()),
    list: t.array(never()),
    member: t.union([never(), t.int()]),
    defaulted: [never(), { default: 1 as never }],
  }),
  'validators on many items': t.array(
    only(t.int(), (count) => count % 4 === 0),
    { minLength: 30 },
  ),
  'validator that wants digits': only(t.string(), (text) => /^\d+$/.test(text)),
  'validator that crashes': t.string().after(BigInt),
  examples: only(t.string(), (text) => text === 'open sesame').meta({ examples: ['open sesame'] }),
  'custom type': t.custom(() => ({
    type: 'function-plain',
    function: (text: string) => /^#[0-9a-f]{6}$/.exec(text)![0],
    metadata: { jsonSchema: { type: 'string', pattern: '^#[0-9a-f]{6}$' } },
  })),
  decimal: decimal(),
  'decimal with digits': decimal({ maxDigits: 3, decimalPlaces: 2, gt: 0 }),
  'decimal with one digit': decimal({ maxDigits: 1 }),
  'decimal with a step': decimal({ multipleOf: '0.125', decimalPlaces: 2 }),
  'decimal in a narrow range': decimal({ gt: '12345678901234567890.0001', lt: '12345678901234567890.0002' }),
  'decimal with limits of its field': t.object({ rate: [decimal({ le: 1 }), { ge: '0.99' }] }),
  date: date({ gt: '1815-12-10', lt: '1815-12-12' }),
  'date with limits of its field': t.object({ day: [date({ future: true }), { le: '2080-01-01' }] }),
  time: time({ ge: '09:00', le: '09:05' }),
  naiveDatetime: naiveDatetime({ past: true }),
  awareDatetime: awareDatetime({ gt: '2040-01-01T00:00+02:00' }),
  duration: duration({ gt: 'P1Y' }),
  'short duration': duration({ gt: 'PT0S', lt: 'PT1S' }),
  ndarray: ndarray({ shape: 'N, N, 3', dtype: 'uint8' }),
  'ndarray of any shape': ndarray(),
  integer: integer({ ge: 0 }),
  dateTime: dateTime(),
  oneOf: oneOf([t.int({ multipleOf: 2 }), t.int({ multipleOf: 3 })]),
  ...Object.fromEntries(
    `base64-json byte date date-time duration email hostname ipv4 ipv6 iri iri-reference iso-time json json-pointer regex
    relative-json-pointer time uri uri-reference uri-template uuid`
      .split(/\s+/)
      .map((name) => [`format ${name}`, format(name as never)]),
  ),
});
