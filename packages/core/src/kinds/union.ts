import { isObject } from '../base/objects';
import { anyOf, js } from '../codegen/code';
import { UsageError } from '../errors/usage-error';
import type { Builder } from '../schema/builder';
import type { UnionSchema } from '../schema/combinators';
import type { CoreSchema } from '../schema/core-schema';
import { flatChoices } from '../schema/flatten';
import { wrongType } from '../serialization/infer';
import { FITS_EXACTLY, NO_FIT, Serializer } from '../serialization/serializer';
import { markOtherMembers } from '../validation/closest-members';
import { type PendingCheck, validateLabelled } from '../validation/path-tracker';
import { EXACT, INVALID, type ValidationState } from '../validation/state';
import { chooseOnce } from '../validation/union-memo';
import { type FastCheck, type Validate, Validator } from '../validation/validator';
import type { Kind } from './kind';

/** A member's successful result, with the scores that rank it. */
interface Candidate {
  readonly value: unknown;
  readonly exactness: number;
  readonly fieldsFound: number;
  readonly checks: readonly PendingCheck[] | undefined;
}

/** The nesting depth from which union results are cached. Shallower unions are cheaper to repeat than to cache. */
const CACHE_FROM_DEPTH = 3;
/** Uncached work grows with the cube of the member count, so larger unions start caching one level earlier. */
const FEW_MEMBERS = 8;

/**
 * Whether the member that just ran outranks `best`: by fields matched if both have fields, and otherwise by exactness.
 */
function beats(state: ValidationState, best: Candidate | undefined): boolean {
  if (best === undefined) return true;
  const comparesFields = best.fieldsFound >= 0 && state.fieldsFound >= 0 && best.fieldsFound !== state.fieldsFound;
  return comparesFields ? state.fieldsFound > best.fieldsFound : state.exactness > best.exactness + 1;
}

/** Builds the function that tries the members and returns the best result, or reports the errors of all of them. */
function chooser(schema: UnionSchema, members: readonly Validator[], labels: readonly string[]): Validate {
  const takesFirst = schema.mode === 'leftToRight';
  return (input, state) => {
    const checkpoint = state.checkpoint();
    let best: Candidate | undefined;
    let bounds: number[] | undefined;
    state.unionDepth++;
    for (let index = 0; index < members.length; index++) {
      state.exactness = EXACT;
      state.fieldsFound = -1;
      const value = validateLabelled(members[index]!, input, labels[index]!, state);
      const checks = state.tracker?.takeChecks(checkpoint.checkCount);
      if (value === INVALID) {
        (bounds ??= [checkpoint.issueCount]).push(state.issues.length);
        continue;
      }
      const isFinal = takesFirst || (state.exactness === EXACT && state.fieldsFound < 0);
      if (isFinal || beats(state, best))
        best = { value, exactness: state.exactness, fieldsFound: state.fieldsFound, checks };
      if (isFinal) break;
    }
    if (best === undefined) {
      markOtherMembers(schema, state.issues, bounds!);
      // Data that is too deep fails every member at every level, which would push the cause out of the list.
      const { issues } = state;
      for (let index = checkpoint.issueCount; index < issues.length; index++) {
        if (issues[index]!.type === 'recursion_loop') issues.splice(checkpoint.issueCount, Infinity, issues[index]!);
      }
      // Without this limit, each level of a recursive union would double the list of issues.
      const issueCount = checkpoint.issueCount + state.maxErrors + 1;
      state.restore({ ...checkpoint, issueCount, truncated: state.truncated });
      return INVALID;
    }
    state.restore(checkpoint);
    state.exactness = Math.min(state.exactness, best.exactness);
    if (best.fieldsFound >= 0) state.countFields(best.fieldsFound);
    for (const check of best.checks ?? []) state.tracker?.checks?.push(check);
    return best.value;
  };
}

/** Kinds that return an exactly matching input unchanged (except -0), so it does not matter which of them matches. */
const UNCHANGING = ['null', 'boolean', 'int', 'number', 'string', 'literal', 'enum'];

/** Bigint literals are excluded, because a JSON number matches them exactly but is converted. */
const isUnchanging = (schema: CoreSchema): boolean =>
  UNCHANGING.includes(schema.type) &&
  !(schema.type === 'literal' && schema.values.some((value) => typeof value === 'bigint'));

function fastCheckOf({ choices, mode }: UnionSchema, members: readonly Validator[]): FastCheck | undefined {
  const fastChecks: FastCheck[] = [];
  for (const [index, { fastCheck }] of members.entries()) {
    if (fastCheck === undefined || !isUnchanging(choices[index]!) || (mode === 'leftToRight' && index > 0)) break;
    fastChecks.push(fastCheck);
  }
  if (fastChecks.length === 0) return undefined;
  return (input, bindings) =>
    js`${input} !== 0 && !state.textual && ${anyOf(fastChecks.map((fastCheck) => fastCheck(input, bindings)))}`;
}

/** How many levels of a value a dump inspects to select a member. */
const LEVELS_COMPARED = 3;

/** Dumps a value with the member that it fits best. `guess` can supply that member's index and skip the search. */
export function unionSerializer(
  choices: readonly CoreSchema[],
  builder: Builder<Serializer>,
  guess?: (value: unknown) => number | undefined,
): Serializer {
  const members = choices.map((choice) => builder.build(choice));
  const declared: UnionSchema = { type: 'union', choices };
  const otherwise = new Serializer(wrongType('a member of a union', builder, declared), () => NO_FIT);

  function memberFor(value: unknown): Serializer {
    const guessed = members[guess?.(value) ?? -1];
    if (guessed !== undefined && guessed.fit(value, 0) !== NO_FIT) return guessed;
    let best = otherwise;
    let bestFit = NO_FIT;
    for (const member of members) {
      const fit = member.fit(value, LEVELS_COMPARED);
      if (fit === FITS_EXACTLY) return member;
      if (fit > bestFit) [best, bestFit] = [member, fit];
    }
    return best;
  }

  const serializer = new Serializer(
    (value, state, filter) => {
      // Of nested unions, the outermost knows all the members.
      if (state.unionValue !== value) state.unionChoices = choices;
      state.unionValue = value;
      return memberFor(value).dump(value, state, filter);
    },
    (value, levels) =>
      members.reduce(
        (best, member) => (best === FITS_EXACTLY ? best : Math.max(best, member.fit(value, levels))),
        NO_FIT,
      ),
  );
  serializer.write = (value, state) => memberFor(value).write(value, state);
  return serializer;
}

/** Validates input against several schemas, and picks the best match (smart mode) or the first. */
export const unionKind: Kind<UnionSchema> = {
  validator(schema, builder) {
    const choices = flatChoices(schema);
    if (choices.length === 0) throw new UsageError('invalid-core-schema', 'A union needs at least one member.');
    const members = choices.map((choice) => builder.build(choice));
    if (members.length === 1) return members[0]!;
    const labels = members.map((member, index) => choices[index]!.tag ?? member.label);
    const choose = chooser(schema, members, labels);
    const cacheFromDepth = members.length > FEW_MEMBERS ? CACHE_FROM_DEPTH - 1 : CACHE_FROM_DEPTH;
    return new Validator(
      `union[${labels.join(',')}]`,
      (input, state) =>
        // In strings mode a scalar can be read as a list of one, so scalars can recurse too.
        state.unionDepth >= cacheFromDepth && (isObject(input) || state.mode === 'strings')
          ? chooseOnce(choose, input, state)
          : choose(input, state),
      fastCheckOf({ ...schema, choices }, members),
    );
  },
  serializer: ({ choices }, builder) => unionSerializer(choices, builder),
};
