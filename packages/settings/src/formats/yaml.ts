import type * as Yaml from 'yaml';
import { loadPeer, type Peer } from '#shared';
import { FormatError, MARKDOWN_FENCE_REASON, UNUSUAL_SPACE, UNUSUAL_SPACE_REASON } from './format-error';
import { KeySet, Scalar } from './scalar';

/** The limit on alias expansions, nested ones included. It stops a small file from expanding to fill the memory. */
const MAX_ALIAS_COUNT = 10_000;

const QUOTE_HINT = 'put the value in quotes';

/** Our messages for the library's error codes. Its own messages quote the file, which can contain secrets. */
const REASONS: Partial<Record<Yaml.ErrorCode, string>> = {
  BAD_ALIAS: `the name after & or * is empty or ends in a colon; put a space before the colon, or ${QUOTE_HINT}`,
  BAD_DQ_ESCAPE: 'a backslash in double quotes is an escape; use single quotes',
  BAD_INDENT: 'the indentation does not line up, or a bracket is not closed',
  BAD_SCALAR_START: `a value starts with a reserved character; ${QUOTE_HINT}`,
  BLOCK_AS_IMPLICIT_KEY: `a key stands inside a value; fix the indentation, or ${QUOTE_HINT}`,
  DUPLICATE_KEY: 'this key is repeated; keep one',
  MISSING_CHAR: 'a closing quote, a colon, a comma or a space is missing',
  MULTILINE_IMPLICIT_KEY: 'expected key: value, with a space after the colon',
  NON_STRING_KEY: `a key has a tag, or is a list or a mapping, as in {{ template }}; ${QUOTE_HINT}`,
  RESOURCE_EXHAUSTION: 'it is nested too deeply',
  TAB_AS_INDENT: 'YAML is indented with spaces, not tabs',
  TAG_RESOLVE_FAILED: `a value that starts with ! is a tag, and this one is not known; ${QUOTE_HINT}`,
};

/** An unusual space in the indentation, after the dash of a list item, or next to the colon of a key. */
const MISPLACED_SPACE = new RegExp(`^(?: *-? *|[^:]*:|[^:]*(?=.:))${UNUSUAL_SPACE.source}`);

/** Integers are parsed as bigints to keep every digit. This converts those that fit back to numbers. */
const toNumberIfSafe = (value: unknown): unknown =>
  typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;

const STANDARD_TAG = 'tag:yaml.org,2002:';

/** Standard tags that the core schema lacks, and that tools such as PyYAML write. `convertNodes` interprets them. */
const EXTRA_TAGS: Yaml.Tags = [
  { tag: `${STANDARD_TAG}binary`, resolve: (text: string) => text },
  { tag: `${STANDARD_TAG}timestamp`, resolve: (text: string) => text },
  { tag: `${STANDARD_TAG}set`, collection: 'map' },
];

/** Reports errors at offsets in a file. */
class Positions {
  constructor(
    private readonly text: string,
    readonly lineCounter: Yaml.LineCounter,
  ) {}

  lineOf(offset = 0): number {
    return this.lineCounter.linePos(offset).line;
  }

  fail(reason: string, offset = 0): never {
    const { line, col } = this.lineCounter.linePos(offset);
    throw new FormatError(`Not readable as YAML at line ${line} column ${col}: ${reason}`);
  }

  /** YAML treats an unusual space as a letter, which would silently change a key or join a line to the one above. */
  checkSpaces(offset = 0): void {
    const start = this.lineCounter.lineStarts[this.lineOf(offset) - 1] ?? 0;
    const end = this.text.indexOf('\n', start);
    if (MISPLACED_SPACE.test(this.text.slice(start, end === -1 ? undefined : end)))
      this.fail(UNUSUAL_SPACE_REASON, offset);
  }
}

/** Parses the text, and returns its only document that has content, if there is one. */
function parseDocument(yaml: typeof Yaml, text: string, positions: Positions): Yaml.Document | undefined {
  const documents = yaml.parseAllDocuments(text, {
    // Always use the YAML 1.2 core schema, whatever version the file declares, so that `NO` and dates stay strings.
    schema: 'core',
    customTags: EXTRA_TAGS,
    merge: true,
    resolveKnownTags: false,
    stringKeys: true,
    // `convertNodes` finds duplicate keys. The library's check takes quadratic time, and misses aliases as keys.
    uniqueKeys: false,
    intAsBigInt: true,
    prettyErrors: false,
    lineCounter: positions.lineCounter,
  });
  for (const { errors, warnings, contents } of documents) {
    for (const { code, pos } of [...errors, ...warnings]) {
      const isAliasAsKey = code === 'NON_STRING_KEY' && text[pos[0]] === '*';
      // An unknown tag on a value may change its meaning, as `!Ref` does. On the whole document it is only a label.
      const isDocumentLabel = code === 'TAG_RESOLVE_FAILED' && yaml.isMap(contents) && pos[1] <= contents.range[0];
      if (isAliasAsKey || (isDocumentLabel && contents.tag !== undefined)) continue;
      if (text.startsWith('```', pos[0])) positions.fail(MARKDOWN_FENCE_REASON, pos[0]);
      positions.checkSpaces(pos[0]);
      positions.fail(REASONS[code] ?? `the syntax is wrong (${code})`, pos[0]);
    }
  }
  const [document, second] = documents.filter(
    ({ contents }) => contents !== null && !(yaml.isScalar(contents) && contents.value === null),
  );
  if (second !== undefined) positions.fail('a second document starts; a settings file holds one', second.range[0]);
  return document;
}

function decodeBase64(text: string): Uint8Array | undefined {
  const compact = text.replace(/\s+/g, '');
  const bytes = Buffer.from(compact, 'base64');
  // Node skips invalid characters, so the result is encoded again and compared.
  return bytes.toString('base64') === compact ? new Uint8Array(bytes) : undefined;
}

/** Wraps each value of the document in a `Scalar`, and rejects valid YAML that is probably a mistake. */
function convertNodes(yaml: typeof Yaml, document: Yaml.Document, positions: Positions): void {
  const anchors = new Map<string | undefined, Yaml.Node>();
  const keysOfMaps = new Map<unknown, Set<unknown>>();
  const usedAnchors = new Set<string | undefined>();
  yaml.visit(document, { Alias: (_, { source }) => void usedAnchors.add(source) });

  const resolve = ({ source, range }: Yaml.Alias): Yaml.Node =>
    anchors.get(source) ??
    positions.fail(`a value that starts with * is an alias, and has no anchor; ${QUOTE_HINT}`, range?.[0]);

  yaml.visit(document, {
    Alias: (_, alias) => void resolve(alias),
    Collection: (_, node) => void anchors.set(node.anchor, node),
    Pair(_, pair, ancestors) {
      const map = ancestors.at(-1) as Yaml.YAMLMap;
      const offset = (pair.key as Yaml.Node | null)?.range?.[0];
      if (yaml.isAlias(pair.key)) {
        const target = resolve(pair.key);
        pair.key = new yaml.Scalar(
          yaml.isScalar(target) ? target.source : positions.fail(REASONS.NON_STRING_KEY!, offset),
        );
      }
      const key = yaml.isScalar(pair.key) ? pair.key.value : pair.key;
      const keys = keysOfMaps.get(map) ?? new Set();
      if (keys.has(key)) positions.fail(REASONS.DUPLICATE_KEY!, offset);
      keysOfMaps.set(map, keys.add(key));
      if (pair.value !== null) return;
      // In `{ rate: 1,5 }` the comma ends the value, and `5` becomes a key with no value.
      if (map.flow === true && map.tag !== `${STANDARD_TAG}set`)
        positions.fail('a key has no value; in braces a comma ends a value, so write 1234.5 or use quotes', offset);
      pair.value = Object.assign(new yaml.Scalar(null), { range: [offset] });
    },
    Scalar(role, node) {
      const { source = '', anchor, tag } = node;
      const offset = node.range?.[0];
      const isPlain = node.type === 'PLAIN';
      anchors.set(anchor, node);
      if (isPlain && UNUSUAL_SPACE.test(source)) positions.checkSpaces(offset);
      if (role === 'key') return;
      // An unquoted password such as `&x7` would be read as an empty value with an anchor that nothing refers to.
      const isStray = tag === '!' || (anchor !== undefined && !usedAnchors.has(anchor));
      if (isPlain && source === '' && isStray)
        positions.fail(`a value that starts with & or ! is an anchor or a tag; ${QUOTE_HINT}`, offset);
      const value =
        tag === `${STANDARD_TAG}binary`
          ? (decodeBase64(source) ?? positions.fail('a !!binary value must be base64', offset))
          : toNumberIfSafe(node.value);
      node.value = new Scalar(value, source, tag === undefined && isPlain, positions.lineOf(offset));
    },
  });

  // This is a separate pass, because the keys of a set must have been checked first.
  yaml.visit(document, {
    Map(_, map) {
      if (map.tag !== `${STANDARD_TAG}set` || map === document.contents) return undefined;
      const offset = map.range?.[0];
      const keys = map.items.map(({ key, value }) => {
        const isMember = yaml.isScalar(key) && yaml.isScalar(value) && (value.value as Scalar).value === null;
        return isMember ? String(key.value) : positions.fail('the keys of a !!set cannot have values', offset);
      });
      return Object.assign(new yaml.Scalar(new KeySet(keys, positions.lineOf(offset))), { anchor: map.anchor });
    },
  });
}

const PARSER: Peer = { name: 'yaml', oldest: '2.9.1', below: '3', neededBy: 'Reading YAML' };

/** Parses a single YAML document with the `yaml` package. Values come back as `Scalar`s with their text and line. */
export function parseYaml(text: string): unknown {
  const yaml = loadPeer(PARSER) as typeof Yaml;
  const positions = new Positions(text, new yaml.LineCounter());
  const document = parseDocument(yaml, text, positions);
  if (document === undefined) return {};
  convertNodes(yaml, document, positions);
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
