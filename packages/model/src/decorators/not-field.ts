import { assertCalled, type MemberDecorator } from './member';

/**
 * Keeps a public property of an `AutoModel` from being a field. Only the build step reads it.
 * @example \@NotField() isDirty = false;
 */
export function NotField(): (target: unknown, keyOrContext: unknown, descriptor?: unknown) => void;
export function NotField(...given: unknown[]): MemberDecorator {
  assertCalled('@NotField', given);
  return () => {};
}
