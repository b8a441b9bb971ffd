import { t, TypeAdapter } from 'modelith';
import { inBothEngines } from './support/engines';

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const errorOf = (type, input) => new TypeAdapter(type).safeValidate(input).error!;

inBothEngines('maxLength', () => {
  const entries = times(3000, (index) => [`k${index}`, index]);

  test.each([
    [t.set, entries.map(([, index]) => index)],
    [t.set, new Set(entries.map(([, index]) => index))],
    [(item, options) => t.record(t.string(), item, options), Object.fromEntries(entries)],
    [(item, options) => t.map(t.string(), item, options), new Map(entries)],
  ])('stops a container at the first item too many (%#)', (container, input) => {
    const seen = jest.fn((value) => value);
    const error = errorOf(container(t.int().after(seen), { maxLength: 10 }), input);
    expect(error.errors()).toMatchObject([{ type: 'too_long', loc: [], ctx: { actual_length: 3000 } }]);
    expect(seen).toHaveBeenCalledTimes(11);
  });

  test('does not count the repeats of a set', () => {
    expect(new TypeAdapter(t.set(t.int(), { maxLength: 2 })).validate(times(50, (index) => index % 2)).size).toBe(2);
  });
});

inBothEngines('the members of a union that were not meant', () => {
  const rows = times(120, () => 'w');
  const words = t.object({ kind: t.literal('words'), rows: t.array(t.string()), owner: t.email() });
  const tagFirst = t.object({ kind: t.literal('numbers'), rows: t.array(t.int()) });
  const tagLast = t.object({ rows: t.array(t.int()), kind: t.enum(['numbers']) });

  test.each([tagFirst, tagLast])('do not use up maxErrors (%#)', (numbers) => {
    for (const union of [t.union([numbers, words]), t.union([words, numbers])]) {
      const sheet = { kind: 'words', rows, owner: 'nobody' };
      const error = errorOf(t.object({ sheets: t.array(union), title: t.string() }), { sheets: [sheet, sheet] });
      expect(Object.keys(error.fieldErrors())).toEqual(['sheets[0].owner', 'sheets[1].owner', 'title']);
      expect([error.errorCount(), error.truncated]).toEqual([100, true]);
    }
  });

  test('leave all of maxErrors to the closest ones', () => {
    const error = errorOf(
      t.array(t.union([tagFirst, words])),
      times(500, () => ({ kind: 'words', rows: ['w'] })),
    );
    expect(Object.keys(error.fieldErrors())).toEqual(times(100, (index) => `[${index}].owner`));
  });

  test('share maxErrors if no tag tells them apart', () => {
    const union = t.union([t.object({ rows: t.array(t.int()) }), t.object({ owner: t.email() })]);
    expect(Object.keys(errorOf(union, { rows }).fieldErrors())).toEqual(expect.arrayContaining(['rows[0]', 'owner']));
  });
});
