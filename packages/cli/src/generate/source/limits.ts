import { CommandError } from '../../base/errors';

/** Bounds on the work that one document can cause. docs/generate.md lists them. */
export const LIMITS = {
  fileBytes: 64 * 1024 * 1024,
  /** Levels of objects and arrays in a file. */
  nesting: 200,
  /** Schemas that apply to one value through a chain of `$ref`, `allOf` and similar keywords. */
  chain: 100,
  /** Schemas in all files, and also the types that result from combining them. */
  schemas: 500_000,
  declarations: 20_000,
} as const;

export const limitError = (location: string, problem: string, limit: number): CommandError =>
  new CommandError(`${location}: ${problem} (the limit is ${limit.toLocaleString('en')}).`);
