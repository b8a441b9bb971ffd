import {
  ArraySplitter,
  checkOptions,
  configure,
  functionRule,
  isObject,
  LineSplitter,
  type Splitter,
  type ValidateOptions,
  validateRules,
} from '#core';
import { TypeAdapter } from '../api/type-adapter';
import { assertType, type TypeLike } from '../types/type';
import { type RecordErrorHandler, RecordIterator } from './record-iterator';
import { type JsonSource, SourceReader } from './source';

/** Options of a stream. Those of a validation apply to each record. */
export interface StreamOptions extends Omit<ValidateOptions, 'maxJsonLength'> {
  /** The most UTF-16 units of text in one record. The default is 16 Mi. */
  readonly maxRecordLength?: number;
  /** Takes each bad record, so that the stream goes on. A promise is waited for. Without it, the first one throws. */
  readonly onError?: RecordErrorHandler;
}

const DEFAULT_MAX_RECORD_LENGTH = 16 * 1024 * 1024;

/** Told by its shape, since it may come from another installed copy. */
const isAdapter = <Item>(type: TypeLike<Item> | TypeAdapter<Item>): type is TypeAdapter<Item> =>
  isObject(type) && 'validateJson' in type;

function validateStream<Item>(
  owner: string,
  Format: new (maxRecordLength: number) => Splitter,
  type: TypeLike<Item> | TypeAdapter<Item>,
  source: JsonSource,
  options: StreamOptions | undefined,
): AsyncIterableIterator<Item> {
  if (!isAdapter(type)) assertType(owner, type);
  const { maxJsonLength: lengthRule, ...recordRules } = validateRules;
  checkOptions(owner, options, { ...recordRules, maxRecordLength: lengthRule, onError: functionRule });
  const { maxJsonLength } = configure();
  const { maxRecordLength = Math.min(DEFAULT_MAX_RECORD_LENGTH, maxJsonLength), onError, ...others } = options ?? {};
  // A call with no options is the quicker one, so the limit on all JSON is only lifted where it would interfere.
  const given = maxRecordLength > maxJsonLength ? { ...others, maxJsonLength: maxRecordLength } : others;
  return new RecordIterator(
    isAdapter(type) ? type : new TypeAdapter(type),
    new SourceReader(owner, source),
    new Format(maxRecordLength),
    Object.keys(given).length === 0 ? undefined : given,
    onError,
  );
}

/**
 * Validates JSON Lines, one record to a line, as the items are asked for. A bad record throws a `RecordError`.
 * @example for await (const order of validateJsonLines(Order, createReadStream('orders.jsonl'))) save(order);
 */
export function validateJsonLines<Item>(
  type: TypeLike<Item> | TypeAdapter<Item>,
  source: JsonSource,
  options?: StreamOptions,
): AsyncIterableIterator<Item> {
  return validateStream('validateJsonLines()', LineSplitter, type, source, options);
}

/**
 * Validates the items of one JSON array, without holding all of it. `type` is that of one item.
 * @example for await (const order of validateJsonArray(Order, response.body)) save(order);
 */
export function validateJsonArray<Item>(
  type: TypeLike<Item> | TypeAdapter<Item>,
  source: JsonSource,
  options?: StreamOptions,
): AsyncIterableIterator<Item> {
  return validateStream('validateJsonArray()', ArraySplitter, type, source, options);
}
