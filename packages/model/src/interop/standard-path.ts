import { cached, type CoreSchema, discoverTags, innerSchemas, type Location, lookupPaths, type SchemaOf } from '#core';

/** The steps of a location that are no keys of the input, as a list from the last to the first. */
interface Labels {
  readonly index: number;
  readonly earlier: Labels | undefined;
}

/** One way down from a schema: how many steps of the location it takes, and where it leads. */
interface Move {
  readonly steps: number;
  readonly to: CoreSchema | undefined;
  readonly isLabel?: boolean;
}

/** The members that a label may stand for. One without a tag or a name may have any label that is left. */
function membersLabelled(union: SchemaOf<'union' | 'tagged-union'>, label: string): readonly CoreSchema[] {
  const { choices } = union;
  if (union.type === 'tagged-union')
    return [...discoverTags(union).members].flatMap(([tag, index]) => (String(tag) === label ? choices[index]! : []));
  const named = choices.filter((choice) => (choice.tag ?? ('name' in choice ? choice.name : undefined)) === label);
  return named.length > 0 ? named : choices;
}

function movesFrom(schema: CoreSchema, location: Location, index: number): Move[] {
  switch (schema.type) {
    case 'array':
    case 'set':
    case 'iterable':
      return [{ steps: 1, to: schema.items }];
    case 'tuple':
      return [{ steps: 1, to: schema.items[Number(location[index])] ?? schema.rest }];
    case 'record':
    case 'map':
      return [{ steps: 1, to: schema.values }];
    case 'model':
    case 'object': {
      const moves = Object.entries(schema.fields).flatMap(([name, field]) =>
        lookupPaths(name, field.validationAlias, true, true)
          .filter((path) => path.every((step, offset) => step === location[index + offset]))
          .map((path) => ({ steps: path.length, to: field.schema })),
      );
      return moves.length > 0 ? moves : [{ steps: 1, to: schema.extraValues }];
    }
    case 'tagged-union':
    case 'union':
      if (schema.type === 'union' && schema.choices.length === 1) break;
      return membersLabelled(schema, String(location[index])).map((to) => ({ steps: 1, to, isLabel: true }));
  }
  return innerSchemas(schema).map((to) => ({ steps: 0, to }));
}

/**
 * The keys that lead to a refused value. An error's `loc` also names members of unions and ends in `[key]` for a
 * record's key, but a form finds its field by keys alone. The type tells the two apart, where the input could not:
 * a tag is often the name of a field too. All members of a union go down together, so the time is linear.
 */
export function pathInInput(root: CoreSchema, location: Location): (string | number)[] {
  const reached = new Map([[0, new Map<CoreSchema | undefined, Labels | undefined>([[root, undefined]])]]);
  let found: Labels | undefined;
  for (let index = 0; index <= location.length; index++) {
    for (const [schema, labels] of reached.get(index) ?? []) {
      // What a validator adds below the deepest known type stays as it is.
      found = labels;
      if (schema === undefined || index === location.length) continue;
      for (const { steps, to, isLabel } of movesFrom(schema, location, index)) {
        const next = cached(reached, index + steps, () => new Map<CoreSchema | undefined, Labels | undefined>());
        if (!next.has(to)) next.set(to, isLabel ? { index, earlier: labels } : labels);
      }
    }
  }
  const path = [...location];
  for (let label = found; label !== undefined; label = label.earlier) path.splice(label.index, 1);
  const key = path.indexOf('[key]', 1);
  return key < 0 ? path : path.slice(0, key);
}
