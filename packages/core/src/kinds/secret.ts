import type { SecretSchema } from '../schema/combinators';
import { dumpSecret } from '../serialization/scalars';
import { FITS_EXACTLY, NO_FIT, Serializer } from '../serialization/serializer';
import { INVALID } from '../validation/state';
import { Validator } from '../validation/validator';
import { Secret } from '../values/secret';
import type { Kind } from './kind';

export const secretKind: Kind<SecretSchema> = {
  validator({ schema }, builder) {
    const inner = builder.build(schema);
    return new Validator(`secret[${inner.label}]`, (input, state) => {
      const { issues, trail } = state;
      const start = issues.length;
      const checkCount = trail?.checks?.length ?? 0;
      state.secretDepth++;
      const value = inner.validate(input instanceof Secret ? input.getSecretValue() : input, state);
      state.secretDepth--;
      // The location of a check is fixed on the way in, and may name keys that are a part of the secret.
      for (const check of trail?.takeChecks(checkCount) ?? [])
        trail?.checks?.push({ ...check, location: [...trail.location] });
      if (value !== INVALID) return new Secret(value);
      for (const issue of issues.slice(start)) issue.isSecret = true;
      return INVALID;
    });
  },
  serializer: () => new Serializer(dumpSecret, (value) => (value instanceof Secret ? FITS_EXACTLY : NO_FIT)),
};
