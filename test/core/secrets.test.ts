import assert from 'node:assert';
import { inspect } from 'node:util';
import {
  aliasChoices,
  aliasPath,
  createModel,
  CustomError,
  RootModel,
  Secret,
  t,
  TypeAdapter,
  ValueError,
} from 'modelith';
import { inBothEngines, thrownBy } from './support/engines';

const SECRET = 's3cret';
const everything = (value: unknown) =>
  inspect(value, { depth: null, showHidden: true, customInspect: false, getters: true });

function expectNoLeak(error) {
  expect(error.name).toBe('ValidationError');
  const forms = [
    error.stack,
    error.json(),
    JSON.stringify(error),
    inspect(error),
    everything(error),
    everything(error.errors()),
  ];
  expect(forms.join('\n')).not.toContain(SECRET);
}

const refuse = () => {
  throw new ValueError('refused');
};
const key = t.secret(t.string());
const longKey = t.secret(t.string({ minLength: 20 }));
const fields = { apiKey: key, name: t.string() };
const Login = createModel('Login', fields);
const login = { apiKey: SECRET, name: 'Ann' };
const holding = (field, config?) => createModel('Holder', { x: field }, { config });
const refusing = (definitions, config?) =>
  createModel('Refusing', definitions, { config, validators: { check: { validate: refuse } } });
const tagged = (name) => createModel(name, { kind: t.literal(name), ...fields });
const byTag = t.union([tagged('a'), tagged('b')], { discriminator: 'kind' });
const Plain = createModel('Plain', { token: t.int() });
const quoting = (make: (text: string) => unknown) => (text) => {
  throw make(text);
};

// prettier-ignore
const leaks: [string, unknown, unknown][] = [
  ['another field is missing', Login, { apiKey: SECRET }],
  ['it is itself invalid', holding(longKey), { x: SECRET }],
  ['it is the whole input', longKey, SECRET],
  ['it is in a root model', RootModel(t.array(longKey)), [SECRET]],
  ['it is of the wrong type', Login, { apiKey: { value: SECRET } }],
  ['a model validator refuses', refusing(fields), login],
  ['its model lies in a container that is rejected', t.array(Login, { maxLength: 1 }), [login, login]],
  ['its model is given an array', Login, ['Ann', SECRET]],
  ['its model is given text', holding(Login), { x: `Ann:${SECRET}` }],
  ['a list of them is given one', holding(t.array(key)), { x: SECRET }],
  ['it repeats', t.array(Login, { uniqueItems: true }), [login, login]],
  ['it has an alias', refusing({ x: [key, { alias: 'api_key' }] }), { api_key: SECRET }],
  ['it has alias choices', refusing({ x: [key, { validationAlias: aliasChoices('a', 'b') }] }), { a: SECRET, b: SECRET }],
  ['it has an alias path', refusing({ x: [key, { validationAlias: aliasPath('auth', 0) }], auth: t.any() }), { auth: [SECRET] }],
  ['errors are located by name', holding([longKey, { alias: 'y' }], { locByAlias: false }), { y: SECRET }],
  ['its key is misspelt and forbidden', holding(key, { extra: 'forbid' }), { y: SECRET }],
  ['its key is misspelt and ignored', refusing({ apiKey: t.optional(key) }), { api_key: SECRET }],
  ['it is an extra value', refusing({}, { extra: 'allow', extraValues: key }), { anything: SECRET }],
  ['a before validator renames it', t.model(refusing(fields)).before(({ k }) => ({ apiKey: k, name: '' })).after(refuse), { k: SECRET }],
  ['a before validator of its model refuses', t.model(Login).before(refuse), login],
  ['a before validator refuses', holding(key.before(refuse)), { x: SECRET }],
  ['a wrap validator refuses', holding(key.wrap(refuse)), { x: SECRET }],
  ['a plain validator refuses', holding(key.plain(refuse)), { x: SECRET }],
  ['a plain validator replaces its model', holding(t.model(Login).plain(refuse)), { x: login }],
  ['another member of its union refuses it', holding(t.union([longKey, t.int()])), { x: SECRET }],
  ['another model of a union refuses it', t.union([Login, createModel('Other', { apiKey: t.int() }), t.int()]), { apiKey: SECRET }],
  ['a record in a union refuses it', t.union([Login, t.record(t.string(), t.int())]), { apiKey: SECRET }],
  ['the tag is missing', byTag, login],
  ['the tag is unknown', byTag, { kind: 'c', ...login }],
  ['the tag is an object', byTag, { kind: login }],
  ['the tag is in it', holding(t.secret(byTag)), { x: { kind: SECRET } }],
  ['it is taken for a tag', t.union([t.tag('a', Login)], { discriminator: (input) => input.apiKey }), login],
  ['it is a value of a record', holding(t.record(t.string(), key, { maxLength: 0 })), { x: { a: SECRET } }],
  ['its model is in a record, under the name of a public field', t.record(t.string(), Login), { name: SECRET }],
  ['it is a key of a map', holding(t.map(key, t.int())), { x: { [SECRET]: null } }],
  ['it is a key of a secret record', holding(t.secret(t.record(t.string(), t.int()))), { x: { [SECRET]: null } }],
  ['it is an unknown key of a secret object', t.secret(t.object({}, { extra: 'forbid' })), { [SECRET]: 1 }],
  ['it is a plain field of a secret model', holding(t.secret(Plain)), { x: { token: SECRET } }],
  ['it is in JSON text that is broken', holding(t.json(Login)), { x: `{"apiKey":"${SECRET}",}` }],
  ['it is in JSON text, and the outer model refuses', refusing({ x: t.json(Login) }), { x: JSON.stringify(login) }],
  ['a nested validation refuses it', holding(key.before((token) => Plain.modelValidate({ token }))), { x: SECRET }],
  ['a nested validation of its model refuses it', t.model(Login).after(({ apiKey }) => Plain.modelValidate({ token: apiKey.getSecretValue() })), login],
  ['only a nested validation knows of it', t.any().after((x) => holding(longKey).modelValidate({ x })), SECRET],
  ['a ValueError quotes it', holding(key.before(quoting((text) => new ValueError(`${text} is weak`)))), { x: SECRET }],
  ['a CustomError quotes it', holding(key.before(quoting((text) => new CustomError('weak', '{text}', { text, all: [{ text }] })))), { x: SECRET }],
  ['an assertion quotes it', t.model(Login).after((model) => (assert.strictEqual(model.apiKey.getSecretValue(), 'other'), model)), login],
  ['a nested model hides its input', holding(holding(t.int(), { hideInputInErrors: true })), { x: { x: SECRET } }],
  ['a nested root model hides its input', holding(class extends RootModel(t.int()) { static modelConfig = { hideInputInErrors: true }; }), { x: SECRET }],
];

inBothEngines('no secret reaches an error when', () => {
  test.each(leaks)('%s', (_, type, input) => {
    const adapter = new TypeAdapter(type as never);
    expectNoLeak(thrownBy(() => adapter.validate(input)));
    expectNoLeak(thrownBy(() => adapter.validateJson(JSON.stringify(input))));
  });

  test.each([`{"apiKey":"${SECRET}"`, `{"apiKey":${SECRET}}`, `apiKey=${SECRET}`, `"${SECRET}"`])(
    'the JSON is %s',
    (text) => {
      expectNoLeak(thrownBy(() => Login.modelValidateJson(text)));
      expectNoLeak(thrownBy(() => Login.modelValidateJson(Buffer.from(text))));
    },
  );

  test('it is repeated in a query string', () => {
    expectNoLeak(thrownBy(() => Login.modelValidateStrings(new URLSearchParams(`apiKey=${SECRET}&apiKey=${SECRET}`))));
  });

  test('it is in a row of another class', () => {
    const row = Object.assign(new (class Row {})(), login);
    expectNoLeak(thrownBy(() => Login.modelValidate(row)));
    expectNoLeak(thrownBy(() => refusing(fields).modelValidate(row, { fromAttributes: true })));
  });

  test.each([
    ['around it', (log) => holding(longKey.wrap(log)), SECRET],
    ['inside it', (log) => holding(t.secret(t.int().wrap(log))), SECRET],
    ['around its model', (log) => holding(t.model(holding(longKey)).wrap(log)), { x: SECRET }],
    [
      'in a secret model',
      (log) => holding(t.secret(createModel('Inner', { token: t.int().wrap(log) }))),
      { token: SECRET },
    ],
  ])('a wrap validator %s catches the error', (_, define, x) => {
    const caught: unknown[] = [];
    const log = (input, handler) => {
      caught.push(thrownBy(() => handler(input)));
      throw caught[0];
    };
    caught.push(thrownBy(() => define(log).modelValidate({ x })));
    expect(caught).toHaveLength(2);
    caught.forEach(expectNoLeak);
  });

  test('an async check rejects it', async () => {
    const check = quoting((text) => new ValueError(`${text} is known`));
    const Checked = holding(t.secret(t.record(t.string(), t.string().checkAsync(check))));
    expectNoLeak(await Checked.modelValidateAsync({ x: { [SECRET]: SECRET } }).catch((error) => error));
  });

  test('it is read from an iterable later', () => {
    const { x } = holding(t.iterable(t.array(key))).modelValidate({ x: [SECRET] });
    expectNoLeak(thrownBy(() => [...(x as [])]));
  });

  test('it is assigned or copied', () => {
    const valid = { x: 'x'.repeat(20) };
    for (const config of [{ validateAssignment: true }, { frozen: true }])
      expectNoLeak(thrownBy(() => (holding(longKey, config).modelValidate(valid).x = SECRET)));
    for (const update of [{ x: SECRET }, { y: SECRET }])
      expectNoLeak(thrownBy(() => holding(longKey).modelValidate(valid).modelCopy({ update })));
  });
});

inBothEngines('beside a secret', () => {
  test('public fields are still shown', () => {
    const Server = refusing({ ...fields, ports: t.record(t.string(), t.int()) });
    const inputOf = (input) => thrownBy(() => Server.modelValidate({ ...login, ...input })).errors()[0].input;
    expect(inputOf({ ports: { web: 'eighty' } })).toBe('eighty');
    expect(inputOf({ ports: { web: 80 } })).toEqual({ apiKey: '**********', name: 'Ann', ports: { web: 80 } });
    expect(thrownBy(() => new TypeAdapter(byTag).validate({ kind: 'c', ...login })).errors()[0].ctx.tag).toBe('c');
  });

  test('the catalogue is not scrubbed, which would reveal the secret', () => {
    const error = thrownBy(() => holding(longKey).modelValidate({ x: 'least' }));
    expect(error.errors()[0].msg).toBe('Expected at least 20 characters');
  });
});

inBothEngines('no secret reaches a dump when', () => {
  test.each([
    ['it is a Secret', key, new Secret(SECRET)],
    ['it is assigned bare', key, SECRET],
    ['it is assigned bare to a union', t.union([t.int(), key]), SECRET],
    ['it is under any', t.any(), { deep: [new Secret(SECRET)] }],
    ['it is in JSON text', t.json(Login), Login.modelValidate(login)],
    ['a validator has unwrapped it', key.after((secret) => secret.getSecretValue()), SECRET],
    ['a plain object stands for its model', Login, login],
    ['a plain object stands for its model in a union', t.union([t.int(), Login]), login],
    ['an array stands for a set', t.set(key), [SECRET]],
    ['text stands for its model', Login, JSON.stringify(login)],
    ['it is a key', t.map(key, t.int()), new Map([[new Secret(SECRET), 1]])],
  ])('%s', (_, type, x) => {
    const holder = holding(type).modelConstruct({ x });
    for (const options of [{}, { roundTrip: true }, { serializeAsAny: true, fallback: everything }]) {
      const quiet = { ...options, warnings: 'none' } as const;
      const dumps = [
        holder.modelDumpJson(quiet),
        holder.modelDump(quiet),
        holder.modelDump({ ...quiet, mode: 'json' }),
      ];
      expect(dumps[0]).toContain('**********');
      expect(everything(dumps)).not.toContain(SECRET);
    }
  });

  test('it is printed', () => {
    const model = Login.modelValidate(login);
    expect([inspect(model), everything(model), JSON.stringify(model), `${model.apiKey}`].join()).not.toContain(SECRET);
    expect(model.apiKey.getSecretValue()).toBe(SECRET);
  });
});
