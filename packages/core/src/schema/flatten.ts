import type { UnionSchema } from './combinators';
import type { CoreSchema } from './core-schema';

/** The members of a union, with those of nested unions in their place. A tag or another mode keeps one nested. */
export function flatChoices({ choices, mode = 'smart' }: UnionSchema): CoreSchema[] {
  return choices.flatMap((choice) =>
    choice.type === 'union' && (choice.tag ?? choice.onError) === undefined && (choice.mode ?? 'smart') === mode
      ? flatChoices(choice)
      : choice,
  );
}
