import { basename } from 'node:path';
import { CommandError } from '../../base/errors';
import { linkSchemas } from './link';
import { typeName } from './names';
import { definitionName, locationOf, type SchemaDocument, type SchemaNode, splitPointer } from './schema-node';
import type { SchemaSet } from './schema-set';
import type { Selection } from './selection';

/** A schema that becomes an export of the generated module. */
export interface Entry {
  readonly node: SchemaNode;
  readonly name: string;
  /** Whether the document or the user gave this name, as opposed to one derived from a title or a path. */
  readonly isGivenName: boolean;
  /**
   * Set on variants and on the parts of operations other than inline JSON bodies. A secondary entry never takes a name
   * from the others, and its unsupported keywords do not stop the command.
   */
  readonly isSecondary?: boolean;
}

export const fileStem = ({ name }: SchemaDocument): string => basename(name).split('.')[0]!;

function derivedName({ pointer, raw: { title }, document }: SchemaNode): string {
  if (pointer === '') return typeof title === 'string' ? title : fileStem(document);
  const isFiller = (key: string): boolean =>
    /^(\$defs|definitions|components|schemas?|properties|content|\w+Of|\w+\/json)$/.test(key);
  return splitPointer(pointer)
    .filter((key) => !isFiller(key))
    .join(' ');
}

/** Names a schema after its key or, if it is a whole file, after its title or the file. */
export function entryFor(node: SchemaNode): Entry {
  const given = definitionName(node);
  const name = given ?? derivedName(node);
  if (node.variantSuffix === undefined) return { node, name, isGivenName: given !== undefined };
  return { node, name: name + node.variantSuffix, isGivenName: false, isSecondary: true };
}

/** The entries for all the schemas that a reference or a discriminator leads to. */
export const referencedEntries = (nodes: readonly SchemaNode[]): Entry[] =>
  nodes
    .flatMap(({ references, discriminator }) => [
      ...references.map(({ target }) => target),
      ...(discriminator?.mapping.values() ?? []),
    ])
    .map(entryFor);

const withNestedDefinitions = (node: SchemaNode): SchemaNode[] => [
  node,
  ...node.definitions.flatMap(withNestedDefinitions),
];

const hasDynamicReference = (raw: object): boolean => '$dynamicRef' in raw || '$recursiveRef' in raw;

/** The definition that a root only refers to. Pydantic writes the schema of a recursive model in this way. */
function soleTarget({ raw, keywords, unsupported }: SchemaNode, definitions: readonly Entry[]): Entry | undefined {
  if (Object.keys(keywords).length + unsupported.length > 0 || hasDynamicReference(raw)) return undefined;
  return definitions.find(({ node }) => raw.$ref === `#${node.pointer}`);
}

/** Lists the schemas of a JSON Schema that get an export. A root that adds nothing to its definitions gets none. */
function findEntries(schemas: SchemaSet, rootName: string | undefined): Entry[] {
  const { main } = schemas;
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
    Object.keys(root.keywords).length + root.unsupported.length > 0 ||
    '$ref' in root.raw ||
    hasDynamicReference(root.raw);
  return hasRules || definitions.length === 0 ? [...definitions, entryFor(root)] : definitions;
}

/** The entries that `--only` selects, by their names in the document or in the module. It can also name a referenced file. */
export function selectEntries(entries: readonly Entry[], schemas: SchemaSet, selection: Selection): readonly Entry[] {
  if (selection.isEverything) return entries;
  const inOtherFiles = referencedEntries(schemas.nodes).filter(({ node }) => node.document !== schemas.main);
  return [...entries, ...inOtherFiles].filter(({ name, isGivenName }) =>
    selection.includes(name, typeName(name, isGivenName)),
  );
}

/** Links the schemas of a JSON Schema, and lists those that get an export. */
export function readJsonSchema(
  schemas: SchemaSet,
  rootName: string | undefined,
  selection: Selection,
): readonly Entry[] {
  const entries = findEntries(schemas, rootName);
  linkSchemas(schemas);
  return selectEntries(entries, schemas, selection);
}
