import { getMetadataStorage, type ValidatorConstraintInterface } from 'class-validator';
import {
  type CoreSchema,
  CustomError,
  type Infer,
  t,
  type Type,
  type TypeLike,
  UsageError,
  type ValidationInfo,
} from 'modelith';
import { enclosingObject } from '../instances';
import { formatMessage } from '../messages';
import type { Untyped } from '../schemas';
import { type Metadata, metadataOf } from './metadata';
import { checkPeers } from './peers';

/** A property decorator that registers a class-validator constraint, such as `Validate(MyConstraint)`. */
export type ConstraintDecorator = (target: Untyped, property: string) => unknown;

/** One call of a constraint: its results, one for each item under `each`, and the error to throw if any is false. */
interface Outcome {
  readonly results: readonly unknown[];
  readonly error: () => CustomError;
}

/** Applies the decorators to a placeholder class, and reads back what they registered. */
function collect(decorators: readonly ConstraintDecorator[], property: string): Metadata[] {
  class Placeholder {}
  for (const decorate of decorators) decorate(Placeholder.prototype, property);
  const found = metadataOf(Placeholder);
  if (found.length >= decorators.length && found.every(({ constraintCls }) => constraintCls !== undefined))
    return found;
  throw new UsageError(
    'invalid-option',
    `constrained() on "${property}" takes decorators that register a constraint with class-validator. ` +
      'Express @IsOptional(), @ValidateIf(), @ValidateNested() and @Transform() in the type instead.',
  );
}

function* run(constraints: readonly Metadata[], value: unknown, info: ValidationInfo): Generator<Outcome> {
  const object = enclosingObject(info);
  for (const metadata of constraints) {
    if (metadata.validateIf !== undefined && !metadata.validateIf(object, value)) continue;
    const { propertyName: property, constraints: parameters, each } = metadata;
    const args = { object, value, property, constraints: parameters, targetName: object.constructor?.name ?? '' };
    const isCollection = Array.isArray(value) || value instanceof Set || value instanceof Map;
    const items: unknown[] = each && isCollection ? [...(value as Set<unknown>).values()] : [value];
    for (const registered of getMetadataStorage().getTargetValidatorConstraints(metadata.constraintCls)) {
      // This getter asks the container that was given to class-validator's `useContainer`.
      const constraint: ValidatorConstraintInterface = registered.instance;
      const error = (): CustomError => {
        const message = formatMessage(metadata.message || constraint.defaultMessage?.(args) || 'Invalid value', args);
        return new CustomError(registered.name || 'customValidation', '{message}', { message });
      };
      yield { results: items.map((item) => constraint.validate(item, args)), error };
    }
  }
}

const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';

function checkNow(constraints: readonly Metadata[], value: unknown, info: ValidationInfo): unknown {
  for (const { results, error } of run(constraints, value, info)) {
    if (results.some(isThenable)) {
      void Promise.allSettled(results);
      throw new UsageError(
        'async-validator',
        `A constraint on "${info.fieldName}" returned a promise. Use constrainedAsync() instead of constrained().`,
      );
    }
    if (!results.every(Boolean)) throw error();
  }
  return value;
}

async function checkLater(constraints: readonly Metadata[], value: unknown, info: ValidationInfo): Promise<void> {
  for (const { results, error } of run(constraints, value, info))
    if (!(await Promise.all(results)).every(Boolean)) throw error();
}

function withConstraints<Output>(type: TypeLike, decorators: ConstraintDecorator[], isAsync: boolean): Type<Output> {
  checkPeers();
  return t.custom((handler) => {
    const inner = handler(type);
    const constraints = collect(decorators, handler.fieldName ?? 'value');
    const schema: CoreSchema = isAsync
      ? { type: 'async-check', schema: inner, function: (value, info) => checkLater(constraints, value, info) }
      : { type: 'function-after', schema: inner, function: (value, info) => checkNow(constraints, value, info) };
    return inner.type === 'optional' ? { type: 'optional', schema, validatesAbsent: true } : schema;
  });
}

/**
 * Runs custom class-validator constraints on the valid value of a type, with their own arguments and messages. If the
 * type is optional, they also run when the key is missing.
 * @example \@Field(constrained(t.string(), IsCurrencyCode(), Validate(NotReserved))) currency!: string;
 */
export const constrained = <Inner extends TypeLike>(
  type: Inner,
  ...decorators: ConstraintDecorator[]
): Type<Infer<Inner>> => withConstraints(type, decorators, false);

/** Like `constrained`, for constraints that may return a promise. The model then needs the async validation methods. */
export const constrainedAsync = <Inner extends TypeLike>(
  type: Inner,
  ...decorators: ConstraintDecorator[]
): Type<Infer<Inner>> => withConstraints(type, decorators, true);
