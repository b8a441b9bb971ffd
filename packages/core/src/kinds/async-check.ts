import { UsageError } from '../errors/usage-error';
import type { AsyncCheckSchema } from '../schema/functions';
import { infoMaker } from '../validation/callbacks';
import { INVALID } from '../validation/state';
import { Validator } from '../validation/validator';
import type { Kind } from './kind';

export const asyncCheckKind: Kind<AsyncCheckSchema> = {
  validator(schema, builder) {
    const inner = builder.build(schema.schema);
    const infoOf = infoMaker(builder);
    const place = [builder.config.title, builder.fieldName].filter((part) => part !== undefined).join('.');
    return new Validator(inner.label, (input, state) => {
      const { trail } = state;
      if (trail?.checks === undefined) {
        const message = `${place || 'This type'} has an async check. Use modelValidateAsync(), validateAsync() or their JSON forms.`;
        throw new UsageError('async-validator', message);
      }
      const value = inner.validate(input, state);
      if (value === INVALID || state.isUnfinished(input)) return value;
      const info = infoOf(state);
      trail.checks.push({ location: [...trail.location], input, run: () => schema.function(value as never, info) });
      return value;
    });
  },
  serializer: ({ schema }, builder) => builder.build(schema),
};
