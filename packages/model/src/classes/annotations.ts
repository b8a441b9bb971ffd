// Receives what the build step read from a class's annotations, and turns it into the declarations that `@Field()`
// would have recorded. Published packages contain calls of `declareAnnotations`, so its format must stay readable.
import { type Class, setHidden, UsageError } from '#core';
import { asTypeVariable } from '../types/references';
import type { Type, TypeLike } from '../types/type';
import { ADD_ANNOTATIONS, type AnnotatedClass, type Declarations } from './declarations';
import { useGenerics } from './generics';

/** What the build step knows of one class. */
export interface Annotations extends Pick<AnnotatedClass, 'baseArguments' | 'initialized'> {
  readonly description?: string;
  readonly typeParams?: readonly Type[];
  /** The fields, in source order. */
  readonly fields: readonly {
    readonly name: string;
    /** Left out if `@Field()` gives the type. */
    readonly type?: TypeLike;
    readonly description?: string;
    /** The property is written with `declare`, so an inherited field keeps its options and its default. */
    readonly narrows?: boolean;
  }[];
}

const namesOf = (variables: readonly Type[] = []): string =>
  variables.map((variable) => asTypeVariable(variable)!.name).join(', ');

function annotate(model: Class, declarations: Declarations, annotations: Annotations): void {
  const { description, typeParams, baseArguments, initialized } = annotations;
  declarations.description ??= description;
  if (baseArguments) useGenerics();
  declarations.typeParams ??= typeParams ?? (baseArguments && []);
  if (typeParams !== undefined && namesOf(typeParams) !== namesOf(declarations.typeParams))
    throw new UsageError('type-arguments', `The typeParams of ${model.name} must be named ${namesOf(typeParams)}.`);

  const declareFields: AnnotatedClass['declareFields'] = (inherited, scope) => {
    for (const { name, type, description, narrows } of annotations.fields) {
      const decorated = declarations.fields.get(name);
      const described = description === undefined ? {} : { description };
      if (narrows && decorated === undefined) {
        const field = inherited.get(name);
        if (field !== undefined)
          inherited.set(name, {
            ...field,
            type: type!,
            options: { ...field.options, ...described },
            addsNull: false,
            scope,
          });
        // `declare` also narrows members that are no fields, such as `modelExtra`.
        if (field !== undefined || name in model.prototype) continue;
      }
      // Deleting the entry first puts a decorated field in its place among the others.
      declarations.fields.delete(name);
      declarations.fields.set(name, {
        type: decorated?.type ?? type,
        options: { ...described, ...decorated?.options },
        isProperty: true,
      });
    }
  };
  declarations.annotated ??= { baseArguments, initialized, declareFields };
}

/** Called by the code that the build step for `AutoModel` adds to a class. It is not meant to be called by hand. */
export function declareAnnotations(model: { readonly prototype: unknown }, read: () => Annotations): void {
  let annotations: Annotations | undefined;
  // Legacy decorators have not run yet, so the annotations are added whenever the declarations are read.
  setHidden(model, ADD_ANNOTATIONS, (declarations: Declarations) =>
    annotate(model as Class, declarations, (annotations ??= read())),
  );
}
