import { type SafeResult, ValidationError } from '#core';

/** Converts an async validation to a result. Any exception other than a `ValidationError` still rejects. */
export async function toSafeResult<Output>(validation: Promise<Output>): Promise<SafeResult<Output>> {
  try {
    return { success: true, data: await validation };
  } catch (error) {
    if (error instanceof ValidationError) return { success: false, error };
    throw error;
  }
}
