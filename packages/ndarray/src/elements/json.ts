import { Complex } from 'modelith';
import { formatCount, NOT_A_TIME } from './datetime';
import { type DataOf, type Dtype, isComplex, isDatetime, isFloat } from './dtypes';
import { elementReader } from './storage';

/** Formats a complex number in Python's notation. Unlike `toString`, it keeps the sign of a negative zero. */
function formatComplex(value: Complex): string {
  if (!Object.is(value.real, -0) && !Object.is(value.imag, -0)) return String(value);
  // An imaginary number is formatted as its digits and a `j`.
  const [real, imag] = [value.real, value.imag].map((part) =>
    Object.is(part, -0) ? '-0' : String(new Complex(0, part)).slice(0, -1),
  ) as [string, string];
  return `${real}${imag.startsWith('-') ? '' : '+'}${imag}j`;
}

/** Reads byte strings as UTF-8 text, and throws if they are not valid UTF-8. */
function textReader(data: readonly Uint8Array[]): (index: number) => string {
  const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  return (index) => {
    try {
      return decoder.decode(data[index]);
    } catch (cause) {
      throw new RangeError(`The bytes of element ${index} are not UTF-8, so JSON cannot hold them.`, { cause });
    }
  };
}

/**
 * Returns a function that converts the element at an index of `data` to a JSON value. Round-trip values are lossless
 * and readable by NumPy. Other values follow the field's JSON Schema.
 */
export function jsonReader(dtype: Dtype, data: DataOf, isRoundTrip: boolean): (index: number) => unknown {
  const read = elementReader(dtype, data);
  if (isComplex(dtype)) return (index) => formatComplex(read(index) as Complex);
  if (isFloat(dtype) && isRoundTrip)
    return (index) => (Number.isFinite(data[index]) ? data[index] : String(data[index]));
  if (dtype === 'bytes') return textReader(data as Uint8Array[]);
  if (!isDatetime(dtype)) return read;
  return (index) => {
    const count = data[index] as bigint;
    if (count === NOT_A_TIME) return null;
    // Always write text, although Python writes datetime64[ns] as an integer. Such a large integer can end up as a
    // string in JSON, and NumPy would parse that string as a year.
    return `${formatCount(count, dtype)}${isRoundTrip ? '' : 'Z'}`;
  };
}
