import { formatInstant } from '../formats/calendar';
import { escapeString } from '../json/writer';
import type { LiteralValue } from '../schema/scalars';
import type { ScalarType, Serializer } from '../serialization/serializer';
import { type Bindings, type Code, js, literal } from './code';
import { choiceCheck } from './fast-checks';

/** A fast path that lets generated code dump a scalar inline, without calling its serializer. */
interface FastDump {
  /** Emits a test that passes only if `text` equals the interpreter's output. Other values go to the interpreter. */
  readonly test: (value: Code, bindings: Bindings) => Code;
  /** Emits an expression that yields the JSON text when concatenated to a string. */
  readonly text: (value: Code, bindings: Bindings) => Code;
  /** Whether `text` lacks its quotes. The container adds them, merged with its own punctuation. */
  readonly quoted?: boolean;
  /** Whether a dump to objects changes the value. */
  readonly converts?: boolean;
}

const asItIs = (value: Code): Code => value;

const SCALAR_DUMPS: Readonly<Record<ScalarType, FastDump>> = {
  string: {
    test: (value) => js`typeof ${value} === 'string'`,
    text: (value, bindings) => js`${bindings.constant(escapeString)}(${value})`,
    quoted: true,
  },
  boolean: { test: (value) => js`typeof ${value} === 'boolean'`, text: (value) => js`(${value} ? 'true' : 'false')` },
  number: { test: (value) => js`Number.isFinite(${value})`, text: asItIs },
  integer: { test: (value) => js`Number.isInteger(${value})`, text: asItIs },
  bigint: { test: (value) => js`typeof ${value} === 'bigint'`, text: asItIs, converts: true },
  null: { test: (value) => js`${value} === null`, text: () => js`'null'` },
  date: {
    test: (value) => js`${value} instanceof Date && !Number.isNaN(${value}.getTime())`,
    text: (value, bindings) => js`${bindings.constant(formatInstant)}(${value}.getTime())`,
    quoted: true,
    converts: true,
  },
};

function choiceDump(values: readonly LiteralValue[]): FastDump | undefined {
  const test = choiceCheck(values);
  if (values.every((value) => typeof value === 'string')) {
    const needEscapes = values.some((value) => JSON.stringify(value) !== `"${value}"`);
    return { test, text: needEscapes ? SCALAR_DUMPS.string.text : asItIs, quoted: true };
  }
  return values.every((value) => typeof value === 'boolean' || Number.isFinite(value))
    ? { test, text: asItIs }
    : undefined;
}

function emitFastText({ text, quoted }: FastDump, value: Code, bindings: Bindings): Code {
  return quoted === true ? js`('"' + ${text(value, bindings)} + '"')` : text(value, bindings);
}

export function fastDumpOf({ parts }: Serializer): FastDump | undefined {
  switch (parts?.form) {
    case 'scalar':
      return SCALAR_DUMPS[parts.type];
    case 'choice':
      return choiceDump(parts.values);
    case 'lenient':
      return fastDumpOf(parts.inner);
    case 'or-empty': {
      const inner = fastDumpOf(parts.inner);
      if (inner === undefined || parts.empty === undefined) return inner;
      return {
        test: (value, bindings) => js`(${value} === null || ${inner.test(value, bindings)})`,
        text: (value, bindings) => js`(${value} === null ? 'null' : ${emitFastText(inner, value, bindings)})`,
        converts: inner.converts,
      };
    }
    default:
      return undefined;
  }
}

function emitSerializerCall(serializer: Serializer, method: 'write' | 'dump', value: Code, bindings: Bindings): Code {
  const { parts } = serializer;
  if (parts?.form === 'reference') return emitSerializerCall(parts.target(), method, value, bindings);
  if (parts?.form !== 'or-empty') return js`${bindings.constant(serializer)}[${literal(method)}](${value}, state)`;
  const empty = literal(parts.empty);
  const written = method === 'write' ? js`'null'` : empty;
  return js`(${value} === ${empty} ? ${written} : ${emitSerializerCall(parts.inner, method, value, bindings)})`;
}

/** Emits the JSON text of `value`, which must be a variable. */
export function emitWrite(serializer: Serializer, value: Code, bindings: Bindings): Code {
  const fastDump = fastDumpOf(serializer);
  const call = emitSerializerCall(serializer, 'write', value, bindings);
  return fastDump === undefined
    ? call
    : js`(${fastDump.test(value, bindings)} ? ${emitFastText(fastDump, value, bindings)} : ${call})`;
}

/** Emits the dump of `value`, which must be a variable. */
export function emitDump(serializer: Serializer, value: Code, bindings: Bindings): Code {
  const fastDump = fastDumpOf(serializer);
  const call = emitSerializerCall(serializer, 'dump', value, bindings);
  if (fastDump === undefined || (fastDump.converts === true && fastDump.quoted !== true)) return call;
  const test = fastDump.test(value, bindings);
  return fastDump.converts === true
    ? js`(state.json && ${test} ? ${fastDump.text(value, bindings)} : ${call})`
    : js`(${test} ? ${value} : ${call})`;
}
