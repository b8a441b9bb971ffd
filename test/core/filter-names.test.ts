import { createModel, t, TypeAdapter } from 'modelith';

const User = createModel('User', { name: t.string(), passwordHash: [t.string(), { alias: 'hash' }] });
const user = User.modelValidate({ name: 'a', hash: 'h' });
const dump = (type, value, options) => new TypeAdapter(type).dump(value, { warnings: 'error', ...options });

test.each([
  [User, user, { exclude: ['passwordhash'] }],
  [User, user, { include: ['hash'] }],
  [t.array(User), [user], { exclude: { __all__: { pasword_Hash: true } } }],
  [t.object({ passwordHash: t.string() }, { extra: 'allow' }), { passwordHash: 'h' }, { exclude: ['passwordhash'] }],
])('a name that matches no field is reported (%#)', (type, value, options) => {
  expect(() => dump(type, value, options)).toThrow('Did you mean "passwordHash"?');
});

test.each([
  [t.array(User), [user], { exclude: ['passwordHash'] }],
  [t.set(User), new Set([user]), { include: ['name'] }],
  [t.tuple([t.int(), User]), [1, user], { exclude: ['passwordHash'] }],
  [t.any(), [{ passwordHash: 'h' }], { exclude: ['passwordHash'] }],
  [t.object({ users: t.array(User) }), { users: [user] }, { exclude: { users: ['passwordHash'] } }],
])('a field of the items that is named in place of an index is reported (%#)', (type, value, options) => {
  expect(() => dump(type, value, options)).toThrow('Put it under __all__');
});

test('indexes, and names beside __all__, are valid for a list', () => {
  expect(dump(t.array(User), [user, user], { exclude: [0, -1, 5] })).toEqual([]);
  const exclude = { passwordHash: true, __all__: ['passwordHash'] };
  expect(dump(t.union([User, t.array(User)]), [user], { exclude })).toEqual([{ name: 'a' }]);
});

test('by default each such name warns once', () => {
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => undefined);
  user.modelDump({ exclude: ['nmae'] });
  user.modelDumpJson({ exclude: ['nmae'] });
  user.modelDump({ exclude: ['other'], warnings: 'none' });
  expect(warn.mock.calls).toEqual([[expect.stringContaining('"nmae"')]]);
  warn.mockRestore();
});

test('absent fields, extra keys, record keys and the fields of other union members are valid names', () => {
  const value = { a: 1 };
  for (const type of [
    t.object({ a: t.int(), name: t.optional(t.string()) }),
    t.object({ a: t.int() }, { extra: 'allow' }),
    t.record(t.string(), t.int()),
    t.union([t.union([t.object({ a: t.int() }), t.null()]), User]),
  ])
    expect(dump(type, value, { exclude: ['name'] })).toEqual(value);
});

test("a plain serializer's result is filtered by its own keys, and a wrap serializer's additions are not", () => {
  const plain = t.model(User).serialize(({ name, passwordHash }) => ({ name, hash: passwordHash }));
  expect(dump(plain, user, { exclude: ['name', 'passwordHash'] })).toEqual({ hash: 'h' });
  const wrap = t.model(User).serialize((value, handler) => ({ name: 'added', rest: handler(value) }), { mode: 'wrap' });
  expect(dump(wrap, user, { exclude: ['name'] })).toEqual({ name: 'added', rest: { passwordHash: 'h' } });
});
