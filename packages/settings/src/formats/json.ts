import { t, TypeAdapter, ValidationError } from 'modelith';
import { FormatError } from './format-error';
import { endOfQuoted } from './quotes';
import { attachSourceText } from './scalar';

let jsonAdapter: TypeAdapter | undefined;

function duplicateKeyError(text: string, offset: number): FormatError {
  const lines = text.slice(0, offset + 1).split('\n');
  const position = `line ${lines.length} column ${lines.at(-1)!.length}`;
  return new FormatError(`A key is repeated at ${position}; keep one`, 'duplicate_key');
}

/**
 * Puts every number of valid JSON in quotes, so that parsing the result gives each number's source text. The same
 * pass rejects duplicate keys, where a parser would silently drop the first value.
 */
function quoteNumbers(text: string): string {
  const token = /["{}]|(-?\d[\d.eE+-]*|-?Infinity|NaN)/g;
  const colon = /\s*:/y;
  const keysOfOpenObjects: Set<unknown>[] = [];
  let result = '';
  let copiedUpTo = 0;
  for (let match = token.exec(text); match !== null; match = token.exec(text)) {
    const { 0: source, 1: number, index } = match;
    if (number !== undefined) {
      result += `${text.slice(copiedUpTo, index)}"${number}"`;
      copiedUpTo = token.lastIndex;
    } else if (source === '{') {
      keysOfOpenObjects.push(new Set());
    } else if (source === '}') {
      keysOfOpenObjects.pop();
    } else {
      token.lastIndex = colon.lastIndex = endOfQuoted(text, index + 1, '"', true);
      if (!colon.test(text)) continue;
      const key: unknown = JSON.parse(text.slice(index, token.lastIndex));
      const keys = keysOfOpenObjects.at(-1)!;
      if (keys.has(key)) throw duplicateKeyError(text, index);
      keys.add(key);
    }
  }
  return result + text.slice(copiedUpTo);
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
