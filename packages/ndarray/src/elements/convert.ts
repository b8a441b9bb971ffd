// Lossless conversion of single input values to a dtype. These rules define which values a list may contain.

import { Complex, t, TypeAdapter } from 'modelith';
import { tagOf } from '#shared';
import { floatRounderOf } from './cast';
import { instantOf, NOT_A_TIME, parseInstant, toCount } from './datetime';
import { bitsOf, type DatetimeDtype, type Dtype, isComplex, isDatetime, isFloat, rangeOf } from './dtypes';
import { keepsDigits } from './floats';

/** Converts a value to its stored representation. Returns `undefined` if it has the wrong type or would lose data. */
type Convert<Stored = unknown> = (value: unknown) => Stored | undefined;

/** The strings that represent non-finite floats in JSON. */
const NON_FINITE_FLOATS = new Map<unknown, number>([
  ['NaN', NaN],
  ['Infinity', Infinity],
  ['-Infinity', -Infinity],
]);

function integerConverter(dtype: Dtype): Convert<number | bigint> {
  const [min, max] = rangeOf(dtype);
  const is64Bit = bitsOf(dtype) === 64;
  const [minNumber, maxNumber] = [Number(min), Number(max)];
  return (value) => {
    if (!is64Bit && typeof value === 'number')
      return Number.isInteger(value) && value >= minNumber && value <= maxNumber ? value : undefined;
    // A number outside the safe range may already have been rounded, so such values must be bigints or digit strings.
    const isDigitString = is64Bit && typeof value === 'string' && /^-?\d{16,20}$/.test(value);
    if (!isDigitString && typeof value !== 'bigint' && !Number.isSafeInteger(value)) return undefined;
    const integer = BigInt(value as string | number | bigint);
    return integer < min || integer > max ? undefined : is64Bit ? integer : Number(integer);
  };
}

function floatConverter(dtype: Dtype, isRoundTrip: boolean): Convert<number> {
  const round = floatRounderOf(dtype);
  return (value) => {
    if (typeof value !== 'number' && typeof value !== 'bigint')
      return isRoundTrip && value === null ? NaN : NON_FINITE_FLOATS.get(value);
    const number = Number(value);
    // The JSON parser reads a large whole float, such as 1e20 written in full, as a bigint. Accept a bigint that equals
    // the float or has the same decimal text. (`!=` compares a number with a bigint exactly.)
    if (typeof value === 'bigint' && number != (value as unknown) && String(number) !== String(value)) return undefined;
    const rounded = round(number);
    return rounded === number || keepsDigits(number, rounded) ? rounded : undefined;
  };
}

let complexAdapter: TypeAdapter<Complex> | undefined;

function complexConverter(dtype: Dtype): Convert<Complex> {
  const convertPart = floatConverter(dtype === 'complex64' ? 'float32' : 'float64', false);
  return (value) => {
    const parsed =
      typeof value === 'string' ? (complexAdapter ??= new TypeAdapter(t.complex())).safeValidate(value).data : value;
    const [real, imag] = (parsed instanceof Complex ? [parsed.real, parsed.imag] : [parsed, 0]).map(convertPart);
    return real === undefined || imag === undefined ? undefined : new Complex(real, imag);
  };
}

function datetimeConverter(dtype: DatetimeDtype, isRoundTrip: boolean): Convert {
  const convertCount = integerConverter('int64');
  return (value) => {
    if (value === 'NaT' || (isRoundTrip && value === null)) return NOT_A_TIME;
    if (tagOf(value) === 'Date')
      return Number.isNaN(Number(value)) ? NOT_A_TIME : toCount(instantOf(value as Date), dtype);
    const instant = typeof value === 'string' ? parseInstant(value) : undefined;
    if (instant !== undefined) return toCount(instant, dtype);
    return isRoundTrip ? convertCount(value) : undefined;
  };
}

/**
 * Returns the converter for a dtype. Round-trip input declares its dtype, so it may also use `null` for NaN or NaT
 * ("not a time"), and an integer count of units for a datetime.
 */
export function converterOf(dtype: Dtype, isRoundTrip: boolean): Convert {
  if (dtype === 'bool') return (value) => (typeof value === 'boolean' ? Number(value) : undefined);
  if (dtype === 'str') return (value) => (typeof value === 'string' ? value : undefined);
  if (dtype === 'object') return (value) => (Array.isArray(value) ? undefined : value);
  if (dtype === 'bytes') {
    const encoder = new TextEncoder();
    return (value) =>
      typeof value === 'string' ? encoder.encode(value) : tagOf(value) === 'Uint8Array' ? value : undefined;
  }
  if (isDatetime(dtype)) return datetimeConverter(dtype, isRoundTrip);
  if (isComplex(dtype)) return complexConverter(dtype);
  return isFloat(dtype) ? floatConverter(dtype, isRoundTrip) : integerConverter(dtype);
}
