// The kinds that are loaded. Each builder adds its own, so that a bundle holds only those that the application uses.
import { sharedByCopies } from '../base/copies';
import { getOwn } from '../base/objects';
import { suggest } from '../errors/suggest';
import { UsageError } from '../errors/usage-error';
import type { CoreSchema, SchemaOf } from '../schema/core-schema';
import { anyKind } from './any';
import { asyncCheckKind } from './async-check';
import { chainKind } from './chain';
import type { ConstraintRules } from './constraints';
import { functionAfterKind, functionBeforeKind, functionPlainKind, functionWrapKind } from './function';
import { isInstanceKind } from './instance';
import type { Kind } from './kind';
import { lazyKind } from './lazy';
import { modelKind } from './model';
import { nullableKind, optionalKind } from './nullable';
import { stringKind } from './string';

export type Kinds = { readonly [Type in CoreSchema['type']]: Kind<SchemaOf<Type>> };

/** It starts with the kinds that classes, decorators and the methods of a type create, and with strings. */
const loaded: { -readonly [Type in keyof Kinds]?: Kinds[Type] } = {
  any: anyKind,
  string: stringKind,
  model: modelKind,
  lazy: lazyKind,
  nullable: nullableKind,
  optional: optionalKind,
  chain: chainKind,
  'function-before': functionBeforeKind,
  'function-after': functionAfterKind,
  'function-wrap': functionWrapKind,
  'function-plain': functionPlainKind,
  'async-check': asyncCheckKind,
  'is-instance': isInstanceKind,
};

/** A type from another installed copy may need a kind that only that copy has loaded. */
const loadedByAnyCopy = sharedByCopies<Partial<Kinds>>('kinds', () => ({}));

/** Loads a kind, and returns the constraints that its builder accepts. */
export function useKind<Type extends keyof Kinds>(type: Type, kind: Kinds[Type]): ConstraintRules {
  if (!(type in loaded)) Object.assign(loadedByAnyCopy, { [type]: (loaded[type] = kind) });
  return kind.constraints;
}

export function kindOf({ type }: CoreSchema): Kind<CoreSchema> {
  const kind = getOwn(loaded, type) ?? getOwn(loadedByAnyCopy, type);
  if (kind !== undefined) return kind as Kind<CoreSchema>;
  // No builder loads this kind alone, so it shows that all are loaded.
  const advice = loaded.definitions
    ? suggest(type, Object.keys(loaded))
    : " If this bundle left it out, add `import 'modelith/core'`.";
  throw new UsageError('invalid-core-schema', `There is no core schema of type "${type}".${advice}`);
}
