// Reads the decorators that class-validator and class-transformer have recorded, without depending on either.
import type { Class } from 'modelith';
import { installedTransformer } from './class-transformer';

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
  /** For a rule, its arguments and whether it applies to each item. */
  readonly constraints?: readonly unknown[];
  readonly each?: boolean;
  /** For `@Type()`, returns the classes that it names. */
  readonly types?: () => unknown[];
}

interface ValidationMetadata {
  readonly type: string;
  readonly name?: string;
  readonly propertyName: string;
  readonly constraints?: readonly unknown[];
  readonly constraintCls?: unknown;
  readonly each?: boolean;
}

interface TransformerMetadata {
  readonly propertyName?: string;
  readonly options?: { readonly discriminator?: { readonly subTypes?: readonly { value: unknown }[] } };
  readonly typeFunction?: () => unknown;
}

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
    getTargetValidatorConstraints(constraint: unknown): { name?: string }[];
  };
  const storage = Reflect.get(globalThis, 'classValidatorMetadataStorage') as Storage | undefined;
  const stored = storage?.validationMetadatas;
  // Before version 0.14, only the constraint has a name.
  const nameOf = ({ type, name, constraintCls }: ValidationMetadata): string =>
    name || storage!.getTargetValidatorConstraints(constraintCls)[0]?.name || UNNAMED_DECORATORS[type] || type;
  // Before version 0.14.1, the storage is one flat array.
  const entries = Array.isArray(stored) ? stored.map((entry) => [entry.target, [entry]] as const) : [...(stored ?? [])];
  return entries.flatMap(([target, list]) =>
    list.map((metadata) => ({
      library: 'class-validator' as const,
      name: nameOf(metadata).replace(/^./, (letter) => letter.toUpperCase()),
      target,
      property: metadata.propertyName,
      options: {},
      constraints: metadata.constraints,
      each: metadata.each,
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
  const { tables } = installedTransformer();
  return Object.entries(TRANSFORMER_TABLES).flatMap(([name, table]) =>
    [...(tables?.[table] ?? [])].flatMap(([target, byProperty]) =>
      ([...byProperty.values()].flat() as TransformerMetadata[]).map((metadata) => ({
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
  get targets(): Class[] {
    return [...this.#byTarget.keys()] as Class[];
  }

  /** Whether class-validator checks anything in a class. `@IsOptional()` alone does not, and `PartialType` adds it. */
  hasRules(target: unknown): boolean {
    return this.of(target).some(
      ({ library, name }) => library === 'class-validator' && !/^(?:IsOptional|ValidateIf)$/.test(name),
    );
  }

  /** The decorators of a class, including those that it inherits. */
  of(target: unknown): LegacyDecorator[] {
    if (typeof target !== 'function') return [];
    return [...this.of(Object.getPrototypeOf(target)), ...(this.#byTarget.get(target) ?? [])];
  }
}
