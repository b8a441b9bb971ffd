import { createModel, standardSchema, t, toJsonData, toPlain, toSnake, TypeAdapter } from 'modelith';
import { usageCodeOf } from './support';

const Person = createModel(
  'Person',
  { firstName: t.string() },
  { config: { aliasGenerator: toSnake, serializeByAlias: true } },
);

test('standardSchema accepts the field names that its input type has, as well as aliases', () => {
  const { validate } = standardSchema(t.array(Person))['~standard'];
  expect(validate([{ firstName: 'Ada' }, { first_name: 'Bo' }])).toEqual({
    value: [{ firstName: 'Ada' }, { firstName: 'Bo' }],
  });
  expect(validate([{ firstName: 1 }])).toMatchObject({ issues: [{ path: [0, 'firstName'] }] });
  expect(validate([{ firstName: 'Ada' }], { libraryOptions: { byName: false } })).toMatchObject({
    issues: [{ path: [0, 'first_name'] }],
  });
});

test('standardSchema resolves no reference until it is used', () => {
  const { validate, jsonSchema } = standardSchema(t.ref('Undefined'))['~standard'];
  expect(usageCodeOf(() => validate({}))).toBe('class-not-fully-defined');
  expect(usageCodeOf(() => jsonSchema.input({ target: 'draft-07' }))).toBe('class-not-fully-defined');
});

test('toPlain uses the field names that its type has', () => {
  expect(toPlain(Person.modelCreate({ firstName: 'Ada' }))).toStrictEqual({ firstName: 'Ada' });
  expect(usageCodeOf(() => toPlain({}))).toBe('invalid-option');
});

test('toJsonData gives the forms and the field names that its type has', () => {
  const Sample = createModel('Sample', {
    owner: Person,
    at: t.datetime(),
    big: t.array(t.bigint()),
    bytes: t.bytes(),
    pin: t.secret(t.int()),
    days: t.set(t.int()),
    byId: t.map(t.int(), t.boolean()),
    holes: t.array(t.optional(t.int())),
    note: t.optional(t.string()),
  });
  const sample = Sample.modelCreate({
    owner: { firstName: 'Ada' },
    at: new Date(0),
    big: [1n, 2n ** 60n],
    bytes: new Uint8Array([97]),
    pin: 1234,
    days: new Set([1]),
    byId: new Map([[1, true]]),
    holes: [undefined, 1],
  });
  expect(toJsonData(sample)).toStrictEqual({
    owner: { firstName: 'Ada' },
    at: '1970-01-01T00:00:00.000Z',
    big: [1, '1152921504606846976'],
    bytes: 'a',
    pin: '**********',
    days: [1],
    byId: { 1: true },
    holes: [null, 1],
  });
  expect(usageCodeOf(() => toJsonData({}))).toBe('invalid-option');
});

test('a brand changes nothing at run time', () => {
  const adapter = new TypeAdapter(t.int({ gt: 0 }).brand<'Count'>());
  expect(adapter.dumpJson(adapter.validate('7'))).toBe('7');
  expect(adapter.safeValidate(0).error?.errors()).toMatchObject([{ type: 'greater_than' }]);
  expect(adapter.jsonSchema()).toEqual({ type: 'integer', exclusiveMinimum: 0 });
});

test('the options of standardSchema apply to every call, and those of a call outrank them', () => {
  const type = t.object({ at: t.datetime({ strict: true }) });
  const input = { at: '2030-01-01T00:00:00Z' };
  const { validate } = standardSchema(type, { fromJson: true })['~standard'];
  expect(validate(input)).toEqual({ value: { at: new Date(input.at) } });
  expect(validate(input, { libraryOptions: { fromJson: false } })).toMatchObject({ issues: [{ path: ['at'] }] });
  expect(() => standardSchema(type, { fromJSON: true } as never)).toThrow('has no option');
});
