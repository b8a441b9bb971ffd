import { aliasChoices, createModel, partial, standardSchema, t, TypeAdapter, ValueError } from 'modelith';
import { emptyFile, form, inBothEngines, outcome } from './support';

// Forms as routers, query parsers and form libraries hand them over.

const read = (definition, a) =>
  outcome(createModel('Form', { a: definition }).modelSafeValidate({ a }, { form: true }));
const query = (text) => new URLSearchParams(text);
const indexed = (items) => ({ ...items });
class FileList {
  [Symbol.toStringTag] = 'FileList';
}
const fileList = (...files) => Object.assign(new FileList(), files, { length: files.length });

inBothEngines('a form object', () => {
  test('is never read by its attributes', () => {
    const Page = createModel('Page', { size: t.int() }, { config: { fromAttributes: true } });
    expect(outcome(Page.modelSafeValidate(query('size=50')))).toEqual({ size: 50 });
    const nested = createModel('Outer', { page: Page }).modelSafeValidate({ page: query('size=50') });
    expect(outcome(nested)).toEqual(['model_attributes_type@page']);
  });

  test.each(['validate', 'validateAsync'])(
    'is parsed for a union by %s, unless a member is its class',
    async (name) => {
      const input = query('id=1');
      const withMember = (member) => new TypeAdapter(t.union([t.object({ id: t.int() }), member]))[name](input);
      expect(await withMember(t.array(t.any()))).toEqual({ id: 1 });
      expect(await withMember(t.instanceOf(URLSearchParams))).toBe(input);
    },
  );
});

inBothEngines('a parsed form', () => {
  const rows = t.array(t.object({ count: t.optional(t.int()) }));
  const file = new File(['a'], 'a.txt');

  test.each([
    [t.optional(t.int()), NaN, {}],
    [t.optional(t.datetime()), new Date(NaN), {}],
    [t.optional(t.enum(['x'])), null, {}],
    [[t.array(t.string()), { default: [] }], false, { a: [] }],
    [t.literal(true), false, ['literal_error@a']],
    [t.nullable(t.number()), NaN, { a: null }],
    [t.int(), 5, { a: 5 }],
    [t.optional(t.object({ x: t.int(), y: t.int() })), { x: NaN, y: undefined }, {}],
    [t.optional(t.file()), fileList(), {}],
    [t.file(), fileList(), ['missing@a']],
    [t.file(), fileList(file), { a: file }],
    [t.array(t.file()), fileList(file, file), { a: [file, file] }],
    [t.array(t.nullable(t.int())), ['', '2', ''], { a: [null, 2, null] }],
    [t.array(t.nullable(t.int())), indexed(['', '2']), { a: [null, 2] }],
    [t.set(t.int()), indexed(['1', '2']), { a: new Set([1, 2]) }],
    [t.tuple([t.int(), t.string()]), indexed(['1', 'b']), { a: [1, 'b'] }],
    [t.array(t.object({ ids: t.array(t.int()) })), [{ ids: indexed(['1', '2']) }], { a: [{ ids: [1, 2] }] }],
    [t.union([t.array(t.int()), t.record(t.string(), t.int())]), { 0: '1' }, { a: { 0: 1 } }],
    [t.any(), { 0: '1' }, { a: { 0: '1' } }],
    [rows, { count: '1' }, { a: [{ count: 1 }] }],
    [rows, { 1: { count: '1' } }, ['missing@a.0']],
    [rows, { 0: { count: '1' }, new: { count: '2' } }, ['list_type@a']],
    [rows, { 999999999: { count: '1' } }, ['too_long@a']],
  ])('case %#', (definition, value, expected) => {
    expect(read(definition, Object.freeze(value))).toEqual(expected);
  });

  test('null is blank only with form: true', () => {
    expect(outcome(partial(createModel('Row', { a: t.int() })).modelSafeValidateStrings({ a: null }))).toEqual([
      'int_type@a',
    ]);
  });

  test('that contains itself is refused', () => {
    const Tree = createModel('Tree', { children: t.array(t.lazy(() => Tree)) });
    const tree = { children: [] as object[] };
    tree.children.push(tree, tree);
    expect(outcome(Tree.modelSafeValidate(tree, { form: true }))).toEqual(['recursion_loop@']);
  });

  test.each([
    ['undefined', 'application/octet-stream', false],
    ['blob', 'application/octet-stream', false],
    ['undefined', 'text/plain', true],
    ['empty.bin', 'application/octet-stream', true],
  ])('a file of no bytes named %p with the type %p is kept: %p', (name, type, isKept) => {
    const Profile = createModel('Profile', { photo: t.optional(t.file()) });
    expect('photo' in Profile.modelValidate(form(['photo', new File([], name, { type })]))).toBe(isKept);
  });
});

inBothEngines('an error is under the name of its input', () => {
  const refuse = () => {
    throw new ValueError('no');
  };
  const pathsOf = async (type, input) =>
    (await standardSchema(type, { form: true })['~standard'].validate(input)).issues?.map(({ path }) => path.join('.'));
  const fields = {
    firstName: [t.string({ minLength: 1 }), { alias: 'first_name' }],
    lastName: [t.string(), { validationAlias: aliasChoices('last_name', 'surname') }],
  };
  const Person = createModel('Person', fields);

  test.each([
    [{ firstName: '', lastName: undefined }, ['firstName', 'lastName']],
    [{ firstName: '' }, ['firstName', 'lastName']],
    [{ first_name: '' }, ['first_name', 'last_name']],
    [{ first_name: 'a', surname: undefined }, ['surname']],
  ])('%p', async (input, expected) => {
    expect(await pathsOf(Person, input)).toEqual(expected);
    expect(await pathsOf(createModel('ByName', fields, { config: { locByAlias: false } }), input)).toEqual(expected);
    expect(await pathsOf(t.object({ all: t.array(Person) }), { all: [input] })).toEqual(
      expected.map((key) => `all.0.${key}`),
    );
  });

  test.each(['after', 'async'])('for a validator in mode %s', async (mode) => {
    const Checked = createModel('Checked', fields, {
      validators: { rule: { mode, at: 'lastName', validate: refuse } },
    });
    for (const key of ['lastName', 'last_name', 'surname'])
      expect(await pathsOf(Checked, { firstName: 'a', [key]: 'b' })).toEqual([key]);
  });

  test('for an item that follows a blank one', async () => {
    const Round = createModel('Round', { scores: t.array(t.int()) });
    expect(await pathsOf(Round, { scores: ['', '5', 'x'] })).toEqual(['scores.0', 'scores.2']);
  });

  test('for the tag of a union', async () => {
    const member = (tag) => t.object({ payBy: [t.literal(tag), { alias: 'pay_by' }] });
    const pay = t.object({ pay: t.union([member('card'), member('cash')], { discriminator: 'payBy' }) });
    for (const key of ['payBy', 'pay_by']) expect(await pathsOf(pay, { pay: { [key]: '' } })).toEqual([`pay.${key}`]);
  });
});

inBothEngines('blankIsNull', () => {
  const Task = createModel('Task', {
    due: t.nullable(t.isoDate()),
    owner: t.nullish(t.int()).after((id) => id),
    rank: t.optional(t.int()),
    photo: t.nullable(t.file()),
    place: t.object({ floor: t.nullable(t.int()), room: t.int() }),
  });
  const input = form(...query('due=&owner=&rank='), ['photo', emptyFile()]);

  test.each([
    [{}, {}],
    [{ blankIsNull: true }, { due: null, owner: null }],
    [
      { blankIsNull: true, nullable: true },
      { due: null, owner: null },
    ],
  ])('%p', (options, expected) => expect(outcome(partial(Task, options).modelSafeValidate(input))).toEqual(expected));

  test.each([
    [t.array(t.file()), ['files', emptyFile()], ['files', emptyFile()]],
    [t.array(t.file()), ['files[]', ''], ['files[]', emptyFile()]],
    [t.file(), ['files', ''], ['files', emptyFile()]],
    [t.object({ scan: t.file(), pages: t.int() }), ['files.scan', emptyFile()], ['files.pages', '']],
  ])('never clears stored files (%#)', (type, first, second) => {
    const Patch = partial(createModel('Case', { files: t.nullable(type) }), { blankIsNull: true });
    expect(outcome(Patch.modelSafeValidate(form(first, second)))).toEqual({});
  });

  test('reaches nested fields, and leaves JSON alone', () => {
    const Patch = partial(Task, { blankIsNull: true, deep: true });
    expect(outcome(Patch.modelSafeValidate(query('place.floor=&place.room=')))).toEqual({ place: { floor: null } });
    expect(Patch.modelSafeValidate({ due: '' }).success).toBe(false);
  });
});

inBothEngines('a separator', () => {
  const Search = createModel('Search', {
    ids: t.optional(t.array(t.int(), { separator: ',', maxLength: 3 })),
    tags: [t.optional(t.array(t.string())), { separator: '|' }],
  });

  test.each([
    ['ids=1,2', { ids: [1, 2] }],
    ['ids=1,2&ids=3', { ids: [1, 2, 3] }],
    ['ids=&tags=', { ids: [], tags: [] }],
    ['tags=a,b| c', { tags: ['a,b', ' c'] }],
    ['tags[0]=a|b', { tags: ['a|b'] }],
    ['ids=1,,x', ['int_parsing@ids.1', 'int_parsing@ids.2']],
    ['ids=1,2,3,4', ['too_long@ids']],
  ])('divides %s', (text, expected) => expect(outcome(Search.modelSafeValidate(query(text)))).toEqual(expected));

  test('applies to all strings, and not to objects, JSON, dumps or JSON Schema', () => {
    expect(Search.modelValidateStrings({ ids: '1,2' }, { form: false }).modelDumpJson()).toBe('{"ids":[1,2]}');
    expect(outcome(Search.modelSafeValidate({ ids: '1,2' }))).toEqual(['list_type@ids']);
    expect(Search.modelValidateJson('{"tags":["a|b"]}').tags).toEqual(['a|b']);
    expect(new TypeAdapter(t.array(t.int(), { separator: ',' })).jsonSchema()).toEqual({
      type: 'array',
      items: { type: 'integer' },
    });
  });

  test('must not be empty', () => expect(() => t.array(t.int(), { separator: '' })).toThrow('separator'));
});
