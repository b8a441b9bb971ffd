import { type Position, positionFrom } from '../formats/position';
import type { JsonExcerpt } from './excerpt';
import { readJson } from './reader';
import { Splitter } from './splitter';
import { errorContextAt, explain, JsonIntegerError, JsonSyntaxError } from './syntax-error';

/** The states between items. Each value describes the expected token, for use in error messages. */
const OPENING = 'the [ that opens an array';
const FIRST_ITEM = 'a value or ]';
const NEXT_ITEM = 'a value';
const SEPARATOR = 'a comma or ]';
const END = 'the end of the text after one value';

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const LINE_FEED = 0x0a;
const RETURN = 0x0d;

const opens = (code: number): boolean => code === 0x5b || code === 0x7b;
const closes = (code: number): boolean => code === 0x5d || code === 0x7d;
const isSpace = (code: number): boolean => code === 0x20 || code === LINE_FEED || code === RETURN || code === 0x09;

function syntaxErrorIn(text: string, allowPartial: boolean): JsonSyntaxError | undefined {
  try {
    readJson(text, { allowPartial });
  } catch (error) {
    if (error instanceof JsonSyntaxError) return error;
    if (!(error instanceof JsonIntegerError)) throw error;
  }
  return undefined;
}

/**
 * Splits a streamed JSON array into one record per item. It tracks only quotes and brackets; the rest of the syntax is
 * checked when each record is parsed.
 */
export class ArraySplitter extends Splitter {
  #expected: string = OPENING;
  /** The start of the current item. `#item` is its text so far, or `undefined` once it exceeds the length limit. */
  #itemStart: Position | undefined;
  #item: string | undefined = '';
  #depth = 0;
  #isInString = false;
  #isEscaped = false;
  // Offsets in the whole text.
  #chunkStart = 0;
  #lineStart = 0;
  #afterReturn = -1;

  canResumeAfter({ text }: JsonExcerpt): boolean {
    // An oversized item has no text. Its beginning was checked when it reached the limit.
    return text === '' || syntaxErrorIn(text, false) === undefined;
  }

  protected scan(text: string): void {
    let offset = 0;
    while (offset < text.length && !this.isLost) {
      if (this.#itemStart !== undefined) offset = this.#readItem(text, offset, this.#itemStart);
      else if (this.#readBetweenItems(text, offset)) offset++;
    }
    this.#chunkStart += text.length;
  }

  protected finish(): void {
    const start = this.#itemStart;
    // Never emit an unterminated item, not even a number: more digits may have been cut off.
    if (start !== undefined && this.#item !== undefined && !this.#checkItem(this.#item, start, false)) return;
    if (this.#expected === END) return;
    const reason =
      this.#expected === OPENING ? 'the text is empty' : 'the text ends before the ] that closes the array';
    this.abort(errorContextAt(reason, this.#positionAt(0)));
  }

  /** Handles one character outside an item. Returns false if it starts an item and so must be read again. */
  #readBetweenItems(text: string, offset: number): boolean {
    const expected = this.#expected;
    const character = text[offset]!;
    const code = text.charCodeAt(offset);
    if (isSpace(code)) {
      this.#countLine(code, offset);
    } else if (character === ',' && expected === SEPARATOR) {
      this.#expected = NEXT_ITEM;
    } else if (character === '[' && expected === OPENING) {
      this.#expected = FIRST_ITEM;
    } else if (character === ']' && (expected === SEPARATOR || expected === FIRST_ITEM)) {
      this.#expected = END;
    } else if ((expected === FIRST_ITEM || expected === NEXT_ITEM) && character !== ',' && !closes(code)) {
      this.#itemStart = this.#positionAt(offset);
      this.#expected = SEPARATOR;
      return false;
    } else {
      const found = String.fromCodePoint(text.codePointAt(offset)!);
      const reason = explain((expected === NEXT_ITEM ? ',' : ' ') + found, 1, expected);
      this.abort(this.decoder.encodingErrorIn(found, this.line) ?? errorContextAt(reason, this.#positionAt(offset)));
    }
    return true;
  }

  #readItem(text: string, offset: number, start: Position): number {
    const end = this.#findItemEnd(text, offset);
    if (this.#item !== undefined) this.#item += text.slice(offset, end);
    if (this.#item !== undefined && this.#item.length > this.maxRecordLength) {
      // An item that never ends is more often missing a quote or a bracket than really this large, so check that first.
      if (this.#checkItem(this.#item.slice(0, this.maxRecordLength), start, true)) this.addTooLong(start.line);
      this.#item = undefined;
    }
    if (end === undefined) return text.length;
    if (this.#item !== undefined) this.add(this.#item, start.line, start.column);
    this.#item = '';
    this.#itemStart = undefined;
    return end;
  }

  /** The offset after the item, if it ends in this chunk. */
  #findItemEnd(text: string, from: number): number | undefined {
    let depth = this.#depth;
    let offset = from;
    while (offset < text.length) {
      if (this.#isInString) {
        offset = this.#skipString(text, offset);
        if (depth === 0 && !this.#isInString) return offset;
        continue;
      }
      const code = text.charCodeAt(offset);
      if (depth === 0 && (code === 0x2c || closes(code) || isSpace(code))) return offset;
      if (code === QUOTE) this.#isInString = true;
      else if (opens(code)) depth++;
      else if (closes(code) && --depth === 0) break;
      else if (code <= RETURN) this.#countLine(code, offset);
      offset++;
    }
    this.#depth = depth;
    return offset < text.length ? offset + 1 : undefined;
  }

  /** The offset after the closing quote, or the end of the chunk. */
  #skipString(text: string, from: number): number {
    let offset = this.#isEscaped ? from + 1 : from;
    while (offset < text.length && this.#isInString) {
      const code = text.charCodeAt(offset);
      if (code === QUOTE) this.#isInString = false;
      offset += code === BACKSLASH ? 2 : 1;
    }
    this.#isEscaped = offset > text.length;
    return Math.min(offset, text.length);
  }

  /** Checks the syntax of an incomplete item, and aborts the stream on an error. Returns whether it is valid so far. */
  #checkItem(text: string, start: Position, allowPartial: boolean): boolean {
    const error = syntaxErrorIn(text, allowPartial);
    if (error !== undefined) this.abort(errorContextAt(error.message, positionFrom(start, error.position)), start.line);
    return error === undefined;
  }

  #countLine(code: number, offset: number): void {
    if (code !== LINE_FEED && code !== RETURN) return;
    const place = this.#chunkStart + offset;
    if (code === RETURN || place !== this.#afterReturn) this.line++;
    if (code === RETURN) this.#afterReturn = place + 1;
    this.#lineStart = place + 1;
  }

  #positionAt(offset: number): Position {
    return { line: this.line, column: this.#chunkStart + offset - this.#lineStart + 1 };
  }
}
