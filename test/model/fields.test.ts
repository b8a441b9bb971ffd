import { BaseModel, Field, FieldValidator, Model, t, TypeAdapter, ValueError } from 'modelith';
import { errorsOf, inBothEngines, usageCodeOf } from './support';

inBothEngines(() => {
  test('an order goes from JSON to JSON', () => {
    class Line extends BaseModel {
      @Field(t.string()) sku;
    }
    @Model({ extra: 'forbid' })
    class Order extends BaseModel {
      @Field(t.int({ gt: 0 })) id;
      @Field(t.datetime(), { alias: 'placed_at' }) placedAt;
      @Field(t.array(Line)) lines = [];
      @Field(t.optional(t.email())) contact;
      @Field(t.string(), { minLength: 3 }) code;

      @FieldValidator('code')
      static knownPrefix(code) {
        if (!code.startsWith('A')) throw new ValueError('must start with A');
        return code;
      }
    }
    const json = '{"id":1,"placed_at":"2026-01-02T03:04:05.000Z","lines":[{"sku":"x"}],"code":"ABC"}';
    const order = Order.modelValidateJson(json);
    expect(order.lines[0]).toBeInstanceOf(Line);
    expect(order.modelDumpJson({ byAlias: true })).toBe(json);
    expect(errorsOf(() => Order.modelValidate({ x: 1, code: 'BCD', lines: [{}], id: 0 }))).toEqual([
      'id: greater_than',
      'placed_at: missing',
      'lines.0.sku: missing',
      'code: value_error',
      'x: extra_forbidden',
    ]);
  });

  test('null, absent and default are three things', () => {
    class Form extends BaseModel {
      @Field(t.nullable(t.int())) a;
      @Field(t.optional(t.int())) b;
      @Field(t.int()) c = 3;
      @Field(t.nullable(t.optional(t.int()))) d;
    }
    expect(Form.modelValidate({ a: null, b: undefined, c: undefined }).modelDump()).toStrictEqual({ a: null, c: 3 });
    expect(errorsOf(() => Form.modelValidate({ b: null, c: null, d: null }))).toEqual([
      'a: missing',
      'b: int_type',
      'c: int_type',
    ]);
  });

  test.each([[[]], [new Date()], [new Map()], [null], ['{}'], [undefined]])('%p is no model', (input) => {
    class Loose extends BaseModel {
      @Field(t.optional(t.int())) a;
    }
    expect(errorsOf(() => Loose.modelValidate(input))).toEqual(['model_type']);
  });

  test('a union accepts a member whose initializer gives a default only some of the time', () => {
    const request: { tenant?: string } = {};
    class Job extends BaseModel {
      @Field(t.string()) tenant = request.tenant;
    }
    const adapter = new TypeAdapter(t.union([t.object({ id: t.int() }), Job]));
    expect(errorsOf(() => adapter.validate({}))).toEqual(['typed-dict.id: missing', 'Job.tenant: missing']);
    request.tenant = 'acme';
    for (const input of [{}, { id: 'none' }]) expect(adapter.validate(input)).toEqual({ tenant: 'acme' });
  });

  test('constraints in the options reach through null, absence, validators, unions and secrets', () => {
    class Limits extends BaseModel {
      @Field(t.optional(t.nullable(t.int())), { gt: 0 }) a;
      @Field(t.string().after((text) => text.trim()), { maxLength: 2 }) b;
      @Field(t.union([t.int(), t.null()]), { le: 5 }) c;
      @Field(t.secret(), { minLength: 8 }) d;
      @Field(t.array(t.int()), { uniqueItems: true }) e;
      @Field(t.int(), { strict: true }) f;
    }
    expect(errorsOf(() => Limits.modelValidate({ a: 0, b: 'abc', c: null, d: 'x', e: [1, 1], f: '1' }))).toEqual([
      'a: greater_than',
      'b: string_too_long',
      'd: string_too_short',
      'e.1: unique_items',
      'f: int_type',
    ]);
  });

  test('a constraint on a field leaves a shared type as it is', () => {
    const Count = t.int({ ge: 0 });
    class Stock extends BaseModel {
      @Field(Count, { le: 1 }) small;
      @Field(Count) large;
    }
    expect(errorsOf(() => Stock.modelValidate({ small: -1, large: 9 }))).toEqual(['small: greater_than_equal']);
    expect(new TypeAdapter(Count).validate(9)).toBe(9);
  });

  test('a strict field holds a strict model', () => {
    class Point extends BaseModel {
      @Field(t.int()) x;
    }
    class Shape extends BaseModel {
      @Field(Point, { strict: true }) at;
    }
    expect(Shape.modelValidate({ at: Point.modelCreate({ x: 1 }) }).at.x).toBe(1);
  });

  test('undecorated properties and #private members are never read from input, nor dumped', () => {
    class Counter extends BaseModel {
      @Field(t.int()) step;
      cache = new Map();
      #total = 10;
      next() {
        return (this.#total += this.step);
      }
    }
    const counter = Counter.modelValidate({ step: 2, cache: 'x' });
    expect([counter.next(), counter.cache]).toEqual([12, new Map()]);
    expect(JSON.stringify(counter)).toBe('{"step":2}');
  });

  test('an instance shows the properties of its class and nothing else', () => {
    @Model({ extra: 'allow' })
    class Tagged extends BaseModel {
      @Field(t.int()) id;
      @Field(t.array(t.string())) tags = [];
    }
    const tagged = Tagged.modelValidate({ id: 1, other: 2 });
    expect(Object.keys(tagged)).toEqual(['id', 'tags']);
    expect({ ...tagged }).toStrictEqual({ id: 1, tags: [] });
    expect(tagged).toEqual({ id: 1, tags: [] });
  });

  test('input is never changed, and containers are copied', () => {
    class Bag extends BaseModel {
      @Field(t.array(t.int())) items;
    }
    const input = Object.freeze({ items: Object.freeze([1]) });
    Bag.modelValidate(input).items.push(2);
    expect(input).toEqual({ items: [1] });
  });

  describe('defaults', () => {
    class Settings extends BaseModel {
      @Field(t.array(t.int())) initialized = [];
      @Field(t.array(t.array(t.int())), { default: [[]] }) declared;
      @Field(t.set(t.int()), { defaultFactory: () => new Set() }) made;
      @Field(t.nullable(t.int()), { default: null }) none;
    }

    test('are never shared between instances', () => {
      const first = Settings.modelValidate({});
      first.initialized.push(1);
      first.declared[0].push(1);
      first.made.add(1);
      expect(Settings.modelValidate({})).toEqual({ initialized: [], declared: [[]], made: new Set(), none: null });
    });

    test('are validated only on request', () => {
      class Loose extends BaseModel {
        @Field(t.int()) a = '1';
        @Field(t.int(), { validateDefault: true }) b = '2';
      }
      @Model({ validateDefault: true })
      class Checked extends Loose {
        @Field(t.int({ gt: 0 })) c = 0;
      }
      expect(Loose.modelValidate({})).toEqual({ a: '1', b: 2 });
      expect(errorsOf(() => Checked.modelValidate({}))).toEqual(['c: greater_than']);
      expect(Checked.modelValidate({ c: 1 }).modelFieldsSet).toEqual(new Set(['c']));
    });

    test('a factory sees the fields validated so far, and is not called if one is invalid', () => {
      class Account extends BaseModel {
        @Field(t.email()) email;
        @Field(t.string(), { defaultFactory: (data) => data.email.split('@')[0] }) login;
      }
      expect(Account.modelValidate({ email: 'ada@example.com' }).login).toBe('ada');
      expect(errorsOf(() => Account.modelValidate({ email: 1 }))).toEqual([
        'email: string_type',
        'login: default_factory_not_called',
      ]);
    });

    test('a factory is not called for a field that is given', () => {
      const defaultFactory = jest.fn(() => 1);
      class Row extends BaseModel {
        @Field(t.int(), { defaultFactory }) id;
      }
      expect(Row.modelValidate({ id: 5 }).modelDump()).toEqual({ id: 5 });
      expect(defaultFactory).not.toHaveBeenCalled();
    });

    test('a default and a factory exclude each other', () => {
      expect(usageCodeOf(() => Field(t.int(), { default: 1, defaultFactory: () => 1 }))).toBe('invalid-option');
    });
  });

  describe('extra keys', () => {
    @Model({ extra: 'allow' })
    class Open extends BaseModel {
      @Field(t.int()) id;
    }

    test('are ignored by default, and a call may say otherwise', () => {
      class Plain extends BaseModel {
        @Field(t.int()) id;
      }
      const input = { id: 1, x: 2 };
      expect(Plain.modelValidate(input).modelExtra).toBeUndefined();
      expect(errorsOf(() => Plain.modelValidate(input, { extra: 'forbid' }))).toEqual(['x: extra_forbidden']);
      expect(Plain.modelValidate(input, { extra: 'allow' }).modelDump()).toEqual(input);
    });

    test('live in modelExtra, are dumped, and count as set', () => {
      const open = Open.modelValidate({ x: 2, id: 1 });
      expect([open.x, open.modelExtra]).toEqual([undefined, { x: 2 }]);
      expect(open.modelDumpJson()).toBe('{"id":1,"x":2}');
      expect(open.modelFieldsSet).toEqual(new Set(['id', 'x']));
    });

    test('can be added to an instance that came with none', () => {
      const open = Open.modelValidate({ id: 1 });
      open.modelExtra.x = 2;
      expect(open.modelDump()).toEqual({ id: 1, x: 2 });
    });

    test('never shadow a member', () => {
      const json = '{"id":1,"__proto__":{"a":1},"constructor":1,"modelDump":2,"toJSON":3,"then":4}';
      const open = Open.modelValidateJson(json);
      expect(Object.getPrototypeOf(open)).toBe(Open.prototype);
      expect(open.then).toBeUndefined();
      expect(open.modelDumpJson()).toBe(json);
      expect(open.modelCopy({ deep: true }).modelDumpJson()).toBe(json);
      expect(Open.modelConstruct(JSON.parse(json)).modelDumpJson()).toBe(json);
    });

    test('may have a type', () => {
      @Model({ extra: 'allow', extraValues: t.datetime() })
      class Dates extends BaseModel {}
      expect(Dates.modelValidate({ a: 0 }).modelExtra).toEqual({ a: new Date(0) });
      expect(errorsOf(() => Dates.modelValidate({ a: null }))).toEqual(['a: datetime_type']);
    });
  });
});
