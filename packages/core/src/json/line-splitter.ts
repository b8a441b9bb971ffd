import type { JsonErrorContext } from './excerpt';
import { Splitter } from './splitter';
import { errorContextAt } from './syntax-error';

/** The error for a bracket alone on its line, which means that the file is indented JSON and not JSON Lines. */
const multilineError = (line: number, column: number): JsonErrorContext =>
  errorContextAt('JSON Lines has one whole value on each line, but an array or object of several lines starts', {
    line,
    column,
  });

/** Splits a JSON Lines stream into one record per non-blank line. LF, CRLF and CR each end a line. */
export class LineSplitter extends Splitter {
  /** The current line so far, or `undefined` once it is too long. */
  #text: string | undefined = '';
  #endedInReturn = false;

  canResumeAfter(): boolean {
    return true;
  }

  protected scan(chunk: string): void {
    if (chunk === '') return;
    let start = this.#endedInReturn && chunk.startsWith('\n') ? 1 : 0;
    this.#endedInReturn = chunk.endsWith('\r');
    const text = chunk.includes('\r') ? chunk.replace(/\r\n?/g, '\n') : chunk;
    for (let end = text.indexOf('\n', start); end !== -1; end = text.indexOf('\n', start)) {
      this.#extend(text.slice(start, end));
      this.finish();
      start = end + 1;
    }
    this.#extend(text.slice(start));
  }

  protected finish(): void {
    const text = this.#text ?? '';
    const content = text.trim();
    if (content === '[' || content === '{')
      this.add(text, this.line, 1, multilineError(this.line, text.indexOf(content) + 1));
    else if (content !== '') this.add(text, this.line, 1);
    this.#text = '';
    this.line++;
  }

  #extend(more: string): void {
    if (this.#text === undefined) return;
    this.#text += more;
    if (this.#text.length <= this.maxRecordLength) return;
    this.#text = undefined;
    this.addTooLong(this.line);
  }
}
