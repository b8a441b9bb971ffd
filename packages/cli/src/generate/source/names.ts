import { BaseModel, t } from 'modelith';

// Older compilers know fewer letters than Node does, so names keep to the scripts in the Basic Multilingual Plane.
const IDENTIFIER = /^[\p{L}_$][\p{L}\p{Mn}\p{Mc}\p{Nd}_$]*$/u;
const isIdentifier = (name: string): boolean => IDENTIFIER.test(name) && !/[\u2e2f\ud800-\udfff]/.test(name);

/** Splits at punctuation and before capitals, so that `HTTPStatus` and `http_status` both have two words. */
const wordsOf = (text: string): string[] =>
  text
    .replace(/[\u2e2f\ud800-\udfff]/g, ' ')
    .replace(/(?<=[\p{Ll}\p{Nd}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, ' ')
    .match(/[\p{L}\p{Nd}][\p{L}\p{Mn}\p{Mc}\p{Nd}]*/gu) ?? [];

const capitalize = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

/**
 * Names that a declaration must not hide: imports, and the globals that the output or a compiler's helpers use. The list
 * decides the names of exports, so it must not change. An import that is not in it is renamed if necessary.
 */
const RESERVED_TYPE_NAMES = [
  ...['BaseModel', 'Field', 'Infer', 'Keywords', 'Model', 'SchemaKeywords', 'Temporal', 'Type'],
  ...['Array', 'BigInt', 'Boolean', 'Date', 'Function', 'Infinity', 'InstanceType', 'NaN', 'Number', 'Object'],
  ...['Partial', 'Promise', 'Record', 'Reflect', 'String', 'Symbol', 'TypeError', 'Uint8Array', 'WeakMap', 'WeakSet'],
];

/** Keeps a name that is already fit for a class, and converts any other to PascalCase. */
export function typeName(text: string, isGivenName: boolean): string {
  if (isGivenName && isIdentifier(text) && /^[\p{Lu}\p{Lo}][^_]*$/u.test(text)) return text;
  const name = wordsOf(text).map(capitalize).join('');
  return /^\p{L}/u.test(name) ? name : `Schema${name}`;
}

/** Names the members of an enum's constant. They must not hide the methods that every type has. */
export function enumMemberNames(stated: readonly string[]): string[] {
  const scope = new NameScope([]);
  return stated.map((text) => {
    const name = isIdentifier(text) ? text : typeName(text, false);
    return scope.claim(name in t.unknown() ? `${name}Value` : name);
  });
}

/** Whether `export { X as name }` is harmless. Module loaders give the excluded names a meaning of their own. */
export const isExportName = (name: string): boolean =>
  isIdentifier(name) && !['default', 'then', '__proto__', '__esModule'].includes(name);

/** Hands out names, adding a number to one that is taken. */
export class NameScope {
  readonly #taken: Set<string>;
  /** The last number used for each name, so that many equal names do not take quadratic time. */
  readonly #counts = new Map<string, number>();

  constructor(taken: Iterable<string>) {
    this.#taken = new Set(taken);
  }

  has(name: string): boolean {
    return this.#taken.has(name);
  }

  claim(wanted: string): string {
    let [name, count] = [wanted, this.#counts.get(wanted) ?? 1];
    while (this.#taken.has(name)) name = `${wanted}${/\d$/.test(wanted) ? '_' : ''}${++count}`;
    this.#counts.set(wanted, count);
    this.#taken.add(name);
    return name;
  }
}

export const moduleScope = (): NameScope => new NameScope(RESERVED_TYPE_NAMES);
export const isReservedTypeName = (name: string): boolean => RESERVED_TYPE_NAMES.includes(name);

/** `then` is reserved so that `await` never mistakes a model for a promise. */
const isReservedProperty = (name: string): boolean =>
  name in BaseModel.prototype || name === 'modelPostInit' || name === 'then';

function camelCase(key: string): string {
  if (/^\p{Ll}[\p{L}\p{Nd}]*$/u.test(key) && isIdentifier(key)) return key;
  const words = wordsOf(key.replace(/^\+(?=\d)/, 'plus ').replace(/^-(?=\d)/, 'minus ')).map((word) =>
    word.toLowerCase(),
  );
  const name = words.map((word, index) => (index === 0 ? word : capitalize(word))).join('');
  return /^\p{L}/u.test(name) && isIdentifier(name) ? name : `field${isIdentifier(`_${name}`) ? name : ''}`;
}

/** Chooses a property name for each key. No name equals another field's key, since input may use either. */
export function propertyNames(keys: readonly string[]): Map<string, string> {
  const scope = new NameScope(keys);
  return new Map(
    keys.map((key) => {
      const camel = camelCase(key);
      const wanted = isReservedProperty(camel) ? `${camel}Value` : camel;
      const keepsKey = wanted === key || (scope.has(wanted) && isIdentifier(key) && !isReservedProperty(key));
      return [key, keepsKey ? key : scope.claim(wanted)];
    }),
  );
}
