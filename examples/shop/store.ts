// The tables. A product has a column for each field, and an order is one document.
import type { Transaction } from '@electric-sql/pglite';
import { t, TypeAdapter } from 'modelith';
import { type Order, storedOrder } from './order';
import { Product } from './product';

export const TABLES = `
  create table products (
    sku text primary key, name text not null, price text not null, cost text, shipping jsonb not null,
    tags text[] not null, in_stock integer not null, sold integer not null
  );
  create table orders (id bigint primary key, document jsonb not null);
  create sequence order_ids;
`;

const products = new TypeAdapter(t.array(Product));
const orders = new TypeAdapter(storedOrder);
const bigint = new TypeAdapter(t.bigint());
const int = new TypeAdapter(t.int());

/** Reads and writes entities, through the database or one of its transactions. */
export class Store {
  constructor(private readonly database: Pick<Transaction, 'query'>) {}

  /** The first column of the first row. */
  async #value(sql: string, parameters: unknown[] = []): Promise<unknown> {
    const { rows } = await this.database.query<unknown[]>(sql, parameters, { rowMode: 'array' });
    return rows[0]?.[0];
  }

  async product(sku: string): Promise<Product | undefined> {
    const { rows } = await this.database.query('select * from products where sku = $1 for update', [sku]);
    return products.validate(rows)[0];
  }

  async products(tags: string[], offset: number, limit: number): Promise<{ items: Product[]; totalCount: number }> {
    const matching = 'from products where tags @> $1';
    const { rows } = await this.database.query(`select * ${matching} order by sku offset $2 limit $3`, [
      tags,
      offset,
      limit,
    ]);
    return {
      items: products.validate(rows),
      totalCount: int.validate(await this.#value(`select count(*) ${matching}`, [tags])),
    };
  }

  async insertProduct(product: Product): Promise<void> {
    await this.database.query('insert into products select * from jsonb_populate_record(null::products, $1)', [
      product.modelDumpJson({ roundTrip: true }),
    ]);
  }

  async updateProduct(product: Product): Promise<void> {
    const columns = 'name, price, cost, shipping, tags, in_stock, sold';
    await this.database.query(
      `update products set (${columns}) = (select ${columns} from jsonb_populate_record(null::products, $2)) where sku = $1`,
      [product.sku, product.modelDumpJson({ roundTrip: true })],
    );
  }

  async nextOrderId(): Promise<bigint> {
    return bigint.validate(await this.#value("select nextval('order_ids')"));
  }

  async order(id: bigint): Promise<Order | undefined> {
    const document = await this.#value('select document from orders where id = $1', [id]);
    return document === undefined ? undefined : orders.validate(document);
  }

  async insertOrder(order: Order): Promise<void> {
    const document = orders.dumpJson(order, { roundTrip: true, revealSecrets: true });
    await this.database.query('insert into orders values ($1, $2)', [order.id, document]);
  }
}
