import Ajv from 'ajv/dist/2020';
import {
  applyPatch,
  assignFields,
  createModel,
  omit,
  partial,
  RootModel,
  t,
  TypeAdapter,
  validateCall,
  ValueError,
} from 'modelith';
import { fake } from 'modelith/testing';
import { errorsOf, inBothEngines, usageCodeOf } from './support';

const MODES = ['validation', 'serialization'] as const;
const accepts = (schema, data) => new Ajv({ strict: false }).validate(schema, data);

inBothEngines(() => {
  describe('t.codec', () => {
    const Csv = t.codec(t.string(), t.array(t.int()), {
      decode: (text) => text.split(','),
      encode: (ids) => ids.join(),
    });
    // Both forms are numbers, so a value that is taken for the other form gives a wrong result instead of an error.
    const Cents = t.codec(t.number(), t.int(), {
      decode: (euros) => Math.round(euros * 100),
      encode: (cents) => cents / 100,
    });
    const fields = {
      ids: [Csv, { maxLength: 2 }],
      price: [Cents, { default: 250 }],
      fees: t.optional(t.array(t.nullable(Cents))),
    } as const;
    const Order = createModel('Order', fields, { config: { validateAssignment: true, validateDefault: true } });
    const wire = { ids: '1,2', price: 5, fees: [1.5, null] };
    const values = { ids: [1, 2], price: 500, fees: [150, null] };

    test('input and dumps have the wire form', () => {
      const order = Order.modelValidate(wire);
      expect({ ...order }).toEqual(values);
      expect(order.modelDump()).toEqual(wire);
      expect(Order.modelValidateJson(order.modelDumpJson({ roundTrip: true }), { strict: true })).toEqual(order);
      expect({ ...Order.modelValidateStrings(new URLSearchParams('ids=1,2')) }).toEqual({ ids: [1, 2], price: 250 });
    });

    test('each form is validated', () => {
      expect(errorsOf(() => Order.modelValidate({ ids: [1] }))).toEqual(['ids: string_type']);
      expect(errorsOf(() => Order.modelValidate({ ids: '1,x' }))).toEqual(['ids.1: int_parsing']);
      expect(errorsOf(() => Order.modelValidate({ ids: '1,2,3' }))).toEqual(['ids: too_long']);
      expect(errorsOf(() => Order.modelCreate({ ids: [1, 2, 3], price: 0.5 }))).toEqual([
        'ids: too_long',
        'price: int_from_float',
      ]);
      const decode = () => {
        throw new ValueError('no');
      };
      expect(
        errorsOf(() => new TypeAdapter(t.codec(t.int(), t.int(), { decode, encode: Number })).validate(1)),
      ).toEqual(['value_error']);
    });

    test('every way to supply a value from code takes the value', () => {
      const order = Order.modelCreate(values);
      expect({ ...order }).toEqual(values);
      expect(order.modelCopy({ update: { price: 700 } }).price).toBe(700);
      expect(applyPatch(order, { price: 700 }).price).toBe(700);
      expect(applyPatch(order, partial(Order).modelValidate({ price: 7 })).price).toBe(700);
      expect(Order.modelCreate(omit(Order, ['fees']).modelValidate(wire)).price).toBe(500);
      expect(fake(Order, { overrides: { price: 700 } }).price).toBe(700);
      expect(new TypeAdapter(Cents).validate(700, { fromValues: true })).toBe(700);
      expect(validateCall([Cents], (cents) => cents + 1, { returns: Cents })(7)).toBe(701);
      order.price = 700;
      expect(order.price).toBe(700);
      assignFields(order, { price: 800 });
      expect(order.price).toBe(800);
    });

    test('revalidation does not decode again', () => {
      const config = { revalidateInstances: 'always' } as const;
      const Price = createModel('Price', { cents: Cents }, { config });
      expect(Price.modelValidate(Price.modelValidate({ cents: 5 })).cents).toBe(500);
      const Root = createModel('Root', {}, { base: RootModel(Cents), config });
      expect(Root.modelValidate(Root.modelValidate(5)).root).toBe(500);
    });

    test('a decoded value has the form of a field, and JSON text the wire form', () => {
      const Money = createModel('Money', { amount: [Cents, { alias: 'Amount' }] });
      const Short = t.codec(t.string(), Money, {
        decode: (text) => ({ amount: parseInt(text) }),
        encode: ({ amount }) => `${amount}c`,
      });
      const Bill = createModel('Bill', { total: Short, text: t.json(Cents) });
      expect(Bill.modelValidateJson('{"total":"5c","text":"5"}')).toEqual({ total: { amount: 5 }, text: 500 });
      expect(Bill.modelCreate({ total: { amount: 5 }, text: '5' as never }).modelDump()).toEqual({
        total: '5c',
        text: 5,
      });
    });

    test('a union dumps each value by its own member, and a secret stays masked', () => {
      expect(new TypeAdapter(t.array(t.union([Csv, t.boolean()]))).dumpJson([[1, 2], true])).toBe('["1,2",true]');
      expect(new TypeAdapter(t.union([Csv, t.string()])).validate('1,2')).toEqual([1, 2]);
      const secret = new TypeAdapter(t.secret(Csv));
      expect(secret.dumpJson(secret.validate('1,2'))).toBe('"**********"');
      expect(secret.dumpJson(secret.validate('1,2'), { revealSecrets: true })).toBe('"1,2"');
    });

    test('the wire form of a secret value is masked', () => {
      const key = new TypeAdapter(
        t.codec(t.string(), t.secret(), {
          decode: (text) => atob(text),
          encode: (held) => btoa(held.getSecretValue()),
        }),
      );
      const value = key.validate('a2V5');
      expect(key.dumpJson(value)).toBe('"**********"');
      expect(JSON.stringify(key.dump(value))).toBe('"**********"');
      expect(key.dumpJson(value, { revealSecrets: true, roundTrip: true })).toBe('"a2V5"');
    });

    test.each(MODES)('JSON Schema describes the wire form and its default in %s mode', (mode) => {
      expect(Order.modelJsonSchema({ mode }).properties).toMatchObject({
        ids: { type: 'string' },
        price: { type: 'number', default: 2.5 },
      });
    });

    test('fake data comes from encoded values', () => {
      expect(fake(Order, { seed: 1 }).ids).toEqual(expect.arrayContaining([expect.any(Number)]));
    });

    test('both functions are required', () => {
      expect(usageCodeOf(() => t.codec(t.int(), t.int(), { decode: Number } as never))).toBe('invalid-option');
    });
  });

  describe('t.versioned', () => {
    const Price = createModel('Price', { cents: t.int(), currency: t.string() }, { config: { extra: 'forbid' } });
    const upgrades = {
      1: ({ euros }) => ({ cents: euros * 100 }),
      2: (data) => Object.assign(data, { currency: 'EUR' }),
    };
    const Stored = t.versioned(Price, { key: 'v', version: 3, unversioned: 1, upgrades });
    const stored = new TypeAdapter(Stored);
    const current = { v: 3, cents: 500, currency: 'EUR' };
    const price = Price.modelCreate({ cents: 500, currency: 'EUR' });

    test.each([{ euros: 5 }, { v: 1, euros: 5 }, { v: '2', cents: 500 }, current])(
      '%j is read, and left as it was',
      (data) => {
        expect(stored.validate(Object.freeze(data))).toStrictEqual(price);
      },
    );

    test.each([
      [4, 'v: version_too_new'],
      [0, 'v: version_unknown'],
      [2.5, 'v: version_unknown'],
      [null, 'v: version_unknown'],
      ['latest', 'v: version_unknown'],
    ])('the version %p is rejected', (v, error) => {
      expect(errorsOf(() => stored.validate({ ...current, v }))).toEqual([error]);
    });

    test('the key is required without `unversioned`', () => {
      const adapter = new TypeAdapter(t.versioned(Price, { key: 'v', version: 1 }));
      expect(errorsOf(() => adapter.validate(price.modelDump()))).toEqual(['v: missing']);
    });

    test('a dump writes the key, and reads back', () => {
      expect(stored.dump(price, { roundTrip: true })).toEqual(current);
      expect(stored.dumpJson(price, { roundTrip: true })).toBe(JSON.stringify(current));
    });

    test('values from code are never upgraded, and a patch must be complete', () => {
      const Row = createModel('Row', { price: Stored });
      const row = Row.modelCreate({ price: { cents: 500, currency: 'EUR' } });
      expect([row.price, stored.validate(price), row.modelCopy({ update: { price: { ...price } } }).price]).toEqual([
        price,
        price,
        price,
      ]);
      const Patch = partial(Row, { deep: true });
      expect(applyPatch(row, Patch.modelValidate({ price: { euros: 7 } })).price.cents).toBe(700);
      expect(errorsOf(() => Patch.modelValidate({ price: { v: 3, cents: 1 } }))).toEqual(['price.currency: missing']);
    });

    test('the key of an instance of another class is read too', () => {
      const rowOf = (data) => Object.assign(new (class Row {})(), data);
      expect(stored.validate(rowOf({ v: 1, euros: 5 }), { fromAttributes: true })).toEqual(price);
      expect(errorsOf(() => stored.validate(rowOf({ ...current, v: 4 }), { fromAttributes: true }))).toEqual([
        'v: version_too_new',
      ]);
    });

    test('an upgrade may write the key, and a dump never overwrites one', () => {
      const options = { key: 'v', version: 2, upgrades: { 1: (data) => ({ ...data, v: 2 }) } };
      expect(new TypeAdapter(t.versioned(Price, options)).validate({ ...current, v: 1 })).toEqual(price);
      expect(() => new TypeAdapter(t.versioned(t.record(t.string(), t.int()), options)).dump({ v: 5 })).toThrow(
        '"v" of its own',
      );
    });

    test('it may be optional, and a patch is merged into it', () => {
      const Row = createModel('Row', { price: t.versioned(t.optional(Price), { key: 'v', version: 1 }) });
      expect(Row.modelValidate({}).modelDump()).toEqual({});
      expect(applyPatch(Row.modelCreate({ price }), { price: { cents: 1 } }).price).toEqual({
        cents: 1,
        currency: 'EUR',
      });
    });

    test('the model may have the key as a field', () => {
      const Own = createModel('Own', { v: t.literal(2), cents: t.int() });
      const adapter = new TypeAdapter(t.versioned(Own, { key: 'v', version: 2, upgrades: { 1: upgrades[1] } }));
      expect(adapter.dumpJson(adapter.validate({ v: 1, euros: 5 }))).toBe('{"v":2,"cents":500}');
    });

    test('JSON Schema allows earlier versions as input only', () => {
      const data = [current, { euros: 5 }, { v: 2, cents: 5 }, { ...current, v: 4 }, { v: 3 }];
      const verdicts = MODES.map((mode) => data.map((one) => accepts(stored.jsonSchema({ mode }), one)));
      expect(verdicts).toEqual([
        [true, true, true, false, false],
        [true, false, false, false, false],
      ]);
    });

    test('unions, nullable and recursive types, and defaults have the key too', () => {
      const options = { key: 'v', version: 1 };
      const Node = createModel(
        'Node',
        {
          next: t.optional(
            t.versioned(
              t.lazy(() => Node),
              options,
            ),
          ),
        },
        { config: { extra: 'forbid' } },
      );
      const Row = createModel('Row', {
        either: t.array(t.versioned(t.nullable(t.union([Price, t.object({ free: t.boolean() })])), options)),
        node: t.versioned(Node, options),
        price: [Stored, { default: price }],
      });
      const dump = Row.modelCreate({ either: [price, { free: true }, null], node: { next: {} } }).modelDump({
        roundTrip: true,
      });
      expect(dump).toEqual({
        either: [{ ...current, v: 1 }, { v: 1, free: true }, null],
        node: { v: 1, next: { v: 1 } },
        price: current,
      });
      for (const mode of MODES) {
        const schema = Row.modelJsonSchema({ mode });
        expect([accepts(schema, dump), accepts(schema, { ...dump, node: { v: 1, next: {} } })]).toEqual([true, false]);
        expect(schema.properties).toMatchObject({ price: { default: current } });
      }
    });

    test('fake data has the current version', () => {
      expect(fake(Stored, { seed: 1 }).currency).not.toBe('EUR');
    });

    test.each([
      { version: 3, upgrades: { 1: Object } },
      { version: 2, unversioned: 1 },
      { version: 1, upgrades: { 1: Object } },
      {},
    ])('the options %j are refused', (options) => {
      expect(usageCodeOf(() => t.versioned(Price, { key: 'v', ...options } as never))).toBe('invalid-option');
    });
  });

  describe("t.bigint({ json: 'string' })", () => {
    const Row = createModel('Row', { id: [t.bigint({ json: 'string' }), { gt: 0, default: 7n }] });

    test('it is a string in JSON only', () => {
      const row = Row.modelCreate();
      expect([row.modelDump(), row.modelDumpJson({ roundTrip: true }), JSON.stringify(row)]).toEqual([
        { id: 7n },
        '{"id":"7"}',
        '{"id":"7"}',
      ]);
    });

    test('strict mode reads only a string from JSON, and lax mode also a number', () => {
      expect(Row.modelValidateJson('{"id":"9007199254740993"}', { strict: true }).id).toBe(9007199254740993n);
      expect(Row.modelValidateJson('{"id":9}').id).toBe(9n);
      expect(errorsOf(() => Row.modelValidateJson('{"id":9}', { strict: true }))).toEqual(['id: int_type']);
      expect(errorsOf(() => Row.modelValidate({ id: '9' }, { strict: true }))).toEqual(['id: int_type']);
      expect(errorsOf(() => Row.modelValidateJson('{"id":"0"}'))).toEqual(['id: greater_than']);
    });

    test.each(MODES)('JSON Schema has a string in %s mode', (mode) => {
      expect(Row.modelJsonSchema({ mode }).properties).toEqual({
        id: { title: 'Id', type: 'string', pattern: '^-?\\d+$', default: '7' },
      });
    });
  });
});
