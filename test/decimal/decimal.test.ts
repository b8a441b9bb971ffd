import fc from 'fast-check';
import { BaseModel, createModel, Field, Model, parametrize, t, TypeAdapter, UsageError } from 'modelith';
import { Decimal, decimal } from 'modelith/decimal';
import { fromJson, fromValue } from '../temporal/outcome';

const adapter = new TypeAdapter(decimal());
const Price = createModel('Price', { amount: decimal() });

describe('reading', () => {
  test.each([
    ['10.50', '10.50'],
    ['+007.10', '7.10'],
    ['.5', '0.5'],
    ['5.', '5'],
    ['-0.00', '-0.00'],
    ['1_000.5', '1000.5'],
    ['1.50e1', '15.0'],
    ['1e3', '1E+3'],
    ['0.000001', '0.000001'],
    ['0.00000012', '1.2E-7'],
    [0.1, '0.1'],
    [10n ** 30n, `1${'0'.repeat(30)}`],
    [new Decimal('2.5'), '2.5'],
    ['1,5', '!decimal_parsing'],
    ['0x10', '!decimal_parsing'],
    ['1__0', '!decimal_parsing'],
    ['.', '!decimal_parsing'],
    ['-inf', '!finite_number'],
    [NaN, '!finite_number'],
    [new Decimal(Infinity), '!finite_number'],
    [{ toStringTag: '[object Decimal]', s: 1, e: 0, d: [1] }, '!decimal_type'],
  ])('%p gives %p', (input, expected) => expect(fromValue(decimal(), input)).toBe(expected));

  test('numbers in JSON are exact, each in its own place', () => {
    const texts = ['0.10000000000000000001', '0.10000000000000000002', '0.1', '123456789012345678901234567890'];
    expect(fromJson(t.array(decimal()), `[${texts.join()}]`)).toEqual(texts);
    expect(Price.modelValidateJson(`{"amount":${texts[0]}}`).amount.toFixed()).toBe(texts[0]);
  });

  test('numbers in JSON that a double cannot reach are exact too', () => {
    expect(fromJson(t.array(decimal()), '[1e-400, 0, 1e400, 1.23456e-322]')).toEqual([
      '1E-400',
      '0',
      '1E+400',
      '1.23456E-322',
    ]);
  });

  test('strict mode takes a Decimal, and strings and numbers only from JSON', () => {
    const strict = decimal({ strict: true });
    expect(fromValue(strict, new Decimal(1))).toBe('1');
    expect(fromJson(t.array(strict), '["1.0", 2]')).toEqual(['1.0', '2']);
    expect(fromValue(strict, '1')).toBe('!is_instance_of');
    expect(fromValue(decimal(), 1, { strict: true })).toBe('!is_instance_of');
    expect(new TypeAdapter(strict).safeValidate('1', { strict: false }).success).toBe(true);
  });

  test('allowInfNan lets NaN and the infinities in, but not past a bound', () => {
    const texts = ['NaN', '-Infinity', 'Infinity'];
    expect(fromValue(t.array(decimal({ allowInfNan: true })), texts)).toEqual(texts);
    expect(fromValue(decimal(), 'inf', { allowInfNan: true })).toBe('Infinity');
    expect(fromValue(decimal({ maxDigits: 3 }), 'inf', { allowInfNan: true })).toBe('!finite_number');
    expect(fromValue(decimal({ allowInfNan: true, ge: 0 }), 'nan')).toBe('!greater_than_equal');
  });

  test.each([
    '1e999999999',
    '1e-999999999',
    '0e-999999999',
    `1e${'9'.repeat(400)}`,
    '9'.repeat(1e6),
    `1.${'0'.repeat(1e6)}`,
  ])('what is too long written out is rejected (%#)', (text) =>
    expect(fromValue(decimal({ multipleOf: '0.07' }), text)).toBe('!decimal_max_digits'),
  );

  test('maxDigits can raise that limit', () => {
    expect(fromValue(decimal({ maxDigits: 5001 }), '1e5000')).toBe('1E+5000');
  });

  test("a clone's value keeps its precision, and that of another copy becomes one of ours", async () => {
    const precise = new (Decimal.clone({ precision: 50 }))(1);
    expect(adapter.validate(precise)).toBe(precise);
    let Other!: typeof Decimal;
    await jest.isolateModulesAsync(async () => void ({ Decimal: Other } = await import('decimal.js')));
    expect(adapter.validate(new Other('1.5'), { strict: true })).toStrictEqual(new Decimal('1.5'));
  });
});

describe('constraints', () => {
  test.each([
    [{ gt: '0.1' }, '0.1000000000000000000000001', '0.1', 'greater_than'],
    [{ ge: 0 }, '0', '-0.001', 'greater_than_equal'],
    [{ lt: 10n }, '9.99', '10.0', 'less_than'],
    [{ le: new Decimal('9.5') }, '9.50', '9.51', 'less_than_equal'],
    [{ multipleOf: 0.05 }, `${'9'.repeat(40)}.95`, `${'9'.repeat(40)}.96`, 'multiple_of'],
    [{ maxDigits: 3 }, '1.2300', '0.0001', 'decimal_max_digits'],
    [{ decimalPlaces: 0 }, '100.0', '0.5', 'decimal_max_places'],
    [{ maxDigits: 2, decimalPlaces: 2 }, '0', '1', 'decimal_whole_digits'],
  ])('%p takes %p but not %p', (options, good, bad, code) => {
    expect(fromValue(decimal(options), good)).toBe(good);
    expect(fromValue(decimal(options), bad)).toBe(`!${code}`);
  });

  test("a field's options add to those of the type", () => {
    class Item extends BaseModel {
      @Field(t.optional(decimal({ decimalPlaces: 2 })), { gt: 0, maxDigits: 4 }) price?: Decimal;
    }
    expect(Item.modelValidate({ price: '1.50' }).modelDumpJson()).toBe('{"price":"1.50"}');
    expect(() => Item.modelValidate({ price: 0 })).toThrow('Expected more than 0');
    expect(() => Item.modelValidate({ price: '0.001' })).toThrow('decimal_max_places');
    expect(() => Item.modelValidate({ price: 100 })).toThrow('decimal_whole_digits');
  });

  test.each([
    { gt: 'x' },
    { lt: Infinity },
    { multipleOf: 0 },
    { maxDigits: -1 },
    { places: 2 },
    { allowInfNan: true, maxDigits: 2 },
  ])('%p is a usage error', (options) => expect(() => decimal(options)).toThrow(UsageError));
});

describe('among other types', () => {
  test('trailing zeros last through every dump and a second validation, but not through arithmetic', () => {
    const { amount } = Price.modelValidate({ amount: '10.50' });
    expect(amount).toStrictEqual(new Decimal('10.5'));
    expect(Price.modelCreate({ amount }).modelCopy({ deep: true }).modelDumpJson()).toBe('{"amount":"10.50"}');
    expect(new TypeAdapter(t.any()).dumpJson([amount])).toBe('["10.50"]');
    expect(adapter.dump(amount)).toBe(amount);
    expect(adapter.dumpJson(amount.plus(1))).toBe('"11.5"');
  });

  test('a union leaves numbers to a number, and dumps each by its member', () => {
    const mixed = t.array(t.union([decimal(), t.number(), t.boolean()]));
    expect(fromJson(mixed, '["1.50", 1.5, true]')).toEqual(['1.50', 1.5, true]);
    expect(new TypeAdapter(t.union([decimal(), t.string()])).validate('1.5')).toBe('1.5');
  });

  test('values are keys of maps', () => {
    expect(fromJson(t.map(decimal(), t.int()), '{"0.50":1,"2.5":2}', { strict: true })).toEqual({
      '0.50': 1,
      '2.5': 2,
    });
  });

  test('two keys of one value are an error', () => {
    expect(fromJson(t.map(decimal(), t.int()), '{"0.50":1,"0.5":2}')).toBe('!duplicate_key');
  });

  test('equal options make one argument of a generic model', () => {
    const variable = t.typeVar('Value');
    @Model({ typeParams: [variable] })
    class Box extends BaseModel {
      @Field(variable) value!: unknown;
    }
    const PositiveBox = parametrize(Box, decimal({ gt: 0 }));
    expect(PositiveBox.name).toBe('Box[decimal]');
    expect(parametrize(Box, decimal({ gt: 0 }))).toBe(PositiveBox);
    expect(parametrize(Box, decimal()).modelValidate({ value: 0 }).value).toEqual(new Decimal(0));
  });

  test('equality ignores trailing zeros', () => {
    const price = Price.modelValidate({ amount: '1.50' });
    expect(price.modelEquals(Price.modelValidate({ amount: 1.5 }))).toBe(true);
    expect(price.modelEquals(Price.modelValidate({ amount: '1.5000000000000000000001' }))).toBe(false);
    expect(fromValue(t.set(decimal()), ['1.50', 1.5, 0, '-0.00'])).toEqual(['1.50', '0']);
  });

  test('any numeral has the value that decimal.js gives it, and its dump reads back unchanged', () => {
    const property = fc.property(fc.stringMatching(/^-?\d{1,30}(\.\d{1,30})?(e-?\d{1,2})?$/), (text) => {
      const json = adapter.dumpJson(adapter.validate(text));
      expect(new Decimal(JSON.parse(json)).equals(text)).toBe(true);
      expect(adapter.dumpJson(adapter.validateJson(json, { strict: true }))).toBe(json);
    });
    fc.assert(property, { seed: 7, numRuns: 300 });
  });
});
