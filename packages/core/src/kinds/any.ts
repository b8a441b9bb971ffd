import { isMap, isPlainObject, isSet } from '../base/objects';
import type { AnySchema } from '../schema/scalars';
import { inferringSerializer } from '../serialization/infer';
import type { ValidationState } from '../validation/state';
import { type Validate, Validator } from '../validation/validator';
import type { Kind } from './kind';

/** The level from which visited objects are cached. Without a cache, shared references could take exponential time. */
const CACHE_FROM_DEPTH = 4;

function membersOf(value: object): Iterable<unknown> | undefined {
  if (Array.isArray(value)) return value as unknown[];
  if (isPlainObject(value)) return Object.values(value);
  return isMap(value) || isSet(value) ? value.values() : undefined;
}

/** Whether the value nests beyond `maxDepth`. `seen` holds the deepest `level` at which each object has passed. */
function isTooDeep(
  value: unknown,
  state: ValidationState,
  level: number,
  seen: Map<object, number> | undefined,
): boolean {
  if (typeof value !== 'object' || value === null) return false;
  const members = membersOf(value);
  if (members === undefined || (seen?.get(value) ?? -1) >= level) return false;
  if (state.depth >= state.maxDepth) return true;
  const known = level === CACHE_FROM_DEPTH ? new Map<object, number>() : seen;
  let found = false;
  state.depth++;
  for (const member of members) if ((found = isTooDeep(member, state, level + 1, known))) break;
  state.depth--;
  seen?.set(value, level);
  return found;
}

const checkDepth: Validate = (input, state) =>
  isTooDeep(input, state, 0, undefined) ? state.fail('recursion_loop', undefined) : input;

/** Like `any`, but an exact match in a union. As in Pydantic, this is how the items of an untyped array rank. */
export const untypedItemValidator = (): Validator =>
  new Validator('any', checkDepth, { form: 'any', isExactMatch: true });

/** Accepts any value unchanged, after checking that it is not cyclic or too deep. Dumps it by its runtime type. */
export const anyKind: Kind<AnySchema> = {
  constraints: {},
  scalarInput: 'other',
  ignoresRounding: () => false,
  validator: () =>
    new Validator(
      'any',
      (input, state) => {
        state.markCompatible();
        return checkDepth(input, state);
      },
      { form: 'any', isExactMatch: false },
    ),
  serializer: (_, builder) => inferringSerializer(builder),
};
