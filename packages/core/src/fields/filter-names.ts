import { classNameOf } from '../errors/preview';
import { suggest } from '../errors/suggest';
import type { CoreSchema } from '../schema/core-schema';
import { unwrapSchema } from '../schema/walker';
import type { Filter } from '../serialization/filter';
import { reportFilterName } from '../serialization/filter-warnings';
import type { SerializationState } from '../serialization/state';
import { EXTRA, type Instance } from '../values/instance';
import type { OutputPlan } from './output';

const hasField = (schema: CoreSchema, name: string): boolean =>
  ('fields' in schema && name in schema.fields) || (schema.type === 'model' && name in (schema.computedFields ?? {}));

/**
 * Reports the names in `include` or `exclude` that match no field, because a misspelled `exclude` would leak the
 * field in silence. `choices` are the members of the enclosing union, whose fields are valid names too.
 */
export function checkFilterNames(
  plan: OutputPlan,
  { include, exclude }: Filter,
  owner: Instance,
  choices: readonly CoreSchema[] = [],
  state: SerializationState,
): void {
  if (state.options.warnings === 'none') return;
  for (const name of [...(include?.keys() ?? []), ...(exclude?.keys() ?? [])]) {
    if (name === '__all__' || name in owner || plan.names.includes(name) || name in (owner[EXTRA] ?? {})) continue;
    if (unwrapSchema({ type: 'union', choices }).some((member) => hasField(member, name))) continue;
    const aliased = plan.fields.find((field) => field.alias === name || field.roundTripPath[0] === name);
    const hint = suggest(aliased?.name ?? name.slice(0, 100), plan.names);
    // Any other name may be an extra key that this value happens to lack.
    if (plan.allowsExtra && hint === '') continue;
    reportFilterName(plan, name, `is not a field of ${classNameOf(owner)}.${hint}`, state);
  }
}
