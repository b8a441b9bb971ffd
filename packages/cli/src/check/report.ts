import type { ErrorDetails, ValidationError } from 'modelith';
import { formatLocation } from 'modelith/core';
import { printError, escapeControlCharacters, write } from '../base/terminal';

/** Where an invalid value is in the input. `line` and `index` are only set for streamed records. */
export interface Position {
  readonly file: string;
  readonly line?: number;
  readonly index?: number;
  /** Whether the value is an item of a top-level array. If so, its index is prepended to each error's `loc`. */
  readonly isItem?: boolean;
}

type Problem = Omit<Position, 'isItem'> & ErrorDetails;

function formatProblem({ file, line, loc, msg, type }: Problem): string {
  const position = line === undefined ? file : `${file}:${line}`;
  return `${position}: ${loc.length === 0 ? '' : `${formatLocation(loc)}: `}${msg} [${type}]`;
}

/** Writes each error as it is found, as a line of text or as an item of one JSON array. */
export class Report {
  #count = 0;

  constructor(private readonly isJson: boolean) {}

  async add({ isItem, ...position }: Position, error: ValidationError): Promise<void> {
    let text = '';
    for (const detail of JSON.parse(error.json()) as ErrorDetails[]) {
      const isSyntax = detail.type === 'json_invalid' && detail.loc.length === 0;
      const problem: Problem = {
        ...position,
        line: isSyntax && typeof detail.ctx?.line === 'number' ? detail.ctx.line : position.line,
        ...detail,
        loc: isItem === true && !isSyntax ? [position.index!, ...detail.loc] : detail.loc,
      };
      text += this.isJson
        ? `${this.#count === 0 ? '[' : ','}\n  ${escapeControlCharacters(JSON.stringify(problem))}`
        : `${escapeControlCharacters(formatProblem(problem))}\n`;
      this.#count++;
    }
    await write(text);
    if (error.truncated) {
      const where = position.line === undefined ? position.file : `${position.file}:${position.line}`;
      printError(`${where} has more errors than the ${error.errorCount()} shown.`);
    }
  }

  /** Prints a file's summary line. JSON output has no summaries. */
  async summarize(file: string, summary: string): Promise<void> {
    if (!this.isJson) await write(`${escapeControlCharacters(file)}: ${summary}\n`);
  }

  async end(): Promise<void> {
    if (this.isJson) await write(this.#count === 0 ? '[]\n' : '\n]\n');
  }
}
