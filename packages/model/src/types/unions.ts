import { oneOf, preview, taggedUnionKind, unionKind, UsageError, useKind } from '#core';
import type { CheckedName, IfExact } from './checks';
import { assertList } from './containers';
import { readOptions } from './scalars';
import { type DeclaredInput, defineType, type Infer, type Type, type TypeLike } from './type';

/** Options of `t.union`. */
export type UnionOptions<Key = string> = {
  /** `'smart'`, the default, picks the best match. `'leftToRight'` picks the first member that accepts the input. */
  readonly mode?: 'smart' | 'leftToRight';
  /** The name of a literal field that all members have, or a function that returns the `t.tag` of a member. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the function receives unvalidated input
  readonly discriminator?: Key | ((input: any) => string | null | undefined);
};

/** The objects that can hold a discriminator. A root model stands for its root. */
type Tagged<Member> = Member extends { readonly '~root': true; root: infer Root } ? Tagged<Root> : NonNullable<Member>;

/** The keys that all members have. The properties are not read, because one may refer back to the union. */
type Discriminator<Member> = unknown extends Member
  ? string
  : Extract<keyof Tagged<Member>, string> | (keyof NonNullable<Member> & string);

/**
 * One of several types.
 * @example t.union([Cat, Dog], { discriminator: 'kind' })
 */
export function union<const Members extends readonly TypeLike[], Key extends string = never>(
  members: Members,
  options?: UnionOptions<IfExact<CheckedName<Key, Discriminator<Infer<NoInfer<Members>[number]>>>, string>>,
): Type<Infer<Members[number]>, DeclaredInput<Members[number]>> {
  assertList('t.union()', members);
  const { mode, discriminator } = readOptions('union', options, {
    mode: oneOf('smart', 'leftToRight'),
    discriminator: [
      (value) => typeof value === 'string' || typeof value === 'function',
      'the name of a field, or a function',
    ],
  });
  if (members.length === 0) throw new UsageError('invalid-option', 't.union() needs at least one member.');
  if (mode !== undefined && discriminator !== undefined) {
    throw new UsageError('invalid-option', 'A union with a discriminator tries one member only, so it takes no mode.');
  }
  if (discriminator === undefined) useKind('union', unionKind);
  else useKind('tagged-union', taggedUnionKind);
  return defineType('union', [...members], { mode, discriminator }, (parts, context) => {
    const choices = parts.map((part) => context.schemaOf(part));
    return discriminator === undefined
      ? { type: 'union', choices, mode }
      : { type: 'tagged-union', choices, discriminator };
  });
}

/** Labels a union member. Discriminator functions return the label, and error locations show it. */
export function tag<Inner extends TypeLike>(name: string, inner: Inner): Type<Infer<Inner>, DeclaredInput<Inner>> {
  if (typeof name !== 'string')
    throw new UsageError('invalid-option', `t.tag() takes a string first, but got ${preview(name)}.`);
  return defineType('tag', [inner], name, ([part], context) => ({ ...context.schemaOf(part!), tag: name }));
}
