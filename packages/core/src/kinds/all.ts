import { anyKind } from './any';
import { arrayKind } from './array';
import { asyncCheckKind } from './async-check';
import { booleanKind } from './boolean';
import { bytesKind } from './bytes';
import { chainKind } from './chain';
import { complexKind } from './complex';
import { customErrorKind, jsonOrObjectKind, laxOrStrictKind } from './composition';
import { datetimeKind, isoDateKind } from './datetime';
import { definitionRefKind, definitionsKind } from './definitions';
import { emailKind } from './email';
import { functionAfterKind, functionBeforeKind, functionPlainKind, functionWrapKind } from './function';
import { callableKind, isInstanceKind, isSubclassKind } from './instance';
import { bigintKind, intKind } from './integer';
import { ipKind } from './ip';
import { iterableKind } from './iterable';
import { jsonKind } from './json';
import { lazyKind } from './lazy';
import { enumKind, literalKind } from './literal';
import { modelKind } from './model';
import { nullKind } from './null';
import { nullableKind, optionalKind } from './nullable';
import { numberKind } from './number';
import { objectKind } from './object';
import { mapKind, recordKind } from './record';
import { rootModelKind } from './root-model';
import { secretKind } from './secret';
import { setKind } from './set';
import { stringKind } from './string';
import { type Kinds, useKind } from './table';
import { taggedUnionKind } from './tagged-union';
import { tupleKind } from './tuple';
import { unionKind } from './union';
import { urlKind } from './url';
import { uuidKind } from './uuid';

/** The implementation of each schema `type`. A type without an entry is a compile error. */
export const allKinds: Kinds = {
  any: anyKind,
  null: nullKind,
  boolean: booleanKind,
  int: intKind,
  bigint: bigintKind,
  number: numberKind,
  string: stringKind,
  literal: literalKind,
  enum: enumKind,
  datetime: datetimeKind,
  'iso-date': isoDateKind,
  bytes: bytesKind,
  complex: complexKind,
  email: emailKind,
  uuid: uuidKind,
  url: urlKind,
  'multi-host-url': urlKind,
  ip: ipKind,
  json: jsonKind,
  secret: secretKind,
  array: arrayKind,
  tuple: tupleKind,
  set: setKind,
  record: recordKind,
  map: mapKind,
  iterable: iterableKind,
  object: objectKind,
  model: modelKind,
  'root-model': rootModelKind,
  nullable: nullableKind,
  optional: optionalKind,
  union: unionKind,
  'tagged-union': taggedUnionKind,
  lazy: lazyKind,
  definitions: definitionsKind,
  'definition-ref': definitionRefKind,
  'function-before': functionBeforeKind,
  'function-after': functionAfterKind,
  'function-wrap': functionWrapKind,
  'function-plain': functionPlainKind,
  'async-check': asyncCheckKind,
  chain: chainKind,
  'lax-or-strict': laxOrStrictKind,
  'json-or-object': jsonOrObjectKind,
  'custom-error': customErrorKind,
  'is-instance': isInstanceKind,
  'is-subclass': isSubclassKind,
  callable: callableKind,
};

/** Loads every kind, for code that writes core schemas itself. */
export function useAllKinds(): void {
  for (const type of Object.keys(allKinds) as (keyof Kinds)[]) useKind(type, allKinds[type]);
}
