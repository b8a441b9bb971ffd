// Reads the decorators that class-validator and class-transformer have recorded, without depending on either.
import type { Class } from 'modelith';
import { loadOptionalPackage } from '../base/optional-package';

/** One use of a decorator from class-validator or class-transformer. */
export interface LegacyDecorator {
  readonly library: 'class-validator' | 'class-transformer';
  /** The decorator's name, such as `IsEmail` or `Exclude`. */
  readonly name: string;
  /** The class that the decorator is written in. */
  readonly target: Class;
  /** `undefined` for a decorator on the class itself. */
  readonly property: string | undefined;
  readonly options: Readonly<Record<string, unknown>>;
  /** For `@Type()`, returns the classes that it names. */
  readonly types?: () => unknown[];
}

interface ValidationMetadata {
  readonly type: string;
  readonly name?: string;
  readonly propertyName: string;
}

interface TransformerMetadata {
  readonly propertyName?: string;
  readonly options?: { readonly discriminator?: { readonly subTypes?: readonly { value: unknown }[] } };
  readonly typeFunction?: () => unknown;
}

type TransformerTable = Map<Class, Map<unknown, TransformerMetadata | TransformerMetadata[]>>;

const TRANSFORMER_TABLES = {
  Exclude: '_excludeMetadatas',
  Expose: '_exposeMetadatas',
  Transform: '_transformMetadatas',
  Type: '_typeMetadatas',
};

/** The decorators that class-validator records by type only, without a name. */
const UNNAMED_DECORATORS: Readonly<Record<string, string>> = {
  nestedValidation: 'ValidateNested',
  conditionalValidation: 'ValidateIf',
  promiseValidation: 'ValidatePromise',
  whitelistValidation: 'Allow',
  customValidation: 'Validate',
};

function validatorDecorators(): LegacyDecorator[] {
  type Storage = {
    validationMetadatas?: Map<Class, ValidationMetadata[]> | (ValidationMetadata & { target: Class })[];
  };
  const stored = (Reflect.get(globalThis, 'classValidatorMetadataStorage') as Storage | undefined)?.validationMetadatas;
  // Before version 0.14.1, the storage is one flat array.
  const entries = Array.isArray(stored) ? stored.map((entry) => [entry.target, [entry]] as const) : [...(stored ?? [])];
  return entries.flatMap(([target, list]) =>
    list.map(({ type, name, propertyName }) => ({
      library: 'class-validator' as const,
      name: (name ?? UNNAMED_DECORATORS[type] ?? type).replace(/^./, (letter) => letter.toUpperCase()),
      target,
      property: propertyName,
      options: {},
    })),
  );
}

function typesNamedBy({ typeFunction, options }: TransformerMetadata): unknown[] {
  const subTypes = options?.discriminator?.subTypes?.map(({ value }) => value) ?? [];
  try {
    return [typeFunction?.(), ...subTypes];
  } catch {
    // The function chooses a class from the object being transformed, and there is no such object at start-up.
    return subTypes;
  }
}

function transformerDecorators(): LegacyDecorator[] {
  const storage = loadOptionalPackage('class-transformer/cjs/storage.js') as
    { defaultMetadataStorage?: Record<string, TransformerTable | undefined> } | undefined;
  return Object.entries(TRANSFORMER_TABLES).flatMap(([name, table]) =>
    [...(storage?.defaultMetadataStorage?.[table] ?? [])].flatMap(([target, byProperty]) =>
      [...byProperty.values()].flat().map((metadata) => ({
        library: 'class-transformer' as const,
        name,
        target,
        property: metadata.propertyName,
        options: metadata.options ?? {},
        types: () => typesNamedBy(metadata),
      })),
    ),
  );
}

/** A snapshot of every class-validator and class-transformer decorator in the process. */
export class LegacyDecorators {
  readonly #byTarget = new Map<unknown, LegacyDecorator[]>();

  constructor() {
    for (const decorator of [...validatorDecorators(), ...transformerDecorators()]) {
      if (!this.#byTarget.has(decorator.target)) this.#byTarget.set(decorator.target, []);
      this.#byTarget.get(decorator.target)!.push(decorator);
    }
  }

  /** Every class that has a decorator of its own. */
  get targets(): unknown[] {
    return [...this.#byTarget.keys()];
  }

  /** The decorators of a class, including those that it inherits. */
  of(target: unknown): LegacyDecorator[] {
    if (typeof target !== 'function') return [];
    return [...this.of(Object.getPrototypeOf(target)), ...(this.#byTarget.get(target) ?? [])];
  }
}
