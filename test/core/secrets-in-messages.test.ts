import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { createModel, CustomError, t, TypeAdapter, type TypeLike, ValueError } from 'modelith';
import { thrownBy } from './support/engines';
import { Random } from './support/random-types';

const allForms = (error) =>
  [
    error.message,
    error.stack,
    error.json(),
    JSON.stringify(error),
    inspect([error, error.errors()], { depth: 20 }),
  ].join('\n');
const reject = (message: string): never => {
  throw new ValueError(message);
};
const errorOf = (type, input) => thrownBy(() => new TypeAdapter(type).validate(input));

test('no form of an error holds a secret, wherever it is and however a validator quotes it', async () => {
  const random = new Random(7);
  const word = () => `Z${Array.from({ length: 5 + random.below(12) }, () => random.pick([...'QXJK789'])).join('')}`;
  const quoters = [
    (text) => reject(`bad ${text}`),
    (text) => reject(JSON.stringify(text)),
    (text) => reject(inspect({ text })),
    (text) => reject(text.split('\n').at(-1)),
    (text) => assert.equal(text, 'other'),
    (text) => assert.deepEqual([text], []),
    (text) => {
      throw new CustomError('bad', 'Not {text}', { text, [text]: [{ [text]: 1 }] });
    },
    (text) => new TypeAdapter(t.record(t.int(), t.int())).validate({ [text]: text }),
  ];
  const containers = [
    (type, input) => [t.array(type), [input]],
    (type, input) => [t.set(type), [input]],
    (type, input) => [t.record(t.string(), type), { k: input }],
    (type, input) => [t.object({ inner: type }), { inner: input }],
    (type, input) => [createModel('Holder', { inner: [type, { alias: 'in' }] }), { in: input }],
    (type, input) => [t.union([t.null(), type]), input],
    (type, input) => [t.json(type), JSON.stringify(input)],
  ];
  for (let round = 0; round < 400; round++) {
    const words = [word(), ...random.some(2, word)];
    const secret = words.join(random.pick(['\n', '\r\n', '"', '\\', ' ']));
    const quote = random.pick(quoters);
    const reveal = (held) => quote(held.getSecretValue());
    let [type, input] = random.pick<[TypeLike, unknown]>([
      [t.secret().after(reveal), secret],
      [t.secret().before(quote), secret],
      [t.secret().checkAsync(async (held) => void reveal(held)), secret],
      [t.secret().wrap((given, handler) => reveal(handler(given))), secret],
      [t.secret(t.string({ toUpper: true }).after(quote)), secret.toLowerCase()],
      [t.object({ key: t.secret() }).after(({ key }) => reveal(key)), { key: secret }],
      [t.object({ key: t.secret(), n: t.int().after((_, { data }) => reveal(data.key)) }), { key: secret, n: 1 }],
    ]);
    for (const wrap of random.some(3, () => random.pick(containers)))
      [type, input] = wrap(type, input) as [TypeLike, unknown];
    const error = await new TypeAdapter(type).validateAsync(input).catch((thrown) => thrown);
    expect((error as Error).name).toBe('ValidationError');
    const text = allForms(error).toUpperCase();
    expect(words.filter((part) => text.includes(part)).map(() => text)).toEqual([]);
  }
});

test.each([
  ['text', (bytes) => Buffer.from(bytes).toString()],
  ['hexadecimal', (bytes) => Buffer.from(bytes).toString('hex')],
  ['base64', (bytes) => Buffer.from(bytes).toString('base64')],
  ['a list', String],
  ['a buffer', (bytes) => inspect(Buffer.from(bytes)).slice(8, -1)],
])('secret bytes are masked as %s', (_, write) => {
  const type = t.secret(t.bytes()).after((held) => reject(`bad ${write(held.getSecretValue())}.`));
  expect(errorOf(type, 'hunt?>er2').errors()[0].msg).toBe('bad **********.');
});

test.each([5_000, 60_000])('the last of %i secrets is masked', (count) => {
  const type = t.array(t.secret()).after((keys) => reject(`bad ${keys.at(-1)!.getSecretValue()}`));
  const keys = Array.from({ length: count }, (_, index) => `token-${index}`);
  expect(allForms(errorOf(type, keys))).not.toContain('token-');
});

test('a message that quotes no secret is kept', () => {
  const type = t.secret().after(() => reject('passwords need a symbol, such as "+"'));
  expect(errorOf(type, 'password1').errors()[0].msg).toBe('passwords need a symbol, such as "+"');
});

test.each(['\u009b2J', '\u001b[2J', '\u202e', '\u2066', '\u2028', '\u007f', '\r'])('%j is escaped', (control) => {
  const Closed = createModel('Closed', { name: t.string().after(reject) }, { config: { extra: 'forbid' } });
  const error = errorOf(Closed, { name: `a${control}\nb`, [`a${control}`]: { [control]: control } });
  expect(error.message + error.json() + error.errors()[0].msg).not.toContain(control);
  expect(error.message.split('\n')).toHaveLength(3);
  expect(JSON.parse(error.json())[1].loc).toEqual([`a${control}`]);
});
