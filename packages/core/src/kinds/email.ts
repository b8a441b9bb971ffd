import { canonicalEmail, COMMON_EMAIL, COMMON_EMAIL_LENGTH } from '../formats/email';
import { countRule } from '../options/rules';
import type { EmailSchema } from '../schema/scalars';
import { Validator } from '../validation/validator';
import { strictRules } from './constraints';
import type { Kind } from './kind';
import { stringSerializer } from './string';

/** Validates an email address and returns it in canonical form. */
export const emailKind: Kind<EmailSchema> = {
  constraints: { ...strictRules, maxLength: countRule },
  scalarInput: 'string',
  ignoresRounding: () => true,
  validator: ({ maxLength = Infinity }) =>
    new Validator(
      'email',
      (input, state) => {
        if (typeof input !== 'string') return state.fail('string_type', input);
        const address = canonicalEmail(input);
        if (typeof address === 'string') {
          return address.length > maxLength
            ? state.fail('string_too_long', input, { max_length: maxLength })
            : state.normalized(input, address);
        }
        return state.fail('value_error', input, {
          error: `Expected an email address: ${address.problem}`,
          reason: address.problem,
          detail: 'email',
        });
      },
      { form: 'string', minUnits: 0, maxUnits: Math.min(maxLength, COMMON_EMAIL_LENGTH), patterns: [COMMON_EMAIL] },
    ),
  serializer: stringSerializer,
};
