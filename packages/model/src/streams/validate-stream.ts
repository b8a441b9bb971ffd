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

/** Options for validating a stream. The validation options apply to each record. */
export interface StreamOptions extends Omit<ValidateOptions, 'maxJsonLength'> {
  /** The maximum length of one record, in UTF-16 code units. The default is 16 Mi. */
  readonly maxRecordLength?: number;
  /**
   * Called for each invalid record, after which the stream continues. A returned promise is awaited. Without this
   * option, the first invalid record throws.
   */
  readonly onError?: RecordErrorHandler;
}

const DEFAULT_MAX_RECORD_LENGTH = 16 * 1024 * 1024;

/** Checks the shape instead of using `instanceof`, since the adapter may come from another installation of modelith. */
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
  // Validation is faster without options, so `maxJsonLength` is passed only if the global limit is too low.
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
 * Lazily validates JSON Lines, one record per line. An invalid record throws a `RecordError`.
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
 * Lazily validates the items of a JSON array, without loading the whole array. `type` is the type of one item.
 * @example for await (const order of validateJsonArray(Order, response.body)) save(order);
 */
export function validateJsonArray<Item>(
  type: TypeLike<Item> | TypeAdapter<Item>,
  source: JsonSource,
  options?: StreamOptions,
): AsyncIterableIterator<Item> {
  return validateStream('validateJsonArray()', ArraySplitter, type, source, options);
}
