import { t, TypeAdapter, UsageError } from 'modelith';

/** Tests text as the generated `t.string({ pattern })` will. */
export const matchesPattern = (pattern: string, text: string): boolean =>
  new TypeAdapter(t.string({ pattern })).safeValidate(text).success;

const ANCHORS = new Map([
  ['\\A', '^'],
  ['\\Z', '$'],
  ['\\z', '$'],
]);

/** Rewrites the anchors of Python, Ruby and Java. Without the flag `m`, `^` and `$` also anchor to the whole text. */
export const withJavaScriptAnchors = (pattern: string): string =>
  pattern.replace(/\[(?:\\.|[^\\\]])*\]|\\./gs, (token) => ANCHORS.get(token) ?? token);

/** Whether `t.string()` accepts a pattern. It rejects the syntax of other engines, such as `[:alpha:]`. */
export function isValidPattern(pattern: string): boolean {
  try {
    matchesPattern(pattern, '');
    return true;
  } catch (error) {
    if (error instanceof UsageError) return false;
    throw error;
  }
}
