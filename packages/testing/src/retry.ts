// Arbitraries that retry a bounded number of times. fast-check's own `filter` never gives up, so a validator that
// rejects everything would hang the test.
import { Arbitrary, type Random, Stream, Value } from 'fast-check';

/** One way to generate a value. It is built when it is first needed, and is `undefined` if it does not apply. */
export type Source = () => Arbitrary<unknown> | undefined;

/** Why a candidate is not valid. */
export interface Rejection {
  readonly location: readonly (string | number)[];
  readonly reason: string;
  /** The name of the string format that the candidate lacks. */
  readonly format?: unknown;
  readonly cause: unknown;
}

/** Returns `undefined` for a valid candidate. */
export type Check = (candidate: unknown) => Rejection | undefined;

/** Called when no candidate was valid. If it returns, the last candidate is used anyway. */
export type GiveUp = (rejection: Rejection) => void;

/** The attempts that each source gets. The short first round keeps a source that cannot work from wasting time. */
const ROUNDS = [10, 300];

/** The context of a value that one of several arbitraries generated. Only that one can shrink it. */
interface Origin {
  readonly arbitrary: Arbitrary<unknown>;
  readonly context: unknown;
}

const withOrigin = (arbitrary: Arbitrary<unknown>, { value_, context }: Value<unknown>): Value<unknown> =>
  new Value(value_, { arbitrary, context } satisfies Origin);

abstract class Choice extends Arbitrary<unknown> {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- fast-check requires a type predicate
  canShrinkWithoutContext(value: unknown): value is unknown {
    return false;
  }

  shrink(value: unknown, origin: unknown): Stream<Value<unknown>> {
    if (origin === undefined) return Stream.nil();
    const { arbitrary, context } = origin as Origin;
    return arbitrary.shrink(value, context).map((smaller) => withOrigin(arbitrary, smaller));
  }
}

/** Draws from its sources, in order, until a candidate passes the check. At least one source must apply. */
export class Checked extends Choice {
  readonly #built = new Map<Source, Arbitrary<unknown> | undefined>();
  /** Failures by the generator of one sample. Without them, nested retries would multiply. */
  readonly #failures = new WeakMap<Random, { rejection: Rejection; candidate: Value<unknown> }>();

  constructor(
    private readonly sources: readonly Source[],
    private readonly check: Check,
    private readonly giveUp: GiveUp,
  ) {
    super();
  }

  generate(random: Random, bias: number | undefined): Value<unknown> {
    let failure = this.#failures.get(random);
    for (const arbitrary of this.#attempts(failure === undefined ? ROUNDS : [1])) {
      const candidate = withOrigin(arbitrary, arbitrary.generate(random, bias));
      const rejection = this.check(candidate.value_);
      if (rejection === undefined) return candidate;
      // The first source fits the type best, so its rejection says the most.
      if (failure === undefined || (failure.candidate.context as Origin).arbitrary === arbitrary)
        failure = { rejection, candidate };
    }
    this.#failures.set(random, failure!);
    this.giveUp(failure!.rejection);
    return failure!.candidate;
  }

  override shrink(value: unknown, origin: unknown): Stream<Value<unknown>> {
    return super.shrink(value, origin).filter((smaller) => this.check(smaller.value_) === undefined);
  }

  *#attempts(rounds: readonly number[]): Generator<Arbitrary<unknown>> {
    for (const count of rounds) {
      for (const source of this.sources) {
        if (!this.#built.has(source)) this.#built.set(source, source());
        const arbitrary = this.#built.get(source);
        for (let attempt = 0; arbitrary !== undefined && attempt < count; attempt++) yield arbitrary;
      }
    }
  }
}

class Unsatisfied extends Error {}

/** Gives up in favour of the next alternative of the enclosing `firstPossible`. */
export const tryAlternative: GiveUp = () => {
  throw new Unsatisfied();
};

class FirstPossible extends Choice {
  constructor(private readonly alternatives: readonly Arbitrary<unknown>[]) {
    super();
  }

  generate(random: Random, bias: number | undefined): Value<unknown> {
    for (const arbitrary of this.alternatives) {
      try {
        return withOrigin(arbitrary, arbitrary.generate(random, bias));
      } catch (error) {
        if (!(error instanceof Unsatisfied)) throw error;
      }
    }
    throw new Unsatisfied();
  }
}

/** Uses the first alternative that does not give up with `tryAlternative`. */
export const firstPossible = (...alternatives: Arbitrary<unknown>[]): Arbitrary<unknown> =>
  new FirstPossible(alternatives);
