import { Decimal } from 'decimal.js';
import { Temporal } from 'temporal-polyfill';
import { BaseModel, createModel, Field, Model, t, toSnake, TypeAdapter } from 'modelith';
import { errorsOf, inBothEngines } from './support';

// What modelith may assume of the user's classes, and what it must leave alone.

const read = (type, input) => new TypeAdapter(type).validate(input);
const times = (length, make) => Array.from({ length }, (_, index) => make(index));

inBothEngines(() => {
  test('a subclass is never given another base, not even while it is inspected', () => {
    const bases: unknown[] = [];
    class Base extends BaseModel {
      @Field(t.int()) serial = bases.push(Object.getPrototypeOf(Sub));
    }
    class Sub extends Base {}
    Sub.modelValidate({});
    expect(new Set(bases)).toEqual(new Set([Base]));
  });

  test('a union picks a member whose initializer had no value at first use', () => {
    const current: { tenant?: string } = {};
    class Owned extends BaseModel {
      @Field(t.string()) title!: string;
      @Field(t.int()) rank!: number;
      @Field(t.string()) tenant = current.tenant;
    }
    const adapter = new TypeAdapter(t.union([Owned, createModel('Open', { title: t.string() })]));
    expect(adapter.validate({ title: 'a', rank: 2 })).not.toBeInstanceOf(Owned);
    current.tenant = 'north';
    expect(adapter.validate({ title: 'a', rank: 2 })).toEqual({ title: 'a', rank: 2, tenant: 'north' });
  });

  test('toSnake also reads a key whose digits are joined to their word', () => {
    const Row = createModel('Row', { line1: t.string(), s3Key: t.string() }, { config: { aliasGenerator: toSnake } });
    const row = Row.modelValidate({ line1: 'a', s3_key: 'b' });
    expect(row.modelDump({ byAlias: true })).toEqual({ line_1: 'a', s_3_key: 'b' });
  });

  describe('under validateAssignment', () => {
    @Model({ validateAssignment: true })
    class Draft extends BaseModel {
      @Field(t.optional(t.string())) note?: string;
      @Field(t.string()) role = 'guest';
      @Field(t.optional(t.object({ firstName: [t.string(), { alias: 'first_name' }] }))) contact;
    }

    test.each([(draft) => (draft.note = undefined), (draft) => delete draft.note])(
      'an optional field becomes absent and stays guarded: %s',
      (clear) => {
        const draft = Draft.modelValidate({ note: 'a' });
        clear(draft);
        draft.role = 'host';
        expect({ note: 'stored', ...draft }).toStrictEqual({ note: 'stored', role: 'host' });
        expect(errorsOf(() => (draft.note = 5))).toEqual(['note: string_type']);
        draft.note = 'b';
        expect({ ...draft }).toStrictEqual({ note: 'b', role: 'host' });
        expect(() => delete draft.role).toThrow(TypeError);
      },
    );

    test('a subclass that is declared later may switch the guards off', () => {
      Draft.modelValidate({});
      @Model({ validateAssignment: false })
      class Loose extends Draft {}
      expect({ ...Object.assign(Loose.modelValidate({}), { note: 5 }) }).toStrictEqual({ role: 'guest', note: 5 });
    });

    test.each([Object.freeze, Object.seal])('an assignment that fails after %p changes nothing', (lock) => {
      const draft = lock(Draft.modelValidate({})) as Draft;
      expect(() => (draft.note = 'a')).toThrow(TypeError);
      expect(() => (draft.role = 'host')).toThrow(TypeError);
      expect([draft.note, draft.role]).toEqual([undefined, 'guest']);
    });

    test.each(['firstName', 'first_name'])('a nested value is read from %s', (key) => {
      const draft = Draft.modelValidate({});
      draft.contact = { [key]: 'Bo' };
      expect(draft.contact).toEqual({ firstName: 'Bo' });
    });
  });

  describe('a subclass of a built-in class as a default', () => {
    test.each([
      [Map, [[['a', 1]]]],
      [Set, [[1]]],
      [Array, [1, 2]],
      [Date, [5]],
    ])('keeps its class and its properties: %p', (BuiltIn, args) => {
      class Own extends BuiltIn {
        notes = ['a'];
      }
      const given = new Own(...args);
      const Holder = createModel('Holder', { value: [t.instanceOf(Own), { default: given }] });
      const holder = Holder.modelValidate({});
      for (const { value } of [holder, holder.modelCopy({ deep: true })]) {
        expect(value).toStrictEqual(given);
        expect(value.notes).not.toBe(given.notes);
      }
      expect(holder.modelFieldsSet.size).toBe(0);
    });

    test('is shared, with a warning, if it has private members', () => {
      class Limited extends Map {
        #limit = 3;
        get limit() {
          return this.#limit;
        }
      }
      const warn = jest.spyOn(console, 'warn').mockImplementation();
      const Holder = createModel('Holder', { value: [t.instanceOf(Limited), { default: new Limited() }] });
      expect(Holder.modelValidate({}).value.limit).toBe(3);
      expect(warn).toHaveBeenCalledWith(expect.stringContaining('cannot be copied'));
      warn.mockRestore();
    });
  });

  describe('an instance of a class as a default', () => {
    const isCopied = (members) => {
      const given = new Function(`return new (class { items = []; ${members} })()`)();
      const warn = jest.spyOn(console, 'warn').mockImplementation();
      const { value } = createModel('Holder', { value: [t.any(), { default: given }] }).modelValidate({});
      const warnings = warn.mock.calls.length;
      warn.mockRestore();
      expect(warnings).toBe(value === given ? 1 : 0);
      return value !== given;
    };

    test.each([
      '/** Unlike this.#items, [native code] is public. */',
      "link = 'guide.#top'; // see __privateAdd\n",
      'heading = /^.#/;',
      'is_private = false; _privateKey = 1; _privateMethod() {}',
    ])('is copied, whatever its comments, strings and names say: %j', (members) => {
      expect(isCopied(members)).toBe(true);
    });

    test.each([
      '#id = 1; label() { return `no. ${this.#id}`; }',
      `#id = 1; label() { return /"/.test('') ? this.#id : "a"; }`,
      "#id = 1; label() { return 'http://a' + this.#id; }",
      '#brand; static is(value) { return #brand in value; }',
      'id() { return __classPrivateFieldGet(this, _id, "f"); }',
      'id() { return _class_private_field_get(this, _id); }',
      'id() { return secrets.get(this).id; }',
      'start() { __privateAdd(this, _id, 1); }',
    ])('is shared if it has a private member: %j', (members) => {
      expect(isCopied(members)).toBe(false);
    });
  });

  describe('a promise that was not awaited', () => {
    const ticketOf = (type) => {
      class Ticket extends BaseModel {
        @Field(type) code = Promise.resolve('T1');
      }
      return Ticket;
    };

    test('is refused as the value of an initializer', () => {
      const Ticket = ticketOf(t.string());
      for (const make of [() => Ticket.modelValidate({}), () => Ticket.modelConstruct({})])
        expect(make).toThrow('The initializer of "code" returned a promise');
      expect(Ticket.modelValidate({ code: 'T2' }).code).toBe('T2');
    });

    test.each([[t.any()], [t.optional(t.unknown())], [t.instanceOf(Promise)]])(
      'is the default of a field whose type admits it (%#)',
      async (type) => {
        const Made = createModel('Made', { code: [type, { defaultFactory: async () => 'T1' }] });
        for (const model of [ticketOf(type), Made]) await expect(model.modelValidate({}).code).resolves.toBe('T1');
      },
    );

    test('is not read as an empty update', () => {
      const seat = createModel('Seat', { row: t.int() }).modelValidate({ row: 1 });
      expect(() => seat.modelCopy({ update: Promise.resolve({ row: 2 }) })).toThrow(/"update".*Promise/);
    });
  });

  describe('a class with equals', () => {
    const unique = t.array(t.any(), { uniqueItems: true });
    class Ratio {
      constructor(
        readonly top,
        readonly bottom,
      ) {}
      equals(other) {
        return this.top * other.bottom === other.top * this.bottom;
      }
      toJSON() {
        return `${this.top}/${this.bottom}`;
      }
    }

    test.each([1, 100])('is compared by it among %i items, also inside other values', (count) => {
      const items = [...times(count, (index) => new Ratio(index + 1, 1)), new Ratio(2 * count, 2)];
      for (const list of [items, items.map((ratio) => ({ ratio }))]) {
        expect(errorsOf(() => read(unique, list))).toEqual([`${count}: unique_items`]);
        expect(read(t.set(t.any()), list).size).toBe(count);
      }
    });

    test('may be a model', () => {
      class User extends BaseModel {
        @Field(t.string()) mail!: string;
        equals(other) {
          return this.mail.toLowerCase() === other.mail.toLowerCase();
        }
      }
      const users = t.array(User, { uniqueItems: true });
      expect(errorsOf(() => read(users, [{ mail: 'a' }, { mail: 'b' }, { mail: 'A' }]))).toEqual(['2: unique_items']);
    });

    test.each([
      [Decimal, (index) => new Decimal(index), new Decimal('70e-1')],
      [Temporal.PlainDate, (index) => new Temporal.PlainDate(2000 + index, 1, 1), new Temporal.PlainDate(2007, 1, 1)],
      [
        Temporal.ZonedDateTime,
        (index) => new Temporal.ZonedDateTime(BigInt(index), 'Asia/Kolkata'),
        new Temporal.ZonedDateTime(7n, 'Asia/Calcutta'),
      ],
    ])('is not compared pairwise if it is %p', (Class, make, repeat) => {
      const equals = jest.spyOn(Class.prototype, 'equals');
      expect(errorsOf(() => read(unique, [...times(50, make), repeat]))).toEqual(['50: unique_items']);
      expect(equals).toHaveBeenCalledTimes(1);
      equals.mockRestore();
    });
  });
});
