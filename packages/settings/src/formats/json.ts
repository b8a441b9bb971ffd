import { t, TypeAdapter, ValidationError } from 'modelith';
import { attachSourceText } from './scalar';
import { FormatError } from './format-error';

let jsonAdapter: TypeAdapter | undefined;

/** Matches a string (with the following colon if it is a key), a number or a brace. It assumes valid JSON. */
const TOKEN = /("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|(-?\d[\d.eE+-]*|-?Infinity|NaN)|[{}]/g;

/**
 * Puts every number of valid JSON in quotes, so that parsing the result gives each number's source text. The same
 * pass rejects duplicate keys, where a parser would silently drop the first value.
 */
function quoteNumbers(text: string): string {
  const keysOfOpenObjects: Set<unknown>[] = [];
  return text.replace(
    TOKEN,
    (token, string: string, colon: string | undefined, number: string | undefined, offset: number) => {
      if (token === '{') keysOfOpenObjects.push(new Set());
      else if (token === '}') keysOfOpenObjects.pop();
      else if (colon !== undefined) {
        const keys = keysOfOpenObjects.at(-1)!;
        if (keys.size === keys.add(JSON.parse(string)).size) {
          const lines = text.slice(0, offset + 1).split('\n');
          const position = `line ${lines.length} column ${lines.at(-1)!.length}`;
          throw new FormatError(`A key is repeated at ${position}; keep one`, 'duplicate_key');
        }
      }
      return number === undefined ? token : `"${number}"`;
    },
  );
}

/** Parses JSON with modelith's parser, for its error messages and exact big integers. Numbers become `Scalar`s. */
export function parseJson(text: string): unknown {
  let data: unknown;
  try {
    data = (jsonAdapter ??= new TypeAdapter(t.any())).validateJson(text);
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    const { msg, type } = error.errors()[0]!;
    throw new FormatError(msg, type);
  }
  return attachSourceText(data, JSON.parse(quoteNumbers(text).trim()));
}
