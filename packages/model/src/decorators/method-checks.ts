// The compile-time checks of validator and serializer methods under `modelith/exact`. They report a mistake through
// the decorator's return type, as those in `field-checks.ts` do.
import type { IfExact, IsAssignable, IsWithin } from '../types/checks';
import type { WithoutBrand, WithoutDefault } from '../types/markers';
import type { Deferred, PropertyOf } from './field-checks';

/** A decorator for a method, legacy or standard. */
export type MethodDecorator = {
  (method: (...args: never) => unknown, context: { readonly kind: 'method' }): void;
  (target: object, key: string, descriptor: PropertyDescriptor): void;
};

/** What a decorator's arguments say about its method. */
type Declaration = { names: string; checksNames: unknown; mode: unknown; skipsNull: boolean };

/** The instance type, from the target of a static or an instance method. */
type InstanceOf<Target> = Target[] extends { readonly prototype: infer Instance }[] ? Instance : Target;

type NoProperty = { readonly '~absent': true };

/** Those of the names that the model has. A private property is not among the keys, and is found by its type. */
type KnownName<Model, Name extends string> = Name extends keyof Model
  ? Name
  : NoProperty extends PropertyOf<Model, Name, NoProperty>
    ? PropertyOf<Model, Name, NoProperty> extends NoProperty
      ? never
      : Name
    : Name;

type FieldType<Model, Name extends string> = Name extends keyof Model ? Model[Name] : PropertyOf<Model, Name>;

/** Methods do not run on an absent value. The compiler can resolve an intersection even for a type parameter. */
type Present<Value, SkipsNull> = SkipsNull extends true ? NonNullable<Value> : Value & (NonNullable<unknown> | null);

type CheckParameter<Run, Value> = Run extends (value: Value, ...rest: never[]) => unknown
  ? void
  : Run extends (value: infer Parameter, ...rest: never[]) => unknown
    ? IsWithin<Value, Parameter> extends true
      ? void
      : { 'the field holds': Value; 'but the method takes': Parameter }
    : void;

/** A result of `unknown` is let through: it is the type of a wrap validator's `handler(input)`. */
type CheckResult<Run, Value, Parameter> = Run extends (value: Parameter, ...rest: never[]) => Value
  ? void
  : Run extends (...args: never) => infer Result
    ? unknown extends Result
      ? void
      : IsWithin<Result, Value> extends true
        ? void
        : { 'the method returns': Result; 'but the field holds': Value }
    : void;

type Returned<Value> = WithoutBrand<WithoutDefault<Value>>;

type CheckSignature<Run, Value, Mode, Parameter> = Mode extends 'serializer' | 'async'
  ? CheckParameter<Run, Parameter>
  : Mode extends 'after'
    ? CheckParameter<Run, Parameter> extends void
      ? CheckResult<Run, Returned<Value>, Parameter>
      : CheckParameter<Run, Parameter>
    : Mode extends 'wrap' | 'plain'
      ? CheckResult<Run, Returned<Value>, never>
      : void;

type CheckFields<Model, Run, Given extends Declaration, Known extends string> = [Given['checksNames']] extends [
  [Given['names']] extends [Known] ? never : true,
]
  ? { 'no such field': Exclude<Given['names'], Known> }
  : [Known] extends [never]
    ? void
    : CheckSignature<Run, FieldType<Model, Known>, Given['mode'], Present<FieldType<Model, Known>, Given['skipsNull']>>;

/** Nothing is checked where a helper passes on names or targets of which it knows nothing. */
type CheckMethod<Target, Run, Given extends Declaration> = Run extends unknown
  ? string extends Given['names']
    ? void
    : IsAssignable<keyof InstanceOf<Target>, never> extends true
      ? void
      : CheckFields<InstanceOf<Target>, Run, Given, KnownName<InstanceOf<Target>, Given['names']>>
  : never;

/** A method decorator under `modelith/exact`. It is exported so that declaration files can name it. */
export interface CheckedMethodDecorator<Given extends Declaration> {
  <Target, Run extends (...args: never) => unknown>(
    method: Run,
    context: { readonly kind: 'method'; addInitializer(initializer: (this: Target) => void): void },
  ): Deferred<CheckMethod<Target, Run, Given>, Run>;
  <Target extends object, Run>(
    target: Target,
    key: string,
    descriptor: TypedPropertyDescriptor<Run>,
  ): Deferred<CheckMethod<Target, Run, Given>, Run>;
}

type OptionOf<Options, Name, Otherwise> = [Options] extends [never]
  ? Otherwise
  : Name extends keyof Options
    ? Options[Name]
    : Otherwise;

/** The mode of a validator, or `undefined` if it is not a literal. The mode of a serializer does not affect its value. */
type ModeOf<Options, Default> = Default extends 'serializer'
  ? Default
  : 'before' extends OptionOf<Options, 'mode', Default>
    ? undefined
    : OptionOf<Options, 'mode', Default>;

type DecoratorForFields<Names, Options, Allowed, DefaultMode> =
  IsAssignable<Options extends unknown ? keyof Options : never, keyof Allowed> extends true
    ? CheckedMethodDecorator<{
        names: Exclude<Names, '*'> & string;
        checksNames: OptionOf<Options, 'checkFields', true>;
        mode: ModeOf<Options, DefaultMode>;
        skipsNull: OptionOf<Options, 'whenUsed', 'always'> extends 'always' | 'json' ? false : true;
      }>
    : (...args: unknown[]) => { 'no such option': Exclude<keyof Options, keyof Allowed> };

/** The decorator that `@FieldValidator` or `@FieldSerializer` returns for the arguments `Given`. */
export type FieldMethodDecorator<Given extends readonly unknown[], Allowed, DefaultMode> = IfExact<
  DecoratorForFields<Extract<Given[number], string>, Exclude<Given[number], string>, Allowed, DefaultMode>,
  MethodDecorator
>;

/** The decorator that `@ModelValidator` returns for the names in its `fields` and `at`. */
export type ModelValidatorDecorator<Name extends string> = IfExact<
  CheckedMethodDecorator<{ names: Exclude<Name, ''>; checksNames: true; mode: undefined; skipsNull: false }>,
  MethodDecorator
>;
