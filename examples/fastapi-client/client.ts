// A typed client for the service in openapi.json. One command writes models.ts from that document:
//
//   npx modelith generate openapi.json --out models.ts
import { HTTPValidationError, type NewOrder, Order } from './models';

/** The service rejected a request. `details` says why, in FastAPI's format. */
export class RejectedError extends Error {
  constructor(readonly details: HTTPValidationError) {
    super(details.detail?.map(({ loc, msg }) => `${loc.join('.')}: ${msg}`).join('\n'));
  }
}

export class OrdersClient {
  constructor(
    private readonly baseUrl: string,
    private readonly send: typeof fetch = fetch,
  ) {}

  async createOrder(order: NewOrder): Promise<Order> {
    const response = await this.send(`${this.baseUrl}/orders`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: order.modelDumpJson(),
    });
    if (response.status === 422) throw new RejectedError(HTTPValidationError.modelValidateJson(await response.text()));
    if (!response.ok) throw new Error(`The service answered with status ${response.status}.`);
    return Order.modelValidateJson(await response.text());
  }
}
