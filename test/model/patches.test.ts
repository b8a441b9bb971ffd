import * as fc from 'fast-check';
import {
  applyPatch,
  assignFields,
  BaseModel,
  createModel,
  Field,
  FieldValidator,
  Model,
  ModelValidator,
  omit,
  partial,
  t,
  ValueError,
} from 'modelith';
import { arbitrary } from 'modelith/testing';
import { errorsOf, inBothEngines, usageCodeOf } from './support';

inBothEngines(() => {
  const hashed = t.string().after((word) => `#${word}`);
  const Consent = createModel('Consent', {
    mail: [t.boolean(), { default: true }],
    text: [t.boolean(), { default: true }],
  });
  const Card = createModel('Card', {
    kind: t.literal('card'),
    last: t.string(),
    save: [t.boolean(), { default: true }],
  });
  const Cash = createModel('Cash', { kind: t.literal('cash') });
  const Client = createModel('Client', {
    name: [t.string(), { alias: 'full_name' }],
    password: [hashed, { exclude: true }],
    cents: t.int().serialize((cents) => cents / 100),
    consent: Consent,
    lock: t.object({ pin: [hashed, { alias: 'PIN' }], puk: hashed, hint: t.optional(t.string()) }),
    backup: t.optional(t.nullable(t.object({ consent: Consent, code: hashed }))),
    payment: t.union([Card, Cash], { discriminator: 'kind' }),
    tags: t.array(t.string()),
    labels: t.record(t.string(), t.string()),
    note: t.optional(t.string()),
    phone: t.nullable(t.string()),
  });
  const Deep = partial(Client, { deep: true });
  const stored = Client.modelCreate({
    name: 'Ada',
    password: 'old',
    cents: 100,
    consent: { mail: false },
    lock: { pin: '1', puk: '2', hint: 'one' },
    payment: { kind: 'card', last: '4242', save: false },
    tags: ['a'],
    labels: { a: '1' },
    note: 'late',
    phone: '555',
  });

  describe('applyPatch', () => {
    test.each([
      [{}, {}],
      [
        { full_name: 'Bea', password: 'new', cents: 500 },
        { name: 'Bea', password: '#new', cents: 500 },
      ],
      [{ consent: { text: false } }, { consent: { mail: false, text: false } }],
      [{ lock: { PIN: '3' } }, { lock: { pin: '#3', puk: '#2', hint: 'one' } }],
      [
        { tags: ['b'], labels: { b: '2' } },
        { tags: ['b'], labels: { b: '2' } },
      ],
      [{ payment: { kind: 'card', last: '1111' } }, { payment: { kind: 'card', last: '1111', save: false } }],
      [{ payment: { kind: 'cash' } }, { payment: { kind: 'cash' } }],
      [
        { backup: { consent: { mail: false }, code: '7' } },
        { backup: { consent: { mail: false, text: true }, code: '#7' } },
      ],
      [{ phone: null }, { phone: null }],
    ])('a validated patch %j changes what it sent and nothing else', (body, changes) => {
      const before = stored.modelCopy({ deep: true });
      const updated = applyPatch(stored, Deep.modelValidate(body));
      expect({ ...updated }).toEqual({ ...stored, ...changes });
      expect([updated.constructor, updated.consent.constructor]).toEqual([Client, Consent]);
      expect(stored).toEqual(before);
    });

    test('the defaults that a patch took change nothing', () => {
      expect(applyPatch(stored, partial(Client).modelValidate({ consent: { text: false } })).consent.mail).toBe(false);
      expect(applyPatch(stored.consent, partial(Consent, { keepDefaults: true }).modelValidate({})).mail).toBe(false);
      expect(applyPatch(stored.consent, partial(Consent).modelValidate({ mail: true })).mail).toBe(true);
    });

    test('a plain object is validated by field name, once', () => {
      const updated = applyPatch(stored, {
        name: 'Bea',
        password: 'new',
        lock: { pin: '3' },
        payment: { last: '1111' },
        note: undefined,
      });
      expect({ ...updated }).toEqual({
        ...stored,
        name: 'Bea',
        password: '#new',
        lock: { pin: '#3', puk: '#2', hint: 'one' },
        payment: { kind: 'card', last: '1111', save: false },
      });
    });

    test.each([(body) => body, (body) => partial(Client, { deep: true, nullable: true }).modelValidate(body)])(
      'null clears what can be cleared (%#)',
      (read) => {
        const updated = applyPatch(stored, read({ note: null, phone: null, lock: { hint: null } }));
        expect(['note' in updated, updated.phone, updated.lock]).toStrictEqual([false, null, { pin: '#1', puk: '#2' }]);
        expect(
          errorsOf(() => applyPatch(stored, read({ cents: null, consent: { mail: null }, lock: { puk: null } }))),
        ).toEqual(['cents: int_type', 'consent.mail: bool_type', 'lock.puk: string_type']);
      },
    );

    test('a nested value that is new must be complete', () => {
      expect(errorsOf(() => applyPatch(stored, Deep.modelValidate({ backup: { code: '7' } })))).toEqual([
        'backup.consent: missing',
      ]);
    });

    test('a value without a field is an error', () => {
      class WithConfirmation extends partial(Client) {
        @Field(t.string()) confirmation;
      }
      expect(errorsOf(() => applyPatch(stored, WithConfirmation.modelValidate({ confirmation: 'x' })))).toEqual([
        'confirmation: no_such_attribute',
      ]);
      expect(errorsOf(() => applyPatch(stored, JSON.parse('{"__proto__":{"a":1}}')))).toEqual([
        '__proto__: no_such_attribute',
      ]);
    });

    test('extra keys are merged, and never change a field that the patch leaves out', () => {
      const Account = createModel('Account', { isAdmin: t.boolean() }, { config: { extra: 'allow' } });
      const patch = omit(Account, ['isAdmin']).modelValidate({ isAdmin: true, b: 2 });
      expect(applyPatch(Account.modelValidate({ isAdmin: false, a: 1 }), patch).modelDump()).toEqual({
        isAdmin: false,
        a: 1,
        b: 2,
      });
    });

    test("a field's validator sees the merged value, and never sees a complete one twice", () => {
      class Member extends BaseModel {
        @Field(Consent) consent;
        @Field(t.object({ euros: t.int() }).after(({ euros }) => ({ euros: euros * 2 }))) fee;
        @FieldValidator('consent')
        static isReachable(consent) {
          if (!consent.mail && !consent.text) throw new ValueError('unreachable');
          return consent;
        }
      }
      const member = Member.modelCreate({ consent: { mail: false }, fee: { euros: 1 } });
      const Patch = partial(Member, { deep: true });
      expect(errorsOf(() => applyPatch(member, Patch.modelValidate({ consent: { text: false } })))).toEqual([
        'consent: value_error',
      ]);
      const updated = applyPatch(member, Patch.modelValidate({ consent: { text: true }, fee: { euros: 5 } }));
      expect(updated.modelDump()).toEqual({ consent: { mail: false, text: true }, fee: { euros: 10 } });
    });

    test('a validator of all fields lets no partial instance into the result', () => {
      class Member extends BaseModel {
        @Field(t.optional(Card)) card;
        @FieldValidator('*')
        static keep(value) {
          return value;
        }
      }
      const patch = (card) => applyPatch(Member.modelCreate(), partial(Member, { deep: true }).modelValidate({ card }));
      expect(patch({ kind: 'card', last: '1' }).card).toBeInstanceOf(Card);
      expect(errorsOf(() => patch({ kind: 'card' }))).toEqual(['card.last: missing']);
    });

    test('an instance of another subclass replaces the stored one', () => {
      const Pet = createModel('Pet', { name: t.string() });
      class Dog extends Pet {
        @Field(t.boolean()) barks = true;
      }
      class Cat extends Pet {}
      const Owner = createModel('Owner', { pet: Pet });
      const owner = Owner.modelCreate({ pet: Dog.modelCreate({ name: 'Rex' }) });
      const cat = Cat.modelCreate({ name: 'Tom' });
      expect(applyPatch(owner, { pet: cat }).pet).toBe(cat);
      const renamed = applyPatch(owner, partial(Owner, { deep: true }).modelValidate({ pet: { name: 'Max' } }));
      expect(renamed.pet).toStrictEqual(Dog.modelCreate({ name: 'Max' }));
    });

    test('a complete patch gives what validation gives, and applying it again changes nothing', () => {
      const property = fc.property(arbitrary(Client), (input) => {
        const [patch, client] = [Deep.modelValidate(input), Client.modelValidate(input)];
        expect(applyPatch(client, patch)).toEqual(client);
        const once = applyPatch(stored, patch);
        expect([once.password, once.lock.pin]).toEqual([client.password, client.lock.pin]);
        expect(applyPatch(once, patch)).toEqual(once);
      });
      fc.assert(property, { seed: 1, numRuns: 25 });
    });

    test('other arguments are refused', () => {
      expect(usageCodeOf(() => applyPatch({}, {}))).toBe('invalid-option');
      expect(usageCodeOf(() => applyPatch(stored, [] as never))).toBe('invalid-option');
    });
  });

  describe.each([false, true])('with validateAssignment: %p', (validateAssignment) => {
    const runs: unknown[] = [];
    @Model({ validateAssignment })
    class Stay extends BaseModel {
      @Field(t.int(), { frozen: true }) id = 1;
      @Field(t.int()) from = 1;
      @Field(t.int()) to = 2;
      @Field(t.int()) nights = 1;
      @Field(t.optional(hashed)) code;
      @ModelValidator()
      inOrder({ context }) {
        runs.push(context);
        this.nights = this.to - this.from;
        if (this.nights < 0) throw new ValueError('ends too early');
      }
    }

    test('applyPatch runs the rules of nested models, with the context', () => {
      const Trip = createModel('Trip', { stay: Stay });
      const trip = Trip.modelCreate({ stay: {} });
      expect(applyPatch(trip, { stay: { to: 5 } }, { context: 'mine' }).stay.nights).toBe(4);
      expect(runs.at(-1)).toBe('mine');
      expect(errorsOf(() => applyPatch(trip, { stay: { to: 0 } }))).toEqual(['stay: value_error']);
    });

    test('assignFields changes several fields and validates once', () => {
      const stay = Stay.modelCreate({ code: 'a' });
      runs.length = 0;
      assignFields(stay, { from: 8, to: '10' as never, code: undefined }, { context: 'mine' });
      expect([{ ...stay }, runs]).toStrictEqual([{ id: 1, from: 8, to: 10, nights: 2 }, ['mine']]);
      assignFields(stay, partial(Stay).modelValidate({ code: 'b' }));
      expect(stay.code).toBe('#b');
    });

    test.each([
      [{ from: 20, code: 'a' }, 'value_error'],
      [{ from: 0, to: 'soon' }, 'to: int_parsing'],
      [{ from: 0, id: 2 }, 'id: frozen_field'],
      [{ from: 0, until: 2 }, 'until: no_such_attribute'],
    ])('assignFields with %j changes nothing', (values, error) => {
      const stay = Stay.modelCreate();
      const before = [{ ...stay }, stay.modelFieldsSet];
      expect(errorsOf(() => assignFields(stay, values as never))).toEqual([error]);
      expect([{ ...stay }, stay.modelFieldsSet]).toStrictEqual(before);
    });
  });

  test('a frozen model can be patched, but not assigned to', () => {
    const point = createModel('Point', { x: t.int() }, { config: { frozen: true } }).modelCreate({ x: 1 });
    expect(errorsOf(() => assignFields(point, { x: 2 }))).toEqual(['x: frozen_instance']);
    expect(errorsOf(() => (applyPatch(point, { x: 2 }).x = 3))).toEqual(['x: frozen_instance']);
  });
});
