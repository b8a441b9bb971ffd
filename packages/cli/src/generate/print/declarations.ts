import type { AliasDeclaration, ClassDeclaration, FieldNode } from '../convert/type-node';
import { type Problem, problemAt, type SchemaNode } from '../source/schema-node';
import { defaultOf, findAnnotated, printValue } from './defaults';
import { isSameField } from './inheritance';
import { call, flat, type Layout, LINE_WIDTH, list, render } from './layout';
import { docComment, jsonLiteral, lineComment, optionsLiteral, quote } from './literals';
import { classOf } from './symbols';
import type { TypePrinter } from './type-printer';

const INDENT = '  ';
const UNUSABLE_DEFAULT = "it cannot be written as a value of the field's type";

function comments(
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
function withUnionType(head: string, members: readonly string[], tail: Layout, indent: string): string {
  const line = `${head} ${members.join(' | ')}`;
  if (members.length === 1 || indent.length + line.length + flat(tail).length <= LINE_WIDTH)
    return render([line, tail], indent);
  const lines = members.map((member, index) =>
    render([`| ${member}`, index === members.length - 1 ? tail : ''], indent + INDENT),
  );
  return [indent + head, ...lines].join('\n');
}

function printField(field: FieldNode, model: ClassDeclaration, isOverride: boolean, printer: TypePrinter): string {
  const name = printer.symbols.property(model, field.key);
  const written = defaultOf(field);
  const initializer = written === undefined ? undefined : printValue(written, field.type, printer);
  // Many documents write `default: null` to say that a field has no default.
  const unusedDefault = initializer === undefined && written !== null ? written : undefined;
  if (unusedDefault !== undefined)
    printer.ignored.push(problemAt(findAnnotated(field.schemas, 'default', true)!, 'default', UNUSABLE_DEFAULT));
  const isOptional = !field.isRequired && initializer === undefined;
  const type = isOptional ? printer.optional(field.type, true) : printer.expression(field.type, true);
  const decorator = call(
    `@${printer.use('Field')}`,
    type,
    optionsLiteral({ alias: name === field.key ? undefined : quote(field.key) }),
  );

  // TypeScript rejects an override without an initializer, and to modelith `undefined` means that there is no default.
  const value = initializer ?? (isOverride ? 'undefined!' : undefined);
  const head = `${isOverride ? 'override ' : ''}${name}${isOptional ? '?' : value === undefined ? '!' : ''}`;
  const members = printer.annotation(field.type, true);
  const tail: Layout = value === undefined ? ';' : [' = ', value, ';'];
  const isInferred = initializer !== undefined && members.join() === typeof written;
  const property = isInferred ? render([head, tail], INDENT) : withUnionType(`${head}:`, members, tail, INDENT);
  const oneLine = `${INDENT}${flat(decorator)} ${property.trimStart()}`;
  return [
    ...comments(field.schemas, field.unsupported, INDENT, unusedDefault),
    ...(oneLine.length <= LINE_WIDTH && !property.includes('\n') ? [oneLine] : [render(decorator, INDENT), property]),
  ].join('\n');
}

export function printClass(
  model: ClassDeclaration,
  base: ClassDeclaration | undefined,
  owner: AliasDeclaration | undefined,
  printer: TypePrinter,
): string {
  const { symbols } = printer;
  const inherited = new Map(base?.shape.fields.map((field) => [field.key, field]));
  const fields = model.shape.fields
    .filter((field) => !inherited.has(field.key) || !isSameField(field, inherited.get(field.key)!))
    .map((field) => printField(field, model, inherited.has(field.key), printer));
  const hasAliases = (declaration: ClassDeclaration | undefined): boolean =>
    declaration?.shape.fields.some(({ key }) => symbols.property(declaration, key) !== key) === true;
  const config = optionsLiteral({
    strict: printer.isStrict && base === undefined ? 'true' : undefined,
    ...printer.extraOptions(model.shape, true),
    extra: model.shape.extra === (base?.shape.extra ?? 'ignore') ? undefined : quote(model.shape.extra),
    serializeByAlias: hasAliases(model) && !hasAliases(base) ? 'true' : undefined,
  });
  const head = `export class ${symbols.of(model)} extends ${base ? symbols.of(base) : printer.use('BaseModel')} {`;
  // Blank lines separate the fields only if some of them span several lines.
  const body = fields.join(fields.some((field) => field.includes('\n')) ? '\n\n' : '\n');
  return [
    ...comments(model.schemas, [...(owner?.unsupported ?? []), ...model.unsupported], ''),
    ...(config ? [render(call(`@${printer.use('Model')}`, config))] : []),
    ...(model.keywords.length > 0
      ? [render([`@${printer.use('Keywords')}(`, printer.keywords(model.keywords), ')'])]
      : []),
    fields.length === 0 ? `${head}}` : `${head}\n${body}\n}`,
  ].join('\n');
}

/** A list of strings or numbers that the document names becomes `t.enum`, whose errors are those of Pydantic's enums. */
function enumExpression({ type, schemas }: AliasDeclaration, name: string, printer: TypePrinter): Layout | undefined {
  const isNamed = schemas.some(({ pointer, raw }) => pointer !== '' || raw.title !== undefined);
  if (!isNamed || type.kind !== 'literal' || type.values.length < 2) return undefined;
  if (!type.values.every((value) => typeof value === 'string' || typeof value === 'number')) return undefined;
  const strict = printer.isStrict && type.values.some((value) => typeof value === 'number') ? 'true' : undefined;
  return call(printer.use('t.enum'), list(type.values.map(jsonLiteral)), optionsLiteral({ name: quote(name), strict }));
}

export function printAlias(alias: AliasDeclaration, printer: TypePrinter): string {
  const name = printer.symbols.of(alias);
  const asEnum = enumExpression(alias, name, printer);
  // The annotation lets a type refer to itself. Another name for a class has none, so that it keeps the static methods.
  const annotation =
    asEnum !== undefined || classOf(alias.type) !== undefined ? '' : `: ${printer.use('Type')}<${name}>`;
  return [
    ...comments(alias.schemas, alias.unsupported, ''),
    withUnionType(`export type ${name} =`, printer.annotation(alias.type), ';', ''),
    render([`export const ${name}${annotation} = `, asEnum ?? printer.expression(alias.type, false), ';']),
  ].join('\n');
}
