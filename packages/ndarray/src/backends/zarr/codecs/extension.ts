import { FormatError, unsupported } from '../../../base/errors';
import { formatValue, type InputObject, isList, isRecord } from '../../../base/inspect';

const formatOption = (value: unknown): string =>
  isList(value) && value.length <= 8 ? `[${value.map(formatValue).join(', ')}]` : formatValue(value);

/**
 * A named, configurable item of Zarr metadata, such as a codec, a data type or a chunk grid. Its methods check the
 * options and create errors that name the item.
 */
export class Extension {
  private constructor(
    /** What the item is, such as `codec`, for error messages. */
    readonly kind: string,
    readonly name: string,
    readonly options: InputObject,
    readonly zarrVersion: 2 | 3,
  ) {}

  /** Parses a codec of version 2, which has the form `{ id, ...options }`. */
  static fromVersion2(declared: unknown): Extension {
    const { id, ...options } = isRecord(declared) ? declared : ({} as InputObject);
    if (typeof id !== 'string') throw new FormatError(`a codec needs an id, but got ${formatValue(declared)}`);
    return new Extension('codec', id, options, 2);
  }

  /** Parses an item of version 3, which is `{ name, configuration }` or only a name. */
  static fromVersion3(kind: string, declared: unknown): Extension {
    const { name, configuration } = isRecord(declared) ? declared : { name: declared, configuration: undefined };
    const options = configuration ?? {};
    if (typeof name !== 'string' || !isRecord(options))
      throw new FormatError(`a ${kind} needs a name and a valid configuration, but got ${formatValue(declared)}`);
    return new Extension(kind, name, options, 3);
  }

  /** The name without the prefix that version 3 gives to the codecs of the numcodecs library. */
  get id(): string {
    return this.name.replace(/^numcodecs\./, '');
  }

  /** Finds this codec's entry in a table by `id`. */
  findIn<Entry>(table: Readonly<Record<string, Entry>>): Entry | undefined {
    return Object.hasOwn(table, this.id) ? table[this.id] : undefined;
  }

  /** Throws if there is any other option, because an unknown option could change the meaning of the data. */
  allowOptions(...known: string[]): void {
    // Some writers repeat the codec's id in a version 3 configuration.
    const unknown = Object.keys(this.options).find((key) => key !== 'id' && !known.includes(key));
    if (unknown !== undefined) throw this.unsupported(`with the option ${formatValue(unknown)}`);
  }

  /** Returns an option that must have one of a few values. */
  choice<Value>(key: string, values: readonly Value[], fallback: Value): Value {
    const value = (this.options[key] ?? fallback) as Value;
    if (!values.includes(value)) throw this.unsupportedOption(key);
    return value;
  }

  unsupportedOption(key: string): Error {
    const value = this.options[key];
    return this.unsupported(value === undefined ? `without ${key}` : `with ${key} ${formatOption(value)}`);
  }

  /** `circumstance` narrows the error down, as in "for the dtype bool". */
  unsupported(circumstance?: string): Error {
    return unsupported(`the ${this.kind} ${formatValue(this.name)}${circumstance ? ` ${circumstance}` : ''}`);
  }

  /** The error for stored data that this codec cannot decode. */
  failure(reason: string): Error {
    return new FormatError(`the ${this.kind} ${formatValue(this.name)} failed: ${reason}`);
  }
}
