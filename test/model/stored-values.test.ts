import { inspect } from 'node:util';
import { createModel, Secret, t, TypeAdapter, type TypeLike, ValidationError } from 'modelith';
import { Decimal, decimal } from 'modelith/decimal';
import { de } from 'modelith/locales';
import { date } from 'modelith/temporal';
import { inBothEngines, thrownBy, usageCodeOf } from './support';

const messageOf = (type: TypeLike, input, options?) =>
  new TypeAdapter(type).safeValidate(input, options).error!.errors()[0]!.msg;

class ObjectId {
  toString() {
    return '507f1f77bcf86cd799439011';
  }
}

inBothEngines(() => {
  describe('revealSecrets', () => {
    const REVEAL = { revealSecrets: true } as const;
    const STORE = { revealSecrets: true, roundTrip: true } as const;
    const Key = createModel('Key', { bytes: t.secret(t.bytes({ encoding: 'hex' })) });
    const Account = createModel('Account', {
      token: t.secret(),
      keys: t.array(Key),
      settings: t.json(t.record(t.string(), t.secret(t.datetime()))),
    });
    const stored = { token: 'hunter2', keys: [{ bytes: 'ff00' }], settings: '{"since":"1970-01-01T00:00:00.000Z"}' };

    test('writes each secret by its type, for that call only', () => {
      const account = Account.modelValidate(stored);
      expect(JSON.parse(account.modelDumpJson(STORE))).toEqual(stored);
      expect(JSON.parse(account.modelDumpJson(REVEAL))).toMatchObject({ token: 'hunter2', keys: stored.keys });
      expect(account.modelDump(REVEAL)).toMatchObject({ token: 'hunter2', settings: { since: new Date(0) } });
      expect(account.modelDumpJson() + JSON.stringify(account)).not.toMatch(/hunter2|ff00|1970/);
    });

    test('reveals a secret under t.any(), in a union, and in a value of the wrong type', () => {
      expect(new TypeAdapter(t.any()).dumpJson([new Secret('a')], REVEAL)).toBe('["a"]');
      const either = new TypeAdapter(t.union([t.secret(t.int()), t.secret(t.bytes({ encoding: 'hex' }))]));
      expect(either.dumpJson(new Secret(new Uint8Array([255])), { ...REVEAL, warnings: 'error' })).toBe('"ff"');
      const list = new TypeAdapter(t.array(t.secret()));
      expect(list.dumpJson(new Secret('a') as never, { ...REVEAL, warnings: 'none' })).toBe('"a"');
    });

    test('makes a round trip compare secrets, and names no key inside one', () => {
      const doubled = new TypeAdapter(
        t.secret(
          t.record(
            t.string(),
            t.int().after((count) => count * 2),
          ),
        ),
      );
      const changed = thrownBy(() => doubled.dumpJson(doubled.validate({ hidden: 1 }), STORE));
      expect([changed.path, changed.reason]).toEqual([[], expect.stringContaining('another value')]);
      const loose = new TypeAdapter(t.object({ a: t.secret(t.any()), b: t.any() }));
      expect(thrownBy(() => loose.dumpJson({ a: new Secret({ hidden: Symbol() }), b: 1 }, REVEAL)).path).toEqual(['a']);
      expect(thrownBy(() => loose.dumpJson({ a: new Secret(1), b: new Secret(1) }, STORE)).path).toEqual(['b']);
    });
  });

  test('a cloned secret says what happened when it is read, and can still be logged', () => {
    const clone = Object.assign(Object.create(Secret.prototype), new Secret('hunter2'));
    expect(thrownBy(() => clone.getSecretValue()).message).toContain('modelCopy');
    expect(usageCodeOf(() => new TypeAdapter(t.secret()).validate(clone))).toBe('secret-cloned');
    expect(usageCodeOf(() => new TypeAdapter(t.secret()).dumpJson(clone, { revealSecrets: true }))).toBe(
      'secret-cloned',
    );
    expect(inspect(clone)).toBe("Secret('**********')");
  });

  describe('hints', () => {
    test('an instance of another class of the same name', () => {
      const [User, Twin] = [0, 1].map(() => createModel('User', { key: t.secret() }));
      const twin = Twin!.modelValidate({ key: 'a' });
      expect(messageOf(User!, twin)).toContain('another class of the same name');
      expect(messageOf(t.instanceOf(User!), twin)).toContain('another class of the same name');
      expect(messageOf(User!, new ObjectId())).toBe('Expected a plain object or an instance of User');
    });

    test.each([
      [t.string(), new ObjectId(), '507f1f77bcf86cd799439011'],
      [t.number(), new Decimal('1.5'), 1.5],
      [t.int(), new Decimal(2), 2],
      [
        decimal(),
        new (class Money {
          toString = () => '1.5';
        })(),
        new Decimal('1.5'),
      ],
    ])('a value object for %s names the validator that reads it', (type, input, expected) => {
      expect(messageOf(type, input)).toContain('.before(String)');
      expect(new TypeAdapter(type.before(String)).validate(input)).toEqual(expected);
    });

    test.each([
      [{ toString: () => 'a' }],
      [[]],
      [new Date(0)],
      [new Secret('a')],
      [new (class Row {})()],
      [Buffer.of(1)],
    ])('%p is no value object', (input) =>
      expect(messageOf(t.int({ strict: true }), input)).toBe('Expected an integer'),
    );

    test.each([t.isoDate(), date()])('a Date at local midnight for %s', (type) => {
      expect(messageOf(type, new Date('2026-03-10T00:00+01:00'))).toContain('not at midnight in UTC');
      expect(messageOf(type, '2026-03-10T01:00')).toBe('Expected a date with no time of day');
    });

    test('appear once, and only in default messages', () => {
      const wrapped = t.string().wrap((input, handler) => handler(input));
      expect(messageOf(wrapped, new ObjectId())).toBe(messageOf(t.string(), new ObjectId()));
      expect(messageOf(t.string(), new ObjectId(), { messages: de })).toBe('Bitte einen Text eingeben');
      expect(messageOf(t.string(), new ObjectId(), { messages: { string_type: 'Text' } })).toBe('Text');
    });
  });

  describe('ValidationError.fromJSON', () => {
    const Card = createModel('Card', { kind: t.literal('card'), number: t.string({ minLength: 4 }) });
    const Cash = createModel('Cash', { kind: t.literal('cash'), given: t.int() });
    const Order = createModel('Order', { payment: t.union([Card, Cash]), counts: t.array(t.int()) });

    test.each([
      [{ payment: { kind: 'card', number: '1' }, counts: ['x'] }, {}],
      [{ payment: { kind: 'cash', given: 1 }, counts: ['x', 'y', 'z'] }, { maxErrors: 2 }],
    ])('restores everything of the error for %j', (input, options) => {
      const error = Order.modelSafeValidate(input, options).error!;
      const restored = ValidationError.fromJSON(JSON.parse(JSON.stringify(error)));
      const view = (it: ValidationError) => [it.message, it.errors(), it.fieldErrors(), it.truncated, it.toJSON()];
      expect(restored).toBeInstanceOf(ValidationError);
      expect(view(restored)).toEqual(view(error));
    });

    test.each([
      [null],
      ['{}'],
      [[]],
      [{ title: 'A' }],
      [{ title: 'A', errors: [null] }],
      [{ title: 'A', errors: [{ type: 'a', msg: 'b', loc: [{}] }] }],
    ])('rejects %j', (data) => expect(usageCodeOf(() => ValidationError.fromJSON(data))).toBe('invalid-option'));
  });
});
