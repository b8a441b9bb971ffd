import {
  type CoreSchema,
  type CoreSchemaHandler,
  getCoreSchema,
  type Infer,
  t,
  type Type,
  type TypeLike,
} from 'modelith';
import { atMostOneOf, type Check, compileKeywords, type SchemaKeywords } from './checks';
import { toJsonData } from './json-data';

/** Returns keywords, or several sets of them. It is called on first use, so it can refer to types defined later. */
export type KeywordsFactory = () => SchemaKeywords | readonly SchemaKeywords[];

type WrapValidator = <Value>(input: unknown, validate: (input: unknown) => Value) => Value;

/** Creates a validator that runs a check once the type itself has accepted the input. */
function checking(build: () => Check): WrapValidator {
  let check: Check | undefined;
  return (input, validate) => {
    const value = validate(input);
    (check ??= build())(toJsonData(input, value));
    return value;
  };
}

const checkingKeywords = (keywords: KeywordsFactory): WrapValidator =>
  checking(() => compileKeywords([keywords()].flat()));

const wrapSchema = (schema: CoreSchema, validator: WrapValidator): CoreSchema => ({
  type: 'function-wrap',
  schema,
  function: validator,
  keepsValue: true,
});

const wrap = <Value>(type: TypeLike, validator: WrapValidator): Type<Value> =>
  t.custom<Value>((handler) => wrapSchema(handler(type), validator));

/**
 * Adds JSON Schema keywords to a type.
 * @example withKeywords(t.array(t.string()), () => ({ contains: t.literal('admin') }))
 */
export const withKeywords = <Given extends TypeLike>(type: Given, keywords: KeywordsFactory): Type<Infer<Given>> =>
  wrap(type, checkingKeywords(keywords));

/**
 * Adds JSON Schema keywords to a model. They refer to fields by alias. A subclass inherits them unless it has its own.
 * @example \@Keywords(() => ({ dependentRequired: { card_number: ['billing_address'] } }))
 */
export function Keywords(
  keywords: KeywordsFactory,
): (model: abstract new () => object, context?: ClassDecoratorContext) => void {
  const validator = checkingKeywords(keywords);
  function coreSchema(this: TypeLike, handler: CoreSchemaHandler): CoreSchema {
    return wrapSchema(handler(this), validator);
  }
  return (model) => void Object.defineProperty(model, getCoreSchema, { value: coreSchema, configurable: true });
}

/** A union that rejects a value which matches more than one member without conversion. */
export const oneOf = <const Members extends readonly TypeLike[]>(members: Members): Type<Infer<Members[number]>> =>
  wrap(
    t.union(members),
    checking(() => atMostOneOf(members)),
  );
