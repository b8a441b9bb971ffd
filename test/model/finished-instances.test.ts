import {
  aliasChoices,
  aliasPath,
  BaseModel,
  createModel,
  Field,
  Model,
  ModelValidator,
  t,
  TypeAdapter,
  ValueError,
} from 'modelith';
import { asyncErrorsOf, errorsOf, inBothEngines, thrownBy, usageCodeOf } from './support';

// What user code sees of an instance, and what must never end up in one.

inBothEngines(() => {
  describe('with an absent field', () => {
    test.each(['after', 'checkAsync'])('info.parent in .%s() is the returned instance', async (method) => {
      let parent;
      const name = t.string()[method]((text, info) => {
        if (text === 'look') parent = info.parent;
        return method === 'after' ? text : undefined;
      });
      class Person extends BaseModel {
        @Field(name) name!: string;
        @Field(t.optional(t.string())) note?: string;
      }
      for (const text of ['a', 'b', 'look', 'look']) {
        const person = await Person.modelValidateAsync({ name: text });
        expect([parent === person, Object.keys(person)]).toEqual([text === 'look', ['name']]);
      }
    });

    test('info.parent is the returned instance when it is read after a synchronous call', () => {
      let last;
      class Person extends BaseModel {
        @Field(t.string().after((text, info) => ((last = info), text))) name!: string;
        @Field(t.optional(t.string())) note?: string;
      }
      for (const name of ['a', 'b']) expect(Person.modelValidate({ name }) === last.parent).toBe(true);
    });

    test('a rule sees the returned instance, with its set fields and extra keys', () => {
      let seen;
      @Model({ extra: 'allow' })
      class Discount extends BaseModel {
        @Field(t.int()) percent = 0;
        @Field(t.int()) amount = 0;
        @Field(t.optional(t.string())) note?: string;
        @ModelValidator({ at: 'amount' })
        look() {
          seen = [this, Object.keys(this), [...this.modelFieldsSet], this.modelExtra];
        }
      }
      const discount = Discount.modelValidate({ percent: 5, colour: 'red' });
      expect(seen[0]).toBe(discount);
      expect(seen.slice(1)).toEqual([['percent', 'amount'], ['percent', 'colour'], { colour: 'red' }]);
    });

    test('an accessor that a constructor made for it stays', () => {
      class Store extends BaseModel {
        @Field(t.optional(t.string())) note?: string;
        constructor() {
          super();
          let held;
          Object.defineProperty(this, 'note', { configurable: false, get: () => held, set: (value) => (held = value) });
        }
      }
      expect([Store.modelValidate({}).note, Store.modelValidate({ note: 'a' }).note]).toEqual([undefined, 'a']);
    });
  });

  test.each(['after', 'async'] as const)(
    'a validator in mode %s reports at the alias that the input used',
    async (mode) => {
      const validate = () => {
        throw new ValueError('too long');
      };
      const nights = [t.int(), { validationAlias: aliasChoices('nights', 'days') }] as const;
      const Trip = createModel('Trip', { nights }, { validators: { short: { mode, at: 'nights', validate } } });
      expect(await asyncErrorsOf(Trip.modelValidateAsync({ days: 99 }))).toEqual(['days: value_error']);
    },
  );

  describe('an instance that was made with new', () => {
    const Place = createModel('Place', { city: t.string(), note: t.optional(t.string()) });
    const client = () => createModel('Client', { place: Place }).modelCreate({ place: new Place() });

    test.each([{}, { excludeNone: true }, { excludeDefaults: true }])('lacks a field in a dump with %p', (options) => {
      expect(thrownBy(() => client().modelDumpJson({ ...options, warnings: 'error' })).message).toMatch(
        /place\.city.*required/,
      );
    });

    test('causes one warning, unless the field is left out anyway', () => {
      const warn = jest.spyOn(console, 'warn').mockImplementation();
      const Town = createModel('Town', { name: t.string() });
      for (const options of [{ excludeUnset: true }, { exclude: ['name'] }, { warnings: 'none' }])
        new Town().modelDump(options);
      expect(warn).not.toHaveBeenCalled();
      expect([new Town().modelDump(), new Town().modelDump()]).toEqual([{}, {}]);
      expect(warn.mock.calls).toEqual([['modelith: dumping Town without its required field name']]);
      warn.mockRestore();
    });
  });

  describe('plain data as the default of a model', () => {
    const Retry = createModel('Retry', { maxTries: [t.int(), { default: 3, alias: 'max_tries' }] });
    const valueOf = (type, options) => createModel('Job', { value: [type, options] }).modelValidate({}).value;
    const retry = (maxTries) => Retry.modelCreate({ maxTries });

    test.each([
      [Retry, {}, retry(3)],
      [t.nullish(Retry), { maxTries: 5 }, retry(5)],
      [t.array(Retry), [{ max_tries: 1 }], [retry(1)]],
      [t.record(t.string(), t.object({ retry: Retry })), { a: { retry: {} } }, { a: { retry: retry(3) } }],
      [t.union([Retry, t.record(t.string(), t.int())]), {}, {}],
    ])('case %#', (type, given, expected) => {
      expect(valueOf(type, { default: given })).toStrictEqual(expected);
      expect(valueOf(type, { defaultFactory: () => given })).toStrictEqual(expected);
    });

    test('must be valid', () => {
      expect(usageCodeOf(() => valueOf(Retry, { default: { maxTries: 'many' } }))).toBe('invalid-option');
    });
  });

  describe('a promise', () => {
    const fields = { name: t.optional(t.string()), role: [t.string(), { default: 'guest' }] } as const;
    const Author = createModel('Author', fields);
    class Query {
      then() {}
    }

    test.each([Promise.resolve({ name: 'Ada' }), new Query(), { then() {} }])('is not an empty row: %p', (row) => {
      for (const type of [Author, t.object(fields)]) {
        const { error } = new TypeAdapter(type).safeValidate(row, { fromAttributes: true });
        expect(error?.message).toContain('await it');
      }
    });

    test('is not passed over by an alias path', () => {
      const Post = createModel('Post', {
        by: [t.optional(t.string()), { validationAlias: aliasPath('author', 'name') }],
      });
      const row = { author: Promise.resolve({ name: 'Ada' }) };
      expect(errorsOf(() => Post.modelValidate(row, { fromAttributes: true }))).toEqual([
        'author.name: get_attribute_error',
      ]);
    });

    const later = async () => 'a';
    const withField = (type, options = {}) => createModel('Row', { value: [type, options] });

    test.each([
      ['defaultFactory', () => withField(t.string(), { defaultFactory: later }).modelValidate({})],
      ['defaultFactory in modelConstruct', () => withField(t.string(), { defaultFactory: later }).modelConstruct({})],
      ['jsonSchemaExtra', () => withField(t.string(), { jsonSchemaExtra: later }).modelJsonSchema()],
      ['when', () => withField(t.string(), { when: later }).modelValidate({})],
      ['message', () => withField(t.string(), { message: later }).modelValidate({})],
      ['excludeIf', () => withField(t.string(), { excludeIf: later }).modelValidate({ value: 'a' }).modelDump()],
      ['serializer', () => withField(t.string().serialize(later)).modelValidate({ value: 'a' }).modelDump()],
      ['fallback', () => withField(t.any()).modelValidate({ value: new WeakMap() }).modelDump({ fallback: later })],
      [
        'discriminator',
        () =>
          new TypeAdapter(t.union([t.tag('a', t.int()), t.tag('b', t.string())], { discriminator: later })).validate(1),
      ],
    ])('from a %s is a usage error', (_, run) => expect(usageCodeOf(run)).toBe('async-validator'));

    test('may be the default of a field that is declared as one', () => {
      expect(withField(t.instanceOf(Promise), { defaultFactory: later }).modelValidate({}).value).toBeInstanceOf(
        Promise,
      );
    });
  });
});
