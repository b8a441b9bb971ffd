import { createModel, OmitValue, t, TypeAdapter, UseDefault, ValueError } from 'modelith';
import { SchemaValidator } from 'modelith/core';
import { errorsOf, inBothEngines, thrownBy } from './support/engines';

const read = (type, input) => new TypeAdapter(type).validate(input);
const throwing = (Signal) =>
  t.int().before((input) => {
    if (input === 'x') throw new Signal();
    return input;
  });
const omitting = [t.int().onError('omit'), throwing(OmitValue)];
const defaulting = [t.int().onError('default'), throwing(UseDefault)];

inBothEngines('recovery', () => {
  test.each(omitting)('an item is left out of every container (%#)', (item) => {
    const input = [1, 'x', 3];
    expect(read(t.array(item), input)).toStrictEqual([1, 3]);
    expect(read(t.array(t.nullable(t.union([item, t.null()]))), input)).toStrictEqual([1, 3]);
    expect(read(t.tuple([t.int()], { rest: item }), input)).toStrictEqual([1, 3]);
    expect(read(t.set(item), input)).toEqual(new Set([1, 3]));
    expect([...(read(t.iterable(item), input) as number[])]).toEqual([1, 3]);
    expect(read(t.record(t.string(), item), { a: 1, b: 'x' })).toStrictEqual({ a: 1 });
    expect(read(t.map(item, t.int()), { 1: 1, x: 2 })).toEqual(new Map([[1, 1]]));
  });

  test.each([...omitting, ...defaulting])('a field is treated as absent (%#)', (type) => {
    const Page = createModel('Page', { size: [type, { default: 20 }], from: t.optional(type) });
    const page = Page.modelValidate({ size: 'x', from: 'x' });
    expect([page.modelDump(), page.modelDump({ excludeUnset: true })]).toStrictEqual([{ size: 20 }, {}]);
    expect(Page.modelValidate({ size: '1', from: 2 }).modelDump()).toEqual({ size: 1, from: 2 });
    const closed = t.object({ size: t.optional(type), other: t.optional(t.int()) }, { extra: 'forbid' });
    expect(Object.keys(read(closed, { size: 'x' }) as object)).toEqual([]);
    expect(errorsOf(() => read(closed, { size: 'x', stray: 1 }))).toEqual(['extra_forbidden at stray']);
  });

  test('where nothing can recover, the error is reported and no outer container discards it', () => {
    const [omit, signal] = omitting;
    expect(errorsOf(() => read(omit, 'x'))).toEqual(['int_parsing']);
    expect(errorsOf(() => read(signal, 'x'))).toEqual(['missing']);
    expect(errorsOf(() => read(t.array(t.object({ n: omit! })), [{ n: 'x' }]))).toEqual(['int_parsing at 0.n']);
    expect(errorsOf(() => read(t.tuple([omit!]), ['x']))).toEqual(['int_parsing at 0']);
    expect(errorsOf(() => read(t.array(defaulting[0]!), ['x']))).toEqual(['int_parsing at 0']);
  });

  test('other errors keep their place', () => {
    const item = omitting[1]!;
    expect(errorsOf(() => read(t.array(item), ['a', 'x', 'b']))).toEqual(['int_parsing at 0', 'int_parsing at 2']);
    expect(errorsOf(() => read(t.array(item, { minLength: 2 }), [1, 'x']))).toEqual(['too_short']);
    expect(errorsOf(() => read(t.array(item, { uniqueItems: true }), ['x', 1, 1]))).toEqual(['unique_items at 2']);
  });

  test('a whole model is left out, with its async checks', async () => {
    const check = jest.fn(() => Promise.reject(new ValueError('no')));
    const Row = createModel('Row', { a: t.int().checkAsync(check), b: t.int() });
    expect(await new TypeAdapter(t.array(t.model(Row).onError('omit'))).validateAsync([{ a: 1 }])).toEqual([]);
    expect(check).not.toHaveBeenCalled();
  });

  test('a union prefers a member that keeps everything', () => {
    expect(read(t.union([t.array(omitting[0]!), t.array(t.any())]), [1, 'x'])).toEqual([1, 'x']);
  });

  test('a field of a core schema takes onError, and a wrong value is a usage error', () => {
    const validator = (onError) =>
      new SchemaValidator({ type: 'object', fields: { n: { schema: { type: 'int' }, default: 1, onError } } });
    expect(validator('default').validate({ n: 'x' })).toEqual({ n: 1 });
    expect(thrownBy(() => validator('skip')).code).toBe('invalid-option');
    expect(thrownBy(() => t.int().onError('skip' as never)).code).toBe('invalid-option');
  });
});
