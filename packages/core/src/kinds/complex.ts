import { parseNumber } from '../formats/numbers';
import type { ComplexSchema } from '../schema/scalars';
import { scalarSerializer } from '../serialization/infer';
import { Validator } from '../validation/validator';
import { Complex } from '../values/complex';
import { strictRules } from './constraints';
import type { Kind } from './kind';

function parseComplex(written: string): Complex | undefined {
  const trimmed = written.trim();
  const text = trimmed.startsWith('(') && trimmed.endsWith(')') ? trimmed.slice(1, -1).trim() : trimmed;
  if (/\s/.test(text)) return undefined;
  const hasImaginary = /j$/i.test(text);
  // The imaginary part starts at the first sign that is neither leading nor an exponent's.
  const split = hasImaginary ? text.search(/[^eE][+-]/) + 1 : text.length;
  const imaginary = text.slice(split, -1);
  const real = hasImaginary && split === 0 ? 0 : parseNumber(text.slice(0, split));
  const imag = hasImaginary ? parseNumber(/^[+-]?$/.test(imaginary) ? `${imaginary}1` : imaginary) : 0;
  return real === undefined || imag === undefined ? undefined : new Complex(real, imag);
}

/** Validates a `Complex`, which can also be parsed from a number or from text such as `1+2j`. */
export const complexKind: Kind<ComplexSchema> = {
  constraints: strictRules,
  scalarInput: 'other',
  ignoresRounding: () => false,
  validator(schema, builder) {
    const strict = builder.isStrict(schema);
    return new Validator('complex', (input, state) => {
      if (input instanceof Complex) return input;
      if (typeof input === 'number' && state.mayCoerce(strict)) return new Complex(input);
      if (typeof input !== 'string' || !state.mayReadWireForm(strict)) return state.fail('complex_type', input);
      return parseComplex(input) ?? state.fail('complex_str_parsing', input);
    });
  },
  serializer: (_, builder) => scalarSerializer('a Complex', (value) => value instanceof Complex, builder),
};
