// Explains errors that baffle a developer because the input looks right. None of these inputs can come from JSON.
import { isDate, isPlainObject, isThenable } from '../base/objects';
import { classNameOf } from '../errors/preview';
import { Secret } from '../values/secret';
import type { Issue } from './state';

/** Whether a class, unlike the built-in ones, defines the text form of its instances, as an `ObjectId` does. */
const isValueObject = (value: { toString?: unknown }): boolean =>
  typeof value.toString === 'function' &&
  !Function.prototype.toString.call(value.toString).includes('[native code]') &&
  !ArrayBuffer.isView(value) &&
  !(value instanceof Secret);

/** Returns the text to append to an issue's default message, which is usually empty. */
export function hintFor({ type, input, ctx, rethrownDepth }: Issue): string {
  // The message of a rethrown error has its hint already.
  if (typeof input !== 'object' || input === null || rethrownDepth !== undefined) return '';
  if (type.endsWith('_type') && isThenable(input)) return '; this is a promise, so await it first';
  if (isPlainObject(input)) return '';
  if (type === 'date_from_datetime_inexact' && isDate(input))
    return '; this Date is not at midnight in UTC. If a database driver made it, have the driver return dates as text';
  if (/^(?:model_type|is_instance_of)$/.test(type) && classNameOf(input) === (ctx?.class_name ?? ctx?.class))
    return '; this is another class of the same name, so its module may be loaded twice';
  return /^(?:string|int|float|decimal|uuid)_type$/.test(type) && isValueObject(input)
    ? "; to read this object's text, add .before(String) to the type"
    : '';
}
