// Asks class-transformer which properties it would leave out of a response. Its tables are in a private file, which
// cannot be loaded in a bundled application, so the answer comes from its public function.
import type { Class } from 'modelith';
import { loadOptionalPackage } from '../base/optional-package';

interface Transformer {
  readonly classToPlain?: (value: object, options: { groups?: readonly string[] }) => unknown;
}

type Tables = Readonly<Record<string, ReadonlyMap<Class, ReadonlyMap<unknown, unknown>> | undefined>>;

/** The copy in the application's node_modules, and its tables of decorators. */
let installed: { readonly transformer: Transformer | undefined; readonly tables: Tables | undefined } | undefined;
/** Another copy, which a bundler has put beside this code. */
let bundled: Transformer | undefined;

export const installedTransformer = (): NonNullable<typeof installed> =>
  (installed ??= {
    transformer: loadOptionalPackage('class-transformer') as Transformer | undefined,
    tables: (loadOptionalPackage('class-transformer/cjs/storage.js') as { defaultMetadataStorage: Tables } | undefined)
      ?.defaultMetadataStorage,
  });

/** Nest itself names this package in the same way, so a bundler that can build the application can resolve it. */
export async function findBundledTransformer(): Promise<void> {
  try {
    const { classToPlain } = (await import('class-transformer')) as Transformer;
    if (classToPlain !== installedTransformer().transformer?.classToPlain) bundled = { classToPlain };
  } catch {
    // It is not installed, so there are no decorators of it.
  }
}

/** Whether any class may have `@Exclude()` or `@Expose()`. */
export function mayHideProperties(): boolean {
  const { tables } = installedTransformer();
  return bundled !== undefined || Boolean(tables?._excludeMetadatas?.size) || Boolean(tables?._exposeMetadatas?.size);
}

function readsProperty({ classToPlain }: Transformer, owner: Class, name: string, groups?: readonly string[]): boolean {
  let isRead = false;
  const get = (): never => {
    isRead = true;
    throw new Error('This ends the call before it runs a @Transform() function.');
  };
  try {
    classToPlain!(Object.create(owner.prototype as object, { [name]: { get, enumerable: true } }) as object, {
      groups,
    });
  } catch {
    // Only whether the property was read matters.
  }
  return isRead;
}

/** Whether class-transformer would leave a property out when it writes an instance for these groups. */
export const hidesProperty = (owner: Class, name: string, groups: readonly string[] | undefined): boolean =>
  [installedTransformer().transformer, bundled].some(
    (transformer) => transformer?.classToPlain !== undefined && !readsProperty(transformer, owner, name, groups),
  );
