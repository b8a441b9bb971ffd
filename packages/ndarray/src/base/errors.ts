// The error codes of array fields. A `reason` completes its template's sentence, with "it" for the array or file.

import { CustomError, type ErrorContext, UsageError } from 'modelith';
import { formatValue } from './inspect';

const TEMPLATES = {
  array_type: 'Expected an array, but got {actual}',
  array_shape: 'Expected shape ({expected}), but got ({actual})',
  array_dtype: 'Expected dtype {expected}, but got {actual}',
  array_element: 'Expected dtype {expected}, which cannot hold {actual} at [{index}]',
  array_ragged: 'The lists are ragged: expected {expected} at [{index}], but got {actual}',
  array_invalid: 'The array is malformed: {reason}',
  array_too_large: 'The array is too large: {reason}',
  array_file_refused: 'The file {file} is refused: {reason}',
  array_file_unreadable: 'Cannot read {file}: {reason}',
  array_backend_missing: 'The {backend} backend needs {library}. Install it with: {install}',
} as const;

/** Creates an array error. During validation it is reported at the field. A later read throws it directly. */
export const arrayError = (type: keyof typeof TEMPLATES, context: ErrorContext): CustomError =>
  new CustomError(type, TEMPLATES[type], context);

/** For input that has the structure of an array but inconsistent contents. */
export const malformedArray = (reason: string): CustomError => arrayError('array_invalid', { reason });

/** For a file that is missing, damaged or uses an unsupported feature. */
export const unreadableFile = (file: string, reason: string): CustomError =>
  arrayError('array_file_unreadable', { file: formatValue(file), reason });

/** For a file that input is not allowed to refer to. */
export const forbiddenFile = (file: string, reason: string): CustomError =>
  arrayError('array_file_refused', { file: formatValue(file), reason });

export const fileChanged = (file: string): CustomError =>
  unreadableFile(file, 'its shape or dtype has changed since it was validated');

export const timeoutReason = (timeout: number): string => `it took longer than the timeout of ${timeout} ms`;

/** For a mistake in the calling program, as opposed to invalid input. */
export const invalidOption = (message: string): UsageError => new UsageError('invalid-option', message);

/**
 * Thrown by the parsers of file formats, which do not know where their bytes came from. The message is a `reason`.
 * The caller converts it to an array error, usually through `withFileErrors`.
 */
export class FormatError extends Error {}

export const unsupported = (feature: string): FormatError => new FormatError(`${feature} is not supported`);
