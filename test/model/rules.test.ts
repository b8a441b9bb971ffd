import {
  BaseModel,
  createModel,
  Field,
  merge,
  Model,
  ModelValidator,
  omit,
  partial,
  pick,
  t,
  TypeAdapter,
  ValueError,
} from 'modelith';
import { asyncErrorsOf, errorsOf, inBothEngines, usageCodeOf } from './support';

inBothEngines(() => {
  describe('a model validator with fields', () => {
    @Model({ validateAssignment: true })
    class Signup extends BaseModel {
      @Field(t.email()) email;
      @Field(t.string()) password;
      @Field(t.string(), { alias: 'again' }) repeat;
      @ModelValidator({ fields: ['password', 'repeat'], at: 'repeat' }) match() {
        if (this.password !== this.repeat) throw new ValueError('differs');
      }
    }
    const valid = { email: 'a@example.com', password: 'a', again: 'a' };

    test('runs once its fields are valid, and reports at the input name of a field', () => {
      expect(errorsOf(() => Signup.modelValidate({ email: 5, password: 'a', again: 'b' }))).toEqual([
        'email: string_type',
        'again: value_error',
      ]);
      expect(errorsOf(() => Signup.modelValidate({ ...valid, password: 1 }))).toEqual(['password: string_type']);
      expect(errorsOf(() => new TypeAdapter(t.array(Signup)).validate([valid, { ...valid, again: 'b' }]))).toEqual([
        '1.again: value_error',
      ]);
      expect(errorsOf(() => Signup.modelCreate({ email: valid.email, password: 'a', repeat: 'b' }))).toEqual([
        'repeat: value_error',
      ]);
    });

    test('runs on an assignment, a copy and an existing instance', () => {
      const signup = Signup.modelValidate(valid);
      expect(errorsOf(() => (signup.password = 'b'))).toEqual(['repeat: value_error']);
      expect(signup.password).toBe('a');
      expect(errorsOf(() => signup.modelCopy({ update: { repeat: 'b' } }))).toEqual(['repeat: value_error']);
      expect(signup.modelCopy({ update: { password: 'b', repeat: 'b' } }).password).toBe('b');
      expect(errorsOf(() => Signup.modelValidate(Signup.modelConstruct({ password: 'a', repeat: 'b' })))).toEqual([
        'repeat: value_error',
      ]);
    });

    test('does not run on unfinished JSON', () => {
      expect(Signup.modelValidateJson('{"password":"a","ag', { allowPartial: true }).password).toBe('a');
    });

    test('is kept by a derived model exactly when its fields are', () => {
      const differing = { ...valid, again: 'b' };
      for (const Derived of [omit(Signup, 'email'), partial(Signup), merge(createModel('Empty', {}), Signup)])
        expect(errorsOf(() => Derived.modelValidate(differing))).toEqual(['again: value_error']);
      for (const Derived of [
        omit(Signup, 'password'),
        pick(Signup, 'password'),
        merge(Signup, createModel('Other', { password: t.string() })),
      ])
        expect(Derived.modelSafeValidate(differing).success).toBe(true);
      expect(partial(Signup).modelValidate({ password: 'a' }).modelDump()).toEqual({ password: 'a' });
    });

    const fail = () => {
      throw new ValueError('no');
    };
    const withRule = (rule, type = t.int()) =>
      createModel(
        'Row',
        { a: t.int(), b: [type, { alias: 'B' }] },
        { validators: { rule: { validate: fail, ...rule } } },
      );

    test('is declared in createModel by giving `at`', () => {
      expect(errorsOf(() => withRule({ fields: ['a'], at: '' }).modelValidate({ a: 1 }))).toEqual([
        'B: missing',
        'value_error',
      ]);
      expect(errorsOf(() => withRule({ at: 'a' }).modelValidate({ a: 1 }))).toEqual(['B: missing']);
      expect(errorsOf(() => withRule({ at: 'a' }).modelValidate({ a: 1, B: 1 }))).toEqual(['a: value_error']);
      expect(errorsOf(() => omit(withRule({ fields: ['a'], at: 'b' }), 'b').modelValidate({ a: 1 }))).toEqual([
        'value_error',
      ]);
    });

    test('may be async', async () => {
      const Row = withRule({ mode: 'async', fields: ['a'], at: 'b' });
      expect(await asyncErrorsOf(Row.modelValidateAsync({ a: 1, B: 1 }))).toEqual(['B: value_error']);
    });

    test.each([{ at: 'b' }, { at: 'a' }, { fields: ['a'], at: '' }, { mode: 'async', at: 'a' }])(
      'shows no secret with %j',
      async (rule) => {
        const error = await withRule(rule, t.secret())
          .modelValidateAsync({ a: 1, B: 'hunter2' })
          .catch((thrown) => thrown);
        expect(error.message + error.json()).toMatch(/^(?![^]*hunter2)[^]*value_error/);
      },
    );

    test.each([
      ['decorator-missing-field', { fields: ['c'], at: '' }],
      ['decorator-missing-field', { at: 'c' }],
      ['invalid-option', { mode: 'before', at: 'a' }],
      ['invalid-option', { fields: [], at: 'a' }],
      ['validator-no-result', { at: 'a', validate: () => false }],
      ['async-validator', { at: 'a', validate: async () => {} }],
    ])('reports %s for %j', (code, rule) => {
      expect(usageCodeOf(() => withRule(rule).modelValidate({ a: 1, B: 1 }))).toBe(code);
    });
  });

  describe('a field with when', () => {
    @Model({ extra: 'forbid' })
    class Invoice extends BaseModel {
      @Field(t.string({ minLength: 4 }), { when: (data) => data.business }) taxId;
      @Field(t.int(), { when: (data) => data.business }) days = 30;
      @Field(t.boolean()) business;
    }

    test('is required and validated only if the condition holds', () => {
      expect(errorsOf(() => Invoice.modelValidate({ business: 'yes' }))).toEqual(['taxId: missing']);
      expect(errorsOf(() => Invoice.modelValidate({ business: 'yes', taxId: 'a' }))).toEqual([
        'taxId: string_too_short',
      ]);
      expect(Invoice.modelValidate({ business: 'yes', taxId: 'abcd' }).modelDumpJson()).toBe(
        '{"taxId":"abcd","days":30,"business":true}',
      );
      expect(Invoice.modelValidate({ business: 'no', taxId: 7 }).modelDump({ warnings: 'error' })).toStrictEqual({
        business: false,
      });
    });

    test('is not required in JSON Schema or in modelFields', () => {
      expect([Invoice.modelJsonSchema().required, Invoice.modelFields.taxId.required]).toEqual([['business'], false]);
    });

    test('is skipped if the condition reads an invalid field', () => {
      const Order = t.object({
        state: [t.string(), { when: ({ address }) => address.country === 'US' }],
        reason: [t.string(), { when: ({ agreed }) => !agreed }],
        address: t.object({ country: t.string() }),
        agreed: t.boolean(),
      });
      expect(errorsOf(() => new TypeAdapter(Order).validate({}))).toEqual(['address: missing', 'agreed: missing']);
    });

    test('follows an update of the other fields', () => {
      const personal = Invoice.modelValidate({ business: false });
      expect(errorsOf(() => personal.modelCopy({ update: { business: true } }))).toEqual(['taxId: missing']);
      expect(personal.modelCopy({ update: { taxId: 'abcd' } }).taxId).toBeUndefined();
      const business = personal.modelCopy({ update: { taxId: 'abcd', business: true } });
      expect(business.modelDump()).toStrictEqual({ taxId: 'abcd', days: 30, business: true });
      expect(business.modelCopy({ update: { business: false } }).modelDump()).toStrictEqual({ business: false });
    });

    test('follows a validated assignment', () => {
      const Guarded = createModel('Guarded', {}, { base: Invoice, config: { validateAssignment: true } });
      const invoice = Guarded.modelValidate({ business: true, taxId: 'abcd' });
      invoice.business = false;
      expect(invoice.modelDump()).toStrictEqual({ business: false });
    });

    test('loses no input in a derived model that cannot decide the condition', () => {
      for (const Derived of [partial(Invoice), omit(Invoice, 'business'), partial(omit(Invoice, 'business'))]) {
        expect(Derived.modelValidate({ taxId: 'abcd' }).modelDump()).toStrictEqual({ taxId: 'abcd' });
        expect(Derived.modelValidate({}).modelDump()).toStrictEqual({});
        expect(errorsOf(() => Derived.modelValidate({ taxId: 'a' }))).toEqual(['taxId: string_too_short']);
      }
      expect(partial(Invoice).modelValidate({ taxId: 'a', business: false }).modelDump()).toStrictEqual({
        business: false,
      });
      expect(errorsOf(() => omit(Invoice, 'days').modelValidate({ business: true }))).toEqual(['taxId: missing']);
    });
  });
});
