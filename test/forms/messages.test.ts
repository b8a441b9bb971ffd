import { configure, createModel, partial, t, TypeAdapter, ValueError } from 'modelith';
import { inBothEngines } from './support';

const messagesOf = ({ error }) => error.errors().map(({ msg }) => msg);
const fieldErrors = (type, input, options?) => new TypeAdapter(type).safeValidate(input, options).error!.fieldErrors();

inBothEngines('the messages of a field', () => {
  const Address = createModel('Address', { city: t.string() });
  const User = createModel(
    'User',
    {
      name: [t.string({ minLength: 2 }), { messages: { string_too_short: '{min_length}+' }, message: 'Name?' }],
      tags: [t.optional(t.array(t.int())), { message: (_, { loc, type, input }) => `${loc} ${type} ${input}` }],
      address: [t.optional(Address), { message: 'Address?' }],
      id: [t.optional(t.int()), { frozen: true, message: 'Fixed' }],
    },
    { config: { validateAssignment: true } },
  );

  test.each([
    [{ name: 'a' }, ['2+']],
    [{}, ['Name?']],
    [{ name: 'ab', tags: [1, 'x'] }, ['tags,1 int_parsing x']],
    [{ name: 'ab', address: 1 }, ['Address?']],
    [{ name: 'ab', address: {} }, ['From the call']],
  ])('%j', (input, expected) => {
    const messages = { missing: 'From the call', string_too_short: 'From the call' };
    expect(messagesOf(User.modelSafeValidate(input, { messages }))).toEqual(expected);
  });

  test('take precedence over configure, and apply to assignments and derived models', () => {
    configure({ messages: { string_too_short: 'Global' } });
    const user = User.modelValidate({ name: 'ab' });
    expect(() => (user.name = 'a')).toThrow('2+');
    expect(() => (user.id = 1)).toThrow('id: Fixed');
    expect(messagesOf(partial(User).modelSafeValidate({ name: 'a' }))).toEqual(['2+']);
  });

  test('apply to its async checks, but not to those of a nested field', async () => {
    const taken = t.string().checkAsync(async () => Promise.reject(new ValueError('taken')));
    const Team = createModel('Team', {
      name: [taken, { message: 'Pick another' }],
      lead: [t.object({ name: taken }), { message: 'Lead?' }],
    });
    const result = await Team.modelSafeValidateAsync({ name: 'a', lead: { name: 'b' } });
    expect(messagesOf(result)).toEqual(['Pick another', 'taken']);
  });

  test('a message function never sees a secret', () => {
    const message = (_, { input }) => `Got ${input}`;
    const Login = createModel('Login', { key: [t.secret(t.string({ minLength: 20 })), { message }] });
    expect(messagesOf(Login.modelSafeValidate({ key: 'hunter2' }))).toEqual(['Got **********']);
  });

  test('are checked when the field is defined', () => {
    expect(() => createModel('Bad', { a: [t.int(), { message: 1 as never }] })).toThrow('a string or a function');
  });
});

inBothEngines('fieldErrors()', () => {
  const required = ['A value is required'];
  const card = t.object({ kind: t.literal('card'), number: t.string(), brand: t.optional(t.enum(['visa'])) });
  const cash = t.object({ kind: t.literal('cash'), given: t.int() });

  test('is keyed by input name', () => {
    const type = t.object({
      rows: t.array(t.object({ größe: [t.int(), { alias: 'first size' }] })),
      hosts: t.record(t.string(), t.object({ port: t.int() })),
      constructor: t.int(),
    });
    expect(fieldErrors(type, { rows: [{}], hosts: { 'a.b': {} } })).toEqual({
      'rows[0].first size': required,
      'hosts[a.b].port': required,
      constructor: required,
    });
    expect(fieldErrors(type, 1)).toEqual({ '': ['Expected an object'] });
  });

  test.each([
    [{ kind: 'card' }, ['pay.number']],
    [{ kind: 'cash' }, ['pay.given']],
    [{ kind: 'card', number: '1', brand: 'x' }, ['pay.brand']],
    [{ kind: 'cheque' }, ['pay.kind', 'pay.number', 'pay.given']],
    [7, ['pay']],
  ])('shows the union member that %j was meant for, as Standard Schema does', (pay, names) => {
    const type = t.object({ pay: t.union([card, cash, t.null()]) });
    expect(Object.keys(fieldErrors(type, { pay }))).toEqual(names);
    const { issues } = new TypeAdapter(type)['~standard'].validate({ pay }) as { issues };
    expect([...new Set(issues.map(({ path }) => path.join('.')))]).toEqual(names);
  });

  test('lists a message once, while errors() keeps every member', () => {
    const { error } = new TypeAdapter(t.union([card, cash])).safeValidate({});
    expect(error!.fieldErrors().kind).toEqual(required);
    expect(error!.errorCount()).toBe(4);
  });

  test('shows the closest member, however low maxErrors is', () => {
    expect(Object.keys(fieldErrors(t.union([card, cash]), { kind: 'cash' }, { maxErrors: 1 }))).toEqual(['given']);
  });
});

inBothEngines('messages beside inputs', () => {
  test('a message function that returns nothing leaves the message to the next in line', () => {
    const labels = { a: 'A?' };
    const message = (_, { loc }) => labels[loc[0]];
    const type = t.object({ a: [t.int(), { message }], b: [t.int(), { message }], c: [t.int(), { message }] });
    expect(fieldErrors(type, { b: 'x', c: 1 }, { messages: { int_parsing: 'Digits' } })).toEqual({
      a: ['A?'],
      b: ['Digits'],
    });
    expect(fieldErrors(type, { a: 1, b: 1 })).toEqual({ c: ['A value is required'] });
  });

  test('a missing or unknown tag is shown at its input', () => {
    const member = (tag) => t.object({ kind: [t.literal(tag), { alias: 'type' }] });
    const pay = t.union([member('card'), member('cash')], { discriminator: 'kind' });
    expect(Object.keys(fieldErrors(pay, {}))).toEqual(['type']);
    expect(Object.keys(fieldErrors(t.object({ pay }), new URLSearchParams('pay.type=')))).toEqual(['pay.type']);
    expect(new TypeAdapter(pay).safeValidate({}).error!.errors()[0]!.loc).toEqual([]);
  });
});
