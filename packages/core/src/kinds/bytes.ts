import { isArrayBuffer, isBytes } from '../base/objects';
import { bytesFromText } from '../formats/binary';
import { oneOf } from '../options/rules';
import type { BytesSchema } from '../schema/scalars';
import { scalarSerializer } from '../serialization/infer';
import { dumpBytes } from '../serialization/scalars';
import { Serializer } from '../serialization/serializer';
import { Validator } from '../validation/validator';
import { lengthRules, strictRules } from './constraints';
import type { Kind } from './kind';

/** Validates bytes into a new `Uint8Array`. Strings are decoded according to `encoding` or `valJsonBytes`. */
export const bytesKind: Kind<BytesSchema> = {
  constraints: { ...strictRules, ...lengthRules, encoding: oneOf('utf8', 'base64', 'base64url', 'hex') },
  scalarInput: 'string',
  ignoresRounding: () => false,
  validator(schema, builder) {
    const strict = builder.isStrict(schema);
    const { minLength = 0, maxLength = Infinity } = schema;
    const encoding = schema.encoding ?? builder.config.valJsonBytes ?? 'utf8';
    return new Validator('bytes', (input, state) => {
      let bytes: Uint8Array | string;
      if (isBytes(input)) bytes = new Uint8Array(input);
      else if (isArrayBuffer(input) && state.mayCoerce(strict)) bytes = new Uint8Array(input.slice(0));
      else if (typeof input === 'string' && state.mayReadWireForm(strict)) bytes = bytesFromText(input, encoding);
      else return state.fail('bytes_type', input);
      if (typeof bytes === 'string')
        return state.fail('bytes_invalid_encoding', input, { encoding, encoding_error: bytes });
      if (bytes.length < minLength) return state.fail('bytes_too_short', input, { min_length: minLength });
      return bytes.length > maxLength ? state.fail('bytes_too_long', input, { max_length: maxLength }) : bytes;
    });
  },
  serializer({ encoding }, builder) {
    const { dump, fit } = scalarSerializer('bytes', isBytes, builder);
    return new Serializer(
      (value, state, filter) =>
        isBytes(value) ? dumpBytes(value, state, builder.config, encoding) : dump(value, state, filter),
      fit,
    );
  },
};
