import { type Properties, setOwn } from '../base/objects';
import { MAX_INTEGER_DIGITS } from '../formats/numbers';
import { positionOf } from '../formats/position';
import { NumberTexts } from './long-numbers';
import { explain, JsonIntegerError, JsonSyntaxError } from './syntax-error';

export interface ReadOptions {
  readonly allowPartial?: boolean | 'trailing-strings';
  readonly keepNumberTexts?: boolean;
}

/** The result of parsing JSON text. */
export interface JsonDocument {
  /** `undefined` if partial text contains no value yet. */
  readonly value: unknown;
  readonly numbers: NumberTexts | undefined;
  /** Set if the text is incomplete. Maps each unclosed container to the key of its truncated member, if it has one. */
  readonly unfinished: Map<unknown, string | number | undefined> | undefined;
}

interface Frame {
  readonly holder: unknown[] | Properties;
  key: string | number;
}

const WORDS = [
  ['true', true],
  ['false', false],
  ['null', null],
  ['NaN', NaN],
  ['Infinity', Infinity],
  ['-Infinity', -Infinity],
] as const;
const NUMBER = /-?(?:0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/y;
/** The start of a number that the end of the input may have cut off, such as `-`, `1.` or `1e+`. */
const UNFINISHED_NUMBER = /-?(?:(?:0|[1-9]\d*)(?:\.|(?:\.\d+)?(?:[eE][+-]?\d*)?))?$/y;
// eslint-disable-next-line no-control-regex -- JSON forbids exactly these in a string
const ORDINARY_CHARACTERS = /[^"\\\u0000-\u001f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const UNFINISHED_ESCAPE = /\\(?:u[\da-fA-F]{0,3})?$/y;

/** Returned in place of a value that is cut off by the end of partial text. */
const TRUNCATED = Symbol('broken');

/** A JSON parser. It uses an explicit stack, so deep nesting cannot overflow the call stack. */
class Reader {
  #offset = 0;
  #root: unknown;
  #isStringTruncated = false;
  readonly #frames: Frame[] = [];
  readonly #numbers: NumberTexts | undefined;

  constructor(
    private readonly text: string,
    private readonly options: ReadOptions,
  ) {
    if (options.keepNumberTexts === true) this.#numbers = new NumberTexts();
  }

  read(): JsonDocument {
    while (this.#readValue() && this.#advance());
    if (this.#frames.length === 0 && !this.#isRootUnfinished()) {
      const next = this.#peek();
      if (next === ',' && this.text.slice(this.#offset + 1).trim() === '')
        this.#throwSyntaxError('JSON has no trailing commas; remove the one');
      if (next !== undefined) this.#fail('the end of the text after one value');
      return { value: this.#root, numbers: this.#numbers, unfinished: undefined };
    }
    const innermost = this.#frames.at(-1);
    const unfinished = new Map(
      this.#frames.map((frame) => [
        frame.holder,
        frame !== innermost || this.#isStringTruncated ? frame.key : undefined,
      ]),
    );
    return { value: this.#root, numbers: this.#numbers, unfinished };
  }

  /**
   * Whether the root value may continue. A root number at the end of partial text is returned, but counts as
   * unfinished.
   */
  #isRootUnfinished(): boolean {
    const isNumber = typeof this.#root === 'number' || typeof this.#root === 'bigint';
    return this.#root === undefined || this.#isStringTruncated || (isNumber && this.#isAtPartialEnd());
  }

  /** Reads up to the end of a scalar or an empty container. Returns false where partial text ends. */
  #readValue(): boolean {
    for (;;) {
      const opening = this.#peek();
      if (opening !== '[' && opening !== '{') break;
      const holder = opening === '[' ? [] : {};
      this.#store(holder);
      this.#offset++;
      if (this.#peek() === (opening === '[' ? ']' : '}')) {
        this.#offset++;
        return true;
      }
      const frame = { holder, key: 0 };
      this.#frames.push(frame);
      if (opening === '{' && !this.#readKey(frame)) return false;
    }
    const value = this.#readScalar();
    if (value !== TRUNCATED) this.#store(value);
    return value !== TRUNCATED && !this.#isStringTruncated;
  }

  /** Consumes closing brackets and moves to the next member. Returns false at the end of the document. */
  #advance(): boolean {
    for (let frame = this.#frames.at(-1); frame !== undefined; frame = this.#frames.at(-1)) {
      const closing = Array.isArray(frame.holder) ? ']' : '}';
      const next = this.#peek();
      if (this.#isAtPartialEnd()) return false;
      if (next !== ',' && next !== closing) this.#fail(`a comma or ${closing}`);
      this.#offset++;
      if (next === closing) {
        this.#frames.pop();
      } else if (Array.isArray(frame.holder)) {
        frame.key = frame.holder.length;
        return true;
      } else {
        return this.#readKey(frame);
      }
    }
    return false;
  }

  #readKey(frame: Frame): boolean {
    const opening = this.#peek();
    if (this.#isAtPartialEnd()) return false;
    if (opening !== '"') this.#fail('a key in double quotes');
    frame.key = this.#readString();
    this.#isStringTruncated = false;
    const colon = this.#peek();
    if (this.#isAtPartialEnd()) return false;
    if (colon !== ':') this.#fail('a colon');
    this.#offset++;
    return true;
  }

  #readScalar(): unknown {
    const { text, options } = this;
    const start = this.#offset;
    if (text[start] === '"') {
      const value = this.#readString();
      if (!this.#isStringTruncated || options.allowPartial === 'trailing-strings') return value;
      this.#isStringTruncated = false;
      return TRUNCATED;
    }
    // Drop a number at the end of partial text: `12` may be the start of `123`.
    if (options.allowPartial && this.#matches(UNFINISHED_NUMBER)) {
      if (this.#frames.length > 0 || !/\d/.test(text.slice(-1))) return TRUNCATED;
      this.#offset = start;
    }
    NUMBER.lastIndex = start;
    const number = NUMBER.exec(text);
    if (number !== null) return this.#convertNumber(number[0], number[1] === undefined && number[2] === undefined);
    for (const [word, value] of WORDS) {
      if (text.startsWith(word, start)) {
        this.#offset += word.length;
        return value;
      }
      if (options.allowPartial && text.length - start < word.length && word.startsWith(text.slice(start)))
        return TRUNCATED;
    }
    return this.#fail('a value');
  }

  #convertNumber(written: string, isInteger: boolean): number | bigint {
    this.#offset += written.length;
    const value = Number(written);
    if (isInteger && !Number.isSafeInteger(value)) {
      if (written.replace('-', '').length <= MAX_INTEGER_DIGITS) return BigInt(written);
      throw new JsonIntegerError(this.#frames.map((frame) => frame.key));
    }
    const frame = this.#frames.at(-1);
    this.#numbers?.add(value, written, frame?.holder, frame?.key ?? '');
    return value;
  }

  #readString(): string {
    const { text } = this;
    const start = this.#offset++;
    let hasEscapes = false;
    while (this.#matches(ORDINARY_CHARACTERS) && this.#matches(ESCAPE)) hasEscapes = true;
    const content = text.slice(start + 1, this.#offset);
    const value = hasEscapes ? (JSON.parse(`"${content}"`) as string) : content;
    if (text[this.#offset] === '"') {
      this.#offset++;
      return value;
    }
    if (this.options.allowPartial && (this.#isAtPartialEnd() || this.#matches(UNFINISHED_ESCAPE))) {
      this.#isStringTruncated = true;
      return value.replace(/[\ud800-\udbff]$/, '');
    }
    if (this.#offset === text.length) this.#fail('a closing quote');
    return this.#throwSyntaxError(
      text[this.#offset] === '\\'
        ? 'unknown escape; write a backslash as \\\\'
        : 'expected a closing quote, or an escape in place of the line break or control character',
    );
  }

  #store(value: unknown): void {
    const frame = this.#frames.at(-1);
    if (frame === undefined) this.#root = value;
    else setOwn(frame.holder, frame.key, value);
  }

  /** Tests a sticky pattern at the current offset, and advances past the match. */
  #matches(pattern: RegExp): boolean {
    pattern.lastIndex = this.#offset;
    if (!pattern.test(this.text)) return false;
    this.#offset = pattern.lastIndex;
    return true;
  }

  /** Skips whitespace and returns the next character. */
  #peek(): string | undefined {
    for (;;) {
      const character = this.text[this.#offset];
      if (character !== ' ' && character !== '\n' && character !== '\r' && character !== '\t') return character;
      this.#offset++;
    }
  }

  #isAtPartialEnd(): boolean {
    return Boolean(this.options.allowPartial) && this.#offset >= this.text.length;
  }

  #fail(expected: string): never {
    return this.#throwSyntaxError(explain(this.text, this.#offset, expected));
  }

  #throwSyntaxError(reason: string): never {
    throw new JsonSyntaxError(reason, positionOf(this.text, this.#offset));
  }
}

/** Parses JSON, including what `JSON.parse` cannot: large integers, `NaN`, `Infinity` and incomplete text. */
export function readJson(text: string, options: ReadOptions = {}): JsonDocument {
  return new Reader(text, options).read();
}
