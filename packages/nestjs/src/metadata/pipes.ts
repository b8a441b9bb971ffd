// Recognizes the pipes of Nest that applications use with class-validator. None of them applies a model's rules.
import { DefaultValuePipe, ParseArrayPipe, ValidationPipe } from '@nestjs/common';

/** The protected properties in which those pipes keep their options. */
interface PipeInternals {
  readonly expectedType?: unknown;
  readonly options?: { readonly items?: unknown };
  readonly validateCustomDecorators?: boolean;
  readonly validatorOptions?: { readonly whitelist?: boolean };
}

export const isValidationPipe = (pipe: unknown): boolean => pipe === ValidationPipe || pipe instanceof ValidationPipe;

/** Whether a pipe passes the client's input on, as opposed to one that may look up or build another value. */
export const passesInputOn = (pipe: unknown): boolean =>
  isValidationPipe(pipe) ||
  pipe === ParseArrayPipe ||
  pipe instanceof ParseArrayPipe ||
  pipe instanceof DefaultValuePipe;

/** Returns the class in `new ParseArrayPipe({ items })` or `new ValidationPipe({ expectedType })`. */
export function classNamedBy(pipe: unknown): unknown {
  if (pipe instanceof ParseArrayPipe) return (pipe as unknown as PipeInternals).options?.items;
  return isValidationPipe(pipe) ? (pipe as PipeInternals).expectedType : undefined;
}

/** Whether a pipe strips a GraphQL argument, although the module presents it as a custom parameter. */
export function stripsCustomParameters(pipe: unknown): boolean {
  const { validateCustomDecorators, validatorOptions } = pipe as PipeInternals;
  return validateCustomDecorators === true && validatorOptions?.whitelist === true;
}
