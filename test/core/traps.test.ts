import { Decimal } from 'decimal.js';
import { SchemaValidator } from 'modelith/core';
import { inspect } from 'node:util';
import { aliasPath, BaseModel, configure, createModel, Field, t, TypeAdapter } from 'modelith';
import { errorsOf, inBothEngines, nest, restoreSettings, thrownBy } from './support/engines';

// Faults that users have reported in other libraries. Those about secrets are in secrets.test.ts.

/** Runs a type as a field, which is where generated code takes it over. */
function asField(type) {
  const Holder = createModel('Holder', { x: type });
  return (x: unknown) => Holder.modelValidate({ x }).x;
}
const codeOf = (type, input: unknown) =>
  errorsOf(() => asField(type)(input))
    .join()
    .replace(' at x', '');

inBothEngines('values', () => {
  test('"false" is false, and "maybe" is no boolean', () => {
    expect(asField(t.boolean())('false')).toBe(false);
    expect(codeOf(t.boolean(), 'maybe')).toBe('bool_parsing');
  });

  test.each([
    ['', t.int(), 'int_parsing'],
    ['', t.number(), 'float_parsing'],
    [null, t.datetime(), 'datetime_type'],
    [7, t.string(), 'string_type'],
    ['2026-02-30', t.datetime(), 'datetime_from_date_parsing'],
    ['2026-02-30', t.isoDate(), 'date_from_datetime_parsing'],
  ])('%j is not run through Number(), Date() or String() (%#)', (input, type, code) => {
    expect(codeOf(type, input)).toBe(code);
  });

  test('an integer past 2 ** 53 in JSON is exact or rejected', () => {
    const text = '{"x":9007199254740993}';
    const exact = createModel('Big', { x: t.bigint() }).modelValidateJson(text);
    expect([exact.x, exact.modelDumpJson()]).toEqual([9007199254740993n, text]);
    expect(errorsOf(() => createModel('Small', { x: t.int() }).modelValidateJson(text))).toEqual([
      'int_parsing_size at x',
    ]);
  });

  test('multipleOf counts as people write numbers', () => {
    expect(codeOf(t.number({ multipleOf: 1e-8 }), 4.5e-8)).toBe('multiple_of');
    const price = asField(t.number({ multipleOf: 0.01 }));
    for (let cents = 0; cents < 5000; cents++) price(cents / 100);
    expect(price(19.99)).toBe(19.99);
  });

  test("the name of a numeric enum's member is no value of it", () => {
    enum Priority {
      Low = 1,
    }
    expect(codeOf(t.enum(Priority), 'Low')).toBe('enum');
    expect(new TypeAdapter(t.enum(Priority)).jsonSchema()).toMatchObject({ enum: [1] });
  });

  test.each([/a/g, /a/y])('the pattern %p gives the same answer twice', (pattern) => {
    const validate = asField(t.string({ pattern }));
    expect([validate('a'), validate('a'), pattern.lastIndex]).toEqual(['a', 'a', 0]);
  });

  test('null is not absent', () => {
    expect(codeOf(t.optional(t.int()), null)).toBe('int_type');
  });

  test.each([[[]], [new Date()], [new Map()]])('%p is no model, though all its fields are optional', (input) => {
    const Loose = createModel('Loose', { length: t.optional(t.int()) });
    expect(errorsOf(() => Loose.modelValidate(input))).toEqual(['model_type']);
    expect(errorsOf(() => Loose.modelValidate(input, { fromAttributes: true }))).toEqual(['model_attributes_type']);
  });

  describe.each(['__proto__', 'constructor', 'modelDump', 'toJSON', 'then'])('the key %s stays data', (key) => {
    const text = `{"${key}":{"polluted":1}}`;
    const value = t.record(t.string(), t.int());
    const isData = (holder) => {
      expect(Object.getPrototypeOf(holder)).toBe(Object.prototype);
      expect(Object.entries(holder)).toEqual([[key, { polluted: 1 }]]);
      expect({}).not.toHaveProperty('polluted');
    };

    test('in extras', async () => {
      const Open = createModel('Open', {}, { config: { extra: 'allow' } });
      const open = await Open.modelValidateJsonAsync(text);
      expect([Object.getPrototypeOf(open), Object.keys(open)]).toEqual([Open.prototype, []]);
      [open.modelExtra, open.modelDump(), open.modelCopy({ deep: true }).modelExtra].forEach(isData);
      expect([open.modelDumpJson(), JSON.stringify(open)]).toEqual([text, text]);
    });

    test.each([t.record(t.string(), value), t.object({}, { extra: 'allow' }), t.any()])('in a record (%#)', (type) => {
      const adapter = new TypeAdapter(type);
      const record = adapter.validateJson(text);
      [record, adapter.dump(record)].forEach(isData);
      expect(adapter.dumpJson(record)).toBe(text);
    });

    test('in an alias', () => {
      const Aliased = createModel('Aliased', { x: [value, { alias: key }] });
      isData(Aliased.modelValidateJson(text).modelDump({ byAlias: true }));
      expect(Aliased.modelValidateJson(text).modelDumpJson({ byAlias: true })).toBe(text);
      expect(errorsOf(() => Aliased.modelValidate({}))).toEqual([`missing at ${key}`]);
    });

    test('in an alias path', () => {
      const Deep = createModel('Deep', { x: [t.int(), { validationAlias: aliasPath(key, 'polluted') }] });
      isData(Deep.modelValidateJson(text).modelDump({ roundTrip: true }));
    });
  });

  test.each(['"', "'", '\\', '\n', '\u2028', '${1}', '`', '*/', '"]; throw 1; //'])(
    '%j stays text in generated code',
    (text) => {
      const Member = createModel('Member', {
        [text]: [t.literal(text), { alias: `${text}!` }],
        n: t.optional(t.int()),
      });
      const adapter = new TypeAdapter(t.union([Member], { discriminator: text }));
      const member = adapter.validate({ [`${text}!`]: text });
      expect(adapter.dump(member)).toEqual({ [text]: text });
      expect(adapter.dumpJson(member, { byAlias: true })).toBe(JSON.stringify({ [`${text}!`]: text }));
    },
  );
});

inBothEngines('cost', () => {
  const Node = createModel('Node', { next: t.optional(t.lazy(() => Node)), data: t.optional(t.any()) });
  const chain = (depth: number) => nest(depth, (next) => Node.modelConstruct({ next }), Node.modelConstruct({}));
  function cycle(holder, key: string) {
    holder[key] = holder;
    return holder;
  }

  test.each([
    ['deep models', () => nest(20_000, (next) => ({ next }), {})],
    ['deep data under any', () => ({ data: nest(20_000) })],
    ['a cycle of models', () => cycle({}, 'next')],
    ['a cycle under any', () => ({ data: cycle(cycle({}, 'a'), 'b') })],
  ])('%s: validation gives the depth error', (_, make) => {
    expect(thrownBy(() => Node.modelValidate(make())).errors()).toMatchObject([{ type: 'recursion_loop' }]);
  });

  test('deep JSON gives the depth error', () => {
    const text = `{"data":${'['.repeat(20_000)}${']'.repeat(20_000)}}`;
    expect(errorsOf(() => Node.modelValidateJson(text))).toEqual(['recursion_loop at data']);
  });

  describe.each([
    ['deep models', () => chain(20_000)],
    ['deep data under any', () => Node.modelConstruct({ data: nest(20_000) })],
    ['a cycle of models', () => cycle(Node.modelConstruct({}), 'next')],
    ['a cycle under any', () => Node.modelConstruct({ data: cycle(cycle({}, 'a'), 'b') })],
  ])('%s', (_, make) => {
    test('dump, copy and equality give the depth error', () => {
      const [node, twin] = [make(), make()];
      const walkers = [
        () => node.modelDump(),
        () => node.modelDumpJson(),
        () => JSON.stringify(node),
        () => node.modelCopy({ deep: true }),
        () => node.modelEquals(twin),
      ];
      for (const walk of walkers) expect(String(thrownBy(walk))).toMatch(/^SerializationError.*nested more than 256/);
      const set = new TypeAdapter(t.set(Node));
      expect(errorsOf(() => set.validate([node, twin]))).toEqual(['recursion_loop at 0', 'recursion_loop at 1']);
    });

    test.each([t.int(), t.object({ key: t.secret() })])('an error that holds it prints briefly (%#)', (type) => {
      const error = thrownBy(() => new TypeAdapter(type).validate([{ ...make() }]));
      for (const text of [error.message, error.json(), JSON.stringify(error), inspect(error)])
        expect(text.length).toBeLessThan(20_000);
    });
  });

  test('50,000 empty objects give 100 errors, and the rest are not looked at', () => {
    const Wide = createModel(
      'Wide',
      Object.fromEntries(Array.from({ length: 20 }, (_, index) => [`f${index}`, t.int()])),
    );
    const look = jest.fn((input) => input);
    const error = thrownBy(() => new TypeAdapter(t.array(t.model(Wide).before(look))).validate(Array(50_000).fill({})));
    expect([error.errorCount(), error.truncated, look.mock.calls.length]).toEqual([100, true, 6]);
  });

  describe.each([
    ['models', (name, fields) => createModel(name, fields)],
    ['objects', (_, fields) => t.object(fields)],
    ['objects with a configuration', (_, fields) => t.object(fields, { extra: 'forbid' })],
  ])('a 30-deep tree under a recursive union of %s', (_, define) => {
    test.each([true, false])('takes linear work (valid: %s)', (isValid) => {
      let visits = 0;
      const count = (input) => {
        if (++visits > 1000) throw new Error('exponential');
        return input;
      };
      const child = t.lazy(() => Tree).before(count);
      const members = ['a', 'b', 'c'].map((op) => define(op, { child, op: t.literal(op) }));
      const Tree = t.union([...members, t.int()]);
      const adapter = new TypeAdapter(Tree);
      const tree = nest(30, (inner) => ({ child: inner, op: 'c' }), isValid ? 1 : 'leaf');
      if (isValid) expect(adapter.dumpJson(adapter.validate(tree))).toBe(JSON.stringify(tree));
      else expect(thrownBy(() => adapter.validate(tree))).toMatchObject({ name: 'ValidationError', truncated: true });
    });
  });

  test('one string under a recursive union of lists takes no exponential time', () => {
    let visits = 0;
    const item = t
      .lazy(() => Lists)
      .before((input) => {
        // Jest cannot interrupt synchronous code, so exponential work has to stop itself.
        if (++visits > 10_000) throw new Error('the same input was validated again and again');
        return input;
      });
    const Lists = t.union([t.array(item), t.set(item), t.int()]);
    expect(new TypeAdapter(Lists).validateStrings('1')).toBe(1);
  });
});

// What fails a fast check in generated code goes on to the interpreter, so one run covers both engines.
describe('cost of large inputs', () => {
  beforeEach(() => void configure({ codegen: true }));
  afterEach(restoreSettings);

  // Time cannot be counted for regular expressions; the `cost` benchmark measures it on longer inputs.
  const LENGTH = 2 ** 14;
  const formats = {
    email: t.email(),
    url: t.url(),
    multiHostUrl: t.multiHostUrl(),
    uuid: t.uuid(),
    ipv4: t.ipv4(),
    ipv6: t.ipv6(),
  };
  const parsed = {
    datetime: t.datetime(),
    isoDate: t.isoDate(),
    int: t.int(),
    number: t.number(),
    complex: t.complex(),
  };

  test.each(Object.entries({ ...formats, ...parsed }))('a long near miss for %s gives a short error', (_, type) => {
    const validate = asField(type);
    for (const prefix of ['', 'a@', 'http://', '2026-01-01T00:00:00.']) {
      for (const unit of ['a', '1', ' ', '0.', 'a-', '1:', '1_', 'é', ',', '@']) {
        const error = thrownBy(() => validate(`${prefix}${unit.repeat(LENGTH / unit.length)}^:[`));
        expect([error.name, error.message.length < 300, error.json().length < 2000]).toEqual([
          'ValidationError',
          true,
          true,
        ]);
      }
    }
  });

  test('similar items are not compared pairwise', () => {
    let reads = 0;
    const counted = (items: unknown[]) => new Proxy(items, { get: (target, key) => (reads++, target[key]) });
    const similar = Array.from({ length: 2 ** 10 }, (_, bits) =>
      counted(Array.from({ length: 10 }, (_, bit) => ((bits >> bit) & 1 ? 1 : '1'))),
    );
    expect(new TypeAdapter(t.array(t.any(), { uniqueItems: true })).validate(similar)).toHaveLength(2 ** 10);
    expect(reads / similar.length).toBeLessThan(100);
  });

  test('decimals in a set are compared only with their equals', () => {
    const equals = jest.spyOn(Decimal.prototype, 'equals');
    const distinct = Array.from({ length: 50 }, (_, index) => [
      `1.${'0'.repeat(30)}${index}1`,
      `1e${400 + index}`,
    ]).flat();
    const amounts = [...distinct, '0', '-0.00', '1.50', '15e-1'].map((text) => new Decimal(text));
    expect(new TypeAdapter(t.set(t.any())).validate(amounts).size).toBe(102);
    expect(equals).toHaveBeenCalledTimes(2);
    equals.mockRestore();
  });
});

inBothEngines('leaks', () => {
  class User extends BaseModel {
    @Field(t.string()) name!: string;
    @Field(t.string(), { exclude: true }) hash!: string;
  }
  class Admin extends User {
    @Field(t.string()) token!: string;
  }
  const admin = () => Admin.modelValidate({ name: 'Ann', hash: 'h', token: 't' });

  test('JSON.stringify leaves out an excluded field', () => {
    expect(JSON.stringify({ data: admin() })).toBe('{"data":{"name":"Ann","token":"t"}}');
  });

  test.each([
    [User, (user) => user],
    [t.array(User), (user) => [user]],
    [t.union([t.int(), User]), (user) => user],
    [t.record(t.string(), t.nullable(t.model(User).after((user) => user))), (user) => ({ user })],
  ])("a subclass dumps the base's fields, unless serializeAsAny (%#)", (type, place) => {
    const holder = createModel('Holder', { x: type }).modelValidate({ x: place(admin()) });
    expect(holder.modelDump()).toEqual({ x: place({ name: 'Ann' }) });
    expect(holder.modelDumpJson()).not.toContain('token');
    expect(holder.modelDump({ serializeAsAny: true })).toEqual({ x: place({ name: 'Ann', token: 't' }) });
  });
});

test('a fraction of more than nine digits keeps its leading zeros', () => {
  const validator = new SchemaValidator<Date>({ type: 'datetime' });
  expect(validator.validate('2024-02-29T23:59:59.0123456789Z').toISOString()).toBe('2024-02-29T23:59:59.012Z');
});

test.each(['db://a,\t?c', 'db://\t,b', 'db://a,\n,b'])('%j has an empty host', (text) => {
  expect(() => new SchemaValidator({ type: 'multi-host-url' }).validate(text)).toThrow('one of its hosts is empty');
});
