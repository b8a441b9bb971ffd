// Combines the constraints in a field's options with those that its type already has. Both apply, so a field cannot
// weaken a shared type such as `Password`.
import { isDate, type Properties, SchemaValidator, UsageError } from '#core';

type Numeric = number | bigint;

/** Converts a bound to a number or bigint. Date strings go through the `datetime` validator, which reads them as UTC. */
function comparable(bound: unknown): Numeric {
  if (typeof bound === 'string') return new SchemaValidator<Date>({ type: 'datetime' }).validate(bound).getTime();
  return isDate(bound) ? bound.getTime() : (bound as Numeric);
}

/** The least common multiple. Fractions are scaled to integers first, so that 0.1 and 0.25 give exactly 0.5. */
function commonMultiple(first: Numeric, second: Numeric): Numeric {
  const steps = [first, second];
  let scale = 1;
  while (scale < 1e15 && steps.some((step) => Math.round(Number(step) * scale) / scale !== Number(step))) scale *= 10;
  const [a, b] = steps.map((step) => BigInt(scale === 1 ? step : Math.round(Number(step) * scale) || 1)) as [
    bigint,
    bigint,
  ];
  const divisor = (x: bigint, y: bigint): bigint => (y === 0n ? x : divisor(y, x % y));
  const multiple = (a * b) / divisor(a, b);
  return steps.some((step) => typeof step === 'bigint') ? multiple : Number(multiple) / scale;
}

/** Returns the one value that enforces both constraints, or `undefined` if no input could satisfy both. */
function mergeConstraint(name: string, own: unknown, added: unknown): unknown {
  switch (name) {
    case 'gt':
    case 'ge':
    case 'minLength':
      return comparable(added) > comparable(own) ? added : own;
    case 'lt':
    case 'le':
    case 'maxLength':
      return comparable(added) < comparable(own) ? added : own;
    case 'multipleOf':
      return commonMultiple(own as Numeric, added as Numeric);
    case 'schemes': {
      const allowed = (own as string[]).map((scheme) => scheme.toLowerCase());
      const common = (added as string[]).filter((scheme) => allowed.includes(scheme.toLowerCase()));
      return common.length > 0 ? common : undefined;
    }
    case 'version':
    case 'encoding':
    case 'separator':
      return undefined;
    // These accept more input when they are true.
    case 'allowInfNan':
    case 'coerceNumbersToStr':
      return false;
    // These do not affect which input is valid.
    case 'toLower':
    case 'toUpper':
    case 'failFast':
    case 'preserveEmptyPath':
      return added;
    default:
      return own || added;
  }
}

/** Returns a copy of `schema` that also enforces `constraints`. `place` names the field in usage errors. */
export function mergeConstraints<Schema extends object>(
  schema: Schema,
  constraints: Properties,
  place: string,
): Schema {
  const merged = { ...schema } as Properties;
  for (const [name, added] of Object.entries(constraints)) {
    const own = merged[name];
    if (own === undefined || own === added) {
      merged[name] = added;
    } else if (name === 'pattern') {
      merged.extraPatterns = [...((merged.extraPatterns ?? []) as unknown[]), added];
    } else if ((merged[name] = mergeConstraint(name, own, added)) === undefined) {
      throw new UsageError(
        'invalid-annotated-type',
        `${place}: "${name}" contradicts that of the type, so no value is valid. Remove one of them.`,
      );
    }
  }
  return merged as Schema;
}
