import { BaseModel, createModel, Field, t, TypeAdapter, ValueError } from 'modelith';
import { decimal } from 'modelith/decimal';
import { emptyFile, form, inBothEngines, outcome } from './support';

/** Reads the query into a model whose only field is `a`. */
const read = (definition, query) =>
  outcome(createModel('Form', { a: definition }).modelSafeValidate(new URLSearchParams(query)));
const colours = t.array(t.enum(['red', 'blue']));

inBothEngines('blank inputs', () => {
  test.each([
    [[t.int(), { default: 1 }], { a: 1 }],
    [[t.int(), { defaultFactory: () => 2 }], { a: 2 }],
    [t.optional(t.datetime()), {}],
    [t.optional(t.email()), {}],
    [t.optional(decimal()), {}],
    [t.optional(t.string({ minLength: 3 })), {}],
    [t.optional(t.array(t.int())), {}],
    [t.optional(t.string()), { a: '' }],
    [t.optional(t.enum(['', 'x'])), { a: '' }],
    [t.optional(t.int().before((text) => (text === '' ? 0 : text))), { a: 0 }],
    [t.nullable(t.int()), { a: null }],
    [t.nullable(t.string()), { a: '' }],
    [t.array(t.int()), { a: [] }],
    [t.array(t.int(), { minLength: 1 }), ['too_short@a']],
    [t.int(), ['int_parsing@a']],
  ])('a= (case %#)', (definition, expected) => {
    expect(read(definition, 'a=')).toEqual(expected);
  });

  test('an initializer is a default, and a field that took it does not count as set', () => {
    class Search extends BaseModel {
      @Field(t.int()) page = 1;
      @Field(t.int()) size!: number;
    }
    expect(Search.modelValidateStrings({ page: '', size: '2' }).modelFieldsSet).toEqual(new Set(['size']));
    expect(outcome(Search.modelSafeValidateStrings({ size: '' }))).toEqual(['int_parsing@size']);
    expect(outcome(Search.modelSafeValidate({ page: '', size: 2 }))).toEqual(['int_parsing@page']);
  });

  test('an optional group is absent only if all its inputs are blank', () => {
    const group = t.optional(t.object({ x: t.int(), y: t.int() }));
    expect(read(group, 'a.x=&a.y=')).toEqual({});
    expect(read(group, 'a.x=1&a.y=')).toEqual(['int_parsing@a.y']);
  });

  test.each([
    [t.array(t.nullable(t.int())), 'a[0]=&a[1]=2', { a: [null, 2] }],
    [t.array(t.optional(t.int())), 'a[0]=&a[1]=2', { a: [undefined, 2] }],
    [t.array(t.nullable(t.object({ x: t.int() }))), 'a[0].x=1&a[1].x=', { a: [{ x: 1 }, null] }],
    [t.array(t.nullable(t.string())), 'a[0]=', { a: [''] }],
    [t.tuple([t.nullable(t.int()), t.int()]), 'a=&a=2', { a: [null, 2] }],
    [t.tuple([t.int(), t.optional(t.int())]), 'a=&a=2', ['int_parsing@a.0']],
    [t.record(t.string(), t.nullable(t.int())), 'a[x]=1&a[y]=', { a: { x: 1, y: null } }],
    [t.map(t.string(), t.optional(t.int())), 'a[x]=1&a[y]=', { a: new Map([['x', 1]]) }],
    [t.record(t.string(), colours), 'a[x][]=&a[y][]=&a[y][]=red', { a: { x: [], y: ['red'] } }],
    [t.record(t.string(), t.int()), 'a[x]=1&a[y]=', ['int_parsing@a.y']],
  ])('the members of a container follow the same rules (case %#)', (definition, query, expected) => {
    expect(read(definition, query)).toEqual(expected);
  });

  test('blanks are found in nested rows, but not inside JSON text', () => {
    const row = t.object({ x: t.int(), y: t.optional(t.int()) });
    expect(read(t.array(row), 'a[0].x=1&a[0].y=')).toEqual({ a: [{ x: 1 }] });
    expect(read(t.json(row), 'a={"x":1,"y":""}&b=')).toEqual(['int_parsing@a.y']);
  });
});

inBothEngines('checkboxes and selects', () => {
  test.each([
    [t.boolean(), 'a=on', { a: true }],
    [t.boolean(), 'a=0', { a: false }],
    [t.boolean(), 'a=0&a=1', { a: true }],
    [t.boolean(), 'a=true&a=false', { a: true }],
    [t.boolean(), 'a=&a=on', { a: true }],
    [t.boolean(), 'a=0&a=maybe', ['bool_type@a']],
    [t.boolean(), '', ['missing@a']],
    [[t.boolean(), { default: false }], '', { a: false }],
    [[t.boolean(), { default: true }], 'a=0', { a: false }],
    [t.literal(true), 'a=0&a=1', { a: true }],
    [t.literal(true), 'a=0', ['literal_error@a']],
    [t.record(t.string(), t.boolean()), 'a[read]=0&a[read]=1&a[write]=0', { a: { read: true, write: false } }],
    [t.union([t.boolean(), t.array(t.boolean())]), 'a=0&a=1', { a: [false, true] }],
    [colours, 'a=red', { a: ['red'] }],
    [colours, 'a=red&a=blue', { a: ['red', 'blue'] }],
    [colours, 'a[]=&a[]=blue', { a: ['blue'] }],
    [[colours, { default: ['red'] }], 'a[]=', { a: [] }],
    [[colours, { default: ['red'] }], 'a=', { a: ['red'] }],
    [t.optional(colours), 'a[]=', { a: [] }],
    [t.enum(['red', 'blue']), 'a=&a=blue', { a: 'blue' }],
    [t.enum(['red', 'blue']), 'a=&a=red&a=blue', ['enum@a']],
    [colours, 'a[0]=&a[1]=blue', ['enum@a.0']],
    [t.array(t.string()), 'a=&a=x', { a: ['', 'x'] }],
  ])('case %#', (definition, query, expected) => {
    expect(read(definition, query)).toEqual(expected);
  });

  test('a pair of values is a checkbox only in a form', () => {
    expect(outcome(new TypeAdapter(t.boolean()).safeValidate(['0', '1']))).toEqual(['bool_type@']);
  });
});

inBothEngines('t.file()', () => {
  const type = t.file({ minSize: 2, maxSize: 3, types: ['image/*', 'text/csv', '.PDF'] });
  const upload = (definition, ...values) =>
    outcome(createModel('Form', { a: definition }).modelSafeValidate(form(...values.map((value) => ['a', value]))));

  test.each([
    ['abc', 'a.png', 'image/png', undefined],
    ['abc', 'a', 'text/csv;charset=utf-8', undefined],
    ['abc', 'A.pdf', '', undefined],
    ['abc', 'a.txt', 'text/plain', 'file_media_type'],
    ['abcd', 'a.png', 'image/png', 'file_too_large'],
    ['', 'a.png', 'image/png', 'file_too_small'],
  ])('%j in %s of type %j', (content, name, mediaType, code) => {
    const file = new File([content], name, { type: mediaType });
    const result = new TypeAdapter(type).safeValidate(file);
    expect(result.error?.errors()[0]!.type).toBe(code);
    expect(result.data).toBe(code ? undefined : file);
  });

  test('an input that was left empty is absent', () => {
    expect(upload(t.optional(type), emptyFile())).toEqual({});
    expect(upload(t.optional(type), '')).toEqual({});
    expect(upload(type, emptyFile())).toEqual(['missing@a']);
    expect(upload(t.array(type), emptyFile())).toEqual({ a: [] });
  });

  test('one file or several fill a list, and text is not a file', () => {
    const file = new File(['ab'], 'a.pdf');
    expect(upload(t.array(type), file).a).toHaveLength(1);
    expect(upload(t.array(type), file, file).a.map(({ name }) => name)).toEqual(['a.pdf', 'a.pdf']);
    expect(upload(type, 'a.pdf')).toEqual(['file_type@a']);
  });

  test('empty file inputs and a blank hidden input of the same name are skipped', () => {
    const file = new File(['ab'], 'a.pdf');
    expect(upload(t.array(type), '', emptyFile(), file, emptyFile()).a).toEqual([file]);
    expect(upload(type, '', file).a).toBe(file);
    expect(upload(t.optional(t.array(type)), '', emptyFile())).toEqual({});
  });

  test('*/* allows every type', () => {
    expect(upload(t.file({ types: ['*/*'] }), new File([], 'a')).a.name).toBe('a');
  });

  test('is binary in JSON Schema, has no JSON dump, and checks its options', () => {
    const adapter = new TypeAdapter(type.meta({ title: 'Photo' }));
    expect(adapter.jsonSchema()).toEqual({ type: 'string', format: 'binary', title: 'Photo' });
    expect(() => adapter.dumpJson(new File(['ab'], 'a.pdf'))).toThrow('File');
    expect(() => t.file({ types: ['png'] })).toThrow("'image/png'");
  });
});

describe('calls', () => {
  const free = t.string().checkAsync(async (name) => {
    if (name === 'taken') throw new ValueError('taken');
    if (name === 'down') throw new Error('outage');
  });
  const Page = createModel('Page', { size: t.int() });
  const User = createModel('User', { name: free, age: t.optional(t.int()) });

  test('each safe call returns a result', async () => {
    expect(outcome(Page.modelSafeValidateJson('{"size": 1}'))).toEqual({ size: 1 });
    expect(outcome(Page.modelSafeValidateJson('{'))).toEqual(['json_invalid@']);
    expect(outcome(await User.modelSafeValidateAsync(form(['name', 'ada'], ['age', ''])))).toEqual({ name: 'ada' });
    expect(outcome(await User.modelSafeValidateJsonAsync('{"name": "taken"}'))).toEqual(['value_error@name']);
    const adapter = new TypeAdapter(t.array(free));
    expect(outcome(await adapter.safeValidateAsync(['taken']))).toEqual(['value_error@0']);
    expect(outcome(await adapter.safeValidateJsonAsync('["a"]'))).toEqual(['a']);
    expect(outcome(await adapter.safeValidateStringsAsync('a'))).toEqual(['a']);
    await expect(User.modelSafeValidateAsync({ name: 'down' })).rejects.toThrow('outage');
  });

  test('modelValidate and Standard Schema read a form too', () => {
    expect(Page.modelValidate(form(['size', '2'])).size).toBe(2);
    expect(Page['~standard'].validate(form(['size', '2']))).toEqual({ value: { size: 2 } });
  });

  test('a type that takes the form object itself gets it unchanged', () => {
    const data = form(['size', '2']);
    expect(new TypeAdapter(t.instanceOf(FormData)).safeValidate(data).data).toBe(data);
    const converted = t.model(Page).before((input) => Object.fromEntries(input as FormData));
    for (const type of [converted, t.optional(converted), converted.after((page) => page)])
      expect(outcome(new TypeAdapter(type).safeValidate(data))).toEqual({ size: 2 });
  });
});
