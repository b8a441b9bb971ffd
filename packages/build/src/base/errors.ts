/** A place in a source file. Lines and columns start at 1. */
export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A declaration that the build step cannot turn into a field. */
export interface AnnotationProblem extends Position {
  /** The cause and the remedy. */
  readonly message: string;
}

export const formatPosition = ({ file, line, column }: Position): string => `${file}:${line}:${column}`;

/** Thrown for a file with annotations that the build step cannot read. The message has one line for each. */
export class AnnotationError extends Error {
  override readonly name = 'AnnotationError';

  constructor(
    readonly problems: readonly AnnotationProblem[],
    /** The other files that were read. Editing one of them may fix the error. */
    readonly dependencies: readonly string[],
  ) {
    super(problems.map((problem) => `${formatPosition(problem)}: ${problem.message}`).join('\n'));
  }
}

/** Thrown while a type is read. The code that knows which field was being read turns it into a problem. */
export class Unreadable extends Error {
  constructor(
    cause: string,
    public position?: Position,
  ) {
    super(cause);
  }
}

/** Returns the result of `read`, or `undefined` if it meets something unreadable. */
export function tryReading<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Unreadable) return undefined;
    throw error;
  }
}
