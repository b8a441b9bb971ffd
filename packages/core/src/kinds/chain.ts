import { UsageError } from '../errors/usage-error';
import type { ChainSchema } from '../schema/combinators';
import type { CoreSchema } from '../schema/core-schema';
import { INVALID, type ValidationState } from '../validation/state';
import { Validator } from '../validation/validator';
import type { Kind } from './kind';

function lastStep({ steps }: ChainSchema): CoreSchema {
  const last = steps.at(-1);
  if (last === undefined) throw new UsageError('invalid-core-schema', 'A chain needs at least one step.');
  return last;
}

/** Runs several schemas in sequence, each on the result of the previous one. */
export const chainKind: Kind<ChainSchema> = {
  constraints: {},
  scalarInput: 'none',
  ignoresRounding: () => false,
  validator(schema, builder) {
    const steps = [...schema.steps.slice(0, -1), lastStep(schema)].map((step) => builder.build(step));
    const run = (input: unknown, state: ValidationState): unknown =>
      steps.reduce((value, step) => (value === INVALID ? value : step.validate(value, state)), input);
    if (schema.decodes !== true)
      return steps.length === 1 ? steps[0]! : new Validator(`chain[${steps.map((step) => step.label).join(',')}]`, run);
    const last = steps.pop()!;
    return new Validator(last.label, (input, state) => {
      if (state.fromValues) return last.validate(input, state);
      const decoded = run(input, state);
      if (decoded === INVALID) return decoded;
      // The call's `strict` and the ranking of a union concern the input, which the earlier steps have judged.
      const { exactness } = state;
      const value = state.readValues(() => last.validate(decoded, state), { strict: undefined });
      state.exactness = exactness;
      return value;
    });
  },
  serializer: (schema, builder) => builder.build(lastStep(schema)),
};
