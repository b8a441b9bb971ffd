// A shape is a TypeScript type after its names have been resolved. Aliases and properties are read on demand, so a
// type may contain itself, and `Pick<T, 'id'>` works even if another property of `T` is unreadable.
import type { Class, TSEnumDeclaration } from 'oxc-parser';
import { Unreadable } from '../base/errors';
import type { BuilderEntry, Scalar } from '../source/library';
import type { Declaration } from '../source/scope';

export type LiteralValue = string | number | bigint | boolean;

/** A call of a builder whose arguments are types, such as `t.string()` or `t.map(K, V)`. */
export interface BuilderShape {
  readonly kind: 'builder';
  readonly entry: BuilderEntry;
  readonly name: string;
  readonly parts: readonly Shape[];
  /** The `typeof` of its values, if they are primitive. */
  readonly primitive?: string;
  /** The options argument, as code. */
  readonly options?: string;
}

export interface LiteralShape {
  readonly kind: 'literal';
  readonly value: LiteralValue;
  /** Set for a member of an enum. */
  readonly member?: { readonly owner: Declaration<TSEnumDeclaration>; readonly name: string };
}

export interface EnumShape {
  readonly kind: 'enum';
  readonly declaration: Declaration<TSEnumDeclaration>;
  readonly members: readonly LiteralShape[];
}

export interface Property {
  readonly isOptional: boolean;
  readonly description?: string;
  readonly type: () => Shape;
  /** The type as the compiler sees it, where `type` refuses because the field has further rules. */
  readonly annotation?: () => Shape;
}

export interface ObjectShape {
  readonly kind: 'object';
  readonly properties: ReadonlyMap<string, Property>;
  readonly index?: { readonly key: Shape; readonly value: Shape };
}

export interface ModelShape {
  readonly kind: 'model';
  readonly declaration: Declaration<Class>;
  readonly typeArguments: readonly Shape[];
  /** The fields that the syntax shows. If a base class is computed, `isComplete` is false and there may be more. */
  readonly fields: () => {
    readonly properties: ObjectShape['properties'];
    readonly isComplete: boolean;
    /** Whether the class has options or validators that an object type with the same properties would lack. */
    readonly hasRules: boolean;
  };
}

/** `Partial`, `Pick` or `Omit` of a model. The functions of the same names derive it at run time. */
export interface DerivedShape {
  readonly kind: 'derived';
  readonly factory: 'partial' | 'pick' | 'omit';
  readonly source: ModelShape | DerivedShape;
  readonly keys: readonly string[];
}

/** A constant that holds a `t.*` type or a model class, as in `Infer<typeof Sku>`. */
export interface ValueShape {
  readonly kind: 'value';
  readonly declaration: Declaration;
  readonly members: readonly string[];
}

/** A named type: an alias or an interface with its arguments, or a `Brand`. */
export interface AliasShape {
  readonly kind: 'alias';
  readonly name: string;
  readonly target: () => Shape;
  /** The name of a `Brand`. */
  readonly brand?: LiteralValue;
}

/** A type parameter of the class whose fields are being read. */
export interface VariableShape {
  readonly kind: 'variable';
  readonly name: string;
  readonly options: () => { readonly bound?: Shape; readonly default?: Shape };
}

export interface TupleShape {
  readonly kind: 'tuple';
  readonly items: readonly Shape[];
  readonly rest?: Shape;
}

export type Shape =
  | { readonly kind: 'null' }
  | { readonly kind: 'undefined' }
  | { readonly kind: 'union'; readonly members: readonly Shape[] }
  | AliasShape
  | BuilderShape
  | DerivedShape
  | EnumShape
  | LiteralShape
  | ModelShape
  | ObjectShape
  | TupleShape
  | ValueShape
  | VariableShape;

export type ResolvedShape = Exclude<Shape, AliasShape>;

export const scalar = ([entry, name, primitive]: Scalar): BuilderShape => ({
  kind: 'builder',
  entry,
  name,
  parts: [],
  primitive,
});

export const builder = (name: string, ...parts: Shape[]): BuilderShape => ({ ...scalar(['modelith/t', name]), parts });
export const primitive = (name: string): BuilderShape => scalar(['modelith/t', name, name]);
export const literal = (value: LiteralValue): LiteralShape => ({ kind: 'literal', value });
export const union = (members: readonly Shape[]): Shape =>
  members.length === 1 ? members[0]! : { kind: 'union', members };

export const NULL: Shape = { kind: 'null' };
export const UNDEFINED: Shape = { kind: 'undefined' };
export const NEVER: Shape = union([]);

export const optional = (shape: Shape, isOptional = true): Shape => (isOptional ? union([shape, UNDEFINED]) : shape);

export const isAnything = (shape: Shape): boolean =>
  shape.kind === 'builder' && (shape.name === 'any' || shape.name === 'unknown');

/** A limit that no real type reaches. It stops `type Nested<T> = { inner: Nested<T[]> }`. */
const MAX_DEPTH = 300;

export function checkDepth(depth: number): void {
  if (depth > MAX_DEPTH) throw new Unreadable('the type refers to itself without end');
}

/** Follows aliases to the type that they name. */
export function resolved(shape: Shape): ResolvedShape {
  for (let depth = 0; shape.kind === 'alias'; shape = shape.target()) checkDepth(depth++);
  return shape;
}

/** Lists the members of a union, with those of nested unions. Any other type is its own only member. */
export function membersOf(shape: Shape, depth = 0): Shape[] {
  checkDepth(depth);
  const target = resolved(shape);
  if (target.kind === 'union') return [...new Set(target.members.flatMap((member) => membersOf(member, depth + 1)))];
  return [['literal', 'null', 'undefined'].includes(target.kind) ? target : shape];
}

/** Like `membersOf`, but an enum and `boolean` also count as unions of their values. */
export const casesOf = (shape: Shape): Shape[] =>
  membersOf(shape).flatMap((member) => {
    const target = resolved(member);
    if (target.kind === 'enum') return target.members;
    return target.kind === 'builder' && target.name === 'boolean' ? [literal(true), literal(false)] : member;
  });

/** The values of a type, or `undefined` unless all are literals. */
export function literalsOf(shape: Shape): LiteralValue[] | undefined {
  const cases = casesOf(shape);
  return cases.every((member) => member.kind === 'literal') ? cases.map(({ value }) => value) : undefined;
}
