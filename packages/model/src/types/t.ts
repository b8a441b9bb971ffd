// The public `t` namespace: every type builder, re-exported individually so that bundlers can drop unused ones.
export { byteSize } from './byte-size';
export {
  array,
  iterable,
  json,
  map,
  nullable,
  nullish,
  object,
  optional,
  record,
  secret,
  set,
  tuple,
} from './containers';
export { codec } from './codec';
export { callable, custom, instanceOf, model, serializeAsAny, subclassOf } from './custom';
export { file } from './file';
export { jsonValue } from './json-value';
export { cidr, ip } from './network';
export { lazy, ref, typeVar } from './references';
export {
  any,
  bigint,
  boolean,
  bytes,
  complex,
  datetime,
  email,
  enumType as enum,
  httpUrl,
  int,
  ipv4,
  ipv6,
  isoDate,
  literal,
  multiHostUrl,
  nullType as null,
  number,
  string,
  unknown,
  url,
  uuid,
} from './scalars';
export { tag, union } from './unions';
export { versioned } from './versioned';
