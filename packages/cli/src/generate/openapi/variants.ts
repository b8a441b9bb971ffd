// A schema can mean one thing in a request and another in a response. Each use gets a copy of the schemas that differ.
import type { Keywords, SchemaNode } from '../source/schema-node';
import type { SchemaSet } from '../source/schema-set';
import { mapSubschemas, mapValues, nodesReaching, subschemasOf, unionMembers, withBases } from '../source/subschemas';

/** Returns the copy of a schema for one use, or the schema itself if it is the same there. */
export type Variant = (node: SchemaNode) => SchemaNode;

export type Use = 'request' | 'response' | 'multipart';

/** Copies the schemas that `changes` lists, and all that contain or refer to them. */
function makeVariant(schemas: SchemaSet, suffix: string, changes: ReadonlyMap<SchemaNode, Keywords>): Variant {
  const affected = nodesReaching(changes.keys(), schemas.nodes, (node) => [
    ...subschemasOf(node),
    ...(node.discriminator?.mapping.values() ?? []),
  ]);
  const copies = new Map(
    [...affected].map((node) => {
      const variantSuffix = `${node.variantSuffix ?? ''} ${suffix}`;
      return [node, schemas.derive(node, {}, { ...node, unsupported: [], variantSuffix })];
    }),
  );
  const variant: Variant = (node) => copies.get(node) ?? node;
  for (const [node, copy] of copies) {
    const { keywords, references, discriminator, unsupported } = node;
    Object.assign(copy.keywords, mapSubschemas(keywords, variant), changes.get(node));
    copy.references = references.map((reference) => ({ ...reference, target: variant(reference.target) }));
    copy.discriminator = discriminator && { ...discriminator, mapping: mapValues(discriminator.mapping, variant) };
    copy.unsupported.push(...unsupported);
  }
  return variant;
}

/** Takes the properties that have a flag out of each `required` list that applies together with them. */
function withoutRequired(nodes: readonly SchemaNode[], flag: 'readOnly' | 'writeOnly'): Map<SchemaNode, Keywords> {
  const changes = new Map<SchemaNode, Keywords>();
  if (!nodes.some(({ raw }) => raw[flag] === true)) return changes;
  const hasFlag = (property: SchemaNode): boolean => withBases(property).some(({ raw }) => raw[flag] === true);
  for (const node of nodes) {
    const bases = withBases(node);
    const exempt = bases.flatMap(({ keywords }) =>
      [...(keywords.properties ?? [])].filter(([, property]) => hasFlag(property)).map(([key]) => key),
    );
    // A member of a union often requires the properties that the schema around it describes.
    for (const part of [...bases, ...unionMembers(node)]) {
      const { required } = changes.get(part) ?? part.keywords;
      if (required?.some((key) => exempt.includes(key)))
        changes.set(part, { required: required.filter((key) => !exempt.includes(key)) });
    }
  }
  return changes;
}

/** OpenAPI 3.0 marks binary content by its format, and later versions by a media type without an encoding. */
const isBinary = ({ keywords, raw: { contentMediaType, contentEncoding } }: SchemaNode): boolean =>
  keywords.format === 'binary' ||
  (typeof contentMediaType === 'string' && contentEncoding === undefined && !/^text\/|json$/.test(contentMediaType));

export function makeVariants(schemas: SchemaSet, hasMultipart: boolean): Record<Use, Variant> {
  const originals = [...schemas.nodes];
  const request = makeVariant(schemas, 'Input', withoutRequired(originals, 'readOnly'));
  const response = makeVariant(schemas, 'Output', withoutRequired(originals, 'writeOnly'));
  const uploads = hasMultipart ? schemas.nodes.filter(isBinary) : [];
  const upload: Keywords = { type: ['string'], isUpload: true };
  const withUploads = makeVariant(schemas, 'Multipart', new Map(uploads.map((node) => [node, upload])));
  return { request, response, multipart: (node) => withUploads(request(node)) };
}
