import { type Defaulted, Field, Model, omit, partial, t } from 'modelith';
import { ShopModel } from './base';
import { type Price, price } from './money';

/** A type with a validator is reused like any other. */
export const sku = t
  .string({ pattern: /^[A-Z]{3}-\d{3}$/ })
  .before((input) => (typeof input === 'string' ? input.toUpperCase() : input));

@Model({ module: 'shop.catalogue' })
export class Shipping extends ShopModel {
  @Field(t.int({ gt: 0 })) grams!: number;
  @Field(t.boolean()) isFragile: Defaulted<boolean> = false;
}

/** The entity, with a field for each column. The requests and the response are derived from it. */
@Model({ module: 'shop.catalogue' })
export class Product extends ShopModel {
  @Field(sku, { frozen: true }) sku!: string;
  @Field({ minLength: 1, maxLength: 80 }) name!: string;
  @Field(price) price!: Price;
  /** What the shop pays. */
  @Field(t.nullable(price)) cost: Defaulted<Price | null> = null;
  @Field() shipping!: Shipping;
  @Field(t.set(t.string({ toLower: true }))) tags: Defaulted<Set<string>> = new Set<string>();
  @Field(t.int({ ge: 0 })) inStock: Defaulted<number> = 0;
  @Field(t.int({ ge: 0 })) sold: Defaulted<number> = 0;
}

export class NewProduct extends omit(Product, ['sold']) {}

/** The body of a PATCH. What it leaves out stays as it is, inside `shipping` too. */
export class ProductPatch extends partial(omit(NewProduct, ['sku']), { deep: true }) {}

/** What a customer may see. */
export class ListedProduct extends omit(Product, ['cost', 'sold']) {}
