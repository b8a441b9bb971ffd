import { brandError, ValidationError } from '#core';

/** The error for one invalid record in a stream. The locations in `errors()` are relative to that record. */
export class RecordError extends ValidationError {
  static {
    brandError(this, 'RecordError');
  }

  override readonly title: string;

  constructor(
    error: ValidationError,
    /** The zero-based position of the record in the stream, counting invalid records too. */
    readonly index: number,
    /** The line on which the record starts, counted from 1. */
    readonly line: number,
  ) {
    super(`${error.title} at line ${line} (index ${index})`, error.errors(), error);
    this.title = error.title;
  }

  /** Adds `index` and `line` to the result of `JSON.stringify(error)`. */
  override toJSON(): ReturnType<ValidationError['toJSON']> & { index: number; line: number } {
    return { ...super.toJSON(), index: this.index, line: this.line };
  }
}
