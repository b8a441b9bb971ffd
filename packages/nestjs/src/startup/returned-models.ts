// The compiler does not record what an async handler returns, so a model that no route declares may be sent too.
// For such a model, only the leftover decorators that hide data matter.
import { Logger } from '@nestjs/common';
import { type Class, UsageError } from 'modelith';
import { ancestorsOf, isModelClass } from '../base/model-classes';
import { modelsIn } from '../base/schemas';
import type { LegacyDecorator, LegacyDecorators } from '../metadata/class-validator';
import { type Finding, formatFindings } from './findings';
import { findLeftoverDecorators } from './mixed-classes';

export const hidesData = ({ name, options }: LegacyDecorator): boolean =>
  name === 'Exclude' || options.groups !== undefined;

/** Lists the decorators that would hide a field of a model, including those on the classes that it comes from. */
function findLeaks(model: Class, decorators: LegacyDecorators): Finding[] {
  const hiding = new Set(ancestorsOf(model).flatMap((ancestor) => decorators.of(ancestor).filter(hidesData)));
  return findLeftoverDecorators(model, [...hiding]).filter(({ isUncertain }) => !isUncertain);
}

/** Lists the leaks of the decorated models that no route declares. They are uncertain, since none may be returned. */
export const findUndeclaredLeaks = (declared: ReadonlySet<Class>, decorators: LegacyDecorators): Finding[] =>
  decorators.targets
    .filter(isModelClass)
    .filter((model) => !declared.has(model))
    .flatMap((model) => findLeaks(model, decorators))
    .map((leak) => ({ ...leak, isUncertain: true }));

/**
 * Returns the check for each model that a handler returns. It also finds a model that only inherits its decorators,
 * which start-up cannot know of. If leaks are fatal it throws, and otherwise it logs those that are not yet `reported`.
 */
export function createReturnedModelCheck(
  decorators: LegacyDecorators,
  reported: readonly Finding[],
  isFatal: boolean,
): (model: Class) => void {
  const loggedPlaces = new Set(reported.map(({ place }) => place));
  const leaksByModel = new WeakMap<Class, readonly Finding[]>();
  return (model) => {
    let leaks = leaksByModel.get(model);
    if (leaks === undefined) {
      leaks = modelsIn(model).flatMap((nested) => findLeaks(nested, decorators));
      leaksByModel.set(model, leaks);
      const unlogged = leaks.filter(({ place }) => !loggedPlaces.has(place));
      for (const { place } of unlogged) loggedPlaces.add(place);
      if (!isFatal && unlogged.length > 0) new Logger('ModelithModule').warn(formatFindings(unlogged));
    }
    if (isFatal && leaks.length > 0) throw new UsageError('erased-parameter-type', formatFindings(leaks));
  };
}
