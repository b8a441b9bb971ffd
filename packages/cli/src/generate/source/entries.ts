import { basename } from 'node:path';
import { isRecord } from '#shared';
import { CommandError } from '../../base/errors';
import { isOpenApi } from './dialect';
import { appendPointer, locationOf, type SchemaNode, splitPointer } from './schema-node';
import type { SchemaSet } from './schema-set';

/** A schema that becomes an export of the generated module. */
export interface Entry {
  readonly node: SchemaNode;
  readonly name: string;
  /** Whether the document or the user gave this name, as opposed to one derived from a title or a path. */
  readonly isGivenName: boolean;
}

/** Names a schema after its key or, if it is a whole file, after its title or the file. */
export function entryFor(node: SchemaNode): Entry {
  const path = splitPointer(node.pointer);
  const { title } = node.raw;
  if (path.length === 0)
    return {
      node,
      name: typeof title === 'string' ? title : basename(node.document.name).split('.')[0]!,
      isGivenName: false,
    };
  const isDefinition = path.length === 1 || ['$defs', 'definitions', 'schemas'].includes(path.at(-2)!);
  if (isDefinition) return { node, name: path.at(-1)!, isGivenName: true };
  const isFiller = (key: string): boolean =>
    /^(\$defs|definitions|components|schemas?|properties|content|\w+Of|\w+\/json)$/.test(key);
  return { node, name: path.filter((key) => !isFiller(key)).join(' '), isGivenName: false };
}

const entriesOf = (value: unknown): [string, unknown][] => (isRecord(value) ? Object.entries(value) : []);
const property = (value: unknown, key: string): unknown => (isRecord(value) ? value[key] : undefined);

/** The JSON bodies of requests and responses that an OpenAPI document describes in place, without a component. */
function bodyEntries(schemas: SchemaSet, content: unknown): Entry[] {
  const entries: Entry[] = [];
  function addBody(body: unknown, path: string[], name: string): void {
    const [mediaType] = entriesOf(property(body, 'content')).find(([type]) => /[/+]json\b/.test(type)) ?? [];
    if (mediaType === undefined) return;
    const node = schemas.nodeAt(schemas.main, [...path, 'content', mediaType, 'schema'].reduce(appendPointer, ''));
    if (node !== undefined && !('$ref' in node.raw)) entries.push({ node, name, isGivenName: false });
  }
  for (const [section, suffix] of [
    ['requestBodies', 'Request'],
    ['responses', 'Response'],
  ] as const) {
    for (const [name, body] of entriesOf(property(property(content, 'components'), section)))
      addBody(body, ['components', section, name], `${name} ${suffix}`);
  }
  for (const section of ['paths', 'webhooks']) {
    for (const [route, item] of entriesOf(property(content, section))) {
      for (const [method, operation] of entriesOf(item)) {
        const id = property(operation, 'operationId');
        const [name, path] = [typeof id === 'string' ? id : `${method} ${route}`, [section, route, method]];
        addBody(property(operation, 'requestBody'), [...path, 'requestBody'], `${name} Request`);
        for (const [status, response] of entriesOf(property(operation, 'responses')))
          addBody(response, [...path, 'responses', status], `${name} ${status === '200' ? '' : status} Response`);
      }
    }
  }
  return entries;
}

function openApiEntries(schemas: SchemaSet, includesOperations: boolean): Entry[] {
  const { main } = schemas;
  const components = entriesOf(property(property(main.content, 'components'), 'schemas')).map(([name]) => {
    const pointer = appendPointer('/components/schemas', name);
    const node = schemas.nodeAt(main, pointer);
    if (node === undefined) throw new CommandError(`${main.name}#${pointer} is not a schema.`);
    return entryFor(node);
  });
  const entries = includesOperations ? [...components, ...bodyEntries(schemas, main.content)] : components;
  if (entries.length > 0) return entries;
  const hint = includesOperations ? '' : ' Add --operations to convert the bodies of its requests and responses.';
  throw new CommandError(`${main.name} has no schemas in "components".${hint}`);
}

const withNestedDefinitions = (node: SchemaNode): SchemaNode[] => [
  node,
  ...node.definitions.flatMap(withNestedDefinitions),
];

/** The definition that a root only refers to. Pydantic writes the schema of a recursive model in this way. */
function soleTarget({ raw, keywords, unsupported }: SchemaNode, definitions: readonly Entry[]): Entry | undefined {
  if (Object.keys(keywords).length + unsupported.length > 0 || '$dynamicRef' in raw) return undefined;
  return definitions.find(({ node }) => raw.$ref === `#${node.pointer}`);
}

/** Lists the schemas of the main document that get an export. A root that adds nothing to its definitions gets none. */
export function findEntries(schemas: SchemaSet, rootName: string | undefined, includesOperations: boolean): Entry[] {
  const { main } = schemas;
  if (isOpenApi(main.content)) return openApiEntries(schemas, includesOperations);
  const root = schemas.nodeAt(main, '');
  if (root === undefined) throw new CommandError(`${main.name} is neither a JSON Schema nor an OpenAPI document.`);
  const definitions = root.definitions.flatMap(withNestedDefinitions).map(entryFor);
  const target = soleTarget(root, definitions);
  if (target !== undefined && (rootName ?? target.name) === target.name) return definitions;
  const namesake = definitions.find(({ name }) => name === rootName);
  if (namesake !== undefined)
    throw new CommandError(`--name ${rootName} is already the name of ${locationOf(namesake.node)}. Choose another.`);
  if (rootName !== undefined) return [{ node: root, name: rootName, isGivenName: true }, ...definitions];
  const hasRules =
    Object.keys(root.keywords).length + root.unsupported.length > 0 || '$ref' in root.raw || '$dynamicRef' in root.raw;
  return hasRules || definitions.length === 0 ? [...definitions, entryFor(root)] : definitions;
}
