import {
  ComputedField,
  CustomError,
  type Defaulted,
  type Encoded,
  Field,
  FieldValidator,
  Model,
  ModelValidator,
  type Secret,
  t,
  ValueError,
} from 'modelith';
import { date, Temporal } from 'modelith/temporal';
import { ShopModel } from './base';
import { type Price, price } from './money';
import { sku } from './product';

@Model({ module: 'shop.orders' })
export class Card extends ShopModel {
  @Field(t.literal('card')) method!: 'card';
  /** Masked in dumps, logs and errors. */
  @Field(t.secret(t.string({ minLength: 8 }))) token!: Secret;
}

@Model({ module: 'shop.orders' })
export class Invoice extends ShopModel {
  @Field(t.literal('invoice')) method!: 'invoice';
  @Field(date()) dueOn!: Temporal.PlainDate;
}

@Model({ module: 'shop.orders' })
export class Wish extends ShopModel {
  @Field(sku) sku!: string;
  @Field(t.int({ ge: 1, le: 1000 })) quantity: Defaulted<number> = 1;
}

/** What the validators of a request are given as their context. */
export interface Warehouse {
  countInStock(sku: string): Promise<number>;
}

const availableWish = t.model(Wish).checkAsync(async ({ sku, quantity }, { context }) => {
  const left = await (context as Warehouse).countInStock(sku);
  if (left < quantity) throw new CustomError('out_of_stock', 'Only {left} of {sku} in stock', { left, sku });
});

@Model({ module: 'shop.orders', abstract: true })
abstract class Purchase extends ShopModel {
  @Field(t.email()) customerEmail!: string;
  @Field(t.union([Card, Invoice], { discriminator: 'method' })) payment!: Card | Invoice;
}

/** What a customer sends. The warehouse is asked only once all else is valid. */
@Model({ module: 'shop.orders' })
export class OrderRequest extends Purchase {
  @Field(t.array(availableWish, { minLength: 1 })) wishes!: Wish[];

  /** This is no rule of `Invoice`, or a stored order would become invalid on its due date. */
  @FieldValidator('payment')
  static isNotOverdue(payment: Card | Invoice): Card | Invoice {
    if (payment.method === 'invoice' && Temporal.Now.plainDateISO().until(payment.dueOn).sign < 0)
      throw new ValueError('The due date has passed');
    return payment;
  }

  @FieldValidator('wishes')
  static nameEachProductOnce(wishes: Wish[]): Wish[] {
    if (new Set(wishes.map(({ sku }) => sku)).size < wishes.length) throw new ValueError('List each product once');
    return wishes;
  }
}

@Model({ module: 'shop.orders' })
export class Line extends Wish {
  @Field(price) unitPrice!: Price;
}

@Model({ module: 'shop.orders' })
export class Order extends Purchase {
  /** A string in JSON, where a browser would round a large number. */
  @Field(t.bigint({ json: 'string' })) id!: Encoded<bigint, bigint, string>;
  @Field(t.datetime(), { defaultFactory: () => new Date() }) placedAt!: Defaulted<Date>;
  @Field(t.array(Line, { minLength: 1 })) lines!: Line[];

  @ModelValidator()
  hasOneCurrency(): void {
    if (new Set(this.lines.map(({ unitPrice }) => unitPrice.currency)).size > 1)
      throw new ValueError('All lines of an order must be in one currency');
  }

  @ComputedField(price)
  get total(): Price {
    return this.lines.map(({ unitPrice, quantity }) => unitPrice.times(quantity)).reduce((sum, next) => sum.plus(next));
  }
}

/** An order as a stored document. Version 1 had the key `email`. */
export const storedOrder = t.versioned(Order, {
  key: 'version',
  version: 2,
  upgrades: { 1: ({ email, ...rest }) => ({ ...rest, customer_email: email }) },
});
