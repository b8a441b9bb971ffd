/** Converts `first_name`, `first-name` or `FIRST_NAME` to `FirstName`. Leading and trailing underscores are kept. */
export function toPascal(name: string): string {
  return (/\p{Ll}/u.test(name) ? name : name.toLowerCase())
    .replace(/(?<=[\p{L}\p{N}])[_-]([\p{L}\p{N}])/gu, (_, first: string) => first.toUpperCase())
    .replace(/\p{L}/u, (first) => first.toUpperCase());
}

/** Converts `first_name`, `first-name` or `FirstName` to `firstName`, and `HTTPStatus` to `httpStatus`. */
export function toCamel(name: string): string {
  // A leading acronym is lowercased as a whole, up to the capital that starts the next word.
  const first = /^\P{L}*\p{Lu}{2}/u.test(name) && /\p{Ll}/u.test(name) ? /\p{Lu}+(?!\p{Ll})/u : /\p{L}/u;
  return toPascal(name).replace(first, (letters) => letters.toLowerCase());
}

/** Converts `firstName` to `first_name`, `HTTPStatus` to `http_status`, and `line1` to `line_1`. */
export function toSnake(name: string): string {
  return name
    .replace(/(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})|(?<=\p{Ll})(?=\p{N})|-/gu, '_')
    .toLowerCase();
}
