import { type Bindings, type Code, js, literal } from '../codegen/code';
import { type Generate, warmUp } from '../codegen/compile';
import { writeJson } from '../json/writer';
import type { Filter } from './filter';
import type { SerializationState } from './state';

export type Dump = (value: unknown, state: SerializationState, filter?: Filter) => unknown;
export type Write = (value: unknown, state: SerializationState, filter?: Filter) => string;

// How well a value matches a serializer's type. A union dumps with its best-matching member.
export const NO_FIT = 0;
/** The value may be a validator function's result, but a dump by the declared type could leave parts of it out. */
export const BARELY_FITS = 1;
export const MAY_FIT = 2;
export const FITS = 3;
export const FITS_EXACTLY = 4;

/** Returns how well a value matches, inspecting at most `levels` nested containers. */
export type Fit = (value: unknown, levels: number) => number;

/** A fast path that lets generated code dump a scalar inline, without calling its serializer. */
export interface FastDump {
  /** Emits a test that passes only if `text` equals the interpreter's output. Other values go to the interpreter. */
  test(value: Code, bindings: Bindings): Code;
  /** Emits an expression that yields the JSON text when concatenated to a string. */
  text(value: Code, bindings: Bindings): Code;
  /** Whether `text` lacks its quotes. The container adds them, merged with its own punctuation. */
  readonly quoted?: boolean;
  /** Whether a dump to objects changes the value. */
  readonly converts?: boolean;
}

/** The runnable form of a schema for dumps: `dump` returns plain values, and `write` returns JSON text. */
export class Serializer {
  /** Returns JSON text. Only called when `state.allowsFastPath` is true. */
  write: Write = (value, state, filter) => writeJson(this.dump(value, state, filter));
  /** For a lazy reference, returns the real serializer so that generated code can call it directly. */
  target: (() => Serializer) | undefined = undefined;
  /** Lets generated code test for null or absent itself, and call the serializer of all other values. */
  nonEmpty: { readonly empty: Code; readonly inner: Serializer } | undefined = undefined;

  constructor(
    public dump: Dump,
    readonly fit: Fit,
    readonly fastDump?: FastDump,
  ) {}
}

/** The `write` that dumps to plain values first, and then turns those into text. */
export const writerOf =
  (dump: Dump): Write =>
  (value, state, filter) =>
    writeJson(dump(value, state, filter));

/** Creates a serializer that switches from `interpret` to generated code after a few calls. */
export function compiledSerializer(
  interpret: Dump,
  fit: Fit,
  generateDump: Generate,
  generateWrite: Generate,
): Serializer {
  const serializer = new Serializer(interpret, fit);
  serializer.write = writerOf(interpret);
  warmUp(serializer, 'dump', generateDump);
  warmUp(serializer, 'write', generateWrite);
  return serializer;
}

function emitCall(serializer: Serializer, method: 'write' | 'dump', value: Code, bindings: Bindings): Code {
  const { target, nonEmpty } = serializer;
  if (target !== undefined) return emitCall(target(), method, value, bindings);
  if (nonEmpty === undefined) return js`${bindings.constant(serializer)}[${literal(method)}](${value}, state)`;
  const written = method === 'write' ? js`'null'` : nonEmpty.empty;
  return js`(${value} === ${nonEmpty.empty} ? ${written} : ${emitCall(nonEmpty.inner, method, value, bindings)})`;
}

export function emitFastText(fastDump: FastDump, value: Code, bindings: Bindings): Code {
  return fastDump.quoted === true
    ? js`('"' + ${fastDump.text(value, bindings)} + '"')`
    : fastDump.text(value, bindings);
}

/** Emits the JSON text of `value`, which must be a variable. */
export function emitWrite(serializer: Serializer, value: Code, bindings: Bindings): Code {
  const { fastDump } = serializer;
  const call = emitCall(serializer, 'write', value, bindings);
  return fastDump === undefined
    ? call
    : js`(${fastDump.test(value, bindings)} ? ${emitFastText(fastDump, value, bindings)} : ${call})`;
}

export function emitDump(serializer: Serializer, value: Code, bindings: Bindings): Code {
  const { fastDump } = serializer;
  const call = emitCall(serializer, 'dump', value, bindings);
  if (fastDump === undefined || (fastDump.converts === true && fastDump.quoted !== true)) return call;
  const test = fastDump.test(value, bindings);
  return fastDump.converts === true
    ? js`(state.json && ${test} ? ${fastDump.text(value, bindings)} : ${call})`
    : js`(${test} ? ${value} : ${call})`;
}

/** The fit of a container, which is that of its worst-fitting member. */
export function fitOfAll(members: Iterable<unknown>, serializer: Serializer, levels: number): number {
  let worst = FITS_EXACTLY;
  if (levels === 0) return worst;
  for (const member of members) {
    worst = Math.min(worst, serializer.fit(member, levels - 1));
    if (worst === NO_FIT) break;
  }
  return worst;
}
