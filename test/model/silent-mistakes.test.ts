import { inspect } from 'node:util';
import {
  BaseModel,
  ComputedField,
  createModel,
  Field,
  FieldValidator,
  ModelValidator,
  omit,
  partial,
  pick,
  t,
  toCamel,
  toPascal,
  ValueError,
} from 'modelith';
import { asyncErrorsOf, errorsOf, inBothEngines } from './support';

let warn;
beforeEach(() => (warn = jest.spyOn(console, 'warn').mockImplementation(() => {})));
afterEach(() => warn.mockRestore());

inBothEngines(() => {
  describe('a class instance in a default', () => {
    class Basket {
      items = [];
    }
    const withDefault = (value) => createModel('Shop', { value: [t.any(), { default: value }] });

    test('is copied for each instance, also inside a container', () => {
      const Shop = withDefault({ baskets: [new Basket()], home: new URL('https://a.test') });
      const shop = Shop.modelValidate({});
      expect([shop.modelFieldsSet.size, shop.modelDump({ excludeDefaults: true })]).toEqual([0, {}]);
      shop.value.baskets[0].items.push('x');
      shop.value.home.pathname = '/b';
      expect(shop.modelFieldsSet.size).toBe(1);
      const { baskets, home } = Shop.modelValidate({}).value;
      expect([baskets, home.href]).toStrictEqual([[new Basket()], 'https://a.test/']);
      expect(warn).not.toHaveBeenCalled();
    });

    test('is shared if it is a constant', () => {
      class Color {
        static RED = new Color();
        name = 'red';
      }
      for (const value of [Color.RED, Object.freeze(new Basket()), /a/])
        expect(withDefault(value).modelValidate({}).value).toBe(value);
      expect(warn).not.toHaveBeenCalled();
    });

    test('causes one warning if it cannot be copied', () => {
      class Counter {
        #count = 0;
        next() {
          return ++this.#count;
        }
      }
      const Shop = withDefault(new Counter());
      expect([Shop, pick(Shop, 'value')].map((model) => model.modelValidate({}).value.next())).toEqual([1, 2]);
      expect(warn.mock.calls).toEqual([[expect.stringMatching(/Shop\.value.*defaultFactory/)]]);
    });
  });

  describe("a source's own try and catch", () => {
    const parse = (link) => {
      try {
        new URL(link.address);
      } catch {
        link.title = 'broken';
        throw new ValueError('no address');
      }
    };
    const wrap = (data, handler) => {
      const link = handler(data);
      parse(link);
      return link;
    };
    const fields = { title: t.string(), address: t.string() };

    test.each([
      ['after', parse],
      ['wrap', wrap],
      ['async', async (link) => parse(await link)],
    ] as const)('does not decide whether a validator in mode %s applies', async (mode, validate) => {
      const Link = createModel('Link', fields, { validators: { check: { mode, validate } } });
      for (const Derived of [
        partial(Link),
        omit(Link, 'address'),
        pick(partial(Link), 'title'),
        partial(omit(Link, 'address')),
      ])
        expect((await Derived.modelValidateAsync({ title: 'a' })).modelDump()).toEqual({ title: 'a' });
      expect(await asyncErrorsOf(partial(Link).modelValidateAsync({ title: 'a', address: '' }))).toEqual([
        'value_error',
      ]);
    });

    test('does not hide the error of another async validator', async () => {
      const rejectTitle = async (link) => {
        await new Promise((resolve) => setTimeout(resolve));
        if (link.title === 'a') throw new ValueError('taken');
      };
      const validators = {
        rejectTitle: { mode: 'async', validate: rejectTitle },
        parse: { mode: 'async', validate: parse },
      } as const;
      const Patch = partial(createModel('Link', fields, { validators }));
      await expect(Patch.modelValidateAsync({ title: 'a' })).rejects.toThrow(/1 error[^]*taken/);
    });

    test('does not give a getter a fallback value', () => {
      class Link extends BaseModel {
        @Field(t.string()) title;
        @Field(t.string()) address;
        @ComputedField(t.string()) get host() {
          try {
            return new URL(this.address).host;
          } catch {
            return 'invalid';
          }
        }
        @ModelValidator() titled() {
          if (this.title === '') throw new ValueError('empty');
        }
      }
      expect(omit(Link, 'address').modelValidate({ title: 'a' }).modelDump()).toEqual({ title: 'a' });
      expect(errorsOf(() => pick(partial(Link), 'title').modelValidate({ title: '' }))).toEqual(['value_error']);
    });
  });
});

describe('a validator with the name of an inherited one', () => {
  class Named extends BaseModel {
    @Field(t.string()) name;
    @Field(t.int()) price;
    @FieldValidator('name') static check(value) {
      return value;
    }
  }
  const override = (fields) =>
    createModel('Sub', {}, { base: Named, validators: { check: { fields, validate: (value) => value } } });

  test('causes one warning if it drops a field', () => {
    const Sub = override(['price']);
    for (const model of [Sub, class extends Sub {}]) model.modelValidate({ name: 'a', price: 1 });
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/Sub\.check .* "name"/)]]);
  });

  test.each([[['name']], [['price', 'name']], [['*']]])('is an ordinary override for %j', (fields) => {
    override(fields).modelValidate({ name: 'a', price: 1 });
    expect(warn).not.toHaveBeenCalled();
  });
});

describe('console.log of a secret that was never validated', () => {
  const secret = t.secret();
  test.each([
    ['a record', t.record(t.string(), secret), { a: 'hunter2' }],
    ['a tuple', t.tuple([t.string(), secret]), ['ann', 'hunter2']],
    ['a set', t.set(secret), new Set(['hunter2'])],
    ['the key of a map', t.map(secret, t.int()), new Map([['hunter2', 1]])],
    ['a union', t.union([t.int(), t.array(secret)]), ['hunter2']],
    ['an object', t.nullish(t.object({ key: [secret, { alias: 'KEY' }] })), { key: 'hunter2', KEY: 'hunter2' }],
    ['plain data in place of a model', t.array(createModel('Login', { key: secret })), [{ key: 'hunter2' }]],
    ['a plain validator', secret.plain((value) => value), 'hunter2'],
  ])('is masked in %s', (_, type, value) => {
    const text = inspect(
      createModel('Vault', { user: t.string(), value: type }).modelConstruct({ user: 'ada', value }),
      { depth: 9 },
    );
    expect(text).toMatch(/ada[^]*\*{10}/);
    expect(text).not.toContain('hunter2');
  });

  test('is masked in extra keys', () => {
    const Vault = createModel('Vault', {}, { config: { extra: 'allow', extraValues: secret } });
    expect(inspect(Vault.modelConstruct({ key: 'hunter2' }))).toContain("key: Secret('**********')");
  });
});

describe('a letter after a digit', () => {
  test('starts a word in generated aliases', () => {
    expect(['a_2b', 'snake2camel', 's3Bucket'].map(toCamel)).toEqual(['a2B', 'snake2Camel', 's3Bucket']);
    expect(toPascal('a_2b')).toBe('A2B');
  });

  test('is also read in lower case', () => {
    const User = createModel(
      'User',
      { has_2fa: t.boolean() },
      { config: { aliasGenerator: toCamel, extra: 'forbid' } },
    );
    for (const key of ['has2Fa', 'has2fa'])
      expect(User.modelValidate({ [key]: true }).modelDump({ byAlias: true })).toEqual({ has2Fa: true });
  });
});
