import * as fc from 'fast-check';
import { BaseModel, createModel, Field, FieldValidator, ModelValidator, t, TypeAdapter, ValueError } from 'modelith';
import * as formats from 'modelith/formats';
import { fake } from 'modelith/testing';
import { only, TYPES } from './types';

const SEEDS = [0, 1, 2, 3, 4];

// `fake` returns the result of validation, so it throws unless its input was valid.
test.each(TYPES)('%s has a valid value for each seed', (_, type) => {
  for (const seed of SEEDS) expect(() => fake(type, { seed })).not.toThrow();
});

const REQUIRED_OPTIONS = { hash: { algorithm: 'sha256' }, passportNumber: { countryCode: 'US' } };

test.each([
  ...Object.keys(formats).map((name) => [name, REQUIRED_OPTIONS[name]]),
  ['uuid', { version: 7 }],
  ['iban', { whitelist: ['NL'] }],
  ['countryCode', { form: 'alpha-3' }],
  ['postalCode', { locale: 'GB' }],
  ['phoneNumber', { locale: 'de-DE' }],
  ['isbn', { version: 10 }],
  ['byteLength', { min: 100, max: 200 }],
  ['alpha', { minLength: 30 }],
])('the format %s has a valid value with %j', (name, options) => {
  const type = formats[name](options);
  for (const seed of SEEDS) expect(new TypeAdapter(type).safeValidate(fake(type, { seed })).success).toBe(true);
});

class Stay extends BaseModel {
  @Field(t.isoDate()) from!: string;
  @Field(t.isoDate()) to!: string;
  @Field(t.int()) adults!: number;
  @Field(t.int()) guests!: number;

  @FieldValidator('guests')
  static includesAdults(guests, { data }) {
    if (!(guests >= data.adults)) throw new ValueError('too few');
    return guests;
  }

  @ModelValidator()
  inOrder() {
    if (this.to < this.from) throw new ValueError('ends too early');
  }
}

const Guest = createModel('Guest', {
  id: [t.uuid(), { defaultFactory: () => crypto.randomUUID() }],
  fullName: [t.string(), { alias: 'full_name' }],
  contactEmail: t.string(),
  password: t.string().after((word) => `#${word}`),
  stay: t.optional(Stay),
  payment: t.union([t.object({ card: t.string(), cvc: t.int() }), t.object({ iban: t.string() })]),
});

test('a seed decides the value, whatever the defaults, the clock and the settings of fast-check', () => {
  const type = t.object({ guest: Guest, due: t.datetime({ future: true }), born: t.isoDate({ past: true }) });
  const first = fake(type, { seed: 7 });
  jest.useFakeTimers({ now: Date.now() + 400 * 86_400_000 });
  fc.configureGlobal({ seed: 1, baseSize: 'xlarge' });
  try {
    expect(fake(type, { seed: 7 })).toEqual(first);
  } finally {
    fc.resetConfigureGlobal();
    jest.useRealTimers();
  }
});

test('calls without a seed give different values', () => {
  expect(new Set(Array.from({ length: 20 }, () => fake(Guest).id)).size).toBe(20);
});

test('text suits the name of its field', () => {
  const { fullName, contactEmail } = fake(Guest);
  expect(fullName).toMatch(/^[A-Z][a-z]+ [A-Z][a-z]+$/);
  expect(contactEmail).toMatch(/^[a-z.\d]+@example\.(com|org|net)$/);
});

test('rules across fields hold', () => {
  for (const stay of fake(t.array(Stay, { minLength: 40 })))
    expect([stay.from <= stay.to, stay.adults <= stay.guests]).toEqual([true, true]);
});

describe('overrides', () => {
  test('are given by field name, and validated once', () => {
    const guest = fake(Guest, { overrides: { fullName: 'Ada', password: 'word', stay: undefined } });
    expect([guest.fullName, guest.password, guest.stay]).toEqual(['Ada', '#word', undefined]);
  });

  test.each(SEEDS)('complete a nested model, and choose the member of a union (%i)', (seed) => {
    const { stay, payment } = fake(Guest, { seed, overrides: { stay: { from: '2024-06-01' }, payment: { cvc: 123 } } });
    expect(stay!.from).toBe('2024-06-01');
    expect(stay!.to >= '2024-06-01').toBe(true);
    expect(payment).toEqual({ card: expect.any(String), cvc: 123 });
  });

  test.each(SEEDS)('choose the member of a discriminated union by its tag (%i)', (seed) => {
    const members = ['cat', 'dog', 'eel'].map((kind) => t.object({ kind: t.literal(kind), age: t.int() }));
    const Pet = t.union(members, { discriminator: 'kind' });
    expect(fake(Pet, { seed, overrides: { kind: 'dog' } })).toEqual({ kind: 'dog', age: expect.any(Number) });
  });

  test('keep an instance', () => {
    const stay = fake(Stay);
    expect(fake(Guest, { overrides: { stay } }).stay).toBe(stay);
  });

  test('are refused if they are invalid or name no field', () => {
    expect(() => fake(Guest, { overrides: { id: 'seven' } })).toThrow('no valid value for Guest.id');
    expect(() => fake(Guest, { overrides: { nmae: 'Ada' } as never })).toThrow('overrides nmae');
  });
});

describe('a type without a valid value', () => {
  test('is tried a bounded number of times at any depth, and the error names the field', () => {
    const isValid = jest.fn(() => false);
    const Line = createModel('Line', { count: t.int(), sku: only(t.string(), isValid) });
    const Order = createModel('Order', { lines: t.array(Line, { minLength: 1, maxLength: 1 }) });
    expect(() => fake(Order)).toThrow(/no valid value for Order\.lines\[0\]\.sku: .*not wanted/);
    expect(isValid.mock.calls.length).toBeLessThan(50_000);
  });

  test.each([
    [t.int({ gt: 5, lt: 3 }), 'Order.field'],
    [t.string({ pattern: /^a$/, minLength: 2 }), 'Order.field'],
    [t.set(t.boolean(), { minLength: 3 }), 'Order.field'],
    [t.instanceOf(WeakRef), 'Order.field'],
    [t.object({ inner: t.int().after(() => JSON.parse('{')) }), 'Order.field.inner: SyntaxError'],
  ])('%s is reported', (type, place) => {
    expect(() => fake(createModel('Order', { id: t.int(), field: type }))).toThrow(
      expect.objectContaining({ code: 'cannot-generate', message: expect.stringContaining(place) }),
    );
  });

  test('is reported if it contains itself', () => {
    const Loop = createModel('Loop', { next: t.lazy(() => Loop) });
    expect(() => fake(Loop)).toThrow('next.next.next: it contains itself');
  });
});

test('validators get the context, and async checks are skipped', () => {
  const check = jest.fn();
  const Node = createModel('Node', {
    tenant: t
      .string()
      .checkAsync(check)
      .after((_, { context }) => context),
    next: t.optional(t.lazy(() => Node)),
  });
  expect(fake(Node, { context: 'acme' }).tenant).toBe('acme');
  expect(check).not.toHaveBeenCalled();
});
