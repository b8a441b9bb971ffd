import type { AbsentFieldRemover } from '../fields/absent';
import { exposedHolders, MOVED_TO } from '../validation/earlier-fields';
import { EXTRA, type Instance } from '../values/instance';
import { type Bindings, type Code, js, lines, literal, when } from './code';
import { compile, type Generate } from './compile';

function generateMove({ names, Empty, hasCallbacks }: AbsentFieldRemover): Generate {
  const moves = names
    .map(literal)
    .map((name) => js`if (source[${name}] !== undefined) target[${name}] = source[${name}];`);
  return (bindings, fallback) => js`function (source) {
  if (source[${bindings.constant(EXTRA)}] !== undefined) return ${fallback}(source);
  ${when(hasCallbacks, js`if (${bindings.constant(exposedHolders)}.has(source)) return ${fallback}(source);`)}
  const target = new ${bindings.constant(Empty)}();
  ${when(hasCallbacks, js`source[${bindings.constant(MOVED_TO)}] = target;`)}
  ${lines(moves)}
  return target;
}`;
}

/** Emits the statement that removes the absent fields from the variable `target`. */
export function emitRemoveAbsent(remover: AbsentFieldRemover, bindings: Bindings): Code {
  const interpret = (source: Instance): Instance => remover.remove(source);
  const generated = {
    // Only after its first use does the remover know whether fields can be moved.
    remove(first: Instance): Instance {
      // The keys of a class that inherits fields without properties are in another order, which must stay.
      const isInOrder = Object.keys(first).join() === remover.names.join();
      const result = interpret(first);
      generated.remove = remover.Empty && isInOrder ? compile(generateMove(remover), interpret) : interpret;
      return result;
    },
  };
  return js`target = ${bindings.constant(generated)}.remove(target);`;
}
