import { settings } from '../options/settings';
import { Bindings, type Code, join, js, literal, sourceOf } from './code';

/** Writes a function expression that does what `fallback` does, and calls it for all but the common case. */
export type Generate = (bindings: Bindings, fallback: Code) => Code;

/** Generating code costs as much as many interpreted calls, so a type that is hardly used never pays for it. */
const WARM_UP_CALLS = 8;

let refused = false;
let serial = 0;

/** The only place that evaluates code. Returns `fallback` where the host refuses to. */
function compile<Run>(generate: Generate, fallback: Run): Run {
  if (refused) return fallback;
  const bindings = new Bindings();
  const expression = generate(bindings, bindings.constant(fallback));
  // V8 shares type feedback between functions of equal source, which would make them all polymorphic.
  const body = js`'use strict'; ${literal(serial++)};
const [${join([...bindings.constants.values()], js`, `)}] = constants;
return ${expression};`;
  let instantiate: (constants: unknown[]) => Run;
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the source is made of `Code` alone
    instantiate = new Function('constants', sourceOf(body)) as typeof instantiate;
  } catch (error) {
    // A policy refuses with an EvalError or a TypeError; a syntax error would be a bug of ours.
    const { name } = error as Error;
    if (name === 'SyntaxError' || name === 'RangeError') throw error;
    refused = true;
    return fallback;
  }
  return instantiate([...bindings.constants.keys()]);
}

/** A function with no more variables than this fits on the stack at every level that `maxDepth` allows by default. */
const NARROW = 128;
/** How many variables the nested calls of a wider one may hold together. */
const STACK_BUDGET = 16_384;

/** Leaves deep data to the interpreter where a function has so many variables that it would exhaust the stack. */
export function sparingStack(variables: number, generate: Generate): Generate {
  if (variables <= NARROW) return generate;
  const levels = Math.floor(STACK_BUDGET / variables);
  return (bindings, fallback) =>
    levels === 0
      ? fallback
      : js`((wide) => (value, state, filter) =>
  state.depth < ${literal(levels)} ? wide(value, state, filter) : ${fallback}(value, state, filter)
)(${generate(bindings, fallback)})`;
}

type NodeMethod = (value: never, state: never, filter: never) => unknown;

/** Has a node's method interpret while it is cold, and then put generated code in its own place. */
export function warmUp<Method extends string>(
  node: Record<NoInfer<Method>, NodeMethod>,
  method: Method,
  generate: Generate,
): void {
  if (settings.codegen === false) return;
  const interpret = node[method];
  let remaining = settings.codegen === true ? 0 : WARM_UP_CALLS;
  node[method] = (value, state, filter) =>
    (remaining-- > 0 ? interpret : (node[method] = compile(generate, interpret)))(value, state, filter);
}
