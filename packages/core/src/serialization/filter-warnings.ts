import { cached, isObject } from '../base/objects';
import { preview } from '../errors/preview';
import { SerializationError } from '../errors/serialization-error';
import type { Filter } from './filter';
import type { SerializationState } from './state';

/** The names that were reported for each type. They may come from a request, so only a few are remembered. */
const reported = new WeakMap<object, Set<string>>();
const MAX_WARNINGS = 20;

/** Reports a name in `include` or `exclude` that selects nothing. It warns once for each name and `type`. */
export function reportFilterName(type: object, name: string, problem: string, { options }: SerializationState): void {
  if (options.warnings === 'none') return;
  const reason = `include or exclude names ${preview(name)}, which ${problem}`;
  if (options.warnings === 'error') throw new SerializationError(reason);
  const names = cached(reported, type, () => new Set<string>());
  if (names.size < MAX_WARNINGS && names.size < names.add(name).size) console.warn(`modelith: ${reason}`);
}

/** Reports a field of the items that is named where an index belongs, because `exclude` would leak it in silence. */
export function checkItemFilter(
  items: readonly unknown[],
  typeAt: (index: number) => object,
  { include, exclude }: Filter,
  state: SerializationState,
): void {
  for (const selection of [include, exclude]) {
    // Beside `__all__`, a name serves a type that holds either one item or a list of them.
    if (selection === undefined || selection.has('__all__')) continue;
    for (const name of selection.keys()) {
      const index = /^-?\d+$/.test(name) ? -1 : items.findIndex((item) => isObject(item) && name in item);
      if (index !== -1)
        reportFilterName(
          typeAt(index),
          name,
          'is not an index. Put it under __all__ to select it in each item.',
          state,
        );
    }
  }
}
