import type { DumpOptions, TypeAdapter, TypeLike } from 'modelith';

/** How a response is dumped. `byAlias` defaults to true. */
export type ResponseModelOptions = Omit<DumpOptions, 'mode'>;

/** The metadata key under which `@ResponseModel()` stores a `DeclaredResponse` on a handler. */
export const RESPONSE_MODEL = Symbol.for('modelith.nestjs.response');

/** The arguments of a handler's `@ResponseModel()`, with an adapter for the type. */
export interface DeclaredResponse {
  readonly type: TypeLike;
  readonly adapter: TypeAdapter;
  readonly options: ResponseModelOptions;
}
