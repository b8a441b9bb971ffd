import { isObject } from '../base/objects';
import type { Messages } from '../errors/catalogue';
import { UsageError } from '../errors/usage-error';
import { checkOptions, isCount, type OptionRules } from './rules';

/** Limits on the work that one input can cause. Set them globally with `configure`, or per call as options. */
export interface Limits {
  /** How many containers may nest. The default is 256. */
  readonly maxDepth?: number;
  /** How many errors are collected before validation stops. The default is 100. */
  readonly maxErrors?: number;
  /** The longest JSON input: bytes, or UTF-16 units of a string. The default is 256 MiB. */
  readonly maxJsonLength?: number;
  /** Custom messages, by error code. */
  readonly messages?: Messages;
}

/** The global settings that `configure` accepts. */
export interface Configuration extends Limits {
  /**
   * `'auto'` generates code for a type once it has been used a few times, `true` at first use, `false` never.
   * The default is `'auto'` in Node, Bun and Deno, and `false` elsewhere. A browser bundle generates code only if it
   * imports `modelith/compiler`.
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

/**
 * Detects whether the runtime allows `new Function`, without calling it: a content security policy reports even a
 * caught attempt. Edge runtimes define a fake `process`, so they are excluded by name.
 */
function hostEvaluatesCode(): boolean {
  const { process, navigator, EdgeRuntime } = globalThis as Host;
  return (
    process?.versions?.node !== undefined &&
    process.type !== 'renderer' &&
    EdgeRuntime === undefined &&
    navigator?.userAgent !== 'Cloudflare-Workers'
  );
}

/** The current global settings. `configure` replaces the object, so caches detect a change by comparing identity. */
export let settings: Required<Configuration> = {
  codegen: /* @__PURE__ */ hostEvaluatesCode() && 'auto',
  maxDepth: 256,
  maxErrors: 100,
  maxJsonLength: 256 * 1024 * 1024,
  messages: {},
};

/** Makes every validator and serializer build itself again at its next use. */
export function renewSettings(): void {
  settings = { ...settings };
}

/**
 * Changes the global settings, including for models already in use, and returns the resulting settings.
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
