import { configure, createModel, CustomError, t, TypeAdapter, ValueError } from 'modelith';
import { inBothEngines, restoreSettings } from './support/engines';

afterEach(() => configure({ messages: {} }));
afterAll(restoreSettings);

inBothEngines('an error does not depend on when it is read', () => {
  test('a secret stays masked after it is deleted from the input', () => {
    const validate = (input) => {
      throw new ValueError(`cannot use ${JSON.stringify(input)}`);
    };
    const Login = createModel('Login', { word: t.secret() }, { validators: { first: { mode: 'before', validate } } });
    const body: { word?: string } = { word: 'plum-river-42' };
    const result = Login.modelSafeValidate(body);
    delete body.word;
    expect(result.error?.message + JSON.stringify(result.error)).not.toContain('plum');
  });

  test.each([(text) => ({ message: text }), (text) => ({ messages: { missing: text } })])(
    "a field's message function runs during the call (%#)",
    (optionsWith) => {
      let language = 'de';
      const result = createModel('Guest', { name: [t.string(), optionsWith(() => language)] }).modelSafeValidate({});
      language = 'fr';
      expect(result.error?.fieldErrors()).toEqual({ name: ['de'] });
    },
  );

  test('messages that are configured later do not apply', () => {
    const result = new TypeAdapter(t.object({ id: t.int() })).safeValidate({});
    configure({ messages: { missing: 'Pflichtfeld' } });
    expect(result.error?.fieldErrors()).toEqual({ id: ['A value is required'] });
  });

  test('the input is shown as it was, even if it is revoked', () => {
    const draft = Proxy.revocable(['a', 'b'], {});
    const result = new TypeAdapter(t.array(t.string(), { maxLength: 1 })).safeValidate(draft.proxy);
    draft.revoke();
    expect(result.error?.message).toContain('got ["a", "b"]');
    expect(result.error?.toJSON().errors).toMatchObject([{ input: ['a', 'b'] }]);
  });

  test('the context is shown as it was', () => {
    const taken = ['a'];
    const name = t.string().after(() => {
      throw new CustomError('taken', 'Taken', { taken });
    });
    const result = new TypeAdapter(name).safeValidate('a');
    taken.push('b');
    expect(result.error?.toJSON().errors).toMatchObject([{ ctx: { taken: ['a'] } }]);
  });
});

test('a message function with one parameter keeps the default of its own second one', () => {
  const messages = { int_type: (_, language = 'en') => `text in ${language}` };
  expect(new TypeAdapter(t.int()).safeValidate(null, { messages }).error?.errors()[0].msg).toBe('text in en');
});
