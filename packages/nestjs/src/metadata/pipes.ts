// Recognizes the pipes of Nest that applications use with class-validator. None of them applies a model's rules.
import { DefaultValuePipe, ParseArrayPipe, ValidationPipe } from '@nestjs/common';

/** class-validator's `ValidationError`. */
export interface ClassValidatorError {
  readonly property: string;
  readonly children: ClassValidatorError[];
  value?: unknown;
  constraints?: Record<string, string>;
}

/** The protected properties in which a `ValidationPipe` keeps its options. */
export interface ValidationPipeInternals {
  readonly expectedType?: unknown;
  readonly isTransformEnabled?: boolean;
  readonly validateCustomDecorators?: boolean;
  readonly validatorOptions?: { readonly whitelist?: boolean; readonly validationError?: { readonly value?: boolean } };
  exceptionFactory(errors: ClassValidatorError[]): unknown;
}

/** Whether a pipe is `ValidationPipe`, a subclass of it, or an instance of either. */
export const isValidationPipe = (pipe: unknown): boolean =>
  pipe === ValidationPipe || (typeof pipe === 'function' ? pipe.prototype : pipe) instanceof ValidationPipe;

export const readsCustomParameters = (pipe: unknown): boolean =>
  (pipe as ValidationPipeInternals).validateCustomDecorators === true;

/** Whether a pipe passes the client's input on, as opposed to one that may look up or build another value. */
export const passesInputOn = (pipe: unknown): boolean =>
  isValidationPipe(pipe) ||
  pipe === ParseArrayPipe ||
  pipe instanceof ParseArrayPipe ||
  pipe instanceof DefaultValuePipe;

/** Returns the class in `new ParseArrayPipe({ items })` or `new ValidationPipe({ expectedType })`. */
export function classNamedBy(pipe: unknown): unknown {
  if (pipe instanceof ParseArrayPipe) return (pipe as unknown as { options?: { items?: unknown } }).options?.items;
  return isValidationPipe(pipe) ? (pipe as ValidationPipeInternals).expectedType : undefined;
}

/**
 * Whether a pipe changes a GraphQL argument, although the module presents it as a custom parameter. It then removes
 * the fields, or makes an instance, which a model accepts without validation.
 */
export function changesCustomParameters(pipe: unknown): boolean {
  const { validatorOptions, isTransformEnabled } = pipe as ValidationPipeInternals;
  return readsCustomParameters(pipe) && (validatorOptions?.whitelist === true || isTransformEnabled === true);
}
