import { AnnotationError, transformSource, type TransformResult } from 'modelith/build';
import { printError } from '../base/terminal';

/** Prints each problem of an annotation error on a line of its own, and rethrows any other error. */
export function reportAnnotationError(error: unknown): asserts error is AnnotationError {
  if (!(error instanceof AnnotationError)) throw error;
  for (const line of error.message.split('\n')) printError(line);
}

/**
 * Runs the build step on a file that the compiler reads. If that fails, the file gets a statement that does not compile,
 * so that the compiler's exit code, `noEmitOnError` and its record of the build all count the failure.
 */
export function transformForCompiler(code: string, file: string): TransformResult {
  try {
    return transformSource(code, file);
  } catch (error) {
    reportAnnotationError(error);
    return { code: `${code}\nthrow unreadableAnnotation;\n`, dependencies: error.dependencies };
  }
}
