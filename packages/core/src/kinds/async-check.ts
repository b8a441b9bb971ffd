import { isPlainObject } from '../base/objects';
import type { Location } from '../errors/location';
import { UsageError } from '../errors/usage-error';
import type { AsyncCheckSchema } from '../schema/functions';
import { pathAsGiven } from '../schema/input-path';
import { unwrapSchema } from '../schema/walker';
import { infoMaker } from '../validation/callbacks';
import { INVALID, type ValidationState } from '../validation/state';
import { Validator } from '../validation/validator';
import type { Kind } from './kind';

/** Where the check reports its errors: at the key under which the input has the field, unless names are asked for. */
function locationIn({ at, schema }: AsyncCheckSchema, input: unknown, state: ValidationState): Location {
  if (at === undefined || unwrapSchema(schema).some((inner) => 'config' in inner && inner.config?.locByAlias === false))
    return at ?? [];
  return isPlainObject(input) ? pathAsGiven([schema], at, input, state.options.byName) : at;
}

/** Validates the inner schema and queues an async check, which runs after all synchronous validation has passed. */
export const asyncCheckKind: Kind<AsyncCheckSchema> = {
  constraints: {},
  scalarInput: 'none',
  ignoresRounding: () => false,
  validator(schema, builder) {
    const inner = builder.build(schema.schema);
    const infoOf = infoMaker(builder);
    const place = [builder.config.title, builder.fieldName].filter((part) => part !== undefined).join('.');
    return new Validator(inner.label, (input, state) => {
      const { tracker } = state;
      if (tracker?.checks === undefined) {
        const message = `${place || 'This type'} has an async check. Use modelValidateAsync(), validateAsync() or their JSON forms.`;
        throw new UsageError('async-validator', message);
      }
      const value = inner.validate(input, state);
      if (value === INVALID || state.isUnfinished(input)) return value;
      const info = infoOf(state);
      tracker.checks.push({
        location: [...tracker.location, ...locationIn(schema, input, state)],
        input,
        visible: { value, earlier: state.earlier },
        run: () => schema.function(value as never, info),
      });
      return value;
    });
  },
  serializer: ({ schema }, builder) => builder.build(schema),
};
