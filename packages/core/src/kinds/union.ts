import { isObject, isPlainObject } from '../base/objects';
import { UsageError } from '../errors/usage-error';
import type { UnionSchema } from '../schema/combinators';
import { flatChoices } from '../schema/flatten';
import { closestIssues, markOtherMembers } from '../validation/closest-members';
import { type PendingCheck, validateLabelled } from '../validation/path-tracker';
import {
  type Checkpoint,
  COERCED,
  EXACT,
  INVALID,
  isOfOtherMember,
  type Issue,
  type ValidationState,
} from '../validation/state';
import { chooseOnce } from '../validation/union-memo';
import { type Validate, Validator } from '../validation/validator';
import type { Kind } from './kind';
import { meetsRequirements, type Requirements, requirementsOf } from './union-requirements';
import { unionSerializer } from './union-serializer';

/** A member's successful result, with the scores that rank it. */
interface Candidate {
  readonly value: unknown;
  readonly exactness: number;
  readonly fieldsFound: number;
  readonly hasRebuilt: boolean;
  readonly checks: readonly PendingCheck[] | undefined;
}

/** The nesting depth from which union results are cached. Shallower unions are cheaper to repeat than to cache. */
const CACHE_FROM_DEPTH = 3;
/** Uncached work grows with the cube of the member count, so larger unions start caching one level earlier. */
const FEW_MEMBERS = 8;

/**
 * Whether the member that just ran outranks `best`: by fields matched if both have fields, and otherwise by exactness.
 * A member that has rebuilt an instance as a related model ranks below any that has not.
 */
function beats(state: ValidationState, best: Candidate | undefined): boolean {
  if (best === undefined) return true;
  if (best.hasRebuilt !== state.hasRebuilt) return best.hasRebuilt;
  const comparesFields = best.fieldsFound >= 0 && state.fieldsFound >= 0 && best.fieldsFound !== state.fieldsFound;
  return comparesFields ? state.fieldsFound > best.fieldsFound : state.exactness > best.exactness + 1;
}

/** Tries the members of a union, and returns the best result or reports the errors of all of them. */
export class MemberChooser {
  readonly form = 'union';
  readonly cacheFromDepth: number;
  #requirements: readonly Requirements[] | undefined;

  constructor(
    readonly schema: UnionSchema,
    readonly members: readonly Validator[],
    private readonly labels: readonly string[],
  ) {
    this.cacheFromDepth = members.length > FEW_MEMBERS ? CACHE_FROM_DEPTH - 1 : CACHE_FROM_DEPTH;
  }

  /** Computed on first use, because it resolves the classes of the members. */
  get requirements(): readonly Requirements[] {
    return (this.#requirements ??= this.schema.choices.map(requirementsOf));
  }

  readonly choose: Validate = (input, state) => {
    // A form or unfinished JSON can lack a required key and still be valid.
    const mayRuleOut = state.allowsFastPath && state.mode !== 'strings' && isPlainObject(input);
    const checkpoint = state.checkpoint();
    let failures: Issue[][] | undefined;
    const { hasRebuilt } = state;
    let best: Candidate | undefined;
    state.unionDepth++;
    for (let index = 0; index < this.members.length; index++) {
      if (mayRuleOut && !meetsRequirements(this.requirements[index], input)) continue;
      state.exactness = EXACT;
      state.fieldsFound = -1;
      state.hasRebuilt = false;
      const value = validateLabelled(this.members[index]!, input, this.labels[index]!, state);
      const checks = state.tracker?.takeChecks(checkpoint.checkCount);
      if (value === INVALID) {
        (failures ??= [])[index] = state.issues.splice(checkpoint.issueCount);
        continue;
      }
      // Outside strings mode, only object keys are textual.
      if (state.textual && state.mode !== 'strings') state.noteKey(input, value);
      const isOrdered = this.schema.mode === 'leftToRight';
      const isFinal = !state.hasRebuilt && (isOrdered || (state.exactness === EXACT && state.fieldsFound < 0));
      if (isFinal || (isOrdered ? best === undefined : beats(state, best)))
        best = {
          value,
          exactness: state.exactness,
          fieldsFound: state.fieldsFound,
          hasRebuilt: state.hasRebuilt,
          checks,
        };
      if (isFinal) break;
    }
    state.hasRebuilt = hasRebuilt || best?.hasRebuilt === true;
    if (best === undefined) return this.#reportAll(failures ?? [], input, checkpoint, state);
    state.restore(checkpoint);
    state.exactness = Math.min(state.exactness, best.exactness);
    if (best.fieldsFound >= 0) state.countFields(best.fieldsFound);
    for (const check of best.checks ?? []) state.tracker?.checks?.push(check);
    return best.value;
  };

  /** Continues for generated code, after the only member that was not ruled out has failed. */
  reportFailure(index: number, input: unknown, checkpoint: Checkpoint, state: ValidationState): unknown {
    state.label(checkpoint.issueCount, this.labels[index]!);
    const failures: Issue[][] = [];
    failures[index] = state.issues.splice(checkpoint.issueCount);
    return this.#reportAll(failures, input, checkpoint, state);
  }

  /**
   * Reports the issues of all members in their order. Members that were ruled out are run now, for their issues. One
   * may still match, if its class comes from an older version of the package, which guessed at its initializers.
   */
  #reportAll(failures: Issue[][], input: unknown, checkpoint: Checkpoint, state: ValidationState): unknown {
    const { issues } = state;
    for (const [index, member] of this.members.entries()) {
      const value = failures[index] ? INVALID : validateLabelled(member, input, this.labels[index]!, state);
      if (value !== INVALID) {
        state.restore({ ...checkpoint, exactness: COERCED });
        return value;
      }
      failures[index] ??= issues.splice(checkpoint.issueCount);
    }
    const room = state.maxErrors - checkpoint.issueCount;
    markOtherMembers(this.schema, failures, input, room);
    state.restore({ ...checkpoint, truncated: state.truncated });
    const all = failures.flat();
    // Data that is too deep fails every member at every level, which would push the cause out of the list.
    const tooDeep = all.find(({ type }) => type === 'recursion_loop');
    let kept = tooDeep === undefined ? all : [{ ...tooDeep, isOtherMember: false }];
    // Without a limit, each level of a recursive union would double the list of issues.
    if (kept.length > Math.max(1, room)) {
      // The closest members may also use the places of the other members of earlier unions.
      const closest = Math.min(
        all.length - all.filter(isOfOtherMember).length,
        room + issues.filter(isOfOtherMember).length,
      );
      kept = closestIssues(failures, Math.max(1, room, closest));
      state.truncated ||= kept.length < all.length;
    }
    for (const issue of kept) issues.push(issue);
    return INVALID;
  }
}

/** Validates input against several schemas, and picks the best match (smart mode) or the first. */
export const unionKind: Kind<UnionSchema> = {
  constraints: {},
  scalarInput: 'none',
  ignoresRounding: () => false,
  validator(schema, builder) {
    const choices = flatChoices(schema);
    if (choices.length === 0) throw new UsageError('invalid-core-schema', 'A union needs at least one member.');
    const members = choices.map((choice) => builder.build(choice));
    if (members.length === 1) return members[0]!;
    const labels = members.map((member, index) => choices[index]!.tag ?? member.label);
    const chooser = new MemberChooser({ ...schema, choices }, members, labels);
    return new Validator(
      `union[${labels.join(',')}]`,
      (input, state) =>
        // In strings mode a scalar can be read as a list of one, so scalars can recurse too.
        state.unionDepth >= chooser.cacheFromDepth && (isObject(input) || state.mode === 'strings')
          ? chooseOnce(chooser.choose, input, state)
          : chooser.choose(input, state),
      chooser,
    );
  },
  serializer: ({ choices }, builder) => unionSerializer(choices, builder),
};
