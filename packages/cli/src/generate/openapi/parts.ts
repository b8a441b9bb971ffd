import { isObject } from '#shared';
import type { JsonObject } from '../source/read-document';
import { appendPointer, locationOf, type Part, type Place, type SchemaNode } from '../source/schema-node';
import { type SchemaSet, UnresolvedReference } from '../source/schema-set';

/** Navigates the parts of an OpenAPI document that are not schemas, and follows their references. */
export class PartReader {
  readonly root: Part;
  /** A warning for each part that gets no export, or that a model cannot read as it is sent. */
  readonly warnings = new Set<string>();
  /** The locations of the responses that describe headers, which get no export either. */
  readonly responsesWithHeaders = new Set<string>();

  constructor(readonly schemas: SchemaSet) {
    this.root = { document: schemas.main, pointer: '', value: schemas.main.content as JsonObject };
  }

  skip(place: Place, reason: string): void {
    this.warnings.add(`${locationOf(place)} is skipped: ${reason}.`);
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
      for (const { value, document } of chain) {
        if (typeof value.$ref !== 'string') break;
        const target = this.schemas.locate(value.$ref, document);
        if (chain.some((part) => part.value === target.value))
          throw new UnresolvedReference('its references form a loop');
        chain.push(target);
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
