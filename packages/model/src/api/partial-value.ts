import type { Secret } from '#core';
import type { BaseModel } from './base-model';

type PartialMembers<Value> = { [Key in keyof Value]?: PartialValue<Value[Key]> };

type PartialItems<Items extends readonly unknown[]> = Items[number][] extends Items
  ? PartialValue<Items[number]>[]
  : PartialMembers<Items>;

/** The result of validating incomplete JSON with `allowPartial`: any field, at any depth, may be absent. */
export type PartialValue<Value> = Value extends BaseModel
  ? PartialMembers<Omit<Value, keyof BaseModel>> & BaseModel
  : Value extends readonly unknown[]
    ? PartialItems<Value>
    : Value extends Secret<infer Inner>
      ? Secret<PartialValue<Inner>>
      : Value extends Map<infer Key, infer Item>
        ? Map<Key, PartialValue<Item>>
        : Value extends Set<infer Item>
          ? Set<PartialValue<Item>>
          : Value extends Readonly<Record<string, unknown>>
            ? PartialMembers<Value>
            : Value;
