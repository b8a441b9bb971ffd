import { type Bindings, type Code, js, literal } from '../codegen/code';
import { type Generate, warmUp } from '../codegen/compile';
import { writeJson } from '../json/writer';
import type { Filter } from './filter';
import type { SerializationState } from './state';

export type Dump = (value: unknown, state: SerializationState, filter?: Filter) => unknown;

// How well a value fits a member of a union.
export const NO_FIT = 0;
export const MAY_FIT = 1;
export const FITS = 2;
export const FITS_EXACTLY = 3;

/** Ranks a value, looking at most `levels` containers deep. */
export type Fit = (value: unknown, levels: number) => number;

/** How generated code writes a scalar without a call. */
export interface Leaf {
  /** Holds only where `text` is what the interpreter writes. It may miss such values. */
  test(value: Code, bindings: Bindings): Code;
  /** An expression that gives the JSON text when it is added to a string. */
  text(value: Code, bindings: Bindings): Code;
  /** Whether `text` still needs its quotes, which the container joins to its own punctuation. */
  readonly quoted?: boolean;
  /** Whether a dump to objects changes the value. */
  readonly converts?: boolean;
}

/** A schema, ready to dump. */
export class Serializer {
  /** Gives JSON text. It is only called with ordinary options and no filter. */
  write: (value: unknown, state: SerializationState) => string = (value, state) => writeJson(this.dump(value, state));
  /** The serializer that generated code may call in this one's place, with ordinary options. */
  target: (() => Serializer) | undefined = undefined;
  /** Lets generated code test for null or absent itself, and call the serializer of all other values. */
  nonEmpty: { readonly empty: Code; readonly inner: Serializer } | undefined = undefined;

  constructor(
    public dump: Dump,
    readonly fit: Fit,
    readonly leaf?: Leaf,
  ) {}
}

/** A serializer that replaces its interpreter by generated code once it is in real use. */
export function compiledSerializer(
  interpret: Dump,
  fit: Fit,
  generateDump: Generate,
  generateWrite: Generate,
): Serializer {
  const serializer = new Serializer(interpret, fit);
  serializer.write = (value, state) => writeJson(interpret(value, state));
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

export function leafText(leaf: Leaf, value: Code, bindings: Bindings): Code {
  return leaf.quoted === true ? js`('"' + ${leaf.text(value, bindings)} + '"')` : leaf.text(value, bindings);
}

/** Code for the JSON text of `value`, which must be a variable. */
export function emitWrite(serializer: Serializer, value: Code, bindings: Bindings): Code {
  const { leaf } = serializer;
  const call = emitCall(serializer, 'write', value, bindings);
  return leaf === undefined ? call : js`(${leaf.test(value, bindings)} ? ${leafText(leaf, value, bindings)} : ${call})`;
}

export function emitDump(serializer: Serializer, value: Code, bindings: Bindings): Code {
  const { leaf } = serializer;
  const call = emitCall(serializer, 'dump', value, bindings);
  return leaf === undefined || leaf.converts === true ? call : js`(${leaf.test(value, bindings)} ? ${value} : ${call})`;
}

/** The fit of a container: that of its worst member. */
export function fitOfAll(members: Iterable<unknown>, serializer: Serializer, levels: number): number {
  let worst = FITS_EXACTLY;
  if (levels === 0) return worst;
  for (const member of members) {
    worst = Math.min(worst, serializer.fit(member, levels - 1));
    if (worst === NO_FIT) break;
  }
  return worst;
}
