import { t, TypeAdapter } from 'modelith';
import { parseIsoDatetime } from 'modelith/core';
import { isRecord } from '#shared';
import { includesType, jsonTypeOf } from '../convert/conjunction';
import type { ClassDeclaration, ScalarNode, TypeNode } from '../convert/type-node';
import { resolve } from '../convert/type-tree';
import { call, type Layout, list } from './layout';
import { jsonLiteral, objectLiteral, quote } from './literals';
import type { TypePrinter } from './type-printer';

/** Whether TypeScript accepts a JSON scalar as the value of a type. */
export const hasValueType = (value: unknown, { valueType }: ScalarNode): boolean =>
  valueType.split(' | ').includes(typeof value);

function bytesValue(text: string, encoding: unknown): Layout | undefined {
  if (encoding !== undefined && !/^[\w+/-]*={0,2}$/.test(text)) return undefined;
  return call('new Uint8Array', jsonLiteral([...Buffer.from(text, encoding === undefined ? 'utf8' : 'base64')]));
}

function scalarValue(value: unknown, type: ScalarNode, printer: TypePrinter): Layout | undefined {
  const { builder, argument, jsonType, valueType, constraints } = type;
  const isDate = builder === 't.isoDate' || argument === 'date';
  if (isDate && new TypeAdapter(t.isoDate()).safeValidate(value).data !== value) return undefined;
  if (!includesType([jsonType], jsonTypeOf(value))) return undefined;
  switch (valueType) {
    case 'Date': {
      const text = String(value);
      // Text with no offset means UTC, as it does in validation.
      const time = Date.parse(/[t ].*(z|[+-]\d\d:?\d\d)$|^[\d-]+$/i.test(text) ? text : `${text}Z`);
      return typeof parseIsoDatetime(text) === 'string' || Number.isNaN(time)
        ? undefined
        : `new Date(${quote(new Date(time).toISOString())})`;
    }
    case 'Temporal.Duration': {
      const isDuration =
        /^-?P(?=.)(\d{1,6}Y)?(\d{1,6}M)?(\d{1,6}W)?(\d{1,6}D)?(T(?=.)(\d{1,9}H)?(\d{1,9}M)?(\d{1,9}(\.\d{1,9})?S)?)?$/.test(
          String(value),
        );
      return isDuration ? call(printer.use('Temporal.Duration.from'), jsonLiteral(value)) : undefined;
    }
    case 'Uint8Array':
      return bytesValue(String(value), constraints.encoding);
    default:
      return hasValueType(value, type) ? jsonLiteral(value) : undefined;
  }
}

const allDefined = <Item>(items: readonly (Item | undefined)[]): Item[] | undefined =>
  items.includes(undefined) ? undefined : (items as Item[]);

function modelValue(value: unknown, model: ClassDeclaration, printer: TypePrinter): Layout | undefined {
  // A class that is not defined yet may contain this one, and constructing it would then never end.
  if (!isRecord(value) || !printer.defined.has(model)) return undefined;
  const { fields } = model.shape;
  if (fields.some(({ key, isRequired }) => isRequired && !Object.hasOwn(value, key))) return undefined;
  const entries = Object.entries(value).map(([key, item]) => {
    const field = fields.find((candidate) => candidate.key === key);
    const printed = field && printValue(item, field.type, printer);
    return printed === undefined ? undefined : ([printer.symbols.property(model, key), printed] as const);
  });
  const complete = allDefined(entries);
  return complete && call(`${printer.symbols.of(model)}.modelConstruct`, objectLiteral(complete));
}

/** Prints JSON as a value of a type, or returns `undefined` if it is not one. Constraints are not checked here. */
export function printValue(value: unknown, given: TypeNode, printer: TypePrinter): Layout | undefined {
  const type = resolve(given);
  switch (type.kind) {
    case 'unknown':
      return jsonLiteral(value);
    case 'scalar':
      return scalarValue(value, type, printer);
    case 'literal':
      return type.values.some((allowed) => allowed === value) ? jsonLiteral(value) : undefined;
    case 'nullable':
      return value === null ? 'null' : printValue(value, type.inner, printer);
    case 'keywords':
      return printValue(value, type.inner, printer);
    case 'union':
      return type.members.map((member) => printValue(value, member, printer)).find((printed) => printed !== undefined);
    case 'array':
    case 'tuple': {
      if (!Array.isArray(value) || (type.kind === 'tuple' && value.length < type.items.length)) return undefined;
      const typeAt = (index: number): TypeNode =>
        type.kind === 'array' ? type.items : (type.items[index] ?? type.rest ?? { kind: 'never' });
      const items = allDefined(value.map((item, index) => printValue(item, typeAt(index), printer)));
      return items && list(items);
    }
    case 'record': {
      if (!isRecord(value) || Object.keys(value).some((key) => printValue(key, type.keys, printer) === undefined))
        return undefined;
      const items = allDefined(Object.values(value).map((item) => printValue(item, type.values, printer)));
      return items && objectLiteral(Object.keys(value).map((key, index) => [key, items[index]!]));
    }
    case 'reference':
      return type.target.kind === 'class' ? modelValue(value, type.target, printer) : undefined;
    default:
      return undefined;
  }
}
