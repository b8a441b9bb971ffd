import type { SecretSchema } from '../schema/combinators';
import { dumpSecret } from '../serialization/scalars';
import { MAY_FIT, NO_FIT, Serializer } from '../serialization/serializer';
import { INVALID } from '../validation/state';
import { Validator } from '../validation/validator';
import { Secret, unwrapSecret } from '../values/secret';
import type { Kind } from './kind';

/** Validates the inner schema and wraps the result in a `Secret`. Its issues are flagged for masking. */
export const secretKind: Kind<SecretSchema> = {
  constraints: {},
  scalarInput: 'none',
  ignoresRounding: () => false,
  validator({ schema }, builder) {
    const inner = builder.build(schema);
    return new Validator(`secret[${inner.label}]`, (input, state) => {
      const { issues, tracker } = state;
      const start = issues.length;
      const checkCount = tracker?.checks?.length ?? 0;
      state.secretDepth++;
      const value = inner.validate(unwrapSecret(input), state);
      state.secretDepth--;
      // Cut the locations of async checks off at the secret, because keys inside it are secret too.
      for (const check of tracker?.takeChecks(checkCount) ?? [])
        tracker?.checks?.push({ ...check, location: [...tracker.location] });
      if (value !== INVALID) return new Secret(value);
      for (const issue of issues.slice(start)) issue.isSecret = true;
      return INVALID;
    });
  },
  serializer({ schema }, builder) {
    const inner = builder.build(schema);
    return new Serializer(
      (value, state, filter) => dumpSecret(value, state, inner, filter),
      // A union of secrets must reveal a value by the member that it belongs to.
      (value, levels) => (value instanceof Secret ? inner.fit(value.getSecretValue(), levels) || MAY_FIT : NO_FIT),
    );
  },
};
