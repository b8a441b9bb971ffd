import { getMetadataStorage } from 'class-validator';
import type { Class } from 'modelith';

/** What class-validator records for one use of a decorator. */
export type Metadata = ReturnType<ReturnType<typeof getMetadataStorage>['getTargetValidationMetadatas']>[number];

/** The decorators that are in force for a class, including the inherited ones. With no groups, all of them are. */
export const metadataOf = (owner: Class, groups: readonly string[] = []): Metadata[] =>
  getMetadataStorage().getTargetValidationMetadatas(owner, '', false, false, [...groups]);
