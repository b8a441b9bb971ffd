import { BaseModel, createModel, getModelConfig, Model, omit, parametrize, partial, pick, t } from 'modelith';
import { errorsOf, inBothEngines, usageCodeOf } from './support';

inBothEngines(() => {
  const Price = createModel(
    'Price',
    { cents: t.int(), currency: t.string(), at: t.optional(t.datetime()) },
    {
      validators: { currency: (code) => code.toUpperCase() },
      serializers: {
        currency: (code) => `<${code}>`,
        amounts: {
          fields: ['cents', 'euros'],
          whenUsed: 'json',
          returnType: t.string(),
          serialize(amount) {
            return `${amount} ${this.currency}`;
          },
        },
        versioned: { mode: 'wrap', serialize: (price, handler, info) => ({ ...handler(price), mode: info.mode }) },
      },
      computedFields: { euros: { type: t.number(), get: (price) => price.cents / 100, alias: 'EUROS' } },
    },
  );
  const input = { cents: 150, currency: 'eur', euros: 9 };

  test('createModel takes serializers and computed fields', () => {
    const price = Price.modelValidate(input);
    expect([price.euros, Object.keys(price)]).toEqual([1.5, ['cents', 'currency']]);
    expect(price.modelDump()).toEqual({ cents: 150, currency: '<EUR>', euros: 1.5, mode: 'object' });
    expect(price.modelDumpJson({ byAlias: true })).toBe(
      '{"cents":"150 EUR","currency":"<EUR>","EUROS":"1.5 EUR","mode":"json"}',
    );
    expect(Object.keys(Price.modelComputedFields)).toEqual(['euros']);
    expect(Price.modelJsonSchema({ mode: 'serialization' })).toMatchObject({
      properties: { EUROS: { type: 'string', readOnly: true } },
    });
  });

  test('subclasses and derived models keep them, and may override them', () => {
    const Plain = createModel('Plain', {}, { base: Price, serializers: { currency: (code) => code } });
    expect(Plain.modelValidate(input).modelDump()).toEqual({ cents: 150, currency: 'EUR', euros: 1.5, mode: 'object' });
    expect(omit(Price, ['at']).modelValidate(input).modelDump()).toEqual(Price.modelValidate(input).modelDump());
    expect(pick(Price, ['currency']).modelValidate(input).modelDump()).toEqual({ currency: '<EUR>', mode: 'object' });
  });

  test('a plain model serializer receives the instance and the info', () => {
    const serializers = { text: { serialize: (point, info) => `${point.x} ${info.mode}` } };
    expect(createModel('Point', { x: t.int() }, { serializers }).modelCreate({ x: 1 }).modelDumpJson()).toBe(
      '"1 json"',
    );
  });

  test('createModel takes type parameters', () => {
    const T = t.typeVar('T');
    const Page = createModel(
      'Page',
      { items: t.array(T) },
      { typeParams: ['T'], computedFields: { first: { type: T, get: (page) => page.items[0] } } },
    );
    const Numbers = parametrize(Page, t.int());
    expect(Numbers.name).toBe('Page[int]');
    expect(Numbers.modelValidate({ items: ['1'] }).modelDump()).toEqual({ items: [1], first: 1 });
    expect(errorsOf(() => Numbers.modelValidate({ items: ['a'] }))).toEqual(['items.0: int_parsing']);
    expect(Numbers.modelJsonSchema({ mode: 'serialization' })).toMatchObject({
      properties: { first: { type: 'integer' } },
    });
  });
});

const getter = { type: t.int(), get: () => 1 };

test.each([
  [{ serializers: { typo: String } }, 'decorator-missing-field'],
  [{ serializers: { id: 5 } }, 'invalid-option'],
  [{ serializers: { id: String, again: { fields: ['id'], serialize: String } } }, 'multiple-field-serializers'],
  [{ serializers: { whole: { serialize: String, when: 'json' } } }, 'unknown-option'],
  [{ computedFields: { one: () => 1 } }, 'create-model-field-definitions'],
  [{ computedFields: { one: { get: () => 1 } } }, 'schema-for-unknown-type'],
  [{ computedFields: { one: { type: t.int() } } }, 'invalid-option'],
  [{ computedFields: { one: { ...getter, default: 1 } } }, 'unknown-option'],
  [{ computedFields: { id: getter } }, 'model-field-overridden'],
  [{ computedFields: { modelDump: getter } }, 'model-field-reserved-name'],
  [{ typeParams: ['T', 'T'] }, 'invalid-option'],
])('createModel rejects %j', (options, code) => {
  expect(usageCodeOf(() => createModel('Row', { id: t.int() }, options as never).modelValidate({ id: 1 }))).toBe(code);
});

test('getModelConfig merges what a class and its bases set, however they set it', () => {
  @Model({ extra: 'forbid', strict: true, description: 'Not a setting' })
  class Base extends BaseModel {}
  class Child extends Base {
    static modelConfig = { strict: false, populateByName: true };
  }
  @Model({ frozen: true })
  class Plain {}

  const expected = { extra: 'forbid', strict: false, populateByName: true, validateByName: true };
  Object.assign(getModelConfig(Child), { extra: 'allow' });
  expect(getModelConfig(Child)).toStrictEqual(expected);
  expect(getModelConfig(partial(Child))).toStrictEqual(expected);
  expect(getModelConfig(Plain)).toStrictEqual({ frozen: true });
  expect(usageCodeOf(() => getModelConfig(Date))).toBe('invalid-option');
});
