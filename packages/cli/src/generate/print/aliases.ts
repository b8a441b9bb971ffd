import type { AliasDeclaration } from '../convert/type-node';
import { classOf } from '../convert/type-tree';
import { enumMemberNames } from '../source/names';
import { comments, withUnionType } from './declarations';
import { call, type Layout, list, render } from './layout';
import { jsonLiteral, objectLiteral, optionsLiteral, quote } from './literals';
import type { TypePrinter } from './type-printer';

/** Tells a bundler that it can drop a call whose result is unused. That does not extend to calls in the arguments. */
const PURE = '/* @__PURE__ */ ';

/** A list of strings or numbers that the document names becomes an enum, whose errors are those of Pydantic's enums. */
function enumExpression({ type, schemas }: AliasDeclaration, name: string, printer: TypePrinter): Layout | undefined {
  if (type.kind !== 'literal') return undefined;
  const { values, names } = type;
  const strict = printer.isStrict && values.some((value) => typeof value === 'number') ? 'true' : undefined;
  const options = optionsLiteral({ name: quote(name), strict });
  if (names !== undefined) {
    const members = enumMemberNames(names).map((member, index) => [member, jsonLiteral(values[index])] as const);
    return call(printer.use('namedEnum'), objectLiteral(members), options);
  }
  const isNamed = schemas.some(({ pointer, raw }) => pointer !== '' || raw.title !== undefined);
  if (!isNamed || values.length < 2) return undefined;
  if (!values.every((value) => typeof value === 'string' || typeof value === 'number')) return undefined;
  return call(printer.use('t.enum'), list(values.map(jsonLiteral)), options);
}

/** What follows the name of the constant. */
function initializerOf(alias: AliasDeclaration, name: string, printer: TypePrinter): Layout {
  const { type } = alias;
  const asEnum = enumExpression(alias, name, printer);
  if (asEnum !== undefined) return [' = ', PURE, asEnum];
  const expression = printer.expression(type, false);
  // Another name for a class or an enum has no annotation, so that it keeps the static methods or the members.
  if (classOf(type) !== undefined || (type.kind === 'reference' && printer.defined.has(type.target)))
    return [' = ', expression];
  const isSingleCall = ['scalar', 'literal', 'unknown', 'never'].includes(type.kind);
  const deferred = isSingleCall ? expression : [`${printer.use('t.lazy')}(() => `, expression, ')'];
  return [`: ${printer.use('Type')}<${name}> = `, PURE, deferred];
}

export function printAlias(alias: AliasDeclaration, printer: TypePrinter): string {
  const name = printer.symbols.of(alias);
  return [
    ...comments(alias.schemas, alias.unsupported, ''),
    withUnionType(`export type ${name} =`, printer.annotation(alias.type), ';', ''),
    render([`export const ${name}`, initializerOf(alias, name, printer), ';']),
  ].join('\n');
}
