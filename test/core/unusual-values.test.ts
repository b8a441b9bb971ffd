import { createModel, KnownError, listAllErrors, RootModel, t, TypeAdapter } from 'modelith';
import { inBothEngines, thrownBy } from './support/engines';

const read = (type, input, options?) => new TypeAdapter(type).validate(input, options);

inBothEngines('unusual values', () => {
  test('process.env is read like a plain object', () => {
    const { PATH } = process.env;
    for (const type of [createModel('Env', { PATH: t.string() }), t.record(t.string(), t.string())]) {
      expect(read(type, process.env)).toMatchObject({ PATH });
      expect(new TypeAdapter(type).validateStrings(process.env)).toMatchObject({ PATH });
    }
  });

  test.each(['before', 'after', 'wrap', 'plain'])('a thenable from a %s validator is a usage error', (mode) => {
    const then = jest.fn();
    const type = t.any()[mode](() => ({ then }));
    expect(thrownBy(() => read(type, 1)).code).toBe('async-validator');
    expect(then).not.toHaveBeenCalled();
  });

  test('a KnownError without its context shows no placeholder', () => {
    for (const { type: code, template } of listAllErrors()) {
      const type = t.int().after(() => {
        throw new KnownError(code as 'missing');
      });
      for (const messages of [{}, { [code]: template }])
        expect(thrownBy(() => read(type, 1, { messages })).message).not.toMatch(/\{\w+\}/);
    }
  });

  test("a root model's validator is in the field root, which has no earlier fields", () => {
    const seen = jest.fn((count, { fieldName, data }) => [count, fieldName, data]);
    const Stock = createModel('Stock', { a: t.int(), b: t.int().after(String), left: RootModel(t.int().after(seen)) });
    expect(Stock.modelValidate({ a: 1, b: 2, left: 3 }).left.root).toEqual([3, 'root', {}]);
  });

  test('a deep copy keeps one object one', () => {
    const Pair = createModel('Pair', { a: t.any(), b: t.any() });
    for (const shared of [Pair.modelCreate({ a: 1, b: 2 }), [], new Date(0), { x: 1 }]) {
      const { a, b } = Pair.modelCreate({ a: shared, b: new Map([[1, shared]]) }).modelCopy({ deep: true });
      expect(a).not.toBe(shared);
      expect((b as Map<number, unknown>).get(1)).toBe(a);
    }
  });
});
