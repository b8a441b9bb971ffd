import {
  booleanRule,
  checkOptions,
  isPlainObject,
  oneOf,
  type OptionRules,
  preview,
  stringRule,
  UsageError,
} from '#core';
import type { MethodDeclaration } from '../classes/declarations';
import type { IfExact } from '../types/checks';
import { type InputOptions, type SerializerOptions, serializerRules, typeRule } from '../types/type';
import type { ValidatorMode } from '../types/wrapping';
import { assertCalled, isDecoratorCall, memberDecorator } from './member';
import type { FieldMethodDecorator, MethodDecorator, ModelValidatorDecorator } from './method-checks';
import { methodSupport } from '../schemas/class-schema';
import { ModelMethods } from '../schemas/methods';

methodSupport.provide(ModelMethods);

/** Options of `@FieldValidator`. */
export interface FieldValidatorOptions extends InputOptions {
  /** The default is `'after'`. */
  readonly mode?: ValidatorMode;
  /** Set to `false` to allow the names of fields that only subclasses declare. */
  readonly checkFields?: boolean;
}

/** Options of `@FieldSerializer`. */
export interface FieldSerializerOptions extends SerializerOptions {
  readonly checkFields?: boolean;
}

/** Options of `@ModelValidator`. */
export interface ModelValidatorOptions<Name extends string = string> {
  /** The default is `'after'`. Before and wrap validators are static; after and async ones are not. */
  readonly mode?: 'before' | 'after' | 'wrap' | 'async';
  /** The fields that the method reads. An after validator then runs as soon as they are valid, even if others are not. */
  readonly fields?: readonly Name[];
  /** The field at which errors are reported. The default, `''`, is the model itself. */
  readonly at?: Name;
}

/** One or more field names (or `'*'`), optionally followed by options. */
type FieldArguments<Options> = [string, ...string[]] | [string, ...string[], Options];

/** A method declaration before the decorator knows which method it is applied to. */
type Draft = Omit<MethodDeclaration, 'name' | 'isStatic'>;

function readFields<Options>(
  decorator: string,
  given: readonly unknown[],
  rules: OptionRules<Options>,
): { fields: string[] } & Partial<Options> {
  const options = isPlainObject(given.at(-1)) && typeof given[0] !== 'function' ? (given.at(-1) as Options) : undefined;
  const fields = options === undefined ? given : given.slice(0, -1);
  // A decorator written without parentheses receives the class or method as its first argument.
  if (fields.length === 0 || typeof fields[0] === 'function' || isDecoratorCall(given)) {
    throw new UsageError(
      'validator-no-fields',
      `${decorator} names no field. Write ${decorator}('name'), or '*' for all.`,
    );
  }
  if (!fields.every((field) => typeof field === 'string')) {
    throw new UsageError(
      'validator-invalid-fields',
      `${decorator} takes names as separate strings, but got ${preview(fields, 2)}.`,
    );
  }
  checkOptions(decorator, options, rules);
  return { ...options, fields: [...fields] } as { fields: string[] } & Partial<Options>;
}

/** Checks the arguments of `@FieldValidator()`. Also used by `createModel()`. */
export function draftFieldValidator(given: readonly unknown[]): Draft {
  const { mode = 'after', ...rest } = readFields<FieldValidatorOptions>('@FieldValidator', given, {
    mode: oneOf('before', 'after', 'wrap', 'plain', 'async'),
    checkFields: booleanRule,
    jsonSchemaInputType: typeRule,
  });
  if (rest.jsonSchemaInputType !== undefined && (mode === 'after' || mode === 'async')) {
    throw new UsageError(
      'validator-input-type',
      `A validator in mode '${mode}' sees no raw input, so it takes no jsonSchemaInputType. Remove it, or use mode 'before'.`,
    );
  }
  return { ...rest, role: 'field-validator', mode };
}

/** Checks the options of `@ModelValidator()`. Also used by `createModel()`. */
export function draftModelValidator(options: ModelValidatorOptions | undefined): Draft {
  checkOptions('@ModelValidator()', options, {
    mode: oneOf('before', 'after', 'wrap', 'async'),
    fields: [
      (value) =>
        Array.isArray(value) && value.length > 0 && value.every((name) => typeof name === 'string' && name !== '*'),
      'an array of field names',
    ],
    at: stringRule,
  });
  const { mode = 'after', fields, at } = options ?? {};
  const draft: Draft = { role: 'model-validator', mode, fields: fields && [...fields], at };
  if (mustBeStatic(draft) && (fields ?? at) !== undefined)
    throw new UsageError(
      'invalid-option',
      `A model validator in mode '${mode}' sees raw input, so it takes no "fields" or "at".`,
    );
  return draft;
}

/** Checks the arguments of `@FieldSerializer()`. Also used by `createModel()`. */
export function draftFieldSerializer(given: readonly unknown[]): Draft {
  const { mode = 'plain', ...rest } = readFields<FieldSerializerOptions>('@FieldSerializer', given, {
    ...serializerRules,
    checkFields: booleanRule,
  });
  return { ...rest, role: 'field-serializer', mode };
}

/** Checks the options of `@ModelSerializer()`. Also used by `createModel()`. */
export function draftModelSerializer(options: SerializerOptions | undefined): Draft {
  checkOptions('@ModelSerializer()', options, serializerRules);
  return { ...options, role: 'model-serializer', mode: options?.mode ?? 'plain' };
}

/** Whether the method runs before an instance exists, and so must be static. */
export const mustBeStatic = ({ role, mode }: Draft): boolean =>
  role === 'field-validator' || (role === 'model-validator' && (mode === 'before' || mode === 'wrap'));

function methodDecorator(decorator: string, draft: Draft): MethodDecorator {
  return memberDecorator(decorator, 'method', ({ name, isStatic, declarations }) => {
    if (!isStatic && mustBeStatic(draft)) {
      throw new UsageError(
        'validator-instance-method',
        `${decorator} is on "${name}", which runs before there is an instance. Make it static.`,
      );
    }
    if (isStatic && !mustBeStatic(draft) && draft.role !== 'field-serializer') {
      const code = draft.role === 'model-serializer' ? 'model-serializer-instance-method' : 'decorator-misplaced';
      throw new UsageError(code, `${decorator} is on "${name}", which works on an instance. Remove "static".`);
    }
    declarations.methods.push({ ...draft, name, isStatic });
  });
}

/**
 * Declares a static method as a validator for the named fields. It receives `(value, info)`, or `(value, handler,
 * info)` in wrap mode, and returns the value to keep or throws `ValueError` to reject it.
 * @example \@FieldValidator('name', 'city', { mode: 'before' })
 */
export function FieldValidator<const Given extends FieldArguments<FieldValidatorOptions>>(
  ...given: IfExact<Given, FieldArguments<FieldValidatorOptions>>
): FieldMethodDecorator<Given, FieldValidatorOptions, 'after'>;
export function FieldValidator(...given: unknown[]): unknown {
  return methodDecorator('@FieldValidator()', draftFieldValidator(given));
}

/**
 * Declares a method as a validator for the whole model. After and async validators are instance methods that receive
 * `(info)`. Before and wrap validators are static, and receive `(data, info)` and `(data, handler, info)`.
 */
export function ModelValidator<Name extends string = never>(
  ...given: [options?: ModelValidatorOptions<IfExact<Name, string>>]
): ModelValidatorDecorator<Name> {
  assertCalled('@ModelValidator', given);
  return methodDecorator('@ModelValidator()', draftModelValidator(given[0]));
}

/**
 * Declares a method that serializes the named fields. It receives `(value, info)`, or `(value, handler, info)` in wrap
 * mode.
 */
export function FieldSerializer<const Given extends FieldArguments<FieldSerializerOptions>>(
  ...given: IfExact<Given, FieldArguments<FieldSerializerOptions>>
): FieldMethodDecorator<Given, FieldSerializerOptions, 'serializer'>;
export function FieldSerializer(...given: unknown[]): unknown {
  return methodDecorator('@FieldSerializer()', draftFieldSerializer(given));
}

/**
 * Declares a method that serializes the whole model. It receives `(info)`, or `(handler, info)` in wrap mode, where
 * `handler(this)` returns the default dump.
 */
export function ModelSerializer(...given: [options?: SerializerOptions]): MethodDecorator {
  assertCalled('@ModelSerializer', given);
  return methodDecorator('@ModelSerializer()', draftModelSerializer(given[0]));
}
