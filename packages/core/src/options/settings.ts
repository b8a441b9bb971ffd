import { isObject } from '../base/objects';
import type { Messages } from '../errors/catalogue';
import { UsageError } from '../errors/usage-error';
import { checkOptions, isCount, type OptionRules } from './rules';

/** Bounds on the work that one input can cause. Each is a default in `configure` and an option of every call. */
export interface Limits {
  /** How many containers may nest. The default is 256. */
  readonly maxDepth?: number;
  /** How many errors are collected before validation stops. The default is 100. */
  readonly maxErrors?: number;
  /** The longest JSON input: bytes, or UTF-16 units of a string. The default is 256 MiB. */
  readonly maxJsonLength?: number;
  /** Your own wording, by error code. */
  readonly messages?: Messages;
}

/** What `configure` takes. */
export interface Configuration extends Limits {
  /**
   * `'auto'` generates code for a type once it has been used a few times, `true` at first use, `false` never.
   * The default is `'auto'` in Node, Bun and Deno, and `false` elsewhere.
   */
  readonly codegen?: boolean | 'auto';
}

const isLimit = (value: unknown): boolean => value === Infinity || (isCount(value) && value > 0);

const isMessages = (value: unknown): boolean =>
  isObject(value) && Object.values(value).every((message) => /^(?:string|function|undefined)$/.test(typeof message));

export const limitRules: OptionRules<Limits> = {
  maxDepth: [isLimit, 'a positive integer'],
  maxErrors: [isLimit, 'a positive integer'],
  maxJsonLength: [isLimit, 'a positive integer'],
  messages: [isMessages, 'an object of strings or functions by error code'],
};

interface Host {
  process?: { versions?: { node?: string }; type?: string };
  navigator?: { userAgent?: string };
  EdgeRuntime?: unknown;
}

/** Judged without trying, since a content security policy reports even a probe. Edge runtimes imitate `process`. */
function hostEvaluatesCode(): boolean {
  const { process, navigator, EdgeRuntime } = globalThis as Host;
  return (
    process?.versions?.node !== undefined &&
    process.type !== 'renderer' &&
    EdgeRuntime === undefined &&
    navigator?.userAgent !== 'Cloudflare-Workers'
  );
}

/** Replaced whole by `configure`, so that whatever was derived from it can tell by identity that it is stale. */
export let settings: Required<Configuration> = {
  codegen: /* @__PURE__ */ hostEvaluatesCode() && 'auto',
  maxDepth: 256,
  maxErrors: 100,
  maxJsonLength: 256 * 1024 * 1024,
  messages: {},
};

/**
 * Changes the defaults of the whole process, for models already in use too, and returns all that now apply.
 * @example configure({ maxErrors: 10, messages: { missing: 'Bitte ausfüllen' } });
 */
export function configure(changes: Configuration = {}): Required<Configuration> {
  if (!isObject(changes)) throw new UsageError('invalid-option', 'configure() takes an object of settings.');
  checkOptions('configure()', changes, {
    ...limitRules,
    codegen: [(value) => typeof value === 'boolean' || value === 'auto', "true, false or 'auto'"],
  });
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  if (given.length > 0) settings = { ...settings, ...Object.fromEntries(given) };
  return { ...settings };
}
