// What the smaller packages have in common. They import it as `#shared`, and it is not public.

// Only core helpers without state belong here. Everything else must come from a public entry, so that an application
// has one copy of the configuration and the registry.
export {
  anyRule,
  booleanRule,
  childSchemas,
  CLASS_SCHEMA,
  countRule,
  FLOAT_LIST,
  functionRule,
  INSPECT,
  isObject,
  isPlainObject,
  hasDefault,
  isOptional,
  isRequired,
  kindOf,
  lookupPaths,
  oneOf,
  type ResolvedField,
  resolveFields,
  staticDefaultOf,
  statelessPattern,
  type ScalarSchema,
  SCHEMA_DEFAULT,
  setOwn,
} from '#core';
export { FORMAT, FORMAT_RULES, type FormatUse } from './class-validator-formats';
export { impliedRules, MIGRATED, TYPE_RULES, type TypeOutline } from './class-validator-rules';
export { loadPeer } from './load-peer';
export {
  checkPeerVersion,
  findPeerVersion,
  installCommandOf,
  isSupportedVersion,
  type Peer,
  peerSearchPaths,
} from './peer-versions';
export { isRecord, tagOf } from './values';
