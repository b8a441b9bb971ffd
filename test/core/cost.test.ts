import { t, TypeAdapter, ValueError } from 'modelith';
import { errorsOf, thrownBy } from './support/engines';

// These count work. The `cost` benchmark measures time and memory.

const read = (type, input) => new TypeAdapter(type).validate(input);
const unique = t.array(t.any(), { uniqueItems: true });
const range = (length: number) => Array.from({ length }, (_, index) => index);

describe('uniqueItems', () => {
  test('finds a repeat among long strings and large integers', () => {
    const long = (index) => `${'x'.repeat(20_000)}${index}`;
    for (const make of [long, (index) => [long(index)], (index) => BigInt(index) << 64n])
      expect(errorsOf(() => read(unique, [1, 2, 3, 2].map(make)))).toEqual(['unique_items at 3']);
  });

  let calls = 0;
  class Entity {
    readonly loadedAt = calls++;
    constructor(readonly id: string) {}
    equals(other: Entity) {
      calls++;
      return this.id.toLowerCase() === other.id.toLowerCase();
    }
    hashCode() {
      return this.id.toLowerCase();
    }
  }
  class Wrapper {
    constructor(readonly id: string) {}
    toJSON() {
      calls++;
      return { id: this.id.toLowerCase() };
    }
  }

  test.each([Entity, Wrapper])('does not compare instances of %p pairwise', (Item) => {
    const items = [...range(1000).map((index) => new Item(`id${index}`)), new Item('ID900'), new Item('ID3')];
    calls = 0;
    expect(errorsOf(() => read(unique, items))).toEqual(['unique_items at 1000', 'unique_items at 1001']);
    expect(calls).toBeLessThan(40 * items.length);
  });
});

describe('an error', () => {
  const members = t.union(range(50).map((index) => t.literal(index)));

  test('reads a wide input once, and only the values that it shows', () => {
    const counts = { lists: 0, values: 0 };
    const wide = new Proxy(Object.fromEntries(range(20_000).map((index) => [`k${index}`, index])), {
      ownKeys: (target) => (counts.lists++, Reflect.ownKeys(target)),
      get: (target, key) => (counts.values++, Reflect.get(target, key)),
    });
    thrownBy(() => read(members, wide)).json();
    expect(counts.lists).toBe(2);
    expect(counts.values).toBeLessThan(10_000);
  });

  test('shares one budget among its inputs, and keeps the small ones whole', () => {
    const large = range(1000).map(() => 'x'.repeat(1000));
    const json = thrownBy(() => read(t.tuple([members, t.int()]), [large, { small: [1] }])).json();
    expect(json.length).toBeLessThan(100_000);
    expect(JSON.parse(json).at(-1).input).toEqual({ small: [1] });
  });
});

describe('async checks', () => {
  const validate = (check, count) => new TypeAdapter(t.array(t.int().checkAsync(check))).validateAsync(range(count));

  test('run in a pool, so that a slow one does not hold back the others', async () => {
    let [running, most, done] = [0, 0, 0];
    let release;
    const slow = new Promise((resolve) => (release = resolve));
    await validate(async (index) => {
      most = Math.max(most, ++running);
      await (index === 0 ? slow : undefined);
      running--;
      if (++done === 199) release();
    }, 200);
    expect([most, done]).toEqual([32, 200]);
  });

  test('report in input order, and stop after maxErrors or an outage', async () => {
    const failing = jest.fn(async (index) => {
      if (index === 0) await new Promise(setImmediate);
      throw new ValueError('no');
    });
    const error = await validate(failing, 1000).catch((thrown) => thrown);
    expect(error.errors().map(({ loc }) => loc[0])).toEqual(range(100));
    expect(failing.mock.calls.length).toBeLessThan(140);

    const down = jest.fn(() => Promise.reject(new Error('down')));
    await expect(validate(down, 1000)).rejects.toThrow('down');
    expect(down).toHaveBeenCalledTimes(32);
  });
});

test.each([
  [t.set(t.int(), { maxLength: 3 }), 'too_long'],
  [t.union([t.set(t.int(), { maxLength: 3 }), t.array(t.int(), { maxLength: 5 })]), 'too_long'],
  [t.set(t.null()), 'none_required'],
])('%s stops reading an endless generator', (type, code) => {
  let count = 0;
  function* numbers() {
    while (count < 1e5) yield count++ >> 1;
  }
  expect(errorsOf(() => read(type, numbers()))[0]).toContain(code);
  expect(count).toBeLessThan(200);
});
