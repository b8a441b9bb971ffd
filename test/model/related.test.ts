import {
  applyPatch,
  BaseModel,
  createModel,
  Field,
  FieldValidator,
  merge,
  Model,
  ModelValidator,
  omit,
  parametrize,
  partial,
  pick,
  t,
  TypeAdapter,
  ValueError,
} from 'modelith';
import { errorsOf, inBothEngines } from './support';

inBothEngines(() => {
  const hashed = t.string().after((word) => `#${word}`);
  const Address = createModel('Address', { city: t.string(), zip: hashed });

  class User extends BaseModel {
    @Field(t.int()) id = 1;
    @Field(t.string(), { alias: 'full_name' }) fullName;
    @Field(hashed, { exclude: true }) password;
    @Field(t.int()) cents;
    @Field(t.optional(Address)) address;
    @Field(t.optional(t.object({ pin: [hashed, { alias: 'PIN' }], tries: t.int() }))) lock;

    @FieldValidator('cents')
    static toCents(euros) {
      return euros * 100;
    }
  }
  const input = { full_name: 'Ada', password: 'word', cents: 5 };
  const values = { id: 1, fullName: 'Ada', password: '#word', cents: 500 };
  class NewUser extends omit(User, ['id']) {}

  test.each(['modelCreate', 'modelValidate'])(
    '%s takes a derived instance by field name, and converts nothing again',
    (method) => {
      const user = User[method](NewUser.modelValidate(input));
      expect(user).toBeInstanceOf(User);
      expect({ ...user }).toEqual(values);
      expect([...user.modelFieldsSet]).toEqual(['fullName', 'password', 'cents']);
    },
  );

  test('a derived model takes its source, a subclass of it and a sibling, and keeps only its own fields', () => {
    class Admin extends User {}
    const Balance = pick(User, ['cents']);
    for (const source of [User, Admin, NewUser, partial(NewUser)])
      expect({ ...Balance.modelValidate(source.modelValidate(input), { extra: 'forbid' }) }).toEqual({ cents: 500 });
  });

  test('a merged model takes either source', () => {
    const Both = merge(pick(User, ['cents']), partial(Address));
    expect({ ...Both.modelCreate(User.modelValidate(input)) }).toEqual({ cents: 500 });
    expect(errorsOf(() => Both.modelCreate(Address.modelCreate({ city: 'Oslo', zip: '1' }) as never))).toEqual([
      'cents: missing',
    ]);
  });

  test('an unrelated instance is rejected, even with a common base class', () => {
    class Named extends BaseModel {
      @Field(t.string()) name;
    }
    class Cat extends Named {}
    class Dog extends Named {}
    expect(errorsOf(() => pick(Dog, ['name']).modelValidate(Cat.modelCreate({ name: 'Tom' })))).toEqual(['model_type']);
  });

  test('what a partial model let pass is checked at every level', () => {
    const Patch = partial(User, { deep: true, nullable: true });
    const gaps = Patch.modelValidate({ password: 'word', cents: null, address: { city: 'Oslo' }, lock: { PIN: '1' } });
    expect(errorsOf(() => User.modelValidate(gaps))).toEqual([
      'fullName: missing',
      'cents: int_type',
      'address.zip: missing',
      'lock.tries: missing',
    ]);
    const user = User.modelValidate(
      Patch.modelValidate({ ...input, address: { city: 'Oslo', zip: '0' }, lock: { PIN: '1', tries: 3 } }),
    );
    expect(user.address).toBeInstanceOf(Address);
    expect({ ...user }).toEqual({ ...values, address: { city: 'Oslo', zip: '#0' }, lock: { pin: '#1', tries: 3 } });
    expect(User.modelValidate(Patch.modelValidate(user))).toEqual(user);
    expect(User.modelValidate(Patch.modelValidate({ ...input, lock: null }))).not.toHaveProperty('lock');
  });

  test('a field that is redeclared is validated, and an added validator runs alone', () => {
    class Summary extends pick(User, ['fullName', 'cents']) {
      @Field(t.string({ maxLength: 3 })) override fullName = '';
      @FieldValidator('cents')
      static addFee(cents) {
        return cents + 1;
      }
    }
    expect(Summary.modelValidate(User.modelValidate(input)).cents).toBe(501);
    expect(errorsOf(() => Summary.modelValidate(User.modelValidate({ ...input, full_name: 'Grace' })))).toEqual([
      'fullName: string_too_long',
    ]);
  });

  test('other string settings and other type arguments make another field', () => {
    @Model({ strMaxLength: 2 })
    class Short extends pick(User, ['fullName']) {}
    expect(errorsOf(() => Short.modelValidate(User.modelValidate(input)))).toEqual(['fullName: string_too_long']);
    @Model({ typeParams: ['Item'] })
    class Box extends BaseModel {
      @Field(t.ref('Item')) item;
    }
    const anything = pick(Box, ['item']).modelValidate({ item: 'seven' });
    expect(errorsOf(() => parametrize(Box, t.int()).modelValidate(anything))).toEqual(['item: int_parsing']);
  });

  test('an extra key never fills a field that was left out', () => {
    @Model({ extra: 'allow', assignExtra: true, fromAttributes: true })
    class Account extends BaseModel {
      @Field(t.string()) name;
      @Field(t.boolean()) isAdmin = false;
    }
    const request = omit(Account, ['isAdmin']).modelValidate({ name: 'Eve', isAdmin: true, note: 'hello' });
    expect(Account.modelCreate(request).modelDump()).toEqual({ name: 'Eve', isAdmin: false, note: 'hello' });
  });

  test("the model's validators run, and its before validators only supply the fields that the source lacks", () => {
    class Article extends BaseModel {
      @Field(t.string()) title;
      @Field(t.string()) slug;
      @ModelValidator({ mode: 'before' })
      static prepare(data) {
        return { ...data, title: `${data.title}!`, slug: data.title.toLowerCase().replace(/\W/g, '') };
      }
      @ModelValidator({ fields: ['slug'], at: 'slug' })
      isFree() {
        if (this.slug === 'admin') throw new ValueError('taken');
      }
    }
    const Draft = omit(Article, ['slug']);
    const article = Article.modelCreate(Draft.modelValidate({ title: 'News' }) as never);
    expect({ ...article }).toEqual({ title: 'News!', slug: 'news' });
    expect(Draft.modelCreate(article).title).toBe('News!');
    expect(errorsOf(() => Article.modelValidate(Draft.modelValidate({ title: 'Admin' })))).toEqual([
      'slug: value_error',
    ]);
  });

  test('a before validator that the source lacks gets the instance', () => {
    class Card extends pick(User, ['id']) {
      @Field(t.string()) label;
      @ModelValidator({ mode: 'before' })
      static fromUser(data) {
        return data instanceof User ? { id: data.id, label: data.fullName } : data;
      }
    }
    expect({ ...Card.modelValidate(User.modelValidate(input)) }).toEqual({ id: 1, label: 'Ada' });
  });

  test('with fromAttributes, an instance that an ORM filled is still validated, and aliases are still read', () => {
    class Row extends pick(User, ['id', 'cents', 'password']) {
      @Field(t.string(), { validationAlias: 'fullName' }) label;
    }
    const loaded = Object.assign(new User(), values, { id: '7' });
    for (let call = 0; call < 3; call++) {
      const row = Row.modelValidate(loaded, { fromAttributes: true });
      expect({ ...row }).toEqual({ id: 7, cents: 500, password: '#word', label: 'Ada' });
      expect(row.modelFieldsSet.has('label')).toBe(true);
    }
  });

  test('a value that was assigned is checked, but a default is not', () => {
    const Item = createModel('Item', {
      tags: t.array(t.string()),
      name: [t.string({ minLength: 1 }), { default: '' }],
    });
    const draft = partial(Item, { keepDefaults: true }).modelValidate({ tags: ['a'] });
    expect({ ...Item.modelValidate(draft) }).toEqual({ tags: ['a'], name: '' });
    expect(Item.modelValidate(draft).tags).not.toBe(draft.tags);
    draft.tags!.push(7 as never);
    expect(errorsOf(() => Item.modelValidate(draft))).toEqual(['tags.1: string_type']);
    expect(errorsOf(() => applyPatch(Item.modelCreate({ tags: [] }), draft))).toEqual(['tags.1: string_type']);
  });

  test('a value that its own field would not accept again is kept', () => {
    const Offer = createModel('Offer', {
      code: t.string({ pattern: /^[a-z]+$/, toUpper: true }),
      ids: t.json(t.array(t.int())),
      key: t.secret().after((secret) => `#${secret.getSecretValue()}`),
      until: t.datetime({ future: true }),
    });
    const offer = Offer.modelValidate({ code: 'a', ids: '[1]', key: 'k', until: '2999-01-01' });
    for (const fromAttributes of [false, true])
      expect({ ...partial(Offer).modelValidate(offer, { fromAttributes }) }).toEqual({ ...offer });
    offer.until = new Date(0);
    expect(partial(Offer).modelValidate(offer).until).toEqual(new Date(0));
  });

  test('revalidateInstances makes every value be validated', () => {
    const Item = createModel('Item', { count: t.int({ gt: 0 }) }, { config: { revalidateInstances: 'always' } });
    expect(errorsOf(() => Item.modelValidate(partial(Item).modelConstruct({ count: 0 })))).toEqual([
      'count: greater_than',
    ]);
  });

  test('a union keeps an instance of one of its members', () => {
    const user = User.modelValidate(input);
    expect(new TypeAdapter(t.union([pick(User, ['id']), User])).validate(user)).toBe(user);
    const request = NewUser.modelValidate(input);
    expect(new TypeAdapter(t.union([User, NewUser])).validate(request)).toBe(request);
  });

  describe.each(['smart', 'leftToRight'] as const)('a %s union', (mode) => {
    const Id = pick(User, ['id']);
    const user = User.modelValidate(input);
    const read = (members, value, options?) => new TypeAdapter(t.union(members, { mode })).validate(value, options);

    test('keeps an instance whole if any member can', () => {
      for (const whole of [User, t.instanceOf(User), t.any()]) expect(read([Id, whole], user)).toBe(user);
      const admin = class extends User {}.modelValidate(input);
      expect(read([Id, User], admin)).toBe(admin);
      expect(read([t.array(Id), t.array(User)], [user])[0]).toBe(user);
      const holding = (model) => t.object({ user: t.union([model, t.int()]), count: t.int() });
      expect(read([holding(Id), holding(User)], { user, count: '1' }).user).toBe(user);
    });

    test('falls back on a related model', () => {
      expect(read([t.int(), Id, NewUser], user)).toBeInstanceOf(mode === 'smart' ? NewUser : Id);
    });

    test('ranks as for any object with fromAttributes', () => {
      expect(read([Id, User], user, { fromAttributes: true })).toBeInstanceOf(mode === 'smart' ? User : Id);
    });
  });

  describe('a value that was assigned to a field that converts', () => {
    const Cents = t.codec(t.number(), t.int(), { decode: (euros) => euros * 100, encode: (cents) => cents / 100 });
    const Bill = createModel('Bill', {
      to: Address,
      stops: [t.array(Address, { minLength: 1 }), { default: [] }],
      payer: t.union([Address, User]),
      total: Cents,
      count: t.int({ gt: 0 }).before((count) => Number(count) * 2),
      pins: t.record(t.string(), hashed),
    });
    const to = { city: 'Lyon', zip: '1' };
    const data = { to, payer: to, total: 5, count: 1, pins: { a: 'x' } };
    const bill = Bill.modelValidate(data);

    describe.each([omit(Bill, []), partial(Bill, { deep: true })])('of %p', (Draft) => {
      test.each([
        [{ to: 5 }, 'to: model_type'],
        [{ stops: [{ zip: '1' }] }, 'stops.0.city: missing'],
        [{ payer: 5 }, 'payer.Address: model_type'],
        [{ total: 0.5 }, 'total: int_from_float'],
        [{ count: -1 }, 'count: greater_than'],
        [{ pins: 5 }, expect.stringMatching(/^pins: /)],
      ])('is checked: %j', (assigned, error) => {
        const draft = Object.assign(Draft.modelValidate(data), assigned);
        expect(errorsOf(() => Bill.modelCreate(draft))[0]).toEqual(error);
        expect(errorsOf(() => applyPatch(bill, draft))[0]).toEqual(error);
      });

      test('becomes a model, and the other values stay as they are', () => {
        const draft = Object.assign(Draft.modelValidate(data), { to });
        expect(Bill.modelCreate(draft)).toStrictEqual(bill);
        expect(applyPatch(bill, draft)).toStrictEqual(bill);
      });
    });
  });

  test('a nested model that revalidates its instances does not convert them again', () => {
    const Pin = createModel('Pin', { pin: hashed }, { config: { revalidateInstances: 'always' } });
    const Safe = createModel('Safe', { one: Pin, some: t.union([t.array(Pin), t.int()]), hidden: t.secret(Pin) });
    const data = { one: { pin: '1' }, some: [{ pin: '2' }], hidden: { pin: '3' } };
    expect(Safe.modelCreate(omit(Safe, []).modelValidate(data)).modelEquals(Safe.modelValidate(data))).toBe(true);
  });

  test('the async checks of a validated value do not run again', async () => {
    const check = jest.fn();
    const Login = createModel('Login', { id: [t.int(), { default: 1 }], name: t.string().checkAsync(check) });
    expect(Login.modelCreate(await omit(Login, ['id']).modelValidateAsync({ name: 'ada' })).name).toBe('ada');
    expect(check).toHaveBeenCalledTimes(1);
  });
});
