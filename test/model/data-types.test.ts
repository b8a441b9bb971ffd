import fc from 'fast-check';
import { createModel, partial, t, TypeAdapter, type TypeLike } from 'modelith';
import { errorsOf, inBothEngines, usageCodeOf } from './support';

const read = (type: TypeLike, input, options?) => new TypeAdapter(type).validate(input, options);
const schemaOf = (type: TypeLike, options?) => new TypeAdapter(type).jsonSchema(options);

inBothEngines(() => {
  describe('t.jsonValue()', () => {
    const adapter = new TypeAdapter(t.jsonValue());

    test('copies JSON data and drops absent properties', () => {
      const input = { a: [1, 'b', null, { c: false }], d: undefined };
      const copy = adapter.validate(input) as typeof input;
      expect(copy).toStrictEqual({ a: [1, 'b', null, { c: false }] });
      expect(copy.a).not.toBe(input.a);
    });

    test('keeps __proto__ as data', () => {
      expect(adapter.dumpJson(adapter.validateJson('{"__proto__":{"a":1}}'))).toBe('{"__proto__":{"a":1}}');
    });

    test.each([[new Date(0)], [NaN], [Infinity], [undefined], [new Map()], [() => 1], [new Uint8Array(1)]])(
      'locates %p',
      (value) => expect(errorsOf(() => adapter.validate({ a: [0, value] }))).toEqual(['a.1: invalid-json-value']),
    );

    test('never rounds a long integer', () => {
      expect(adapter.validateJson(JSON.stringify([1e20]))).toEqual([1e20]);
      expect(errorsOf(() => adapter.validateJson('[9007199254740993]'))).toEqual(['0: int_parsing_size']);
    });

    test('rejects a cycle, and copies a shared object once', () => {
      const cycle: unknown[] = [];
      cycle.push(cycle);
      expect(errorsOf(() => adapter.validate(cycle))).toEqual(['recursion_loop']);
      let shared: unknown[] = [];
      for (let level = 0; level < 60; level++) shared = [shared, shared];
      const [first, second] = adapter.validate(shared) as unknown[];
      expect(first === second).toBe(true);
    });

    test('is a required field that takes null', () => {
      const Event = createModel('Event', { payload: t.jsonValue() });
      expect(errorsOf(() => Event.modelValidate({}))).toEqual(['payload: missing']);
      expect(Event.modelValidate({ payload: null }).modelDumpJson()).toBe('{"payload":null}');
      expect(partial(Event).modelValidate({}).modelDump()).toEqual({});
      expect(adapter.jsonSchema()).toEqual({});
    });
  });

  describe('t.bytes({ encoding })', () => {
    test.each([
      ['base64', '+/8=', 'base64'],
      ['base64url', '-_8=', 'base64url'],
      ['hex', 'fbff', 'binary'],
    ] as const)('%s overrides the configuration', (encoding, text, format) => {
      const config = { valJsonBytes: 'utf8', serJsonBytes: 'base64' } as const;
      const Key = createModel('Key', { a: t.bytes({ encoding }), b: [t.bytes(), { encoding }] }, { config });
      const key = Key.modelValidate({ a: text, b: text });
      expect([...key.a]).toEqual([0xfb, 0xff]);
      expect(key.modelDump()).toEqual({ a: key.a, b: key.a });
      expect(JSON.parse(key.modelDumpJson())).toEqual({ a: text, b: text });
      expect(key.modelDump({ mode: 'json', roundTrip: true })).toEqual({ a: text, b: text });
      expect(schemaOf(t.bytes({ encoding }))).toEqual({ type: 'string', format });
    });

    test('rejects bad text and contradicting options', () => {
      expect(errorsOf(() => read(t.bytes({ encoding: 'base64' }), 'a'))).toEqual(['bytes_invalid_encoding']);
      expect(usageCodeOf(() => t.bytes({ encoding: 'latin1' as never }))).toBe('invalid-option');
      const Key = createModel('Key', { a: [t.bytes({ encoding: 'hex' }), { encoding: 'base64' }] });
      expect(usageCodeOf(() => Key.modelValidate({ a: '' }))).toBe('invalid-annotated-type');
    });
  });

  describe('t.ip() and t.cidr()', () => {
    test('normalize both versions', () => {
      expect(read(t.array(t.ip()), ['192.0.2.1', '2001:DB8:0::1'])).toEqual(['192.0.2.1', '2001:db8::1']);
      const networks = [
        '192.0.2.0/24',
        '192.0.2.1',
        '0.0.0.0/0',
        '2001:DB8:0::/32',
        '::/0',
        '::1',
        '::ffff:0.0.0.0/96',
      ];
      expect(read(t.array(t.cidr()), networks)).toEqual([
        '192.0.2.0/24',
        '192.0.2.1/32',
        '0.0.0.0/0',
        '2001:db8::/32',
        '::/0',
        '::1/128',
        '::ffff:0:0/96',
      ]);
    });

    test.each(['', '192.0.2', '192.0.2.0/24', 5, null])('%p is no address', (input) => {
      expect(errorsOf(() => read(t.ip(), input))).toEqual(['ip_any_address']);
    });

    test.each(['', '192.0.2.1/24', '192.0.2.0/33', '192.0.2.0/', '::1/127', '::/129', 'fe80::%eth0/64', '::/0/0', 5])(
      '%p is no network',
      (input) => expect(errorsOf(() => read(t.cidr(), input))).toEqual(['ip_any_network']),
    );

    test('a network is valid exactly if its host bits are zero', () => {
      const adapter = new TypeAdapter(t.cidr());
      const groups = fc.array(fc.constantFrom(0, 0, 0, 1, 0x100, 0x8000), { minLength: 8, maxLength: 8 });
      const property = fc.property(groups, fc.nat(128), (parts, prefix) => {
        const number = parts.reduce((sum, part) => (sum << 16n) + BigInt(part), 0n);
        const { success } = adapter.safeValidate(`${parts.map((part) => part.toString(16)).join(':')}/${prefix}`);
        return success === (number % (1n << BigInt(128 - prefix)) === 0n);
      });
      fc.assert(property, { seed: 1, numRuns: 500 });
    });

    test('have a format, and are absent when left blank', () => {
      expect(schemaOf(t.ip())).toEqual({ type: 'string', format: 'ipvanyaddress' });
      expect(schemaOf(t.cidr(), { mode: 'serialization' })).toEqual({ type: 'string', format: 'ipvanynetwork' });
      const Host = createModel('Host', { address: t.optional(t.ip()), quota: t.optional(t.byteSize()) });
      expect(Host.modelValidateStrings(new URLSearchParams('address=&quota=')).modelDump()).toEqual({});
    });
  });

  describe('t.byteSize()', () => {
    test.each([
      [512, 512],
      [512n, 512],
      ['512', 512],
      [' 1 KB ', 1000],
      ['1.1kB', 1100],
      ['.5MB', 500_000],
      ['1.5 GiB', 1.5 * 2 ** 30],
      ['256Mi', 2 ** 28],
      ['10k', 10_000],
      ['1 kbit', 125],
      ['0b', 0],
    ])('reads %p', (input, size) => expect(read(t.byteSize(), input)).toBe(size));

    test.each([
      ['', 'byte_size'],
      ['MB', 'byte_size'],
      ['-1', 'byte_size'],
      ['1,5 MB', 'byte_size'],
      ['1 MB more', 'byte_size'],
      ['0.1 KiB', 'byte_size'],
      ['1 bit', 'byte_size'],
      [true, 'byte_size'],
      ['1 xb', 'byte_size_unit'],
      ['1 EB', 'int_parsing_size'],
      [1.5, 'int_from_float'],
      [-1, 'greater_than_equal'],
    ])('rejects %p', (input, code) => expect(errorsOf(() => read(t.byteSize(), input))).toEqual([code]));

    test('quotes no part of a secret', () => {
      expect(new TypeAdapter(t.secret(t.byteSize())).safeValidate('1 hidden').error!.json()).not.toContain('hidden');
    });

    test('takes bounds in bytes, on the type or the field, and reads text in strict mode', () => {
      const Limits = createModel('Limits', { body: [t.byteSize({ ge: 10 }), { le: 1000 }] });
      expect(Limits.modelValidate({ body: '1kB' }, { strict: true }).modelDumpJson()).toBe('{"body":1000}');
      expect(errorsOf(() => Limits.modelValidate({ body: '1KiB' }))).toEqual(['body: less_than_equal']);
      expect(errorsOf(() => Limits.modelValidate({ body: '9' }))).toEqual(['body: greater_than_equal']);
    });

    test('is text or an integer in input, and an integer in dumps', () => {
      const integer = { type: 'integer', minimum: 0 };
      expect(schemaOf(t.byteSize())).toEqual({ anyOf: [{ type: 'string', pattern: expect.any(String) }, integer] });
      expect(schemaOf(t.byteSize(), { mode: 'serialization' })).toEqual(integer);
    });
  });
});
