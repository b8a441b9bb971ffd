// The service. Each method takes what an HTTP handler would be given, and throws a ValidationError for bad input.
import { PGlite } from '@electric-sql/pglite';
import { applyPatch, assignFields, parametrize, ValidateCall, t } from 'modelith';
import { Line, Order, OrderRequest, type Warehouse } from './order';
import { Page, PageQuery } from './page';
import { ListedProduct, NewProduct, Product, ProductPatch, sku } from './product';
import { Store, TABLES } from './store';

export const ProductPage = parametrize(Page<ListedProduct>, ListedProduct);

function found<Entity>(entity: Entity | undefined, name: string): Entity {
  if (entity === undefined) throw new RangeError(`There is no ${name}`);
  return entity;
}

export class Shop implements Warehouse {
  readonly #store: Store;

  constructor(readonly database: PGlite) {
    this.#store = new Store(database);
  }

  /** Opens an empty shop in memory. */
  static async open(): Promise<Shop> {
    const database = new PGlite();
    await database.exec(TABLES);
    return new Shop(database);
  }

  async countInStock(sku: string): Promise<number> {
    return (await this.#store.product(sku))?.inStock ?? 0;
  }

  async add(body: string): Promise<ListedProduct> {
    const product = Product.modelCreate(NewProduct.modelValidateJson(body));
    await this.#store.insertProduct(product);
    return ListedProduct.modelCreate(product);
  }

  async list(queryString: string): Promise<Page<ListedProduct>> {
    const { offset, limit, tags } = PageQuery.modelValidateStrings(new URLSearchParams(queryString));
    return ProductPage.modelCreate({ offset, ...(await this.#store.products(tags, offset, limit)) });
  }

  @ValidateCall([sku, t.string()])
  async update(sku: string, body: string): Promise<ListedProduct> {
    const patch = ProductPatch.modelValidateJson(body);
    return this.#inTransaction(async (store) => {
      const product = applyPatch(found(await store.product(sku), `product ${sku}`), patch);
      await store.updateProduct(product);
      return ListedProduct.modelCreate(product);
    });
  }

  async place(body: string): Promise<Order> {
    const { wishes, customerEmail, payment } = await OrderRequest.modelValidateJsonAsync(body, { context: this });
    return this.#inTransaction(async (store) => {
      const lines: Line[] = [];
      for (const { sku, quantity } of wishes) {
        const product = found(await store.product(sku), `product ${sku}`);
        // Another order may have taken the stock since this one was checked. Then this throws, and nothing is stored.
        assignFields(product, { inStock: product.inStock - quantity, sold: product.sold + quantity });
        await store.updateProduct(product);
        lines.push(Line.modelCreate({ sku, quantity, unitPrice: product.price }));
      }
      const order = Order.modelCreate({ id: await store.nextOrderId(), customerEmail, payment, lines });
      await store.insertOrder(order);
      return order;
    });
  }

  async order(id: bigint): Promise<Order> {
    return found(await this.#store.order(id), `order ${id}`);
  }

  #inTransaction<Result>(run: (store: Store) => Promise<Result>): Promise<Result> {
    return this.database.transaction((transaction) => run(new Store(transaction)));
  }
}
