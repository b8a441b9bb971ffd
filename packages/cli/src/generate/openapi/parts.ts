import { isObject } from '#shared';
import type { JsonObject } from '../source/read-document';
import { appendPointer, locationOf, type Place, type SchemaNode, splitPointer } from '../source/schema-node';
import { type SchemaSet, UnresolvedReference } from '../source/schema-set';

/** An object or a list in an OpenAPI document, such as an operation or its parameters. */
export interface Part extends Place {
  readonly value: JsonObject;
}

function valueAt({ document, pointer }: Place): unknown {
  return splitPointer(pointer).reduce<unknown>(
    (value, key) => (isObject(value) && Object.hasOwn(value, key) ? Reflect.get(value, key) : undefined),
    document.content,
  );
}

/** Navigates the parts of an OpenAPI document that are not schemas, and follows their references. */
export class PartReader {
  readonly root: Part;
  /** A warning for each part that gets no export. */
  readonly skipped = new Set<string>();
  /** The locations of the responses that describe headers, which get no export either. */
  readonly responsesWithHeaders = new Set<string>();

  constructor(readonly schemas: SchemaSet) {
    this.root = { document: schemas.main, pointer: '', value: schemas.main.content as JsonObject };
  }

  skip(place: Place, reason: string): void {
    this.skipped.add(`${locationOf(place)} is skipped: ${reason}.`);
  }

  /** The part at a key, or the one that it refers to. */
  child(parent: Part | undefined, key: string): Part | undefined {
    return this.chain(parent, key).at(-1);
  }

  /** The part at a key, and then each one that a `$ref` leads to. It is empty if a reference is broken. */
  chain(parent: Part | undefined, key: string): Part[] {
    if (parent === undefined || !isObject(parent.value[key])) return [];
    const start = { document: parent.document, pointer: appendPointer(parent.pointer, key) };
    const chain: Part[] = [{ ...start, value: parent.value[key] as JsonObject }];
    try {
      for (let part = chain[0]!; typeof part.value.$ref === 'string'; chain.push(part)) {
        const written = part.value.$ref;
        const place = this.schemas.locate(written, part.document);
        const value = valueAt(place);
        if (!isObject(value)) throw new UnresolvedReference(`"${written}" does not point to an object`);
        if (chain.some((earlier) => earlier.value === value))
          throw new UnresolvedReference('its references form a loop');
        part = { ...place, value: value as JsonObject };
      }
      return chain;
    } catch (error) {
      if (!(error instanceof UnresolvedReference)) throw error;
      this.skip(start, error.message);
      return [];
    }
  }

  /** The parts in an object or a list, by key. */
  children(parent: Part | undefined): [key: string, part: Part][] {
    return Object.keys(parent?.value ?? {}).flatMap((key) => {
      const part = this.child(parent, key);
      return part === undefined ? [] : [[key, part]];
    });
  }

  schemaAt({ document, pointer }: Part, key: string): SchemaNode | undefined {
    return this.schemas.nodeAt(document, appendPointer(pointer, key));
  }
}
