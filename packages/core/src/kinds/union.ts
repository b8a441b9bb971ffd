import { isObject } from '../base/objects';
import { anyOf, js } from '../codegen/code';
import { UsageError } from '../errors/usage-error';
import type { Builder } from '../schema/builder';
import type { UnionSchema } from '../schema/combinators';
import type { CoreSchema } from '../schema/core-schema';
import { wrongType } from '../serialization/infer';
import { FITS_EXACTLY, NO_FIT, Serializer } from '../serialization/serializer';
import { EXACT, INVALID, type ValidationState } from '../validation/state';
import { type PendingCheck, validateLabelled } from '../validation/trail';
import { chooseOnce } from '../validation/union-memo';
import { type FastCheck, type Validate, Validator } from '../validation/validator';
import type { Kind } from './kind';

interface Candidate {
  readonly value: unknown;
  readonly exactness: number;
  readonly fieldsFound: number;
  readonly checks: readonly PendingCheck[] | undefined;
}

/** Shallow unions cost little to redo, and remembering would slow down every one. */
const REMEMBERED_FROM = 3;
/** Redoing takes the cube of the number of members, so a union of more than this starts a level sooner. */
const FEW_MEMBERS = 8;

function beats(state: ValidationState, best: Candidate | undefined): boolean {
  if (best === undefined) return true;
  const comparesFields = best.fieldsFound >= 0 && state.fieldsFound >= 0 && best.fieldsFound !== state.fieldsFound;
  return comparesFields ? state.fieldsFound > best.fieldsFound : state.exactness > best.exactness;
}

function chooser(members: readonly Validator[], labels: readonly string[], takesFirst: boolean): Validate {
  return (input, state) => {
    const checkpoint = state.checkpoint();
    let best: Candidate | undefined;
    state.unionDepth++;
    for (let index = 0; index < members.length; index++) {
      state.exactness = EXACT;
      state.fieldsFound = -1;
      const value = validateLabelled(members[index]!, input, labels[index]!, state);
      const checks = state.trail?.takeChecks(checkpoint.checkCount);
      if (value === INVALID) continue;
      const isFinal = takesFirst || (state.exactness === EXACT && state.fieldsFound < 0);
      if (isFinal || beats(state, best))
        best = { value, exactness: state.exactness, fieldsFound: state.fieldsFound, checks };
      if (isFinal) break;
    }
    if (best === undefined) {
      // Without this limit, each level of a recursive union would double the list of issues.
      const issueCount = checkpoint.issueCount + state.maxErrors + 1;
      state.restore({ ...checkpoint, issueCount, truncated: state.truncated });
      return INVALID;
    }
    state.restore(checkpoint);
    state.exactness = Math.min(state.exactness, best.exactness);
    if (best.fieldsFound >= 0) state.countFields(best.fieldsFound);
    for (const check of best.checks ?? []) state.trail?.checks?.push(check);
    return best.value;
  };
}

/** Kinds whose exact match is their input, zero's sign aside. It does not matter which of them takes it. */
const UNCHANGING = ['null', 'boolean', 'int', 'number', 'string', 'literal', 'enum'];

/** JSON writes a bigint literal as a number, so that is an exact match which changes. */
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

/** How many containers deep a dump looks to tell members apart. */
const LEVELS_COMPARED = 3;

/** Dumps a value by the member that it fits best. `guess` may name that member at once. */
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
    (value, state, filter) => memberFor(value).dump(value, state, filter),
    (value, levels) =>
      members.reduce(
        (best, member) => (best === FITS_EXACTLY ? best : Math.max(best, member.fit(value, levels))),
        NO_FIT,
      ),
  );
  serializer.write = (value, state) => memberFor(value).write(value, state);
  return serializer;
}

export const unionKind: Kind<UnionSchema> = {
  validator(schema, builder) {
    const { choices, mode } = schema;
    if (choices.length === 0) throw new UsageError('invalid-core-schema', 'A union needs at least one member.');
    const members = choices.map((choice) => builder.build(choice));
    if (members.length === 1) return members[0]!;
    const labels = members.map((member, index) => choices[index]!.tag ?? member.label);
    const choose = chooser(members, labels, mode === 'leftToRight');
    const rememberedFrom = members.length > FEW_MEMBERS ? REMEMBERED_FROM - 1 : REMEMBERED_FROM;
    return new Validator(
      `union[${labels.join(',')}]`,
      (input, state) =>
        // From strings, a scalar also stands for a list of one, so it can be descended into as well.
        state.unionDepth >= rememberedFrom && (isObject(input) || state.mode === 'strings')
          ? chooseOnce(choose, input, state)
          : choose(input, state),
      fastCheckOf(schema, members),
    );
  },
  serializer: ({ choices }, builder) => unionSerializer(choices, builder),
};
