import { AutoModel, BaseModel, Field, type FieldName, type Int, NotField } from 'modelith';

export class Order extends AutoModel {
  @Field({ ge: 1 }) count?: Int;
  @Field({ alias: 'state' }) status: 'open' | 'paid' = 'open';
  @NotField() isDirty = false;
}

export const order: BaseModel = Order.modelCreate({ count: 1, status: 'paid' });
// @ts-expect-error -- the status is not one of the literals
Order.modelCreate({ status: 'lost' });

export const names: Record<FieldName<Order>, true> = { count: true, status: true, isDirty: true };
