import { declarationsOf } from '../classes/declarations';
import { BaseModel } from './base-model';

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging -- the interface only narrows an inherited getter */

/**
 * A model whose public instance properties are its fields. It needs the build step of `modelith/build`.
 * @example
 * class User extends AutoModel {
 *   id!: Int;
 *   tags: string[] = [];
 * }
 */
export class AutoModel extends BaseModel {
  static {
    Object.assign(declarationsOf(this), {
      config: { annotations: true },
      abstract: true,
      annotated: { initialized: [], declareFields() {} },
    });
  }
}

export interface AutoModel {
  // The mark tells `@Field(options)` that the annotation gives the type. A member of its own would show in `keyof`.
  get modelFieldsSet(): Set<string> & { readonly '~annotations'?: true };
}
