import { SchemaValidator, ValueError } from 'modelith/core';
import { errorsOf, inBothEngines, thrownBy } from './support/engines';
import { int, object, string } from './support/tables';

const validatorOf = (schema, config?) => new SchemaValidator<never>(schema, config);
const after = (run, schema: object = int) => ({ type: 'function-after', function: run, schema });
const checked = (run, schema: object = int) => ({ type: 'async-check', function: run, schema });
const array = (items) => ({ type: 'array', items });
const union = (...choices) => ({ type: 'union', choices });

inBothEngines('validator functions', () => {
  test('info has the field, the mode, the context and the valid fields before it', () => {
    const seen: unknown[] = [];
    const note = (value, { fieldName, mode, context, data }) => seen.push({ fieldName, mode, context, data });
    const validator = validatorOf(object({ a: int, b: int, c: after(note), d: int }));
    errorsOf(() => validator.validateJson('{"a":"1","b":null,"c":3,"d":4}', { context: 'here' }));
    expect(seen).toEqual([{ fieldName: 'c', mode: 'json', context: 'here', data: { a: 1 } }]);
  });

  test('a lazy type that two fields share reports the name of each', () => {
    const named = after((_, info) => info.fieldName);
    const shared = { type: 'lazy', resolve: () => named };
    expect(validatorOf(object({ a: shared, b: shared })).validate({ a: 1, b: 2 })).toEqual({ a: 'a', b: 'b' });
  });

  test('an unexpected exception propagates, and leaves the validator usable', () => {
    const outage = new TypeError('no database');
    const failOnOne = (value) => {
      if (value === 1) throw outage;
      return value;
    };
    const validator = validatorOf(array(union(after(failOnOne), string)));
    expect(validator.validate([2])).toEqual([2]);
    expect(thrownBy(() => validator.validate([null, 1]))).toBe(outage);
    expect(validator.validate([2])).toEqual([2]);
  });

  test("a callback's own endless recursion is not blamed on the input", () => {
    const endless = () => endless();
    expect(thrownBy(() => validatorOf(array(after(endless))).validate([1])).name).toBe('RangeError');
  });

  test('the errors of a nested validation are put under the field', () => {
    const inner = validatorOf(object({ x: array(int) }));
    const validator = validatorOf(object({ a: after((value) => inner.validate(value), { type: 'any' }) }));
    expect(errorsOf(() => validator.validate({ a: { x: [1, null] } }))).toEqual(['int_type at a.x.1']);
  });

  test('a validator may call the validator that is running it', () => {
    const validator = validatorOf(array(after((value) => (value > 0 ? validator.validate([value - 1]) : value))));
    validator.validate([0]);
    expect(validator.validate([2, 0])).toEqual([[[0]], 0]);
  });

  test('a promise from a synchronous validator is a usage error', () => {
    expect(thrownBy(() => validatorOf(after(async () => 1)).validate(1)).code).toBe('async-validator');
  });
});

inBothEngines('async checks', () => {
  const free = async (value) => {
    await Promise.resolve();
    if (value === 0) throw new ValueError('taken');
  };

  test('report at their own location, in the order of the input', async () => {
    const validator = validatorOf(object({ ids: { schema: array(checked(free)), validationAlias: 'IDs' } }));
    await expect(validator.validateAsync({ IDs: ['1'] })).resolves.toEqual({ ids: [1] });
    const error = await validator.validateJsonAsync('{"IDs":[0,1,0]}').catch((thrown) => thrown);
    expect(error.errors().map(({ loc }) => loc.join())).toEqual(['IDs,0', 'IDs,2']);
  });

  test('never run for a member that lost, or while anything else is wrong', async () => {
    const check = jest.fn();
    const validator = validatorOf(array(union(checked(check), string)));
    await validator.validateAsync(['1']);
    await expect(validator.validateAsync([1, null])).rejects.toThrow('2 errors');
    expect(check).not.toHaveBeenCalled();
  });

  test('run a few at a time, and stop at maxErrors', async () => {
    const check = jest.fn(free);
    const validating = validatorOf(array(checked(check))).validateAsync(Array(10_000).fill(0));
    await expect(validating).rejects.toMatchObject({ truncated: true });
    expect(check.mock.calls.length).toBeLessThan(200);
  });

  test('are a usage error in a synchronous call', () => {
    expect(thrownBy(() => validatorOf(checked(free)).validate(1)).code).toBe('async-validator');
  });
});

inBothEngines('iterables', () => {
  test('are validated during iteration', () => {
    const items: Iterable<number> = validatorOf({ type: 'iterable', items: int }).validate(['1', null].values());
    const iterator = items[Symbol.iterator]();
    expect(iterator.next().value).toBe(1);
    expect(errorsOf(() => iterator.next())).toEqual(['int_type at 1']);
  });

  test('have their length checked', () => {
    const validator = validatorOf({ type: 'iterable', minLength: 1, maxLength: 2 });
    expect(errorsOf(() => [...(validator.validate([]) as [])])).toEqual(['too_short']);
    expect(errorsOf(() => [...(validator.validate([1, 2, 3]) as [])])).toEqual(['too_long']);
  });

  test('an endless one is read no further than maxLength', () => {
    const endless = { [Symbol.iterator]: () => ({ next: () => ({ value: 1 }) }) };
    const short = { ...array(int), maxLength: 2 };
    const input = () => Object.create(endless);
    expect(errorsOf(() => validatorOf(short).validate(input()))).toEqual(['too_long']);
    expect(errorsOf(() => validatorOf(union(short, int)).validate(input()))).toHaveLength(2);
  });

  test('each member of a union sees the whole of a generator', () => {
    expect(validatorOf(union(array(int), array(string))).validate(['a', 'b'].values())).toEqual(['a', 'b']);
  });
});

inBothEngines('sources of input', () => {
  const query = object({
    page: int,
    on: { type: 'optional', schema: { type: 'literal', values: [true] } },
    tag: { schema: array(string), default: [] },
  });

  test.each([
    ['page=2&on=true', { page: 2, on: true, tag: [] }],
    ['page=2&tag=a', { page: 2, tag: ['a'] }],
    ['page=2&tag[]=a&tag=b&tag[]=c', { page: 2, tag: ['a', 'b', 'c'] }],
  ])('strings are read as text even in strict mode: %s', (text, expected) => {
    expect(validatorOf(query).validateStrings(new URLSearchParams(text), { strict: true })).toEqual(expected);
  });

  test('a repeated key is rejected for a scalar', () => {
    const input = new URLSearchParams('page=1&page=2');
    expect(errorsOf(() => validatorOf(query).validateStrings(input))).toEqual(['int_type at page']);
  });

  test('a default is validated as an object, whatever the input is', () => {
    const either = { type: 'json-or-object', jsonSchema: string, objectSchema: int };
    const validator = validatorOf(object({ a: { schema: either, default: 1, validateDefault: true }, b: either }));
    expect(validator.validateJson('{"b":"text"}')).toEqual({ a: 1, b: 'text' });
    expect(validator.validateStrings({ b: 'text' })).toEqual({ a: 1, b: 'text' });
  });

  test('fromJson reads parsed JSON as validateJson reads text', () => {
    const validator = validatorOf(object({ at: { type: 'datetime' }, n: int }), { strict: true });
    const at = '1970-01-01T00:00:00Z';
    expect(validator.validate({ at, n: 1 }, { fromJson: true })).toEqual({ at: new Date(0), n: 1 });
    expect(errorsOf(() => validator.validate({ at, n: '1' }, { fromJson: true }))).toEqual(['int_type at n']);
    expect(errorsOf(() => validator.validate({ at, n: 1 }))).toEqual(['datetime_type at at']);
  });
});

describe('mistakes in a core schema', () => {
  const self = { type: 'lazy', resolve: () => loop };
  const loop = union(int, self);
  class Loop {}
  const rootLoop = {
    type: 'root-model',
    class: Loop,
    root: { schema: union(int, { type: 'lazy', class: Loop, config: {}, resolve: () => rootLoop }) },
  };

  test.each([
    ['invalid-core-schema', { type: 'integer' }],
    ['invalid-core-schema', array('int')],
    ['invalid-core-schema', union()],
    ['invalid-core-schema', { type: 'chain', steps: [] }],
    ['invalid-core-schema', { type: 'definition-ref', name: 'Nowhere' }],
    ['invalid-core-schema', { type: 'custom-error', schema: int, errorType: 'mine' }],
    ['circular-reference-schema', loop],
    ['circular-reference-schema', rootLoop],
    ['invalid-option', { type: 'string', pattern: '(' }],
    ['invalid-option', { type: 'datetime', gt: 'yesterday' }],
    ['invalid-option', { type: 'int', multipleOf: 0 }],
    ['invalid-option', { type: 'bigint', multipleOf: 0.5 }],
    ['invalid-option', { type: 'number', gt: '1' }],
    ['model-field-reserved-name', object({ ['__proto__']: int })],
  ])('%s (%#)', (code, schema) => {
    expect(thrownBy(() => validatorOf(schema)).code).toBe(code);
  });
});
