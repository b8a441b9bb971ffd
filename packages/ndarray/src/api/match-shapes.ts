import { ValidationError } from 'modelith';
import { NDArray } from '../array/ndarray';
import { arrayError, invalidOption } from '../base/errors';
import { formatValue, isList } from '../base/inspect';
import { matchesShape, parseShape, type ShapeExpression } from '../constraints/shape';

/**
 * Checks the shapes of several fields, with each shape variable bound to the same size in all of them. Call it from a
 * model validator. A plain list counts as one dimension, and null or absent fields are skipped.
 * @example matchShapes(this, { samples: 'Time, Channel', seconds: 'Time', names: 'Channel' });
 */
export function matchShapes<Owner extends object>(
  owner: Owner,
  shapes: { readonly [Name in keyof Owner]?: ShapeExpression },
): void {
  // The size of each variable, and the field in which it was first seen.
  const sizes = new Map<string, number>();
  const origins = new Map<string, string>();
  const details = Object.entries<ShapeExpression | undefined>(shapes).flatMap(([name, expression]) => {
    const pattern = parseShape(expression);
    const value: unknown = owner[name as keyof Owner];
    if (value === null || value === undefined) return [];
    if (!(value instanceof NDArray) && !isList(value))
      throw invalidOption(`matchShapes() compares arrays and lists, but ${name} holds ${formatValue(value)}.`);
    const shape = isList(value) ? [value.length] : value.shape;
    // Match against a copy, so that a field that fails does not bind any variables.
    const bound = new Map(sizes);
    if (matchesShape(pattern, shape, bound)) {
      for (const [variable, size] of bound) {
        if (!sizes.has(variable)) origins.set(variable, name);
        sizes.set(variable, size);
      }
      return [];
    }
    const known = [...sizes].filter(([variable]) => pattern.dimensions.some((other) => other.variable === variable));
    const where = known.map(([variable, size]) => `${variable} is ${size} in ${origins.get(variable)}`).join(' and ');
    const { type, message, ctx } = arrayError('array_shape', { expected: pattern.text, actual: shape.join(', ') });
    const msg = where === '' ? message : `${message}, though ${where}`;
    return [{ type, loc: [name], msg, ctx: { ...ctx, sizes: Object.fromEntries(known) } }];
  });
  if (details.length > 0) throw new ValidationError('The shapes', details);
}
