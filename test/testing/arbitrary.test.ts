import * as fc from 'fast-check';
import { createModel, t, TypeAdapter } from 'modelith';
import { arbitrary } from 'modelith/testing';
import { only, TYPES } from './types';

test.each(TYPES)('%s gives valid input', (_, type) => {
  const adapter = new TypeAdapter(type);
  fc.assert(
    fc.property(arbitrary(type), (input) => adapter.safeValidate(input).success),
    { seed: 1, numRuns: 20 },
  );
});

const Order = createModel('Order', {
  placedAt: [t.datetime(), { alias: 'placed_at' }],
  serial: t.bigint(),
  tags: t.set(t.string()),
  note: t.optional(t.string()),
  copies: [t.int(), { default: 1 }],
  counts: t.array(only(t.int({ ge: 0, le: 1000, multipleOf: 2 }), (count) => count !== 100)),
});

test('input survives JSON, and leaves out optional fields and those with defaults now and then', () => {
  const inputs = fc.sample(arbitrary(Order), { seed: 1, numRuns: 50 }) as object[];
  for (const input of inputs)
    expect(Order.modelValidateJson(JSON.stringify(input))).toEqual(Order.modelValidate(input));
  for (const key of ['note', 'copies']) expect(new Set(inputs.map((input) => key in input)).size).toBe(2);
});

test('a failure shrinks to the smallest valid input', () => {
  const property = fc.property(arbitrary(Order), (input) => Order.modelValidate(input).counts.every((n) => n < 100));
  const { counterexample } = fc.check(property, { seed: 1 });
  expect(counterexample![0]).toMatchObject({ serial: '0', tags: [], counts: [102] });
  expect(Object.keys(counterexample![0]!)).toEqual(['placed_at', 'serial', 'tags', 'counts']);
});

test('a type without a valid value throws instead of hanging', () => {
  expect(() => fc.sample(arbitrary(only(t.int(), () => false)))).toThrow('no valid value for int');
});
