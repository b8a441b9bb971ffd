import { createModel, parametrize, t, TypeAdapter, BaseModel, Field, Model } from 'modelith';
import { decimal } from 'modelith/decimal';
import { ndarray } from 'modelith/ndarray';
import { date } from 'modelith/temporal';
import { errorsOf, inBothEngines, usageCodeOf } from './support';

const fieldOf = (type, options) => createModel('Row', { value: [type, options] });
const accepts = (model, value) => model.modelSafeValidate({ value }).success;
const schemaOf = (model, options?) => model.modelJsonSchema(options).properties.value;

inBothEngines(() => {
  test.each([
    ['lengths', t.string({ minLength: 2, maxLength: 4 }), { minLength: 1, maxLength: 3 }, 'abc', ['a', 'abcd']],
    ['patterns', t.string({ pattern: /^[a-z]+$/i }), { pattern: '^A' }, 'Ab', ['A1', 'ab']],
    ['bounds', t.int({ ge: 1, lt: 9 }), { ge: 0, lt: 5 }, 1, [0, 5]],
    ['bigint bounds', t.bigint({ le: 5n }), { le: 9 }, 5n, [6n]],
    ['steps', t.int({ multipleOf: 4 }), { multipleOf: 6 }, 12, [4, 6]],
    ['fractional steps', t.number({ multipleOf: 0.1 }), { multipleOf: 0.25 }, 1.5, [0.1, 0.25]],
    ['dates', t.datetime({ ge: '2020-01-01T00:00' }), { ge: new Date(0) }, '2020-01-01', ['2019-12-31T23:59Z']],
    ['strictness', t.int({ strict: true }), { strict: false }, 1, ['1']],
    ['finiteness', t.number({ allowInfNan: false }), { allowInfNan: true }, 1, [Infinity]],
    ['uniqueness', t.array(t.int(), { uniqueItems: true }), { uniqueItems: false }, [1], [[1, 1]]],
    ['set sizes', t.set(t.int(), { maxLength: 1 }), { maxLength: 2 }, [1], [[1, 2]]],
    ['schemes', t.httpUrl(), { schemes: ['HTTPS', 'ftp'] }, 'https://a.test', ['http://a.test', 'ftp://a.test']],
    ['decimal bounds', decimal({ ge: 1, multipleOf: 2 }), { ge: -9, multipleOf: 3 }, '6', ['0', '3', '4']],
    ['decimal digits', decimal({ maxDigits: 4, decimalPlaces: 2 }), { decimalPlaces: 1 }, '10.5', ['100.5', '1.25']],
    ['Temporal bounds', date({ ge: '2020-01-01' }), { ge: '2000-01-01' }, '2020-01-01', ['2010-01-01']],
  ])('the %s of a type and of its field both apply', (_, type, options, valid, invalid) => {
    const model = fieldOf(type, options);
    expect([valid, ...invalid].map((value) => accepts(model, value))).toEqual([true, ...invalid.map(() => false)]);
  });

  test("a field's options never make a type accept more", () => {
    let seed = 12;
    const choose = (...items) => items[(seed = (seed * 48271) % 2147483647) % items.length];
    const flag = () => choose(true, false);
    const some = (makers) =>
      Object.fromEntries(
        Object.entries(makers)
          .filter(flag)
          .map(([name, make]) => [name, make()]),
      );
    const lengths = { minLength: () => choose(0, 1, 2, 3), maxLength: () => choose(1, 2, 3, 4), strict: flag };
    const bound = () => choose(-2, 0, 1, 3, 6);
    const numeric = {
      gt: bound,
      ge: bound,
      lt: bound,
      le: bound,
      multipleOf: () => choose(1, 2, 3, 0.5, 0.2),
      strict: flag,
    };
    const numbers = [-3, -2, 0, 0.2, 0.5, 1, '1', 2, 3, 4, 6, '6', 12];
    const kinds = [
      [t.string, { ...lengths, pattern: () => choose('^a', /b$/, /^[a-c]*$/i) }, ['', 'a', 'ab', 'AB', 'abx', 'xxxxb']],
      [t.int, numeric, numbers],
      [t.number, numeric, numbers],
      [decimal, numeric, numbers],
      [
        (options) => t.array(t.int(), options),
        { ...lengths, uniqueItems: flag },
        [[], [1], [1, 1], new Set([1]), [1, 2, 3, 4]],
      ],
    ];
    let accepted = 0;
    for (let round = 0; round < 120; round++) {
      const [make, makers, inputs] = choose(...kinds);
      const wrap = choose(
        (type) => type,
        t.nullish,
        (type) => type.after((value) => value),
        (type) => t.union([type, t.null()]),
      );
      const type = wrap(make(some(makers)));
      const options = some(makers);
      const [bare, constrained, alone] = [fieldOf(type, {}), fieldOf(type, options), fieldOf(make(options), {})];
      for (const input of inputs) {
        const expected = accepts(bare, input) && accepts(alone, input);
        expect([round, input, accepts(constrained, input)]).toEqual([round, input, expected]);
        accepted += Number(expected);
      }
    }
    expect(accepted).toBeGreaterThan(80);
  });

  test('a field still overrides the configuration, and options that its type leaves unset', () => {
    const Row = createModel(
      'Row',
      { value: [t.number(), { strict: false, allowInfNan: true }] },
      { config: { strict: true } },
    );
    expect(Row.modelValidate({ value: 'Infinity' }).value).toBe(Infinity);
  });

  test('a constraint on a type variable applies to its argument, or else to the value', () => {
    const T = t.typeVar('T');
    @Model({ typeParams: [T] })
    class Box extends BaseModel {
      @Field(t.optional(T), { gt: 0 }) amount;
      @Field(t.optional(T), { maxLength: 1 }) items;
    }
    expect(errorsOf(() => Box.modelValidate({ amount: 0, items: 'ab' }))).toEqual([
      'amount: greater_than',
      'items: string_too_long',
    ]);
    expect(errorsOf(() => Box.modelValidate({ amount: 'a', items: new Set([1, 2]) }))).toEqual([
      'amount: float_type',
      'items: too_long',
    ]);
    expect(Box.modelValidate({ amount: 1n, items: { a: 1 } })).toEqual({ amount: 1n, items: { a: 1 } });
    expect(usageCodeOf(() => parametrize(Box, t.int()).modelValidate({}))).toBe('invalid-annotated-type');
  });

  test.each([
    [String.raw`^[\p{L}\_]+$`, 'Zoë_A', 'p{L}'],
    [String.raw`^\p{Lu}\-\d\ \é$`, 'É-1 é', 'p{Lu}-1 é'],
    [String.raw`^[\w-.\p{L}]+$`, 'a-.ë', '{'],
    [String.raw`^\_.$`, '_😀', '_ab'],
    [String.raw`^[\\d-f]\_$`, 'e_', '-_'],
  ])('the pattern %s means what its JSON Schema means', (pattern, valid, invalid) => {
    const adapter = new TypeAdapter(t.string({ pattern }));
    const exported = new RegExp(adapter.jsonSchema().pattern as string, 'u');
    expect([valid, invalid].map((text) => [adapter.safeValidate(text).success, exported.test(text)])).toEqual([
      [true, true],
      [false, false],
    ]);
  });
});

test.each([String.raw`^\p{L}{`, String.raw`\Aabc\Z`, '^[[:alpha:]]+$'])(
  'the pattern %s is rejected, not misread',
  (pattern) => {
    expect(usageCodeOf(() => t.string({ pattern }))).toBe('invalid-option');
  },
);

test('a pattern with an unescaped brace still works', () => {
  expect(new TypeAdapter(t.string({ pattern: '^{\\w+}$' })).validate('{a}')).toBe('{a}');
});

test('JSON Schema states the constraints of both', () => {
  const Code = fieldOf(t.string({ pattern: '^[A-Z]+$', maxLength: 4 }), { pattern: '^A', maxLength: 9 });
  expect(schemaOf(Code)).toMatchObject({ pattern: '^[A-Z]+$', allOf: [{ pattern: '^A' }], maxLength: 4 });
  expect(schemaOf(Code, { target: 'openai-strict' }).description).toContain('^A');
  expect(schemaOf(fieldOf(decimal({ ge: 1, multipleOf: 2 }), { ge: 0, multipleOf: 3 })).anyOf[0]).toEqual({
    type: 'number',
    minimum: 1,
    multipleOf: 2,
    allOf: [{ multipleOf: 3 }],
  });
});

test("a field cannot turn off an array type's strict mode", () => {
  const results = [true, undefined].map((strict) => accepts(fieldOf(ndarray({ strict }), { strict: false }), [1, 2]));
  expect(results).toEqual([false, true]);
});

test('constraints that contradict each other are a usage error', () => {
  expect(usageCodeOf(() => accepts(fieldOf(t.uuid({ version: 4 }), { version: 7 }), ''))).toBe(
    'invalid-annotated-type',
  );
  expect(usageCodeOf(() => accepts(fieldOf(t.httpUrl(), { schemes: ['ftp'] }), ''))).toBe('invalid-annotated-type');
});
