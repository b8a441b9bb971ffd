// Classes state their fields in a static method. With decorators, a bundler would have to keep all of them.
import type { AliasDeclaration, ClassDeclaration, FieldNode, TypeNode } from '../convert/type-node';
import { resolve } from '../convert/type-tree';
import { defaultProblem } from '../refine/refine';
import { statedDefault } from '../source/annotations';
import { comments, INDENT, withUnionType } from './declarations';
import { printValue } from './defaults';
import { isSameField } from './inheritance';
import { call, expanded, type Layout, list, render } from './layout';
import { objectLiteral, optionsLiteral, quote } from './literals';
import type { TypePrinter } from './type-printer';

const UNUSABLE_DEFAULT = "it cannot be written as a value of the field's type";

type FieldDefinition = readonly [property: string, definition: Layout];

/** Lets a list that is a parameter be read from one text, as in `?ids=1,2`. */
function withSeparator(given: TypeNode, separator: string | undefined): TypeNode {
  const type = resolve(given);
  if (separator === undefined) return given;
  if (type.kind === 'array') return { ...type, constraints: { ...type.constraints, separator } };
  if (type.kind !== 'nullable' && type.kind !== 'keywords') return given;
  const inner = withSeparator(type.inner, separator);
  return inner === type.inner ? given : { ...type, inner };
}

function printFieldType({ type, schemas }: FieldNode, isOptional: boolean, printer: TypePrinter): Layout {
  const parameter = schemas.at(-1)?.parameter;
  if (!parameter?.isJson) {
    const separated = withSeparator(type, parameter?.separator);
    return isOptional ? printer.optional(separated, true) : printer.expression(separated, true);
  }
  // A request has JSON text, as in `?filter={"age":2}`, and code gives the value itself. The order decides, because the
  // best match would be the unparsed text wherever the type accepts a string.
  const members = [printer.expression({ kind: 'json', inner: type }, true), printer.expression(type, true)];
  const either = call(printer.use('t.union'), list(members), optionsLiteral({ mode: quote('leftToRight') }));
  return isOptional ? call(printer.use('t.optional'), either) : either;
}

function printDefinition(field: FieldNode, name: string, isOptional: boolean, printer: TypePrinter): Layout {
  const { key, schemas } = field;
  const parameter = schemas.at(-1)?.parameter;
  const expression = printFieldType(field, isOptional, printer);
  const spellings = parameter?.isHeader && key !== key.toLowerCase() ? [key, key.toLowerCase()] : undefined;
  const options = optionsLiteral({
    alias: name === key ? undefined : quote(key),
    validationAlias: spellings && call(printer.use('aliasChoices'), ...spellings.map(quote)),
  });
  return options === undefined ? expression : list([expression, options]);
}

function printField(
  field: FieldNode,
  name: string,
  isOverride: boolean,
  printer: TypePrinter,
): { property: string; definition: FieldDefinition } {
  const initializer = field.default === undefined ? undefined : printValue(field.default, field.type, printer);
  if (field.default !== undefined && initializer === undefined)
    printer.ignored.push(defaultProblem(field, UNUSABLE_DEFAULT));
  const isOptional = !field.isRequired && initializer === undefined;

  // TypeScript rejects an override without an initializer, and to modelith `undefined` means that there is no default.
  const value = initializer ?? (isOverride ? 'undefined!' : undefined);
  const head = `${isOverride ? 'override ' : ''}${name}${isOptional ? '?' : value === undefined ? '!' : ''}`;
  const members = printer.annotation(field.type);
  const tail: Layout = value === undefined ? ';' : [' = ', value, ';'];
  const isInferred = initializer !== undefined && members.join() === typeof field.default;
  const unusedDefault = isOptional ? (statedDefault(field.schemas) ?? undefined) : undefined;
  const property = [
    ...comments(field.schemas, field.unsupported, INDENT, unusedDefault),
    isInferred ? render([head, tail], INDENT) : withUnionType(`${head}:`, members, tail, INDENT),
  ].join('\n');
  return { property, definition: [name, printDefinition(field, name, isOptional, printer)] };
}

function printConfig(
  model: ClassDeclaration,
  base: ClassDeclaration | undefined,
  printer: TypePrinter,
): Layout | undefined {
  const hasAliases = (declaration: ClassDeclaration | undefined): boolean =>
    declaration?.shape.fields.some(({ key }) => printer.symbols.property(declaration, key) !== key) === true;
  return optionsLiteral({
    strict: printer.isStrict && base === undefined ? 'true' : undefined,
    ...printer.extraOptions(model.shape, true),
    extra: model.shape.extra === (base?.shape.extra ?? 'ignore') ? undefined : quote(model.shape.extra),
    serializeByAlias: hasAliases(model) && !hasAliases(base) ? 'true' : undefined,
  });
}

function printDecorators({ keywords, subtypes }: ClassDeclaration, printer: TypePrinter): Layout | undefined {
  const decorators: Layout[] = [];
  if (keywords.length > 0) decorators.push([`${printer.use('Keywords')}(`, printer.keywords(keywords), ')']);
  if (subtypes !== undefined) {
    const byTag = objectLiteral(subtypes.byTag.map(([tag, type]) => [tag, printer.expression(type, false)]));
    const options = optionsLiteral({ fallBack: printer.isStrict ? 'true' : undefined });
    decorators.push(call(printer.use('Subtypes'), quote(subtypes.key), ['() => (', byTag, ')'], options));
  }
  return decorators.length === 0 ? undefined : list(decorators);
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
    .map((field) => printField(field, symbols.property(model, field.key), inherited.has(field.key), printer));
  const definition = optionsLiteral({
    config: printConfig(model, base, printer),
    fields: fields.length === 0 ? undefined : expanded(objectLiteral(fields.map((field) => field.definition))),
    decorators: printDecorators(model, printer),
  });

  const members = fields.length === 0 ? [] : [fields.map(({ property }) => property).join('\n')];
  // A class that extends `BaseModel` always has the method, so that every subclass needs `override`.
  if (definition !== undefined || base === undefined) {
    const signature = `static ${base ? 'override ' : ''}modelDefinition(): ${printer.use('ModelDefinition')}`;
    const body = render(['return ', definition ?? '{}', ';'], INDENT + INDENT);
    members.push(`${INDENT}${signature} {\n${body}\n${INDENT}}`);
  }
  const head = `export class ${symbols.of(model)} extends ${base ? symbols.of(base) : printer.use('BaseModel')} {`;
  return [
    ...comments(model.schemas, [...(owner?.unsupported ?? []), ...model.unsupported], ''),
    members.length === 0 ? `${head}}` : `${head}\n${members.join('\n\n')}\n}`,
  ].join('\n');
}
