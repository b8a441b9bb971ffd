import type { Builder } from '../schema/builder';
import type { UnionSchema } from '../schema/combinators';
import type { CoreSchema } from '../schema/core-schema';
import { wrongType } from '../serialization/infer';
import { FITS_EXACTLY, NO_FIT, Serializer } from '../serialization/serializer';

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

  return new Serializer(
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
    { form: 'union', memberFor },
  );
}
