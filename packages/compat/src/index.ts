export * as checks from './checks';
export { validateIf } from './conditions';
export {
  type Conversion,
  toBoolean,
  toDate,
  toNumber,
  toText,
  transformed,
  type TransformedOptions,
  transformOutput,
  type TransformParams,
} from './conversions';
export { type LegacyMessage, legacyMessage, type MessageArguments } from './messages';
export { type SubTypeOptions, subTypes, unchecked } from './nested';
export { oneOf } from './one-of';
export { allowNullish, asDeclared, outputOnly, type OutputOnlyOptions } from './presence';
export { DropReservedKeys } from './reserved-keys';
export { text, type TextOptions } from './text';
