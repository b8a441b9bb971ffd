import { UsageError } from '../errors/usage-error';
import type { ChainSchema } from '../schema/combinators';
import type { CoreSchema } from '../schema/core-schema';
import { INVALID } from '../validation/state';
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
    if (steps.length === 1) return steps[0]!;
    return new Validator(`chain[${steps.map((step) => step.label).join(',')}]`, (input, state) =>
      steps.reduce((value, step) => (value === INVALID ? value : step.validate(value, state)), input),
    );
  },
  serializer: (schema, builder) => builder.build(lastStep(schema)),
};
