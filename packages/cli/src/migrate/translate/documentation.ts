import type { DecoratorUse } from '../classes/decorators';
import { isUndefined, optionsOf, scalarOf } from '../project/constants';
import type { Names } from '../project/names';
import { ts } from '../project/typescript';
import { array, call, copy, type Entry, object } from './code';

/** Options of `@ApiProperty` that the field's type replaces. */
const FROM_TYPE = ['type', 'isArray', 'required', 'nullable', 'enumName'];
const SAME_NAME = ['description', 'title', 'deprecated'];
const KEYWORDS =
  /^(?:format|pattern|default|multipleOf|readOnly|writeOnly|uniqueItems|externalDocs|minimum|maximum|(?:min|max)(?:Length|Items|Properties))$/;

/**
 * Translates `@ApiProperty` to field options. It returns `undefined` if the decorator says more than the options can,
 * and must stay. `stated` holds the JSON Schema keywords that the field's type already produces.
 */
export function translateApiProperty(
  names: Names,
  { args: [argument] }: DecoratorUse,
  stated: ReadonlySet<string>,
): Entry[] | undefined {
  const written = optionsOf(names, argument);
  // Options from a shared constant stay shared.
  if (written === undefined || (!isUndefined(argument) && !ts.isObjectLiteralExpression(argument!))) return undefined;
  const entries: Entry[] = [];
  const extra: Entry[] = [];
  for (const [key, value] of written) {
    const isList = (): boolean => ts.isArrayLiteralExpression(names.definitionOf(value));
    if (key === 'type' && !stated.has('type')) return undefined;
    if (
      FROM_TYPE.includes(key) ||
      stated.has(key) ||
      (scalarOf(names, value) === null && key !== 'example' && key !== 'default')
    )
      continue;
    if (SAME_NAME.includes(key)) entries.push([key, copy(value)]);
    else if (key === 'example' && !written.has('examples')) entries.push(['examples', array([copy(value)])]);
    else if (key === 'examples' && isList()) entries.push([key, copy(value)]);
    else if (KEYWORDS.test(key)) extra.push([key, copy(value)]);
    else if (key === 'enum' && isList() && !stated.has('items')) extra.push([key, copy(value)]);
    else if (key === 'enum' && ts.isEnumDeclaration(names.definitionOf(value)) && stated.has('string'))
      extra.push([key, call('Object.values', copy(value))]);
    else return undefined;
  }
  return extra.length === 0 ? entries : [...entries, ['jsonSchemaExtra', object(extra)]];
}
