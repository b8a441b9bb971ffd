import { t, type TypeLike } from 'modelith';
import type { ModelPipeOptions } from '../options';

/** Returns the status and body type of the error response, for OpenAPI. They are unknown if the application makes the exception. */
export type ErrorResponses = (options: ModelPipeOptions) => { status: number; type: TypeLike } | undefined;

/** Call this once per OpenAPI document. Routes then share the same type objects, so each type becomes one component. */
export function createErrorResponses(): ErrorResponses {
  const detail = t.object(
    {
      type: t.string(),
      loc: t.array(t.union([t.string(), t.int()])),
      msg: t.string(),
      input: t.optional(t.any()),
      ctx: t.optional(t.record(t.string(), t.any())),
    },
    { name: 'ValidationErrorDetail' },
  );
  const formats = {
    detail: {
      status: 422,
      type: t.object({ detail: t.array(detail), truncated: t.optional(t.boolean()) }, { name: 'HTTPValidationError' }),
    },
    nest: {
      status: 400,
      type: t.object(
        { message: t.array(t.string()), error: t.string(), statusCode: t.int() },
        { name: 'BadRequestError' },
      ),
    },
  };
  return ({ errorFormat = 'detail', exceptionFactory }) =>
    exceptionFactory || errorFormat === 'class-validator' ? undefined : formats[errorFormat];
}
