// Tests that decide whether generated code may handle a value, or must pass it to the interpreter.
import { isPlainObject } from '../base/objects';
import { EXTRA } from '../values/instance';
import { type Bindings, type Code, js } from './code';

/** Emits the condition under which a generated container must use the interpreter, regardless of its input. */
export const emitNeedsInterpreter = (): Code => js`state.allowsFastPath !== true || state.depth >= state.maxDepth`;

/**
 * Emits a test for a plain object. The `in` test tells V8 the object's shape, so that it can fold
 * `getPrototypeOf` to a constant. Unlike a read, it does not upset a Proxy that throws on unknown keys.
 */
export function emitIsPlain(input: Code, bindings: Bindings): Code {
  const quick = js`Object.getPrototypeOf(${input}) === ${bindings.constant(Object.prototype)}`;
  return js`(typeof ${input} === 'object' && ${input} !== null &&
    !(${bindings.constant(EXTRA)} in ${input}) && (${quick} || ${bindings.constant(isPlainObject)}(${input})))`;
}
