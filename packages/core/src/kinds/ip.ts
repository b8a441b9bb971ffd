import { canonicalIpv4, canonicalIpv6 } from '../formats/ip';
import type { IpSchema } from '../schema/scalars';
import { Validator } from '../validation/validator';
import { strictRules } from './constraints';
import type { Kind } from './kind';
import { stringSerializer } from './string';

/** Validates an IPv4 or IPv6 address and returns it in canonical form. */
export const ipKind: Kind<IpSchema> = {
  constraints: strictRules,
  scalarInput: 'string',
  ignoresRounding: () => false,
  validator(schema, builder) {
    const strict = builder.isStrict(schema);
    const { version } = schema;
    const canonical = version === 4 ? canonicalIpv4 : canonicalIpv6;
    return new Validator(`ipv${version}`, (input, state) => {
      const address = typeof input === 'string' ? canonical(input) : undefined;
      if (address !== undefined) return state.normalized(input, address);
      // Pydantic's strict mode has other codes for this, and clients may rely on them.
      if (!(state.strict ?? strict)) return state.fail(`ip_v${version}_address`, input);
      if (typeof input !== 'string') return state.fail('string_type', input);
      return state.fail('value_error', input, { error: `Expected an IPv${version} address`, detail: `ipv${version}` });
    });
  },
  serializer: stringSerializer,
};
