import { getOwn, isMap, isObject, isPlainObject, isSet, isTypedArray } from '../base/objects';
import type { Location } from '../errors/location';
import { classNameOf } from '../errors/preview';
import { SerializationError } from '../errors/serialization-error';
import type { RoundTripCheck, SerializationState } from '../serialization/state';
import { readJsonInput } from '../validation/json-input';
import { PathTracker } from '../validation/path-tracker';
import type { Reporter } from '../validation/reporter';
import { INVALID, type Issue, ValidationState } from '../validation/state';
import type { Validator } from '../validation/validator';
import { deepEqual } from '../values/equal';
import { EXTRA, type Instance, isModelInstance, modelClassOf, OUTLINE } from '../values/instance';
import { MASK, Secret, unwrapSecret } from '../values/secret';

function failure(problem: string, path?: Location): SerializationError {
  return new SerializationError(`with roundTrip it ${problem}; checkRoundTrip: false skips this check`, path);
}

/** The members that `value` and its copy must have in common, or `undefined` if it is compared as a whole. */
function membersOf(value: object): object | undefined {
  if (Array.isArray(value) || isPlainObject(value)) return value;
  if (isSet(value)) return [...value];
  const model = modelClassOf(value);
  if (model === undefined)
    return isMap(value) || isTypedArray(value) || 'equals' in value || 'toJSON' in value ? undefined : value;
  // Private attributes are never dumped.
  const { fields } = model[OUTLINE]();
  return {
    ...(value as Instance)[EXTRA],
    ...Object.fromEntries(Object.entries(value).filter(([key]) => fields.has(key))),
  };
}

/** Identifies the type of a container, whichever realm it comes from. */
function typeOf(value: object): unknown {
  if (Array.isArray(value)) return Array;
  if (isPlainObject(value)) return Object;
  return isSet(value) ? Set : (modelClassOf(value)?.[OUTLINE]().origin ?? Object.getPrototypeOf(value));
}

function assertEqual(value: unknown, copy: unknown, check: RoundTripCheck, path: Location, inSecret = false): void {
  if (check.revealsSecrets && copy instanceof Secret)
    return assertEqual(unwrapSecret(value), copy.getSecretValue(), check, path, true);
  if (check.revealsSecrets && value instanceof Secret) throw failure('reads back without being a secret', path);
  if (value === copy || value instanceof Secret || copy instanceof Secret || (check.hasSecrets && copy === MASK))
    return;
  let [members, copied] = [value, copy].map((side) => (isObject(side) ? membersOf(side) : undefined));
  if (members === undefined || copied === undefined) {
    if (deepEqual(value, copy)) return;
    if (!isMap(value) || !isMap(copy) || value.size !== copy.size) throw failure('reads back as another value', path);
    // The entries may differ only in what was left out. JSON reorders integer keys, so look those up.
    const entries = [...copy];
    members = [...value];
    copied = [...value.keys()].map((key, index) => (copy.has(key) ? [key, copy.get(key)] : entries[index]));
  } else {
    // A plain object may stand in for a model in a dump.
    const standsIn = isPlainObject(value) && isModelInstance(copy as object);
    if (!standsIn && typeOf(value as object) !== typeOf(copy as object))
      throw failure(`reads back as ${classNameOf(copy as object)}`, path);
  }
  const excluded = check.excluded.get(value as object);
  for (const key of Object.keys({ ...members, ...copied })) {
    const step = Array.isArray(members) ? Number(key) : key;
    if (!excluded?.includes(key))
      assertEqual(getOwn(members, key), getOwn(copied, key), check, inSecret ? path : [...path, step], inSecret);
  }
}

/**
 * Validates a `roundTrip` dump and throws a `SerializationError` unless the result equals the dumped value.
 * `dump` is JSON text unless the dump is in object mode. Async checks are not run.
 */
export function assertReadsBack(
  value: unknown,
  dump: unknown,
  validator: Validator,
  reporter: Reporter,
  { json, options, roundTripCheck: check }: SerializationState,
): void {
  if (check === undefined || value === undefined) return;
  const state = new ValidationState(reporter, json ? 'json' : 'object', {
    context: options.context,
    maxDepth: options.maxDepth,
    maxJsonLength: Infinity,
    ...(options.byAlias === false && { byAlias: false, byName: true }),
  });
  if (reporter.features.hasAsyncChecks) PathTracker.of(state).checks = [];
  let copy: unknown;
  try {
    copy = json ? readJsonInput(dump, state) : dump;
    if (copy !== INVALID) copy = validator.validate(copy, state);
  } catch {
    // A validator that cannot run here, for example without its context, says nothing about the dump.
    return;
  }
  if (copy !== INVALID) return assertEqual(value, copy, check, []);
  // Masks and excluded fields are not expected to be valid, and neither is an object that contains them.
  const hasGaps = check.hasSecrets === true || check.excluded.size > 0;
  const isCausedByGap = ({ input, isSecret }: Issue): boolean =>
    isSecret === true || input === undefined || input === MASK || isObject(input);
  if (hasGaps && state.issues.some(isCausedByGap)) return;
  const { type, loc } = reporter.error(state.issues, state).errors()[0]!;
  throw failure(`is rejected with ${type}`, loc);
}
