import { oneOf } from '../options/rules';
import type { UuidSchema } from '../schema/scalars';
import { Validator } from '../validation/validator';
import { strictRules } from './constraints';
import type { Kind } from './kind';
import { stringSerializer } from './string';

const HYPHENATED = /^[\da-f]{8}-[\da-f]{4}-[\da-f]{4}-[\da-f]{4}-[\da-f]{12}$/;
const LONGEST_FORM = 45;

function canonicalUuid(written: string): string | undefined {
  if (written.length > LONGEST_FORM) return undefined;
  const text = written
    .toLowerCase()
    .replace(/^urn:uuid:(.{36})$|^\{(.{36})\}$/, '$1$2')
    .replace(/^(\w{8})(\w{4})(\w{4})(\w{4})(\w{12})$/, '$1-$2-$3-$4-$5');
  return HYPHENATED.test(text) ? text : undefined;
}

/** Validates a UUID and returns it in lowercase with hyphens. */
export const uuidKind: Kind<UuidSchema> = {
  constraints: { ...strictRules, version: oneOf(1, 2, 3, 4, 5, 6, 7, 8) },
  scalarInput: 'string',
  ignoresRounding: () => true,
  validator({ version }) {
    // The version digit is only meaningful in the RFC 9562 variant, so check the variant too.
    const wanted =
      version === undefined ? HYPHENATED : new RegExp(`^(?=.{14}${version}.{4}[89ab])${HYPHENATED.source}`);
    return new Validator(
      'uuid',
      (input, state) => {
        if (typeof input !== 'string') return state.fail('uuid_type', input);
        if (wanted.test(input)) return input;
        const uuid = canonicalUuid(input);
        if (uuid === undefined)
          return state.fail('uuid_parsing', input, { error: 'write 32 hexadecimal digits, grouped 8-4-4-4-12' });
        return wanted.test(uuid)
          ? state.normalized(input, uuid)
          : state.fail('uuid_version', input, { expected_version: version });
      },
      { form: 'string', minUnits: 0, maxUnits: Infinity, patterns: [wanted] },
    );
  },
  serializer: stringSerializer,
};
