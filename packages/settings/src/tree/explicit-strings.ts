// Settings are validated in strings mode, where the first member of a union that can parse `"80"` wins. That suits a
// variable, but a value that a file or an override wrote as a string should stay one. This file builds a copy of the
// schema in which the unions that receive such a value try their string members first.
import { type CoreSchema, mapChildSchemas, structureOf } from 'modelith/core';
import { TypeInfo } from '../schema/type-info';
import { childrenOf, type SettingNode } from './nodes';

function containsExplicitString(node: SettingNode): boolean {
  if (node.kind === 'value') return node.isExplicitString === true;
  return childrenOf(node).some(([, child]) => containsExplicitString(child));
}

const acceptsString = (schema: CoreSchema): boolean => new TypeInfo([schema]).acceptsString;

/** Returns the schema to validate `nodes` with. It is `schema` itself if they contain no explicit string. */
export function preferStringMembers(schema: CoreSchema, nodes: readonly SettingNode[]): CoreSchema {
  const affected = nodes.filter(containsExplicitString);
  if (affected.length === 0) return schema;
  const forSameValue = (inner: CoreSchema): CoreSchema => preferStringMembers(inner, affected);
  /** For a schema that validates the child under `onlyKey`, or every child if there is no key. */
  const forChildren = (inner: CoreSchema, onlyKey?: string | number): CoreSchema => {
    const children = affected.flatMap(childrenOf).filter(([key]) => onlyKey === undefined || key === onlyKey);
    const childNodes = children.map(([, child]) => child);
    return preferStringMembers(inner, childNodes);
  };

  if (schema.type === 'union') {
    const choices = schema.choices.map(forSameValue);
    if (schema.mode !== 'leftToRight' && affected.some(({ kind }) => kind === 'value'))
      choices.sort((a, b) => Number(acceptsString(b)) - Number(acceptsString(a)));
    return { ...schema, choices };
  }
  const structure = structureOf(schema);
  switch (structure.form) {
    case 'wrapper':
    case 'union':
      return mapChildSchemas(schema, forSameValue);
    case 'list': {
      // The schemas of a tuple's fixed positions are visited first, in order.
      let index = 0;
      return mapChildSchemas(schema, (item) => forChildren(item, index < structure.items.length ? index++ : undefined));
    }
    case 'mapping':
      return mapChildSchemas(schema, (child) => (child === structure.values ? forChildren(child) : child));
    case 'fields': {
      const keyByName = new Map(new TypeInfo([schema]).fields.map(({ name, key }) => [name, key]));
      return mapChildSchemas(schema, (child, name) => forChildren(child, name && keyByName.get(name)));
    }
    default:
      return schema;
  }
}
