// The switch that `modelith/exact` turns on, and the comparisons of types that its checks share.

/** The compile-time checks that are turned on. Importing `modelith/exact` adds the member `exact`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- `modelith/exact` augments it
export interface TypeChecks {}

/** Chooses a type by whether the project imports `modelith/exact`. It is resolved at once, even in generic code. */
export type IfExact<Exact, Loose> = 'exact' extends keyof TypeChecks ? Exact : Loose;

/** Arrays are compared because the compiler defers a comparison of tuples that hold a type parameter. */
export type IsAssignable<From, To> = From[] extends To[] ? true : false;

export type IsAny<Value> = IsAssignable<0, 1 & Value>;

/**
 * A parameter type that is `Accepted` if there is no `Mistake`, and otherwise shows it. The nested condition makes
 * the compiler accept an argument in generic code, where `Mistake` cannot be resolved.
 */
export type Unless<Mistake, Accepted = unknown> = true extends ([Mistake] extends [never] ? false : true)
  ? Mistake
  : Accepted;

/** Accepts a name that is not a literal, which only the check at run time can judge, or else only the `Known` names. */
export type CheckedName<Given, Known> = string extends Given ? Given : Known;

export type Primitive = string | number | bigint | boolean | symbol | null | undefined;

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- it must match any method
export type Method = (...args: any) => unknown;

/**
 * Whether an array type is an ordinary list, as opposed to a tuple. Lists are written as `Item[]` instead of being
 * mapped, because the compiler defers that form and so can handle a recursive type such as JSON.
 */
export type IsList<Items extends readonly unknown[]> = '0' extends keyof Items
  ? false
  : [] extends Items
    ? true
    : false;

/** The keys that at least one member of a union has. */
export type KeyOfAny<Value> = Value extends unknown ? keyof Value : never;

// Here and in other types, maps are tested before sets, because a map can match `ReadonlySet<infer Item>` by its shape.
type DeepReadonly<Value> = unknown extends Value
  ? Value
  : Value extends Primitive | Method
    ? Value
    : Value extends readonly unknown[]
      ? IsList<Value> extends true
        ? readonly (Value[number] | DeepReadonly<Value[number]>)[]
        : { readonly [Index in keyof Value]: DeepReadonly<Value[Index]> }
      : Value extends ReadonlyMap<infer Key, infer Item>
        ? ReadonlyMap<DeepReadonly<Key>, DeepReadonly<Item>>
        : Value extends ReadonlySet<infer Item>
          ? ReadonlySet<DeepReadonly<Item>>
          : { readonly [Key in keyof Value]: DeepReadonly<Value[Key]> };

/** Whether every `From` is a `To`, if `readonly` is disregarded. It makes no difference at run time. */
export type IsWithin<From, To> = IsAssignable<From, To> extends true ? true : IsAssignable<From, DeepReadonly<To>>;
