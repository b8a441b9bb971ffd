import type { Class } from '../base/objects';
import type { CallableSchema, IsInstanceSchema, IsSubclassSchema } from '../schema/scalars';
import { scalarSerializer } from '../serialization/infer';
import { Validator } from '../validation/validator';
import type { Kind } from './kind';

const isFunction = (value: unknown): boolean => typeof value === 'function';
const isSubclass = (value: unknown, base: Class<unknown>): boolean =>
  value === base || (typeof value === 'function' && value.prototype instanceof base);

/** Accepts instances of a class unchanged. */
export const isInstanceKind: Kind<IsInstanceSchema> = {
  constraints: {},
  scalarInput: 'none',
  ignoresRounding: () => false,
  validator: ({ class: base }) =>
    new Validator(`is-instance[${base.name}]`, (input, state) =>
      input instanceof base ? input : state.fail('is_instance_of', input, { class: base.name }),
    ),
  serializer: ({ class: base }, builder) => scalarSerializer(base.name, (value) => value instanceof base, builder),
};

/** Accepts a class or any of its subclasses. */
export const isSubclassKind: Kind<IsSubclassSchema> = {
  constraints: {},
  scalarInput: 'none',
  ignoresRounding: () => false,
  validator: ({ class: base }) =>
    new Validator(`is-subclass[${base.name}]`, (input, state) =>
      isSubclass(input, base) ? input : state.fail('is_subclass_of', input, { class: base.name }),
    ),
  serializer: ({ class: base }, builder) => scalarSerializer('a class', (value) => isSubclass(value, base), builder),
};

/** Accepts any function. */
export const callableKind: Kind<CallableSchema> = {
  constraints: {},
  scalarInput: 'none',
  ignoresRounding: () => false,
  validator: () =>
    new Validator('callable', (input, state) => (isFunction(input) ? input : state.fail('callable_type', input))),
  serializer: (_, builder) => scalarSerializer('a function', isFunction, builder),
};
