import { CommandError } from '../../base/errors';
import { type Entry, entryFor, selectEntries } from '../source/entries';
import { linkSchemas } from '../source/link';
import { typeName } from '../source/names';
import { appendPointer, definitionName, locationOf, type Part, type SchemaNode } from '../source/schema-node';
import type { SchemaSet } from '../source/schema-set';
import type { Selection } from '../source/selection';
import { bodiesOf, type Message, sharedBody } from './bodies';
import { findOperations, type Operation } from './operations';
import { parametersOf } from './parameters';
import { PartReader } from './parts';
import { makeVariants, type Use, type Variant } from './variants';

/** The part that holds the reusable schemas and responses. Swagger 2.0 has them at the top. */
const componentsOf = (reader: PartReader): Part | undefined =>
  reader.root.document.dialect.isSwagger ? reader.root : reader.child(reader.root, 'components');

function componentSchemas(reader: PartReader): Entry[] {
  const section = reader.child(
    componentsOf(reader),
    reader.root.document.dialect.isSwagger ? 'definitions' : 'schemas',
  );
  if (section === undefined) return [];
  return Object.keys(section.value).map((name) => {
    const node = reader.schemaAt(section, name);
    if (node !== undefined) return { node, name, isGivenName: true };
    const pointer = appendPointer(section.pointer, name);
    throw new CommandError(`${locationOf({ ...section, pointer })} is not a schema.`);
  });
}

function sharedBodies(reader: PartReader): Message[] {
  const inSection = (section: string): Part[] =>
    reader.children(reader.child(componentsOf(reader), section)).map(([, body]) => body);
  return [
    ...inSection('requestBodies').flatMap((body) => sharedBody(reader, body, 'request')),
    ...inSection('responses').flatMap((body) => sharedBody(reader, body, 'response')),
  ];
}

const messagesOf = (reader: PartReader, operation: Operation): Message[] => [
  ...parametersOf(reader, operation),
  ...bodiesOf(reader, operation),
];

function messageEntries(messages: readonly Message[], variants: Record<Use, Variant>, schemas: SchemaSet): Entry[] {
  const named = new Set<SchemaNode>();
  return messages.flatMap(({ name, node: written, use, isInlineJson, isShared }) => {
    const node = variants[use](written);
    if (isShared && named.has(node)) return [];
    // A component often has the very name that its operation would give it.
    const target = node.references[0]?.target;
    if (target && typeName(definitionName(target) ?? '', false) === typeName(name, false)) return [entryFor(target)];
    // A schema has one name, so each further one is given to a new schema that includes it.
    const own = named.has(node) ? schemas.derive(node, { allOf: [node] }) : node;
    named.add(node);
    return [{ node: own, name, isGivenName: false, isSecondary: !isInlineJson }];
  });
}

function warningsOf({ warnings, responsesWithHeaders }: PartReader): string[] {
  const [first] = responsesWithHeaders;
  const count = responsesWithHeaders.size > 1 ? ` (${responsesWithHeaders.size} places)` : '';
  return first === undefined ? [...warnings] : [...warnings, `${first}/headers: response headers are skipped${count}.`];
}

/** Links the schemas of an OpenAPI document, and lists those that get an export. */
export function readOpenApi(
  schemas: SchemaSet,
  includesOperations: boolean,
  selection: Selection,
): { entries: Entry[]; warnings: string[] } {
  const reader = new PartReader(schemas);
  const components = componentSchemas(reader);
  // A document without components has all its schemas in its operations, or in the files that they refer to.
  const needsOperations = includesOperations || components.length === 0;
  const messages = needsOperations && selection.isEverything ? sharedBodies(reader) : [];
  for (const operation of needsOperations || !selection.isEverything ? findOperations(reader) : []) {
    const { name, tags, route } = operation;
    if (selection.includes(name, typeName(name, false), route, ...tags))
      messages.push(...messagesOf(reader, operation));
    // Its schemas are read anyway, so that `--only` can name them. Nothing is reported about the operation itself.
    else if (needsOperations) messagesOf(new PartReader(schemas), operation);
  }
  linkSchemas(schemas);

  const selected = selectEntries(components, schemas, selection);
  const variants = makeVariants(
    schemas,
    messages.some(({ use }) => use === 'multipart'),
  );
  const directed = selected.flatMap(({ node }) =>
    [variants.request(node), variants.response(node)].filter((variant) => variant !== node).map(entryFor),
  );
  const entries = [...selected, ...messageEntries(messages, variants, schemas), ...directed];
  return { entries, warnings: warningsOf(reader) };
}
