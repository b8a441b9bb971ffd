import { Field, type Infer, Model, ModelValidator, t, ValueError } from 'modelith';
import { type Decimal, decimal } from 'modelith/decimal';
import { ShopModel } from './base';

const DECIMAL_PLACES = { EUR: 2, USD: 2, JPY: 0 };
export type Currency = keyof typeof DECIMAL_PLACES;

/** An exact amount. It is frozen, so models can share one. */
@Model({ module: 'shop', frozen: true })
export class Money extends ShopModel {
  @Field(decimal({ ge: 0, maxDigits: 15 })) amount!: Decimal;
  @Field(t.enum(['EUR', 'USD', 'JPY'], { name: 'Currency' })) currency!: Currency;

  @ModelValidator()
  fitsCurrency(): void {
    const places = DECIMAL_PLACES[this.currency];
    if (this.amount.decimalPlaces() > places) throw new ValueError(`${this.currency} has ${places} decimal places`);
  }

  times(count: number): Money {
    return Money.modelCreate({ amount: this.amount.times(count), currency: this.currency });
  }

  plus(other: Money): Money {
    if (other.currency !== this.currency) throw new RangeError(`Cannot add ${other.currency} to ${this.currency}`);
    return Money.modelCreate({ amount: this.amount.plus(other.amount), currency: this.currency });
  }
}

/** `Money` in the code, and text such as `"12.50 EUR"` in requests, rows and responses. */
export const price = t.codec(t.string({ pattern: /^\S+ \S+$/ }), Money, {
  decode(text) {
    const [amount, currency] = text.split(' ');
    return { amount, currency };
  },
  encode: ({ amount, currency }) => `${amount.toFixed(DECIMAL_PLACES[currency])} ${currency}`,
});

export type Price = Infer<typeof price>;
