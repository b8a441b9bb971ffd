import { Exclude, Expose, plainToInstance, Transform, type TransformFnParams, Type } from 'class-transformer';
import { registerDecorator, type ValidationArguments } from 'class-validator';
import { type Class, type ErrorDetails, TypeAdapter, UsageError, ValidationError } from 'modelith';
import { type FieldSchema, formatLocation } from 'modelith/core';
import { convert, CONVERTED, convertingInfo, isConvertedLater, toInput } from '../instances';
import { isInheritedKey, withoutKeys } from '../reserved-keys';
import { inputKeyOf, modelSchemaOf } from '../schemas';
import { checkPeers } from './peers';

/** Tells `ModelithModule` that the class's class-validator metadata is intended. */
const BRIDGED = Symbol.for('modelith.classValidatorBridge');

type Errors = readonly ErrorDetails[];

const adapters = new WeakMap<object, TypeAdapter>();

function errorsOf(error: unknown): Errors {
  if (error instanceof ValidationError) return error.errors();
  throw error;
}

/** Validates an instance, without waiting unless an async check is reached. */
function validateInstance(instance: object): Errors | Promise<Errors> {
  const owner = instance.constructor as Class;
  const adapter = adapters.get(owner) ?? new TypeAdapter(owner);
  adapters.set(owner, adapter);
  const input = toInput(instance);
  // Unknown keys are left to the caller's own `whitelist` option.
  const options = { context: CONVERTED, extra: 'ignore', maxErrors: Number.MAX_SAFE_INTEGER } as const;
  try {
    adapter.validate(input, options);
    return [];
  } catch (error) {
    if (!(error instanceof UsageError && error.code === 'async-validator')) return errorsOf(error);
    return adapter.validateAsync(input, options).then(() => [], errorsOf);
  }
}

/** class-validator asks about one property at a time, so a run is shared until a property is asked about again. */
interface Run {
  readonly asked: Set<string>;
  readonly values: ReadonlyMap<string, unknown>;
  readonly errors: Errors | Promise<Errors>;
}

const runs = new WeakMap<object, Run>();

function currentRun({ object, property, value }: ValidationArguments): Run {
  let run = runs.get(object);
  if (run === undefined || run.asked.has(property) || !Object.is(run.values.get(property), value)) {
    run = { asked: new Set(), values: new Map(Object.entries(object)), errors: validateInstance(object) };
    runs.set(object, run);
  }
  run.asked.add(property);
  return run;
}

function registerRule(owner: Class, name: string, keys: readonly string[], index: number): void {
  const messages = new WeakMap<object, string>();
  function passes(object: object, errors: Errors): boolean {
    // An error of the whole model is reported at its first field.
    const own = errors.filter(({ loc }) => loc[0] === keys[index] || (index === 0 && !keys.includes(loc[0] as string)));
    messages.set(
      object,
      own.map(({ loc, msg }) => (loc.length > 1 ? `${formatLocation(loc)}: ${msg}` : msg)).join('; '),
    );
    return own.length === 0;
  }
  registerDecorator({
    name: 'modelith',
    target: owner,
    propertyName: name,
    validator: {
      validate(_, args: ValidationArguments) {
        const { errors } = currentRun(args);
        return errors instanceof Promise ? errors.then((all) => passes(args.object, all)) : passes(args.object, errors);
      },
      defaultMessage: ({ object }: ValidationArguments) => messages.get(object) ?? '',
    },
  });
}

/** class-transformer runs the transforms of base classes first, so a subclass must get back the original value. */
let previous: { readonly owner: Class; readonly obj: WeakRef<object>; readonly key: string; readonly value: unknown };

const SCALAR_TYPES: readonly unknown[] = [String, Number, Boolean, Date];

/** reflect-metadata adds this function, if the application has loaded it. */
const reflection = Reflect as { getMetadata?: (key: string, target: object, name: string) => unknown };

/** Applies the option `enableImplicitConversion`, which class-transformer skips for a property with a `@Type`. */
function convertImplicitly(owner: Class, name: string, { value, options }: TransformFnParams): unknown {
  const declared = reflection.getMetadata?.('design:type', owner.prototype as object, name);
  const applies = options.enableImplicitConversion === true && SCALAR_TYPES.includes(declared);
  return applies ? plainToInstance(declared as new () => unknown, value) : value;
}

/**
 * Keeps class-transformer from copying an object that the model converts. It would guess the object's class from
 * `constructor`, and throw if the input has such a key. A conversion to `Boolean` does not look inside the object.
 */
function skipNestedObjects(owner: Class, name: string, key: string): void {
  // `@Type` cannot be used without reflect-metadata.
  if (reflection.getMetadata === undefined) return;
  Type((target) => {
    const isSkipped = target?.newObject instanceof owner && typeof target.object[key] === 'object';
    // class-transformer treats `undefined` as no `@Type`, although its types do not allow it.
    return isSkipped ? Boolean : (undefined as never);
  })(owner.prototype as object, name);
}

function registerConversions(owner: Class, name: string, field: FieldSchema): void {
  const key = inputKeyOf(name, field);
  function transform(params: TransformFnParams): unknown {
    const obj = params.obj as Record<string, unknown>;
    const isInherited =
      previous?.obj.deref() === obj && previous.key === key && owner.prototype instanceof previous.owner;
    // Objects are converted by the model alone.
    const own =
      typeof obj[key] === 'object' ? withoutKeys(obj[key], isInheritedKey) : convertImplicitly(owner, name, params);
    const value = isInherited ? previous.value : own;
    const result = isConvertedLater(owner)
      ? value
      : convert(field.schema, value, convertingInfo(obj, name), 'as-configured');
    previous = { owner, obj: new WeakRef(obj), key, value };
    return result;
  }
  const prototype = owner.prototype as object;
  Transform(transform, { toClassOnly: true })(prototype, name);
  skipNestedObjects(owner, name, key);
  if (key !== name || field.groups !== undefined)
    Expose({ name: key, groups: field.groups && [...field.groups] })(prototype, name);
  if (field.exclude === true) Exclude({ toPlainOnly: true })(prototype, name);
}

/**
 * Makes a model work with code that still calls class-validator or class-transformer: `plainToInstance` runs the
 * model's conversions, and `validate` reports its errors. Write it above `@Model()`.
 */
export function ClassValidatorBridge(): (owner: Class) => void {
  checkPeers();
  return (owner) => {
    const model = modelSchemaOf(owner);
    if (model === undefined)
      throw new UsageError('decorator-misplaced', `@ClassValidatorBridge() on ${owner.name} belongs above @Model().`);
    const fields = Object.entries(model.fields);
    const keys = fields.map(([name, field]) => inputKeyOf(name, field));
    fields.forEach(([name, field], index) => {
      registerRule(owner, name, keys, index);
      registerConversions(owner, name, field);
    });
    Object.defineProperty(owner, BRIDGED, { value: true });
  };
}
