// Uses each method of a model once, and records what it gives or throws.
import { BaseModel, Field, FieldValidator, Model, parametrize, partial, t, ValueError } from 'modelith';

const T = t.typeVar('T');

@Model({ name: 'Page', typeParams: [T] })
class Page extends BaseModel {
  @Field(t.array(T), { maxLength: 2 }) items!: unknown[];
}

@Model({ name: 'User', validateAssignment: true })
class User extends BaseModel {
  @Field(t.int(), { frozen: true }) id!: number;
  @Field(t.string({ minLength: 2 }), { alias: 'full_name' }) name!: string;
  @Field(t.optional(t.datetime())) seen?: Date;
  @Field(t.array(t.enum(['admin', 'guest']))) roles = ['guest'];
  @Field(t.any(), { minLength: 1 }) note: unknown = 'none';

  @FieldValidator('name')
  static notRoot(name: string): string {
    if (name === 'root') throw new ValueError('is taken');
    return name;
  }
}

@Model({ name: 'Inferred' })
class Inferred extends BaseModel {
  @Field() count!: number;
}

const input = { id: '7', full_name: 'Ann', seen: '2026-03-10T09:30Z' };
const ann = () => User.modelValidate(input);

const features: Record<string, () => unknown> = {
  validation: ann,
  'absent fields': () => Object.keys(User.modelValidate({ id: 1, full_name: 'Bo' })),
  errors: () => User.modelSafeValidate({ id: 'x', full_name: 'root', note: [] }).error!.errors(),
  forms: () => User.modelValidateStrings(new URLSearchParams('id=1&full_name=Bo&seen=&roles[]=admin')),
  'Standard Schema': () => User['~standard'].validate({ roles: ['owner'] }),
  dumps: () => ann().modelDumpJson({ byAlias: true, excludeUnset: true }),
  creation: () => [User.modelCreate({ id: 1, name: 'Bo' }), User.modelConstruct({ id: 1, name: 'Bo' })],
  copies: () => ann().modelCopy({ update: { name: 'Bo' } }),
  equality: () => ann().modelEquals(ann()),
  assignment: () => (ann().name = 'B'),
  frozen: () => (ann().id = 8),
  fields: () => [User.modelFields.roles.default, [...ann().modelFieldsSet]],
  partial: () => partial(User).modelValidate({ id: '1' }),
  generics: () => parametrize(Page, t.int()).modelValidate({ items: ['1'] }),
  'JSON text': () => User.modelValidateJson(JSON.stringify(input)),
  'JSON Schema': () => User.modelJsonSchema(),
  'Standard JSON Schema': () => User['~standard'].jsonSchema.input({ target: 'draft-07' }),
  'round trip': () => ann().modelDumpJson({ roundTrip: true }),
  'inferred type': () => Inferred.modelValidate({ count: 1 }),
};

export const outcomes = Object.fromEntries(
  Object.entries(features).map(([name, use]) => {
    try {
      return [name, { value: use() }];
    } catch (error) {
      const { code, message } = error as Error & { code?: string };
      return [name, { code, message }];
    }
  }),
);
