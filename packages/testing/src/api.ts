import * as fc from 'fast-check';
import { type BaseModel, type FieldName, type Input, TypeAdapter, type TypeLike, UsageError } from 'modelith';
import { checkOptions, type CoreSchema, formatLocation, SchemaValidator } from 'modelith/core';
import { anyRule, checkPeerVersion, isObject } from '#shared';
import { validInputs } from './inputs';
import type { Style } from './numbers';
import { withoutAsyncChecks, withOverrides } from './rewrite';

/** Options of `arbitrary`. */
export interface ArbitraryOptions {
  /** Passed to validators as `info.context`. */
  readonly context?: unknown;
}

/** Values for some fields, by field name. A nested model or object may be given in part too. */
export type Overrides<Value> = Value extends unknown
  ? {
      readonly [Name in FieldName<Value>]?:
        Input<Value[Name]> | Overrides<Extract<Value[Name], BaseModel | Record<string, unknown>>>;
    }
  : never;

/** Options of `fake`. */
export interface FakeOptions<Value> extends ArbitraryOptions {
  /** The same seed gives the same value. The default counts up from 0 with each call that has none. */
  readonly seed?: number;
  /** Fields that are not generated. They are validated as by `modelCreate`. */
  readonly overrides?: Overrides<Value>;
}

function schemaOf(type: TypeLike): CoreSchema {
  checkPeerVersion({ name: 'fast-check', oldest: '4.0.0', neededBy: 'modelith/testing' }, fc.__version);
  const adapter = new TypeAdapter(type);
  return adapter.hasAsyncChecks ? withoutAsyncChecks(adapter.coreSchema) : adapter.coreSchema;
}

const nameOf = (type: TypeLike): string => (typeof type === 'function' ? type.name : type.toString());

function inputsOf(
  type: TypeLike,
  schema: CoreSchema,
  style: Style,
  context: unknown,
  fixed = new Map<CoreSchema, unknown>(),
): fc.Arbitrary<unknown> {
  const scope = { style, context, fixed, config: {}, fieldName: undefined, path: [], depth: 0, crashes: new Map() };
  return validInputs(schema, scope, ({ location, reason, cause }) => {
    const advice = style === 'readable' ? 'Pass a value in "overrides", or give' : 'Give';
    throw new UsageError(
      'cannot-generate',
      `Found no valid value for ${formatLocation([nameOf(type), ...location])}: ${reason.replace(/\.$/, '')}. ${advice} the type .meta({ examples }).`,
      { cause },
    );
  });
}

/**
 * A fast-check arbitrary of input that a type accepts, with the edge cases of each field. It shrinks to valid input.
 * @example fc.assert(fc.property(arbitrary(User), (input) => save(User.modelValidate(input))))
 */
export function arbitrary(type: TypeLike, options?: ArbitraryOptions): fc.Arbitrary<unknown> {
  checkOptions('arbitrary()', options, { context: anyRule });
  return inputsOf(type, schemaOf(type), 'wide', options?.context);
}

function createGenerator(type: TypeLike, overrides: object | undefined, context: unknown): (seed: number) => unknown {
  const fixed = new Map<CoreSchema, unknown>();
  const schema = overrides === undefined ? schemaOf(type) : withOverrides(schemaOf(type), overrides, fixed);
  if (schema === undefined) {
    const names = Object.keys(overrides!).join(', ');
    throw new UsageError(
      'invalid-option',
      `fake() overrides ${names}, but ${nameOf(type)} does not have all of these fields.`,
    );
  }
  const inputs = inputsOf(type, schema, 'readable', context, fixed);
  const validator = new SchemaValidator(schema);
  return (seed) => {
    // These settings take precedence over those of `fc.configureGlobal`, which are meant for property tests.
    const [input] = fc.sample(inputs, { seed, numRuns: 1, unbiased: true, examples: [], path: '' });
    return validator.validate(input, { context });
  };
}

const generators = new WeakMap<TypeLike, (seed: number) => unknown>();
let nextSeed = 0;

/**
 * A valid, readable value of a type. Throws a `UsageError` that names the field if it finds none.
 * @example fake(User, { seed: 1, overrides: { name: 'Ada' } })
 */
export function fake<Value>(type: TypeLike<Value>, options?: FakeOptions<NoInfer<Value>>): Value {
  checkOptions('fake()', options, {
    seed: [Number.isSafeInteger, 'an integer'],
    overrides: [isObject, 'an object'],
    context: anyRule,
  });
  const { seed = nextSeed++, overrides, context } = options ?? {};
  const isPlainCall = overrides === undefined && context === undefined;
  const generate = (isPlainCall && generators.get(type)) || createGenerator(type, overrides, context);
  if (isPlainCall) generators.set(type, generate);
  // The cast is safe because the value has been validated as the type.
  return generate(seed) as Value;
}
