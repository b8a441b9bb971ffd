function joinPascal(name: string): string {
  return (/\p{Ll}/u.test(name) ? name : name.toLowerCase())
    .replace(/(?<=[\p{L}\p{N}])[_-]([\p{L}\p{N}])/gu, (_, first: string) => first.toUpperCase())
    .replace(/\p{L}/u, (first) => first.toUpperCase());
}

function joinCamel(name: string): string {
  // A leading acronym is lowercased as a whole, up to the capital that starts the next word.
  const first = /^\P{L}*\p{Lu}{2}/u.test(name) && /\p{Ll}/u.test(name) ? /\p{Lu}+(?!\p{Ll})/u : /\p{L}/u;
  return joinPascal(name).replace(first, (letters) => letters.toLowerCase());
}

/** As in Pydantic, a letter after a digit starts a new word. */
const capitalizeAfterDigits = (name: string): string => name.replace(/\p{N}\p{Ll}/gu, (pair) => pair.toUpperCase());

/**
 * Converts `first_name`, `first-name` or `FIRST_NAME` to `FirstName`, and `a_2b` to `A2B`. Leading and trailing
 * underscores are kept.
 */
export function toPascal(name: string): string {
  return capitalizeAfterDigits(joinPascal(name));
}

/** Converts `first_name`, `first-name` or `FirstName` to `firstName`, `HTTPStatus` to `httpStatus`, and `a_2b` to `a2B`. */
export function toCamel(name: string): string {
  return capitalizeAfterDigits(joinCamel(name));
}

const joinSnake = (name: string): string =>
  name.replace(/(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})|-/gu, '_').toLowerCase();

/** Converts `firstName` to `first_name`, `HTTPStatus` to `http_status`, and `line1` to `line_1`. */
export function toSnake(name: string): string {
  return joinSnake(name.replace(/(?<=\p{Ll})(?=\p{N})/gu, '_'));
}

/**
 * Returns the alias that a built-in generator gives if digits do not divide words: `a2b`, or `line1`. Stored dumps and
 * database columns may use that spelling, so models accept it as input too.
 */
export function alternativeAlias(generator: unknown, name: string): string | undefined {
  if (generator === toCamel) return joinCamel(name);
  if (generator === toPascal) return joinPascal(name);
  return generator === toSnake ? joinSnake(name) : undefined;
}
