import { createModel, t, TypeAdapter } from 'modelith';
import { SchemaValidator } from 'modelith/core';
import { errorsOf, inBothEngines, thrownBy } from './support/engines';

const of = (type) => new TypeAdapter(type);

function orElse(input, handler) {
  try {
    return handler(input);
  } catch {
    return 'fallback';
  }
}

function refuseZero(value) {
  if (value === 0) throw new Error('an outage');
  return value;
}

function* letters() {
  yield* ['a', 'b', 'c'];
}

inBothEngines('what a wrap validator caught', () => {
  test('leaves no items behind for the next call', () => {
    const adapter = of(t.union([t.array(t.int().after(refuseZero)), t.null()]).wrap(orElse));
    const input = new Set([0]);
    expect(adapter.validate(input)).toBe('fallback');
    input.clear();
    expect(adapter.validate(input.add(1))).toEqual([1]);
  });

  test('leaves no async check behind', async () => {
    const check = jest.fn(async () => {});
    const adapter = of(t.tuple([t.int().checkAsync(check), t.int().after(refuseZero)]).wrap(orElse));
    expect(await adapter.validateAsync([1, 0])).toBe('fallback');
    expect(check).not.toHaveBeenCalled();
  });

  test('does not make a later endless recursion look like deep data', () => {
    const endless = () => endless() + 1;
    const leaf = t.int().after((value) => (value === 1 ? endless() : refuseZero(value)));
    const tree = t.lazy(() => t.union([leaf, t.array(tree)]));
    const adapter = of(t.tuple([tree.wrap(orElse), leaf]));
    const deep = JSON.parse(`${'['.repeat(40)}0${']'.repeat(40)}`);
    expect(adapter.validate([deep, 2])).toEqual(['fallback', 2]);
    expect(thrownBy(() => adapter.validate([2, 1])).name).toBe('RangeError');
  });

  test('does not mark other errors as cut short', () => {
    const many = () => of(t.array(t.int())).validate(Array(200).fill('x'));
    const truncates = (type) => thrownBy(() => of(t.tuple([type, t.int()])).validate([1, 'x'])).truncated;
    expect(truncates(t.any().after(many).wrap(orElse))).toBe(false);
    const schema = { type: 'function-plain', function: many } as const;
    const replaced = new SchemaValidator({ type: 'custom-error', errorType: 'int_type', schema });
    expect(replaced.safeValidate(1).error?.truncated).toBe(false);
    const passed = t
      .any()
      .after(many)
      .wrap((input, handler) => handler(input));
    expect(of(passed).safeValidate(1).error?.truncated).toBe(true);
  });
});

inBothEngines('a lazy iterable', () => {
  const lazy = t.iterable(t.string());

  test.each([
    ['an earlier member', [t.array(t.int()), lazy]],
    ['a later member', [lazy, t.array(t.string())]],
    ['a member that stops early', [t.array(t.string(), { maxLength: 1 }), lazy]],
  ])('keeps the items that %s of a union has read', (_, members) => {
    const adapter = of(t.union(members as never));
    expect([...(adapter.validate(letters()) as Iterable<string>)]).toEqual(['a', 'b', 'c']);
    const again = adapter.validate(new Set(letters())) as Iterable<string>;
    expect([...again, ...again].join('')).toBe('abcabc');
  });

  test('leaves out the item that partial JSON truncates', () => {
    const adapter = new TypeAdapter(t.iterable(t.string({ minLength: 2 }), { minLength: 2 }));
    expect([...adapter.validateJson('["ab", "c', { allowPartial: 'trailing-strings' })!]).toEqual(['ab']);
    expect(errorsOf(() => [...adapter.validateJson('["ab"]')])).toEqual(['too_short']);
  });
});

inBothEngines('a default', () => {
  test('keeps the sign of zero', () => {
    expect(createModel('Zero', { a: [t.number(), { default: -0 }] }).modelValidate({}).a).toBe(-0);
  });
});
