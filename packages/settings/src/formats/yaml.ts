import type * as Yaml from 'yaml';
import { Scalar } from './scalar';
import { FormatError, UNUSUAL_SPACE, UNUSUAL_SPACE_REASON } from './format-error';
import { loadPeer } from './peer';

/** The limit on alias expansions, nested ones included. It stops a small file from expanding to fill the memory. */
const MAX_ALIAS_COUNT = 10_000;

const QUOTE_HINT = 'put the value in quotes';

/** Our messages for the library's error codes. Its own messages quote the file, which can contain secrets. */
const REASONS: Partial<Record<Yaml.ErrorCode, string>> = {
  BAD_DQ_ESCAPE: 'a backslash in double quotes is an escape; use single quotes',
  BAD_INDENT: 'the indentation does not line up, or a bracket is not closed',
  BAD_SCALAR_START: `a value starts with a reserved character; ${QUOTE_HINT}`,
  BLOCK_AS_IMPLICIT_KEY: `a key stands inside a value; mend the indentation, or ${QUOTE_HINT}`,
  DUPLICATE_KEY: 'this key is repeated; keep one',
  MISSING_CHAR: 'a closing quote, a colon, a comma or a space is missing',
  MULTILINE_IMPLICIT_KEY: 'expected key: value, with a space after the colon',
  NON_STRING_KEY: `a key is a list or a mapping, as in {{ template }}; ${QUOTE_HINT}`,
  RESOURCE_EXHAUSTION: 'it is nested too deeply',
  TAB_AS_INDENT: 'YAML is indented with spaces, not tabs',
  TAG_RESOLVE_FAILED: `a value that starts with ! is a tag, and this one is not known; ${QUOTE_HINT}`,
};

/** An unusual space in the indentation, after the dash of a list item, or next to the colon of a key. */
const MISPLACED_SPACE = new RegExp(`^(?: *-? *|[^:]*:|[^:]*(?=.:))${UNUSUAL_SPACE.source}`);

/** Integers are parsed as bigints to keep every digit. This converts those that fit back to numbers. */
const toNumberIfSafe = (value: unknown): unknown =>
  typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;

/** Parses a single YAML document with the `yaml` package. Values come back as `Scalar`s with their text and line. */
export function parseYaml(text: string): unknown {
  const { LineCounter, parseAllDocuments, isScalar, visit } = loadPeer('yaml', 'YAML') as typeof Yaml;
  const lineCounter = new LineCounter();
  function fail(reason: string, offset = 0): never {
    const { line, col } = lineCounter.linePos(offset);
    throw new FormatError(`Not readable as YAML at line ${line} column ${col}: ${reason}`);
  }

  /** YAML treats an unusual space as a letter, which would silently change a key or join a line to the previous one. */
  function checkSpaces(offset = 0): void {
    const start = lineCounter.lineStarts[lineCounter.linePos(offset).line - 1] ?? 0;
    const end = text.indexOf('\n', start);
    if (MISPLACED_SPACE.test(text.slice(start, end === -1 ? undefined : end))) fail(UNUSUAL_SPACE_REASON, offset);
  }

  // Always use the YAML 1.2 core schema, whatever version the file declares, so that `NO` and dates stay strings.
  const documents = parseAllDocuments(text, {
    schema: 'core',
    merge: true,
    resolveKnownTags: false,
    stringKeys: true,
    intAsBigInt: true,
    prettyErrors: false,
    lineCounter,
  });
  for (const { code, pos } of documents.flatMap(({ errors, warnings }) => [...errors, ...warnings])) {
    checkSpaces(pos[0]);
    fail(REASONS[code] ?? `the syntax is wrong (${code})`, pos[0]);
  }
  const [document, second] = documents.filter(
    ({ contents }) => contents !== null && !(isScalar(contents) && contents.value === null),
  );
  if (second !== undefined) fail('a second document starts; a settings file holds one', second.range[0]);
  if (document === undefined) return {};

  const anchors = new Set<string | undefined>();
  visit(document, {
    Alias(_, { source, range }) {
      if (!anchors.has(source))
        fail(`a value that starts with * is an alias, and has no anchor; ${QUOTE_HINT}`, range?.[0]);
    },
    Collection(_, { anchor }) {
      anchors.add(anchor);
    },
    Pair(_, { key, value }) {
      // In `{ rate: 1,5 }` the comma ends the value, and `5` becomes a key with no value.
      if (value === null && isScalar(key))
        fail('a key has no value; in braces a comma ends a value, so write 1234.5 or use quotes', key.range?.[0]);
    },
    Scalar(role, node) {
      const { value, source = '', anchor, tag, range } = node;
      anchors.add(anchor);
      if (node.type === 'PLAIN' && UNUSUAL_SPACE.test(source)) checkSpaces(range?.[0]);
      if (role === 'key') return;
      if (node.type === 'PLAIN' && source === '' && (anchor ?? tag) !== undefined)
        fail(`a value that starts with & or ! is an anchor or a tag; ${QUOTE_HINT}`, range?.[0]);
      node.value = new Scalar(
        toNumberIfSafe(value),
        source,
        tag === undefined && node.type === 'PLAIN',
        lineCounter.linePos(range?.[0] ?? 0).line,
      );
    },
  });
  try {
    return document.toJS({ maxAliasCount: MAX_ALIAS_COUNT });
  } catch (error) {
    const hasTooManyAliases = /alias count/i.test(String(error));
    const reason = hasTooManyAliases
      ? `its aliases multiply to more than ${MAX_ALIAS_COUNT} values`
      : '<< must merge other mappings';
    throw new FormatError(`Not readable as YAML: ${reason}`);
  }
}
