import { breakCycles } from './cycles';
import type { SchemaSet } from './schema-set';
import { linkSubtypes } from './subtypes';

/** Connects the schemas that have been parsed. From then on, references and discriminators can be followed freely. */
export function linkSchemas(schemas: SchemaSet): void {
  schemas.link();
  breakCycles(schemas.nodes);
  linkSubtypes(schemas.nodes);
}
