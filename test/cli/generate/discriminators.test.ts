import { TypeAdapter } from 'modelith';
import { api, complete, component, errorsOf, integer, modelsOf, object, roundTrip, string } from './helpers';

const childOf = (parent, properties) => ({ allOf: [component(parent), complete(properties)] });
const discriminator = { propertyName: 'pay_kind' };

describe('a discriminator on a parent', () => {
  const document = api({
    Payment: complete(
      { pay_kind: string },
      { discriminator: { ...discriminator, mapping: { card: 'Card' } }, maxProperties: 3 },
    ),
    Card: childOf('Payment', { last_digits: string }),
    GiftCard: childOf('Card', { balance: integer }),
    Cash: { allOf: [component('Payment')] },
    Basket: object({ payments: { type: 'array', items: component('Payment') }, card: component('Card') }),
  });
  const { Payment, Card, GiftCard, Cash, Basket } = modelsOf(document);
  const card = { pay_kind: 'card', last_digits: '42' };
  const gift = { pay_kind: 'GiftCard', last_digits: '42', balance: 5 };

  test('selects the child by mapping or by name, and else the parent', () => {
    const basket = Basket.modelValidate({
      payments: [card, gift, { pay_kind: 'Cash' }, { pay_kind: 'new' }],
      card: gift,
    });
    const classes = [...basket.payments, basket.card, Payment.modelValidate(card)].map((value) => value.constructor);
    expect(classes).toEqual([Card, GiftCard, Cash, Payment, GiftCard, Card]);
  });

  test('checks the child, and the keywords of the parent', () => {
    const adapter = new TypeAdapter(Payment);
    expect(errorsOf(adapter, { pay_kind: 'card' })).toEqual(['card.Card.last_digits:missing']);
    expect(errorsOf(adapter, { pay_kind: 'new', a: 1, b: 1, c: 1 })).toEqual(['Payment:too_long']);
  });

  test('dumps the child', () => {
    const payments = [GiftCard.modelValidate(gift), { payKind: 'card', lastDigits: '42' }];
    expect(JSON.parse(Basket.modelCreate({ payments }).modelDumpJson())).toEqual({ payments: [gift, card] });
    expect(roundTrip(Payment, { pay_kind: 'new', more: 1 })).toEqual({ pay_kind: 'new', more: 1 });
  });

  test('leaves copies and the JSON Schema of the parent as they are', () => {
    expect(
      Payment.modelValidate(card)
        .modelCopy({ update: { lastDigits: '1' } })
        .modelDump(),
    ).toEqual({ ...card, last_digits: '1' });
    expect(Payment.modelJsonSchema().required).toEqual(['pay_kind']);
  });

  test('with --strict does not affect validity', () => {
    const strict = modelsOf(document, { strict: true });
    const classes = [card, { pay_kind: 'card' }].map((value) => strict.Payment.modelValidate(value).constructor);
    expect(classes).toEqual([strict.Card, strict.Payment]);
    expect(roundTrip(strict.Basket, { payments: [gift] })).toEqual({ payments: [gift] });
  });
});

describe('a discriminator on a union', () => {
  const tagged = (tag, key, required = ['pay_kind', key]) =>
    object({ pay_kind: { enum: [tag] }, [key]: string }, { required });
  const unionOf = (members, more = {}) => {
    const Union = { oneOf: Object.keys(members).map(component), discriminator: { ...discriminator, ...more } };
    return modelsOf(api({ ...members, Union }));
  };

  test('without a mapping uses the constants of the members, even if two share one', () => {
    const { Union } = unionOf({ A: tagged('x', 'a'), B: tagged('x', 'b'), C: tagged('y', 'c') });
    for (const value of [
      { pay_kind: 'x', b: '' },
      { pay_kind: 'y', c: '' },
      { pay_kind: 'x', a: '', b: '' },
    ])
      expect(roundTrip(Union, value)).toEqual(value);
    expect(errorsOf(new TypeAdapter(Union), { pay_kind: 'C', c: '' })).not.toEqual([]);
  });

  test('without a mapping does not require an optional tag', () => {
    const { Union } = unionOf({ A: tagged('x', 'a', ['a']), B: tagged('y', 'b') });
    expect(roundTrip(Union, { a: '' })).toEqual({ a: '' });
  });

  test('selects a member without a constant by its name', () => {
    const { Union, A, B } = unionOf({ A: tagged('x', 'a'), B: complete({ pay_kind: string }) });
    const adapter = new TypeAdapter(Union);
    expect([{ pay_kind: 'x', a: '' }, { pay_kind: 'B' }].map((value) => adapter.validate(value).constructor)).toEqual([
      A,
      B,
    ]);
  });

  test('with a default mapping accepts other tags', () => {
    const { Union } = unionOf(
      { A: tagged('x', 'a'), Other: object({ pay_kind: string }) },
      { defaultMapping: 'Other' },
    );
    expect(roundTrip(Union, { pay_kind: 'new' })).toEqual({ pay_kind: 'new' });
  });

  test('gives each tag its own class, even if the members add nothing', () => {
    const { Flag, On, Off } = modelsOf(
      api({
        Flag: complete({ pay_kind: string }, { oneOf: [component('On'), component('Off')], discriminator }),
        On: { allOf: [component('Flag')] },
        Off: { allOf: [component('Flag')] },
      }),
    );
    const value = new TypeAdapter(Flag).validate({ pay_kind: 'Off' });
    expect([value instanceof Off, value instanceof On]).toEqual([true, false]);
  });
});
