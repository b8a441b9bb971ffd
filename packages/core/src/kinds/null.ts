import type { NullSchema } from '../schema/scalars';
import { scalarSerializer } from '../serialization/infer';
import { Validator } from '../validation/validator';
import type { Kind } from './kind';

/** Accepts only `null`. */
export const nullKind: Kind<NullSchema> = {
  constraints: {},
  scalarInput: 'none',
  ignoresRounding: () => true,
  validator: () =>
    new Validator('none', (input, state) => (input === null ? null : state.fail('none_required', input)), {
      form: 'choice',
      values: [null],
    }),
  serializer: (_, builder) =>
    scalarSerializer('null', (value) => value === null, builder, { form: 'scalar', type: 'null' }),
};
