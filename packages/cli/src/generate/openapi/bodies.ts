import { fileStem } from '../source/entries';
import { jsonEquals } from '../source/parse-keywords';
import { locationOf, type Part, type SchemaNode, splitPointer } from '../source/schema-node';
import type { Operation } from './operations';
import type { PartReader } from './parts';
import type { Use } from './variants';

/** Something that an operation sends or receives, and that becomes an export. */
export interface Message {
  readonly name: string;
  readonly node: SchemaNode;
  readonly use: Use;
  /** Whether this is the first JSON schema of a body that is written out in the main document. */
  readonly isInlineJson?: boolean;
  /** Whether the export is named after a body that several operations can refer to. */
  readonly isShared?: boolean;
}

type Direction = 'request' | 'response';

export const JSON_TYPE = /[/+]json\b/;
const MULTIPART_TYPE = /^multipart\//i;
/** Before OpenAPI 3.2 added `itemSchema`, documents gave the schema of one item as the schema of a stream. */
const STREAM_TYPE = /^text\/event-stream|^application\/(x-)?(ndjson|jsonl)/i;

/** The media types that models can read, best first, each with the word that tells its export from the others. */
const READABLE_TYPES: readonly (readonly [pattern: RegExp, label?: string])[] = [
  [JSON_TYPE],
  [/^(\*|application)\/\*/, 'Any'],
  [/^application\/x-www-form-urlencoded/i, 'Form'],
  [MULTIPART_TYPE, 'Multipart'],
  [STREAM_TYPE, 'Item'],
];

/** The schemas of a request body or a response. The best media type gets the plain name, and equal schemas share it. */
function contentOf(reader: PartReader, body: Part, name: string, use: Direction): Message[] {
  const suffix = use === 'request' ? 'Request' : 'Response';
  if (body.document.dialect.isSwagger) {
    const node = reader.schemaAt(body, 'schema');
    return node === undefined ? [] : [{ name: `${name} ${suffix}`, node, use }];
  }
  const mediaTypes = reader.children(reader.child(body, 'content'));
  const messages: Message[] = [];
  const isCovered = ({ raw }: SchemaNode, needed?: Use): boolean =>
    messages.some((message) => jsonEquals(message.node.raw, raw) && (needed ?? message.use) === message.use);
  for (const [pattern, label] of READABLE_TYPES) {
    for (const [type, media] of mediaTypes.filter(([key]) => pattern.test(key))) {
      const node = reader.schemaAt(media, 'schema');
      const ownUse = use === 'request' && pattern === MULTIPART_TYPE ? 'multipart' : use;
      if (node === undefined || isCovered(node, ownUse)) continue;
      const isFirst = messages.length === 0;
      const word = label ?? type.replace(/^.*?\//, '');
      messages.push({
        name: pattern === STREAM_TYPE ? `${name} ${suffix} ${word}` : `${name} ${isFirst ? '' : word} ${suffix}`,
        node,
        use: ownUse,
        isInlineJson:
          isFirst && pattern === JSON_TYPE && media.document === reader.root.document && !('$ref' in node.raw),
      });
    }
  }
  for (const [type, media] of mediaTypes) {
    const [whole, item] = [reader.schemaAt(media, 'schema'), reader.schemaAt(media, 'itemSchema')];
    if (whole !== undefined && !isCovered(whole)) reader.skip(media, `models do not read ${type}`);
    if (item !== undefined) messages.push({ name: `${name} ${suffix} Item`, node: item, use });
  }
  return messages;
}

/** The schemas that are written out in a body which operations can share. They are named after its key or its file. */
export function sharedBody(reader: PartReader, body: Part, use: Direction): Message[] {
  return contentOf(reader, body, splitPointer(body.pointer).at(-1) ?? fileStem(body.document), use)
    .filter(({ node }) => !('$ref' in node.raw))
    .map((message) => ({ ...message, isShared: true }));
}

export function bodiesOf(reader: PartReader, operation: Operation): Message[] {
  function read(chain: readonly Part[], name: string, use: Direction): Message[] {
    const body = chain.at(-1);
    if (body === undefined) return [];
    if ('headers' in body.value) reader.responsesWithHeaders.add(locationOf(body));
    const own = contentOf(reader, body, name, use);
    if (chain.length === 1) return own;
    // A shared body comes first, so that its classes are not named after the first operation that uses it.
    return [...sharedBody(reader, body, use), ...own.map((message) => ({ ...message, isInlineJson: false }))];
  }
  const responses = reader.child(operation, 'responses');
  const statuses = Object.keys(responses?.value ?? {}).filter((key) => !key.startsWith('x-'));
  return [
    ...read(reader.chain(operation, 'requestBody'), operation.name, 'request'),
    ...statuses.flatMap((status) =>
      read(reader.chain(responses, status), `${operation.name} ${status === '200' ? '' : status}`, 'response'),
    ),
  ];
}
