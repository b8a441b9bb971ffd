// What classes and aliases have in common.
import { findAnnotated } from '../source/annotations';
import type { Problem, SchemaNode } from '../source/schema-node';
import { flat, type Layout, LINE_WIDTH, render } from './layout';
import { docComment, jsonLiteral, lineComment } from './literals';

export const INDENT = '  ';

/** The comments above a declaration or a property. */
export function comments(
  schemas: readonly SchemaNode[],
  unsupported: readonly Problem[],
  indent: string,
  unusedDefault?: unknown,
): string[] {
  const annotation = (name: string): unknown => findAnnotated(schemas, name, false)?.raw[name];
  const description = annotation('description');
  const flags = ['deprecated', 'readOnly', 'writeOnly'].filter((name) => annotation(name) === true);
  const tags = flags.map((name) => [name, ''] as const);
  return [
    ...[...new Set(unsupported)].map(
      ({ keyword, document, pointer, reason }) =>
        indent + lineComment(`UNSUPPORTED: "${keyword}" at ${document.label}#${pointer} is not checked: ${reason}.`),
    ),
    ...docComment(
      typeof description === 'string' ? description : '',
      unusedDefault === undefined ? tags : [...tags, ['default', flat(jsonLiteral(unusedDefault))]],
      indent,
    ),
  ];
}

/** Prints `head`, then a union type with one member on each line if it is too long, then `tail`. */
export function withUnionType(head: string, members: readonly string[], tail: Layout, indent: string): string {
  const line = `${head} ${members.join(' | ')}`;
  if (members.length === 1 || indent.length + line.length + flat(tail).length <= LINE_WIDTH)
    return render([line, tail], indent);
  const lines = members.map((member, index) =>
    render([`| ${member}`, index === members.length - 1 ? tail : ''], indent + INDENT),
  );
  return [indent + head, ...lines].join('\n');
}
