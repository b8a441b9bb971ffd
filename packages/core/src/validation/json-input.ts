import { isArrayBuffer, isBytes } from '../base/objects';
import { decodeText, decodeTruncated, EncodingError, stripByteOrderMark } from '../formats/decode';
import { positionFrom } from '../formats/position';
import { isExcerpt } from '../json/excerpt';
import { findLongNumbers, LONG_EXPONENT, LONG_FRACTION, LONG_INTEGER } from '../json/long-numbers';
import { readJson, type ReadOptions } from '../json/reader';
import { errorContextAt, JsonIntegerError, JsonSyntaxError } from '../json/syntax-error';
import { settings } from '../options/settings';
import { PathTracker } from './path-tracker';
import { type Invalid, INVALID, type ValidationState } from './state';

function parse(
  text: string,
  state: ValidationState,
  allowPartial: ReadOptions['allowPartial'],
  mayRound: boolean,
): unknown {
  const long = mayRound ? 0 : findLongNumbers(text);
  const keepNumberTexts =
    !mayRound && state.reporter.features.readsNumberText && ((long & LONG_FRACTION) !== 0 || LONG_EXPONENT.test(text));
  if ((long & LONG_INTEGER) === 0 && !keepNumberTexts && !allowPartial) {
    try {
      return JSON.parse(text);
    } catch {
      // Fall through to our parser, which either accepts the text (as with NaN) or reports the error's position.
    }
  }
  const document = readJson(text, { allowPartial, keepNumberTexts });
  if (document.numbers !== undefined || document.unfinished !== undefined) PathTracker.of(state).document = document;
  return document.value;
}

function reportParseError(error: unknown, input: unknown, state: ValidationState): Invalid {
  if (error instanceof EncodingError) return state.fail('json_invalid', undefined, { error: error.message });
  if (error instanceof JsonSyntaxError) {
    const position = isExcerpt(input) ? positionFrom(input, error.position) : error.position;
    return state.fail('json_invalid', isExcerpt(input) ? input.text : input, errorContextAt(error.message, position));
  }
  if (!(error instanceof JsonIntegerError)) throw error;
  const start = state.issues.length;
  state.fail('int_parsing_size', undefined);
  for (const key of [...error.location].reverse()) state.label(start, key);
  return INVALID;
}

function sourceOf(input: unknown, state: ValidationState): string | Uint8Array | Invalid {
  if (typeof input === 'string') return input;
  if (isExcerpt(input))
    return input.fault === undefined ? input.text : state.fail('json_invalid', undefined, input.fault);
  if (isBytes(input)) return input;
  return isArrayBuffer(input) ? new Uint8Array(input) : state.fail('json_type', input);
}

const textOf = (source: string | Uint8Array, decode: (bytes: Uint8Array) => string): string =>
  typeof source === 'string' ? stripByteOrderMark(source) : decode(source);

/** Whether JSON input may contain an integer that `JSON.parse` rounded. */
export function holdsLongInteger(input: unknown, state: ValidationState): boolean {
  const source = sourceOf(input, state);
  return source !== INVALID && (findLongNumbers(textOf(source, decodeText)) & LONG_INTEGER) !== 0;
}

/** Parses JSON text or bytes, or reports an issue and returns `INVALID`. `mayRound` skips the scan for long numbers. */
export function readJsonInput(
  input: unknown,
  state: ValidationState,
  allowPartial?: ReadOptions['allowPartial'],
  mayRound = false,
): unknown {
  const source = sourceOf(input, state);
  if (source === INVALID) return source;
  const limit = state.options.maxJsonLength ?? settings.maxJsonLength;
  if (source.length > limit) {
    return state.fail('json_invalid', undefined, {
      error: `its length of ${source.length} exceeds maxJsonLength (${limit})`,
    });
  }
  try {
    return parse(textOf(source, allowPartial ? decodeTruncated : decodeText), state, allowPartial, mayRound);
  } catch (error) {
    return reportParseError(error, input, state);
  }
}
