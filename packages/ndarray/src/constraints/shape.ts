// Parses and matches shape expressions such as `'* x, 2-4, N, ...'`. The syntax is numpydantic's.

import { arrayError, invalidOption } from '../base/errors';
import { formatValue, isList } from '../base/inspect';

/** The `shape` option: a string such as `'* x, 3 rgb'`, or a list of dimensions such as `[2, '2-4', '...']`. */
export type ShapeExpression = string | readonly (string | number)[];

/** The allowed sizes of one axis. Axes with the same `variable` must have the same size. */
interface Dimension {
  readonly min: number;
  readonly max: number;
  readonly variable?: string;
}

/** A parsed shape expression. `text` is its normalized form, for error messages. */
export interface ShapePattern {
  readonly text: string;
  readonly dimensions: readonly Dimension[];
  /** Whether the expression ends in `...`, which allows any number of further dimensions. */
  readonly isOpen: boolean;
}

const ANY_SHAPE: ShapePattern = { text: '*, ...', dimensions: [], isOpen: true };

const SIZE = /^(?:0|[1-9]\d{0,14})$/;
const LABEL = /^[a-z]\w*$/;
const VARIABLE = /^[A-Z]\w*$/;

/** Splits at commas, except those inside a list of names such as `[r, g, b]`. */
function splitDimensions(text: string): string[] {
  const parts: string[] = [];
  let start = 0;
  let isInList = false;
  for (let index = 0; index <= text.length; index++) {
    if (text[index] === '[' || text[index] === ']') isInList = text[index] === '[';
    if (index < text.length && (text[index] !== ',' || isInList)) continue;
    parts.push(text.slice(start, index).trim());
    start = index + 1;
  }
  return parts;
}

/** Parses a dimension without its labels. If it is invalid, returns the reason as a string. */
function parseExtent(text: string): Dimension | string {
  if (text === '') return 'a dimension is empty';
  if (text === '...') return '"..." can only stand last and alone, after a dimension';
  if (VARIABLE.test(text)) return { min: 0, max: Infinity, variable: text };
  if (text.startsWith('[') && text.endsWith(']')) {
    const names = text.slice(1, -1).split(',');
    const isValid = names.every((name) => /^[A-Za-z]\w*$/.test(name.trim()));
    return isValid ? { min: names.length, max: names.length } : `${formatValue(text)} is not a list of names`;
  }
  const bounds = text.split('-');
  if (bounds.length > 2 || !bounds.every((bound) => bound === '*' || SIZE.test(bound)))
    return `${formatValue(text)} is not a size (3), wildcard (*), range (2-4), variable (N) or list of names ([r, g, b])`;
  const [low, high = low] = bounds;
  const min = low === '*' ? 0 : Number(low);
  const max = high === '*' ? Infinity : Number(high);
  return min <= max ? { min, max } : `no size lies in the range ${text}`;
}

/** Parses a dimension and checks its labels. If it is invalid, returns the reason as a string. */
function parseDimension(text: string): Dimension | string {
  const listEnd = text.startsWith('[') ? text.indexOf(']') + 1 : 0;
  const [rest = '', ...labels] = text.slice(listEnd).split(/\s+/);
  const extent = parseExtent(text.slice(0, listEnd) + rest);
  const invalidLabel = labels.find((label) => !LABEL.test(label));
  return typeof extent === 'string' || invalidLabel === undefined
    ? extent
    : `the label ${formatValue(invalidLabel)} must be a lowercase letter followed by letters, digits or underscores`;
}

/** Parses a shape, or throws a usage error that names the faulty part. */
export function parseShape(expression: ShapeExpression | undefined): ShapePattern {
  if (expression === undefined) return ANY_SHAPE;
  if (isList(expression) && expression.length === 0) return { text: '', dimensions: [], isOpen: false };
  const given: readonly unknown[] = isList(expression) ? expression : [expression];
  if (!given.every((part) => typeof part === 'string' || typeof part === 'number'))
    throw invalidOption(`A shape is a string, or a list of strings and numbers, but got ${formatValue(expression)}.`);
  const parts = splitDimensions(given.join(', '));
  const text = parts.join(', ');
  if (text === ANY_SHAPE.text) return ANY_SHAPE;
  const isOpen = parts.length > 1 && parts.at(-1) === '...';
  const dimensions = (isOpen ? parts.slice(0, -1) : parts).map((part) => {
    const dimension = parseDimension(part);
    if (typeof dimension === 'string') throw invalidOption(`The shape ${formatValue(text)} is invalid: ${dimension}.`);
    return dimension;
  });
  return { text, dimensions, isOpen };
}

/** Whether a shape matches a pattern. `sizes` holds the values of variables, and new ones are added to it. */
export function matchesShape(
  pattern: ShapePattern,
  shape: readonly number[],
  sizes = new Map<string, number>(),
): boolean {
  const { dimensions, isOpen } = pattern;
  if (isOpen ? shape.length < dimensions.length : shape.length !== dimensions.length) return false;
  return dimensions.every(({ min, max, variable }, axis) => {
    const size = shape[axis]!;
    if (variable === undefined) return size >= min && size <= max;
    if (!sizes.has(variable)) sizes.set(variable, size);
    return sizes.get(variable) === size;
  });
}

export function checkShape(pattern: ShapePattern, shape: readonly number[]): void {
  if (!matchesShape(pattern, shape))
    throw arrayError('array_shape', { expected: pattern.text, actual: shape.join(', ') });
}

/** Appends the inner dimensions that an empty list cannot express. For the pattern `*, 3`, (0) becomes (0, 3). */
export function completeEmptyShape({ dimensions }: ShapePattern, shape: readonly number[]): number[] {
  const completed = [...shape];
  for (const { min, variable } of dimensions.slice(shape.length)) {
    const bound = variable === undefined ? -1 : dimensions.findIndex((other) => other.variable === variable);
    completed.push(completed[bound] ?? min);
  }
  return completed;
}
