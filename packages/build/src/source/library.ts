// The exports that the step knows by name. Their declaration files are never read: there, `Int` is only a `number`.

/** Whether a specifier names an entry of modelith, or a package whose values an entry validates. */
export const isLibrary = (specifier: string): boolean =>
  /^(?:modelith(?:\/.+)?|decimal\.js|temporal-polyfill)$/.test(specifier);

/** The entries that hold builders. */
export type BuilderEntry = 'modelith/t' | 'modelith/temporal' | 'modelith/decimal' | 'modelith/keywords';

/** A type that one builder without arguments validates, and the primitive that its values are. */
export type Scalar = readonly [entry: BuilderEntry, builder: string, primitive?: string];

const TEMPORAL_SCALARS: [string, Scalar][] = [
  ['Temporal.PlainDate', ['modelith/temporal', 'date']],
  ['Temporal.PlainTime', ['modelith/temporal', 'time']],
  ['Temporal.PlainDateTime', ['modelith/temporal', 'naiveDatetime']],
  ['Temporal.ZonedDateTime', ['modelith/temporal', 'awareDatetime']],
  ['Temporal.Duration', ['modelith/temporal', 'duration']],
];

export const LIBRARY_SCALARS: ReadonlyMap<string, Scalar> = new Map<string, Scalar>([
  ['Int', ['modelith/t', 'int', 'number']],
  ['PositiveInt', ['modelith/t', 'int', 'number']],
  ['Email', ['modelith/t', 'email', 'string']],
  ['Uuid', ['modelith/t', 'uuid', 'string']],
  ['Url', ['modelith/t', 'url', 'string']],
  ['HttpUrl', ['modelith/t', 'httpUrl', 'string']],
  ['IsoDate', ['modelith/t', 'isoDate', 'string']],
  ['Complex', ['modelith/t', 'complex']],
  ['JsonValue', ['modelith/t', 'jsonValue']],
  ['UploadedFile', ['modelith/t', 'file']],
  ['Decimal', ['modelith/decimal', 'decimal']],
  ...TEMPORAL_SCALARS,
]);

export const GLOBAL_SCALARS: ReadonlyMap<string, Scalar> = new Map<string, Scalar>([
  ['Date', ['modelith/t', 'datetime']],
  ['Uint8Array', ['modelith/t', 'bytes']],
  ['File', ['modelith/t', 'file']],
  ...TEMPORAL_SCALARS,
]);

/** The functions that make a class from the fields of the classes that they are given. */
export const DERIVING_FACTORIES = [
  ...['partial', 'pick', 'omit', 'merge'],
  ...['PartialType', 'PickType', 'OmitType', 'IntersectionType'],
];

/** The names that are looked for behind an `export *` of a library. */
export const LIBRARY_NAMES: readonly string[] = [
  ...LIBRARY_SCALARS.keys(),
  ...DERIVING_FACTORIES,
  ...['Temporal', 'Secret', 'Defaulted', 'Brand', 'Infer', 'parametrize', 'createModel', 't'],
  ...['AutoModel', 'BaseModel', 'Model', 'Field', 'NotField'],
];
