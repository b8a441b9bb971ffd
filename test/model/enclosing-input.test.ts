import { createModel, partial, t, ValueError } from 'modelith';

/** Generated code takes over after some calls, so every case is repeated. */
const repeat = (run) => Array.from({ length: 300 }, run).at(-1);

test('a validator can read the input of its own model, including later fields', () => {
  const peek = t
    .string()
    .after((text, { parentInput, parent }) => `${text} ${parentInput.last} ${parent.constructor.name}`);
  const Inner = createModel('Inner', { first: peek, last: t.int() });
  const Outer = createModel('Outer', { inner: Inner, first: peek, last: t.int() });
  const input = { inner: { first: 'a', last: '1' }, first: 'b', last: '2' };
  expect(repeat(() => Outer.modelValidate(input).modelDump())).toEqual({
    inner: { first: 'a 1 Inner', last: 1 },
    first: 'b 2 Outer',
    last: 2,
  });
});

test('validatesAbsent runs the inner schema for a missing field, except in a partial model', () => {
  function requiredWithPhone(value, { parentInput }) {
    if (value === undefined && parentInput.phone) throw new ValueError('needed with a phone');
    return value;
  }
  const schema = { type: 'function-plain', function: requiredWithPhone };
  const Contact = createModel('Contact', {
    area: t.custom(() => ({ type: 'optional', validatesAbsent: true, schema })),
    phone: t.optional(t.string()),
  });
  expect(repeat(() => Object.keys(Contact.modelValidate({})))).toEqual([]);
  expect(repeat(() => Contact.modelSafeValidate({ phone: '1' }).error.errors())).toMatchObject([{ loc: ['area'] }]);
  expect(partial(Contact).modelSafeValidate({ phone: '1' }).success).toBe(true);
});

test('assignExtra sets extra keys as properties, but never replaces a field, a method or the prototype', () => {
  const Post = createModel(
    'Post',
    { id: [t.int(), { alias: 'key' }] },
    { config: { extra: 'allow', assignExtra: true } },
  );
  const json = '{"key":1,"id":"x","note":"n","modelDump":0,"constructor":0,"__proto__":{"admin":true}}';
  const post = repeat(() => Post.modelValidateJson(json));
  expect({ ...post }).toEqual({ id: 1, note: 'n' });
  expect(Object.getPrototypeOf(post)).toBe(Post.prototype);
});
