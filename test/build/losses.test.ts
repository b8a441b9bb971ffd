// Forms whose validator would accept or drop more than the classes that they are written with.
import { AnnotationError } from 'modelith/build';
import { fieldsOf, IMPORTS, Project, run, schemaOf } from './project';

const PRELUDE = `import { FieldValidator, ModelValidator } from 'modelith'; import { IsEmail } from 'modelith/compat/class-validator';
  import type { Published } from './published';
  const Maybe = t.nullable(t.int());
  const Internal = () => NotField();
  class Hooked extends AutoModel { a?: Int; b?: Int; @FieldValidator('a') static check(a) { return a; } }
  class Checked extends AutoModel { a?: Int; @ModelValidator() check() {} }
  @Model({ extra: 'forbid' }) class Closed extends AutoModel { a?: Int }
  class Migrated { @IsEmail() a!: string }
  class Explicit extends BaseModel { isAdmin = false; @Field(t.email()) email!: string }
  class Base extends AutoModel { n: Int = 1; kind!: string; @Field(t.email()) email!: string; @Field(Base) next?: Base }`;

const transform = (code) =>
  new Project({
    'main.ts': `${IMPORTS}${PRELUDE}\n${code}`,
    'published.d.ts': `${IMPORTS}export declare class Published extends AutoModel { a: Int }`,
  }).transform();

test.each([
  ["x!: Hooked['a']", 'the validator or serializer of "a"'],
  ['x!: Required<Hooked>', 'the validator or serializer of "a"'],
  ['x!: Required<Checked>', 'would drop the options and validators of Checked'],
  ["x!: Pick<Closed, 'a'> & { b: Int }", 'would drop the options and validators of Closed'],
  ["x!: Migrated['a']", 'the rules that @IsEmail() gives "a"'],
  ["x!: Published['a']", 'a declaration file does not show the rules'],
  ["x!: Explicit['isAdmin']", '"isAdmin" is no field'],
  ['x!: NonNullable<Infer<typeof Maybe>>', 'cannot be separated'],
  ['x!: Exclude<JsonValue, null>', 'cannot be separated'],
  ['x!: NonNullable<T>', 'cannot be separated'],
  ['x!: Record<Uuid, Int> & { a: Int }', 'only for keys of type string'],
  ["x!: string[]['length']", 'indexed access is read only'],
  ['@Internal() isAdmin = false', 'no effect inside another decorator'],
  ['n = 2', 'needs an annotation of its own'],
  ['declare email: string', '"declare" would drop the rules'],
])('%s is a build error', (member, cause) => {
  const build = () => transform(`class A<T> extends Base { ${member} }`);
  expect(build).toThrow(AnnotationError);
  expect(build).toThrow(cause);
});

test.each([
  ['class P { id!: Int } @Model({ annotations: true }) class A extends P {}', 'A inherits "id"'],
  ['interface A { id: Int } class A extends AutoModel {}', 'A property of the interface A'],
])('%s is a build error', (code, cause) => {
  expect(() => transform(code)).toThrow(cause);
});

test('the forms that lose nothing are read', () => {
  const { A } = run(`import { FieldValidator } from 'modelith';
    @Model({ extra: 'forbid' })
    class Hooked extends AutoModel { a!: Int; b!: Int; @FieldValidator('a') static check(a) { return a; } }
    class Plain extends BaseModel { @NotField() isDirty = false; @Field(t.string()) kind!: string; @Field(t.string()) tag!: string }
    interface A { greet(): void }
    @Model({ annotations: true })
    export class A extends Plain { readonly kind = 'a'; declare tag: 'b'; b!: Hooked['b']; key!: keyof Hooked }`);
  expect(fieldsOf(A)).toEqual(['kind', 'tag', 'b', 'key']);
  expect(schemaOf(A, 'b')).toEqual({ type: 'integer' });
});

test('a property that is no field is not taken for the discriminator', () => {
  const { A } = run(`class Card extends BaseModel { readonly kind = 'card'; @Field(t.int()) number!: number }
    class Cash extends BaseModel { readonly kind = 'cash'; @Field(t.int()) amount!: number }
    export class A extends AutoModel { payment!: Card | Cash }`);
  expect(A.modelValidate({ payment: { amount: 1 } }).payment.kind).toBe('cash');
});

test('a key that is declared as never is rejected, not dropped', () => {
  const { A } = run(`export class A extends AutoModel { x!: { a: Int; b?: never } | { b: Int; a?: never } }`);
  expect(A.modelValidate({ x: { b: 2 } }).x).toEqual({ b: 2 });
  expect(A.modelSafeValidate({ x: { a: 1, b: 2 } }).success).toBe(false);
});
