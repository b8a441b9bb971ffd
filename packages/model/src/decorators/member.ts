// Shared plumbing for member decorators. It hides the differences between legacy decorators (`experimentalDecorators`),
// called as `(target, key, descriptor)`, and standard decorators, called as `(value, context)`.
import { IS_LIGHT, isObject, UsageError } from '#core';
import { type Declarations, declarationsOn } from '../classes/declarations';

/** A decorated class member, independent of the kind of decorator. */
export interface Member {
  readonly name: string;
  readonly isStatic: boolean;
  readonly declarations: Declarations;
  /** Reads metadata from `emitDecoratorMetadata`, which exists only with legacy decorators. */
  emitted(key: 'design:type'): unknown;
}

/** A call signature that covers both legacy and standard member decorators. */
export type MemberDecorator = (target: unknown, keyOrContext: unknown, descriptor?: unknown) => unknown;

export function metadataOf(context: { readonly metadata?: object }): object {
  if (context.metadata !== undefined) return context.metadata;
  throw new UsageError(
    'decorator-misplaced',
    'The compiler gave this decorator no metadata. Use TypeScript 5.2 or later, and import modelith before the class.',
  );
}

/**
 * Returns the declarations for a decorator to add to, or throws if the class is already in use. That happens when a
 * static initializer uses the class, because legacy decorators run after static initializers.
 */
export function writableDeclarations(decorator: string, holder: object): Declarations {
  const declarations = declarationsOn(holder);
  if (declarations.isInUse !== true) return declarations;
  throw new UsageError(
    'class-not-fully-defined',
    `${typeof holder === 'function' ? holder.name : 'A model'} was used before its ${decorator} ran. ` +
      'If a static property holds an instance, make it a static getter, or assign it after the class.',
  );
}

/** Detects a decorator factory used without parentheses (`@Field`), which receives a decorator's arguments. */
export function isDecoratorCall([target, second, ...rest]: readonly unknown[]): boolean {
  if (isObject(second)) return 'addInitializer' in second;
  return typeof target !== 'string' && typeof second === 'string' && rest.length === 1;
}

export const missingParentheses = (name: string): UsageError =>
  new UsageError('decorator-misplaced', `${name} must be called. Write ${name}().`);

export function assertCalled(name: string, given: readonly unknown[]): void {
  if (isDecoratorCall(given)) throw missingParentheses(name);
}

/** Works out from its descriptor what a legacy decorator is applied to. Babel passes an `initializer` for fields. */
function legacyKind(descriptor: unknown): string {
  if (!isObject(descriptor) || 'initializer' in descriptor)
    return typeof descriptor === 'number' ? 'parameter' : 'field';
  const { get, set, value } = descriptor as { get?: unknown; set?: unknown; value?: unknown };
  return get !== undefined ? 'getter' : set !== undefined ? 'setter' : typeof value === 'function' ? 'method' : 'field';
}

/** Returns what a decorator is applied to, using the names of the standard `context.kind`. */
export function kindOfMember(keyOrContext: unknown, descriptor: unknown): string {
  return isObject(keyOrContext)
    ? (keyOrContext as DecoratorContext).kind
    : keyOrContext === undefined
      ? 'class'
      : legacyKind(descriptor);
}

export function emittedFor(target: unknown, key: unknown, name: string): unknown {
  return !IS_LIGHT && typeof key === 'string' ? Reflect.getOwnMetadata(name, target as object, key) : undefined;
}

/** Creates a decorator that checks that it is applied to the expected kind of member, and then calls `record`. */
export function memberDecorator(
  decorator: string,
  expected: 'field' | 'method' | 'getter',
  record: (member: Member) => void,
): MemberDecorator {
  return (target, keyOrContext, descriptor) => {
    const context = isObject(keyOrContext) ? (keyOrContext as ClassMemberDecoratorContext) : undefined;
    const name = context === undefined ? keyOrContext : context.name;
    const kind = kindOfMember(keyOrContext, descriptor);
    const isStatic = context?.static ?? typeof target === 'function';
    if (
      kind !== expected ||
      typeof name !== 'string' ||
      context?.private === true ||
      (isStatic && expected !== 'method')
    ) {
      const place = expected === 'method' ? 'a method' : `an instance ${expected === 'field' ? 'property' : expected}`;
      throw new UsageError(
        'decorator-misplaced',
        `${decorator} belongs on ${place} with an ordinary name, but is on the ${kind} ${String(name)}.`,
      );
    }
    const holder =
      context !== undefined ? metadataOf(context) : isStatic ? (target as object) : (target as object).constructor;
    record({
      name,
      isStatic,
      declarations: writableDeclarations(decorator, holder),
      emitted: (key) => emittedFor(target, keyOrContext, key),
    });
  };
}
