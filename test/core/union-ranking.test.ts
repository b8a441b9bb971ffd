import { createModel, RootModel, t, TypeAdapter, type TypeLike, ValueError } from 'modelith';
import { inBothEngines, nest, thrownBy } from './support/engines';

// The ranking of models, objects and records is compared with Pydantic's in test/conformance.

const read = (type, input) => new TypeAdapter(type).validate(input);
const errors = (type, input) =>
  thrownBy(() => read(type, input))
    .errors()
    .map(({ type, loc }) => `${type}@${loc.join('.')}`);
const animal = (name, fields = {}) => createModel(name, { kind: t.literal(name.toLowerCase()), ...fields });

inBothEngines('unions', () => {
  const [Cat, Dog, Eel] = [animal('Cat', { lives: t.int() }), animal('Dog'), animal('Eel')];

  test.each([
    [t.url(), 'HTTP://Example.com'],
    [t.multiHostUrl(), 'DB://a,b/x'],
    [t.uuid(), '0123456789ABCDEF0123456789ABCDEF'],
    [t.ipv6(), '0:0:0:0:0:0:0:1'],
    [t.ip(), '0:0:0:0:0:0:0:1'],
    [t.cidr(), '192.0.2.1'],
    [t.byteSize(), '1 kB'],
    [t.email(), 'ann@EXAMPLE.com'],
    [t.json(t.int()), '1'],
  ])('%s does not rewrite text that another member keeps', (type, text) => {
    expect(read(t.union([type, t.string()]), text)).toBe(text);
    expect(read(t.union([t.object({ x: type }), t.object({ x: t.string() })]), { x: text })).toEqual({ x: text });
    expect(read(t.union([type, t.null()]), text)).not.toBe(text);
  });

  test('an instance of a subclass is kept, not rebuilt from its attributes', () => {
    const Row = createModel('Row', { id: t.int() }, { config: { fromAttributes: true } });
    const Base = createModel('Base', { id: t.int() });
    const child = createModel('Child', { more: t.int() }, { base: Base }).modelCreate({ id: 1, more: 2 });
    expect(read(t.union([Row, Base]), child)).toBe(child);
    expect(read(t.union([t.array(Row), t.array(Base)]), [child])[0]).toBe(child);
  });

  test('order decides between a model and an object with the same fields', () => {
    const [Point, point] = [createModel('Point', { x: t.int() }), t.object({ x: t.int() })];
    expect(read(t.union([Point, point]), { x: 1 })).toBeInstanceOf(Point);
    expect(read(t.union([point, Point]), { x: 1 })).not.toBeInstanceOf(Point);
  });

  test('a scalar beats a root model of it', () => {
    expect(read(t.union([RootModel(t.int()), t.int()]), 1)).toBe(1);
  });

  test('nested unions are flattened', () => {
    const byKind = { discriminator: 'kind' };
    for (const inner of [t.union([Cat, Dog], byKind), t.union([Cat, Dog])])
      expect(errors(t.union([inner, Eel], byKind), { kind: 'cat' })).toEqual(['missing@cat.lives']);
    for (const options of [byKind, {}]) {
      const pets = t.union([t.union([Cat, Dog], options), Eel], options);
      expect(Object.keys(thrownBy(() => read(pets, { kind: 'cat' })).fieldErrors())).toEqual(['lives']);
    }
    expect(errors(t.union([t.union([t.int(), t.null()]), t.string()]), [])).toEqual([
      'int_type@int',
      'none_required@none',
      'string_type@str',
    ]);
  });

  test('a nested union stays if its members share a tag, or it has its own mode', () => {
    const Kitten = createModel('Kitten', { kind: t.literal('cat'), weeks: t.int() });
    const pets = t.union([t.union([Cat, Kitten]), Dog], { discriminator: 'kind' });
    expect(read(pets, { kind: 'cat', weeks: 1 })).toBeInstanceOf(Kitten);
    expect(read(t.union([t.union([t.int(), t.string()], { mode: 'leftToRight' }), t.null()]), '1')).toBe(1);
  });

  test.each(['after', 'checkAsync'])('a cached result is not reused where %s sees other data', async (method) => {
    const Amount = t.object({ n: t.int() })[method]((amount, info) => {
      if (amount.n > info.data.limit) throw new ValueError('over the limit');
      return amount;
    });
    const amount = { n: 5 };
    let type: TypeLike = t.array(createModel('Line', { limit: t.int(), amount: t.union([Amount, Dog]) }));
    let input: unknown = [9, 1].map((limit) => ({ limit, amount }));
    for (let depth = 0; depth < 6; depth++) {
      await expect(new TypeAdapter(type).validateAsync(input)).rejects.toThrow('over the limit');
      [type, input] = [t.union([t.object({ inner: type }), Dog]), { inner: input }];
    }
  });

  test('a recursive union whose validators read info.data is not exponential', () => {
    const seen = jest.fn((value, info) => (info.data, value));
    const node = (op) => t.object({ op: t.literal(op), child: Tree }).before(seen);
    const Tree = t.lazy(() => t.union([node('a'), node('b'), t.int()]));
    read(
      Tree,
      nest(16, (child) => ({ op: 'b', child })),
    );
    expect(seen.mock.calls.length).toBeLessThan(200);
  });

  test.each([
    [t.int(), '01'],
    [t.bigint(), '+1'],
    [t.number(), '1.0'],
    [t.boolean(), 'yes'],
    [t.literal(1), '01'],
  ])('a key is not rewritten if a member keeps it (%#)', (key, text) => {
    const input = { [text]: 0, 1: 0, true: 0 };
    const keys = t.union([key, t.string()]);
    expect(Object.keys(read(t.record(keys, t.int()), input))).toContain(text);
    expect(new TypeAdapter(t.map(keys, t.int())).validateJson(JSON.stringify(input)).has(text)).toBe(true);
    const records = t.union([t.record(key, t.int()), t.record(t.string(), t.int())]);
    expect(read(records, { [text]: 0 })).toEqual({ [text]: 0 });
  });

  test('a key that is written as its number prints is read as that number', () => {
    const adapter = new TypeAdapter(t.map(t.union([t.int(), t.string()]), t.int()));
    expect([...adapter.validateJson('{"1":0,"01":0}').keys()]).toEqual([1, '01']);
  });

  test('data that is too deep for a recursive union gives recursion_loop alone', () => {
    const Tree = t.lazy(() => t.union([t.string(), t.array(Tree), t.record(t.string(), Tree)]));
    expect(errors(Tree, nest(300))).toEqual([expect.stringMatching(/^recursion_loop@/)]);
  });
});
