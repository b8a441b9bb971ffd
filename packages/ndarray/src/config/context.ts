import { checkOptions, type OptionRule } from 'modelith/core';
import { booleanRule } from '#shared';
import { isRecord, isSize } from '../base/inspect';
import { folderRule } from '../base/option-rules';

/** The options that array fields read from the `context` of a validation or dump call. */
export interface ArrayContext {
  /** The root folder for this validation call. A field's own `root` takes precedence. */
  readonly arrayRoot?: string;
  /** The base folder for relative file names, in dumps and in validation. Defaults to the root folder. */
  readonly relativeTo?: string;
  /** Write file names as absolute paths. */
  readonly absolutePaths?: boolean;
  /** Wrap each array in an object that names its backend. */
  readonly markInterface?: boolean;
  /** Include the elements in round-trip dumps that would otherwise only refer to a file. */
  readonly dumpArray?: boolean;
  /** Write elements as compressed base64. A number applies this only to arrays with at least that many elements. */
  readonly compact?: boolean | number;
}

const RULES: Readonly<Record<keyof ArrayContext, OptionRule>> = {
  arrayRoot: folderRule,
  relativeTo: folderRule,
  absolutePaths: booleanRule,
  markInterface: booleanRule,
  dumpArray: booleanRule,
  compact: [(value) => typeof value === 'boolean' || isSize(value), 'true, false or a number of elements'],
};

/** Extracts and checks the array options in a call's context. Other keys belong to the application and are ignored. */
export function readContext(context: unknown): ArrayContext {
  if (!isRecord(context)) return {};
  const options = Object.fromEntries(Object.keys(RULES).map((key) => [key, context[key]]));
  checkOptions('the context', options, RULES);
  return options;
}
