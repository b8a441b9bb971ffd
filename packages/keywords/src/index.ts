// The JSON Schema keywords and formats that have no `t` builder. `modelith generate` writes code that imports them.
export type { EvaluatedItems, EvaluatedProperties, SchemaKeywords } from './checks';
export { Subtypes, type SubtypesOptions, tagAt } from './discriminators';
export type { FormatName } from './formats';
export { integer, type IntegerOptions } from './integer';
export { dateTime, format, type FormatOptions, namedEnum, never } from './scalars';
export { Keywords, type KeywordsFactory, oneOf, withKeywords } from './with-keywords';
