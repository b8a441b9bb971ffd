import { UsageError } from '../errors/usage-error';
import { settings } from '../options/settings';
import { Bindings, type Code, join, js, literal, sourceOf } from './code';

/**
 * Emits a function expression equivalent to `fallback`. It handles the common case and calls `fallback` for the rest.
 */
export type Generate = (bindings: Bindings, fallback: Code) => Code;

/** The number of interpreted calls before code is generated, so that rarely used types do not pay for compilation. */
const WARM_UP_CALLS = 8;

let isEvalBlocked = false;
let serial = 0;

/** Evaluates generated code; no other function does. Returns `fallback` if the runtime forbids evaluation. */
export function compile<Run>(generate: Generate, fallback: Run): Run {
  if (isEvalBlocked) return fallback;
  const bindings = new Bindings();
  let expression: Code;
  try {
    expression = generate(bindings, bindings.constant(fallback));
  } catch (error) {
    // Generating code builds the nested models. The interpreter reports a mistake in one only when data reaches it.
    if (error instanceof UsageError) return fallback;
    throw error;
  }
  // The serial number makes each source unique. V8 shares type feedback between functions with identical source, which
  // would make them all polymorphic.
  const body = js`'use strict'; ${literal(serial++)};
const [${join([...bindings.constants.values()], js`, `)}] = constants;
return ${expression};`;
  let instantiate: (constants: unknown[]) => Run;
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the source is made of `Code` alone
    instantiate = new Function('constants', sourceOf(body)) as typeof instantiate;
  } catch (error) {
    // A security policy throws an EvalError or a TypeError. The errors rethrown here indicate a bug in the generator.
    const { name } = error as Error;
    if (name === 'SyntaxError' || name === 'RangeError') throw error;
    isEvalBlocked = true;
    return fallback;
  }
  return instantiate([...bindings.constants.keys()]);
}

/** Up to this many variables, a function fits on the stack at every depth that the default `maxDepth` allows. */
const MAX_SAFE_VARIABLES = 128;
/** The total number of variables allowed across nested calls of a larger function. */
const STACK_BUDGET = 16_384;

/** Makes a function with many variables fall back to the interpreter on deep data, before it overflows the stack. */
export function withStackLimit(variables: number, generate: Generate): Generate {
  if (variables <= MAX_SAFE_VARIABLES) return generate;
  const levels = Math.floor(STACK_BUDGET / variables);
  return (bindings, fallback) =>
    levels === 0
      ? fallback
      : js`((wide) => (value, state, filter) =>
  state.depth < ${literal(levels)} ? wide(value, state, filter) : ${fallback}(value, state, filter)
)(${generate(bindings, fallback)})`;
}

type NodeMethod = (value: never, state: never, filter: never) => unknown;

/**
 * Makes `node[method]` replace itself with generated code after a few calls of `interpret`. Code that is generated while
 * `isFinal` is false only serves until it is true.
 */
export function warmUp<Method extends string>(
  node: Record<NoInfer<Method>, NodeMethod>,
  method: Method,
  interpret: NodeMethod,
  generate: Generate,
  isFinal?: () => boolean,
): void {
  let remaining = settings.codegen === true ? 0 : WARM_UP_CALLS;
  let provisional: NodeMethod | undefined;
  node[method] = (value, state, filter) => {
    if (remaining-- > 0) return interpret(value, state, filter);
    if (isFinal?.() === false) return (provisional ??= compile(generate, interpret))(value, state, filter);
    return (node[method] = compile(generate, interpret))(value, state, filter);
  };
}
