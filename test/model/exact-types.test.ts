import { createModel, standardSchema, t, toPlain, toSnake } from 'modelith';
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

test('the options of standardSchema apply to every call, and those of a call outrank them', () => {
  const type = t.object({ at: t.datetime({ strict: true }) });
  const input = { at: '2030-01-01T00:00:00Z' };
  const { validate } = standardSchema(type, { fromJson: true })['~standard'];
  expect(validate(input)).toEqual({ value: { at: new Date(input.at) } });
  expect(validate(input, { libraryOptions: { fromJson: false } })).toMatchObject({ issues: [{ path: ['at'] }] });
  expect(() => standardSchema(type, { fromJSON: true } as never)).toThrow('has no option');
});
