import { t, TypeAdapter, UsageError } from 'modelith';

/** Tests text as the generated `t.string({ pattern })` will. */
export const matchesPattern = (pattern: string, text: string): boolean =>
  new TypeAdapter(t.string({ pattern })).safeValidate(text).success;

/** Whether `t.string()` accepts a pattern. It rejects the syntax of other engines, such as `\Z` and `[:alpha:]`. */
export function isValidPattern(pattern: string): boolean {
  try {
    matchesPattern(pattern, '');
    return true;
  } catch (error) {
    if (error instanceof UsageError) return false;
    throw error;
  }
}
