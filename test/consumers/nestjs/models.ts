import { BaseModel, Field, Model, t } from 'modelith';

@Model()
export class Item extends BaseModel {
  @Field(t.string({ minLength: 1 })) sku!: string;
  @Field(t.int({ gt: 0 }), { alias: 'unit_count' }) count = 1;
}

export class Tree extends BaseModel {
  @Field(t.array(t.lazy(() => Tree))) children: Tree[] = [];
  @Field(t.optional(t.any())) data?: unknown;
}

@Model({ strict: true })
export class Filter extends BaseModel {
  @Field(t.boolean(), { description: 'Only those in use.' }) active = true;
  @Field(t.int({ ge: 1 })) page = 1;
  @Field(t.array(t.string()), { alias: 'tag' }) tags: string[] = [];
  @Field(t.optional(t.string())) q?: string;
  @Field(t.optional(t.datetime())) since?: Date;
}

export class ItemPath extends BaseModel {
  @Field(t.int({ strict: true })) id!: number;
}

@Model({ extra: 'forbid' })
export class TenantHeaders extends BaseModel {
  @Field(t.int(), { alias: 'X-Tenant' }) tenant!: number;
  @Field(t.optional(t.int())) retryCount?: number;
}

/** A model that does not extend `BaseModel`. */
@Model()
export class Point {
  @Field(t.int(), { alias: 'x_pos' }) x!: number;
  @Field(t.string(), { exclude: true }) notes = 'internal';
}

class Card extends BaseModel {
  @Field(t.literal('card')) kind!: 'card';
  @Field(t.string()) number!: string;
}

class Cash extends BaseModel {
  @Field(t.literal('cash')) kind!: 'cash';
}

export const Payment = t.union([Card, Cash], { discriminator: 'kind' });

const T = t.typeVar('T');

@Model({ typeParams: [T] })
export class Page<Member> extends BaseModel {
  @Field(t.array(T)) items!: Member[];
}

export class User extends BaseModel {
  @Field(t.int()) id!: number;
  @Field(t.string(), { alias: 'full_name' }) name!: string;
  @Field(t.nullable(t.string())) nickname: string | null = null;
  @Field(t.string(), { exclude: true }) notes = 'internal';
}
