import 'modelith/exact';
import { BaseModel, Model, toSnake } from 'modelith';

/** The shop's API speaks snake_case, and refuses keys that it does not know. */
@Model({
  module: 'shop',
  abstract: true,
  aliasGenerator: toSnake,
  serializeByAlias: true,
  extra: 'forbid',
  strStripWhitespace: true,
})
export abstract class ShopModel extends BaseModel {}
