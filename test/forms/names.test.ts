import { aliasPath, createModel, t, TypeAdapter } from 'modelith';
import { decimal } from 'modelith/decimal';
import { date } from 'modelith/temporal';
import { inBothEngines, outcome } from './support';

const Line = createModel('Line', { sku: t.string(), count: t.int() });
const Shop = createModel('Shop', {
  lines: t.optional(t.array(Line)),
  address: t.optional(t.object({ city: t.string(), 'post.code': t.optional(t.string()) })),
  tags: t.optional(t.array(t.string())),
  flags: t.optional(t.array(t.optional(t.boolean()))),
  point: t.optional(t.tuple([t.int(), t.object({ label: t.string() })])),
  labels: t.optional(t.record(t.string(), t.string())),
  meta: t.optional(t.any()),
  page: t.optional(t.int()),
  minPrice: [t.optional(t.int()), { alias: 'price[min]' }],
  ids: [t.optional(t.array(t.int())), { alias: 'user.ids' }],
  literalList: [t.optional(t.array(t.int())), { alias: 'n[]' }],
  town: [t.optional(t.string()), { validationAlias: aliasPath('homes', 0, 'town') }],
  pay: t.optional(t.union([t.object({ card: t.string() }), t.object({ cash: t.array(t.int()) })])),
});
const read = (query, options?) => outcome(Shop.modelSafeValidate(new URLSearchParams(query), options));
const line = { sku: 'A', count: 2 };

inBothEngines('nested names', () => {
  test.each([
    ['lines[0].sku=A&lines[0].count=2', { lines: [line] }],
    ['lines[0][sku]=A&lines.0.count=2', { lines: [line] }],
    ['lines[][sku]=A&lines[][count]=2', { lines: [line] }],
    ['lines[1].sku=B&lines[0].sku=A&lines[0].count=2&lines[1].count=3', { lines: [line, { sku: 'B', count: 3 }] }],
    ['address[city]=Oslo&address.post.code=1', { address: { city: 'Oslo', 'post.code': '1' } }],
    ['address.city=Oslo&address[post.code]=1', { address: { city: 'Oslo', 'post.code': '1' } }],
    ['tags[]=a&tags=b&tags[]=c', { tags: ['a', 'b', 'c'] }],
    ['tags.0=a', { tags: ['a'] }],
    ['flags[0]=on&flags[2]=on', { flags: [true, undefined, true] }],
    ['point[0]=1&point[1].label=x', { point: [1, { label: 'x' }] }],
    ['labels.app.example.com=x&labels[0]=y', { labels: { 'app.example.com': 'x', 0: 'y' } }],
    ['meta[a][b]=1&meta.c[]=2', { meta: { a: { b: '1' }, c: ['2'] } }],
    ['price[min]=3&user.ids[0]=4&n[]=5', { minPrice: 3, ids: [4], literalList: [5] }],
    ['homes[0].town=Bergen', { town: 'Bergen' }],
    ['pay.cash[0]=5', { pay: { cash: [5] } }],
    ['page=1&page.x=3', { page: 1 }],
    ['address=&address.city=Oslo', { address: { city: 'Oslo' } }],
  ])('%s', (query, expected) => {
    expect(read(query)).toEqual(expected);
    expect(read(query, { strict: true })).toEqual(expected);
  });

  test.each([
    ['lines[0].sku=A&lines[0].count=x', ['int_parsing@lines.0.count']],
    ['lines[1].sku=A&lines[1].count=2', ['missing@lines.0']],
    ['lines[999999999].sku=A', ['too_long@lines']],
    [`tags[${'9'.repeat(400)}]=a`, ['too_long@tags']],
    ['flags[900]=on&tags[900]=a', ['too_long@tags']],
    ['tags[-1]=a', ['list_type@tags']],
    ['lines[0].sku=A&lines[new].sku=B&page=x', ['list_type@lines', 'int_parsing@page']],
    ['tags[0]=a&tags=b', ['list_type@tags']],
    ['pay.cash[0]=1&pay.cash[]=2', ['list_type@pay.cash']],
    ['address=Oslo&address.city=Oslo', ['dict_type@address']],
    [`meta${'[a]'.repeat(100_000)}=1`, ['recursion_loop@']],
  ])('rejects bad name %#', (query, expected) => {
    expect(read(query)).toEqual(expected);
  });

  test('an unknown name is an extra key, as it was written', () => {
    expect(read('a.b=1&c[d]=2&e[]=3&=4&[=5', { extra: 'allow' })).toEqual({
      'a.b': '1',
      'c[d]': '2',
      e: ['3'],
      '': '4',
      '[': '5',
    });
    expect(read('address.city=Oslo&address.zip=1', { extra: 'forbid' })).toEqual(['extra_forbidden@address.zip']);
  });

  test.each([
    ['page=1', 'page[x]', { page: 1 }],
    ['page=1', 'page[0]', { page: 1 }],
    ['', 'page[x]', {}],
    ['tags=a', 'tags.mode', { tags: ['a'] }],
    ['tags[]=a&tags[]=b', 'tags[mode]', { tags: ['a', 'b'] }],
    ['tags[0]=a', 'tags[mode]', { tags: ['a'] }],
    ['', 'tags.mode', {}],
    ['lines[0].sku=A&lines[0].count=2', 'lines.total', { lines: [line] }],
    ['meta=a', 'meta[x][y]', { meta: 'a' }],
    ['meta=a', 'meta.x', { meta: 'a' }],
  ])('beside %j, the name %s is unknown', (query, name, expected) => {
    for (const both of [`${query}&${name}=9`, `${name}=9&${query}`]) {
      expect(read(both)).toEqual(expected);
      expect(read(both, { extra: 'allow' })).toEqual({ ...expected, [name]: '9' });
      expect(read(both, { extra: 'forbid' })).toEqual([`extra_forbidden@${name}`]);
    }
  });

  test('an unknown name beside a nested field is ignored too', () => {
    expect(read('lines[0].sku=A&lines[0][count]=2&lines[0].count[dozens]=1')).toEqual({ lines: [line] });
  });

  test('a validator of raw input gets nested names only if the field has no value of its own', () => {
    const adapter = new TypeAdapter(t.object({ size: t.string().before((given) => JSON.stringify(given)) }));
    const sizeOf = (query) => adapter.validateStrings(new URLSearchParams(query)).size;
    expect(sizeOf('size[width]=2')).toBe('{"width":"2"}');
    expect(sizeOf('size[width]=2&size=L')).toBe('"L"');
    expect(sizeOf('size=&size[width]=2')).toBe('""');
  });

  test('an unknown name leaves a decimal or a date alone', () => {
    const adapter = new TypeAdapter(t.object({ price: t.optional(decimal()), day: t.optional(date()) }));
    expect(adapter.validateStrings({ 'price[usd]': '2', 'day[local]': 'today' })).toEqual({});
  });

  test('__proto__ and constructor are plain data', () => {
    const { meta } = Shop.modelValidateStrings(
      new URLSearchParams('meta[__proto__][x]=1&meta.constructor.prototype.y=2&__proto__[z]=3'),
    );
    expect(JSON.stringify(meta)).toBe('{"__proto__":{"x":"1"},"constructor":{"prototype":{"y":"2"}}}');
    expect(Object.keys(Object.prototype)).toEqual([]);
  });

  test('the root may be a record or a list', () => {
    const strings = (type, query) => new TypeAdapter(type).validateStrings(new URLSearchParams(query));
    expect(strings(t.record(t.string(), t.any()), 'a.b=1&c[d]=2')).toEqual({ 'a.b': '1', 'c[d]': '2' });
    expect(strings(t.record(t.string(), t.array(t.int())), 'a.b=1&c[0]=2')).toEqual({ 'a.b': [1], c: [2] });
    expect(strings(t.record(t.string(), Line), 'a.sku=A&a[count]=2')).toEqual({ a: line });
    expect(strings(t.array(Line), '[0].sku=A&0.count=2')).toEqual([line]);
  });

  test('a record of strings is read like a form, and is not modified', () => {
    const row = Object.freeze({ 'address.city': 'Oslo', 'tags[]': Object.freeze(['a']), tags: 'b' });
    expect(outcome(Shop.modelSafeValidateStrings(row))).toEqual({ address: { city: 'Oslo' }, tags: ['a', 'b'] });
  });

  test.each(['\ufeffsku', '\ufeff"sku"'])('the first header of a CSV file may be %j', (header) => {
    expect(outcome(Line.modelSafeValidateStrings({ [header]: 'A', count: '2' }))).toEqual(line);
  });

  test('rows under other keys than indexes are rejected, unless a validator makes a list of them', () => {
    const rows = t.array(t.object({ sku: t.optional(t.string()) }));
    const query = new URLSearchParams('rows[0].sku=A&rows[new].sku=B');
    const readRows = (type) => outcome(new TypeAdapter(t.object({ rows: type })).safeValidate(query));
    expect(readRows(rows)).toEqual(['list_type@rows']);
    expect(readRows(rows.before((keyed) => Object.values(keyed as object)))).toEqual({
      rows: [{ sku: 'A' }, { sku: 'B' }],
    });
  });

  test('each row of a list of CSV rows is read like a form', () => {
    const readRows = (rows) => outcome(new TypeAdapter(t.array(Shop)).safeValidateStrings(rows));
    expect(readRows([{ '\ufeffpage': '1', 'address.city': 'Oslo' }, { '\ufeffpage': '' }])).toEqual([
      { page: 1, address: { city: 'Oslo' } },
      {},
    ]);
    expect(readRows([{}, { 'tags[9999]': 'a' }])).toEqual(['too_long@1.tags']);
  });

  test('form: false leaves names and blanks alone', () => {
    expect(read('address.city=Oslo&tags[]=a', { form: false })).toEqual({ tags: ['a'] });
    expect(read('page=', { form: false })).toEqual(['int_parsing@page']);
  });
});
