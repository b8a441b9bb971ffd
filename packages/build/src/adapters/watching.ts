import { AnnotationError } from '../base/errors';
import { transformSource } from '../transform';

/** Runs the step, and reports each file that it read. It does so after an error too, since an edit there may fix it. */
export function transformFor(code: string, file: string, watch: (dependency: string) => void): string {
  try {
    const result = transformSource(code, file);
    for (const dependency of result.dependencies) watch(dependency);
    return result.code;
  } catch (error) {
    if (error instanceof AnnotationError) for (const dependency of error.dependencies) watch(dependency);
    throw error;
  }
}

let hasWarned = false;

/** Says, once, that a tool will not notice all edits that change a validator. */
export function warnOfStaleness(tool: string, remedy: string): void {
  if (hasWarned) return;
  hasWarned = true;
  console.warn(`modelith: ${tool} does not rebuild a model when a type that it imports changes. ${remedy}`);
}
