// The compile-time checks of `@Field`. A decorator that fits its property returns `void`. Any other returns an object
// type whose keys describe the mistake. The compiler prints that on one line, whereas it would explain a rejected
// argument once for each kind of decorator.
import type { IfExact, IsAny, IsAssignable, IsWithin, Primitive, TypeChecks } from '../types/checks';

type ObjectKey<Value> = Value extends Primitive ? never : keyof Value;

/** The keys of a value's objects, or of those in its list. */
type KeyIn<Value> = (Value extends readonly (infer Item)[] ? ObjectKey<Item> : ObjectKey<Value>) & string;

/** Assignability overlooks an optional key that the type lacks, and that validation would drop. */
type CheckKeys<Held, Given> =
  IsAssignable<Held, Given> extends true
    ? void
    : string extends Held
      ? void
      : { 'the type lacks the key': Exclude<Held, Given> };

/** Checks that the type accepts every value of the property. */
type CheckProperty<Property, Value> =
  IsWithin<Property, Value> extends true
    ? CheckKeys<KeyIn<Property>, KeyIn<Value>>
    : { 'the property allows': Property; 'but the type gives only': Value };

/** A name that is not a literal comes from a decorator that wraps `@Field`, which knows nothing of the property. */
type CheckField<Value, Tolerated, Name, Property> = string extends Name
  ? void
  : IsAssignable<Value, Property> extends true
    ? IfExact<CheckProperty<Property, Value | Tolerated>, void>
    : { 'the type gives': Value; 'but the property takes': Property };

/**
 * `Result`, once the type parameter `Until` is known. The compiler would otherwise expand the branches of a generic
 * return type for each decorator before it infers the arguments, which doubles the cost of the checks.
 */
export type Deferred<Result, Until> = [Result][Until extends unknown ? 0 : never];

/** The type of a property, even a private one, which `keyof` does not list. */
export type PropertyOf<Target, Name extends string, Otherwise = unknown> = (Target & Record<string, Otherwise>)[Name];

/** A decorator for a property that can hold a `Value`. With `modelith/exact`, it may hold only that or a `Tolerated`. */
export interface FieldDecorator<Value, Tolerated = never> {
  <Property, Name extends string | symbol>(
    value: undefined,
    context: ClassFieldDecoratorContext<unknown, Property> & { readonly name: Name },
  ): CheckField<Value, Tolerated, Name, Property>;
  <Target extends object, Name extends string>(
    target: Target,
    key: Name,
    descriptor?: undefined,
  ): Deferred<CheckField<Value, Tolerated, Name, PropertyOf<Target, Name>>, Name>;
}

/** An options type from which the compiler infers the names of the given options, and still rejects unknown ones. */
export type OptionsNamed<Options, Name extends keyof Options> = Options &
  IfExact<{ readonly [Key in Name]?: unknown }, unknown>;

type DefaultOption = 'default' | 'defaultFactory';

/**
 * The decorator for a field with the given options. A conditional field needs an optional property, and a field with a
 * default may have one. No field has both kinds of default, so those options come from a variable and prove nothing.
 */
export type FieldDecoratorWith<Value, Option> = IfExact<
  [DefaultOption] extends [Option]
    ? FieldDecorator<Value, undefined>
    : 'when' extends Option
      ? FieldDecorator<Value | undefined>
      : FieldDecorator<Value, Option extends DefaultOption ? undefined : never>,
  FieldDecorator<Value>
>;

type Emitted<Property> = [Property] extends [string] ? string : [Property] extends [number] ? number : never;

/** Rejects inference where `design:type` loses information: for an optional property, or a union of literals. */
type CheckInferred<Target, Name, HasDefault> = Name extends keyof Target
  ? [HasDefault, Record<never, never>] extends [false, Pick<Target, Name>]
    ? { 'an inferred type is never optional; give one, as in': 't.optional(t.string())' }
    : IsAssignable<Emitted<Target[Name]>, Target[Name]> extends true
      ? void
      : { 'the type gives': Emitted<Target[Name]>; 'but the property takes': Target[Name] }
  : void;

/**
 * Whether the build step supplies the type, in which case nothing is lost. The compiler cannot see the option
 * `annotations`, so a project that uses it says so in `TypeChecks`.
 */
type UsesAnnotations<Target> = 'annotations' extends keyof TypeChecks
  ? true
  : '~annotations' extends keyof PropertyOf<Target, 'modelFieldsSet'>
    ? IsAny<PropertyOf<Target, 'modelFieldsSet'>> extends true
      ? false
      : true
    : false;

/** A decorator for a property whose type is inferred. */
export type InferredFieldDecorator<HasDefault extends boolean = false> = {
  (value: undefined, context: ClassFieldDecoratorContext): void;
  <Target extends object, Key extends string>(
    target: Target,
    key: Key,
    descriptor?: undefined,
  ): string extends Key ? void : UsesAnnotations<Target> extends true ? void : CheckInferred<Target, Key, HasDefault>;
};
