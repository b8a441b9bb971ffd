import { ComputedField, type Defaulted, Field, Model, t } from 'modelith';
import { ShopModel } from './base';

/** One page of a longer list. `parametrize(Page<Product>, Product)` gives it its items' type. */
@Model({ module: 'shop', typeParams: ['Item'] })
export class Page<Item> extends ShopModel {
  @Field(t.array(t.ref('Item'))) items!: Item[];
  @Field(t.int({ ge: 0 })) offset!: number;
  @Field(t.int({ ge: 0 })) totalCount!: number;

  @ComputedField(t.boolean())
  get hasMore(): boolean {
    return this.offset + this.items.length < this.totalCount;
  }
}

/** What a query string may ask for. */
@Model({ module: 'shop' })
export class PageQuery extends ShopModel {
  @Field(t.int({ ge: 0 })) offset: Defaulted<number> = 0;
  @Field(t.int({ ge: 1, le: 100 })) limit: Defaulted<number> = 20;
  @Field(t.array(t.string()), { alias: 'tag' }) tags: Defaulted<string[]> = [];
}
