import { LEGACY, fieldsOf, run as runFile, schemaOf } from './project';

const codeOf = (use) => {
  try {
    use();
  } catch (error) {
    return error.code;
  }
};

describe.each([
  ['standard', {}],
  ['legacy', LEGACY],
  ['legacy, lowered', { ...LEGACY, target: 'es2020', emitDecoratorMetadata: true }],
])('with %s decorators', (_, options) => {
  const run = (code, step = true) => runFile(code, { options, step });

  test('the public data properties are the fields, in source order', () => {
    const { A } = run(`const KEY = 'computed'; enum Key { A = 'member' }
      export class A extends AutoModel {
        first!: string;
        @Field({ ge: 1, alias: 'n' }) count!: Int;
        @Field(t.email()) replaced!: (() => void) | string;
        'quoted-name' = 1;
        [KEY] = 1;
        [Key.A] = 1;
        @Field(t.int()) private decorated = 1;
        @NotField() isDirty = false;
        private hidden = 1;
        protected guarded = 1;
        #secret = 1;
        static shared = 1;
        greet = () => this.first;
        [Symbol.toStringTag] = 'A';
      }`);
    expect(fieldsOf(A)).toEqual(['first', 'n', 'replaced', 'quoted-name', 'computed', 'member', 'decorated']);
    expect(schemaOf(A, 'n')).toEqual({ type: 'integer', minimum: 1 });
    const a = A.modelValidate({ first: 'a', n: '2', replaced: 'a@example.com', isDirty: true, hidden: 2 });
    expect([a.count, a.isDirty, a.hidden, a.greet()]).toEqual([2, false, 1, 'a']);
  });

  test('doc comments are descriptions, unless the options have one', () => {
    const { A, B } = run(`
      /** An order. */
      @Model({ extra: 'forbid' })
      export class A extends AutoModel {
        /**
         * Two "lines",
         * \u2028and a tag.
         * @see Order
         */
        // Not this.
        @Field({ ge: 1 }) a!: Int;
        /** Replaced. */ @Field({ description: 'Given.' }) b!: Int;
        /* No doc comment. */ c!: Int;
      }
      /** Replaced. */ @Model({ description: 'Given.' }) export class B extends AutoModel {}`);
    expect(['a', 'b', 'c'].map((name) => schemaOf(A, name).description)).toEqual([
      'Two "lines",\n\u2028and a tag.',
      'Given.',
      undefined,
    ]);
    expect([A, B].map((model) => model.modelJsonSchema().description)).toEqual(['An order.', 'Given.']);
  });

  const SUBCLASSES = `import { PartialType } from 'modelith/nestjs';
    export class A extends AutoModel { id!: Int }
    class Plain extends BaseModel { @Field(t.int()) id!: number }
    class Page<T> extends AutoModel { id!: T }
    const Stamped = <Base extends typeof AutoModel>(base: Base) => class extends base { id!: Int };
    function Paged() { class Inner extends AutoModel { id!: Int } return Inner; }
    const Derived = partial(A);
    @Model({ annotations: true }) class Dto { id!: Int }
    class Configured extends BaseModel { static modelConfig = { annotations: true }; id!: Int }`;
  const BASES = [
    ...['A', 'partial(A)', "pick(A, ['id'])", 'omit(A, [])', 'merge(Plain, A)', 'merge(A, Plain)', 'Derived'],
    ...["createModel('Made', {}, { base: A })", 'parametrize(Page, t.int())', 'Stamped(AutoModel)', 'Paged()'],
    ...['Dto', 'PartialType(Dto)', 'Configured'],
  ];

  test.each(BASES)('a subclass of %s keeps its own fields, or throws without the step', (base) => {
    const code = `${SUBCLASSES} import { TypeAdapter } from 'modelith';
      class Sub extends ${base} { extra!: Int }
      export const read = () => ({ ...new TypeAdapter(Sub).validate({ id: '1', extra: '2' }) });`;
    expect(run(code).read()).toEqual({ id: 1, extra: 2 });
    expect(codeOf(() => run(code, false).read())).toBe('build-step-missing');
  });

  test('a class that the step cannot trace to AutoModel throws, until it has the option', () => {
    const { Lost, Found } = run(`const bases = [AutoModel];
      export class Lost extends bases[0] { id!: Int }
      @Model({ annotations: true }) export class Found extends bases[0] { id!: Int }`);
    expect(() => Lost.modelValidate({})).toThrow(/annotations of Lost.*@Model\(\{ annotations: true \}\)/);
    expect(fieldsOf(Found)).toEqual(['id']);
  });

  test('the option can be turned off, and plain models keep their bare properties', () => {
    const { Off, Plain } = run(`class A extends AutoModel { id!: Int }
      @Model({ annotations: false }) export class Off extends A { bare!: symbol }
      export class Plain extends BaseModel { @Field(t.int()) id!: number; bare!: A }`);
    expect([fieldsOf(Off), fieldsOf(Plain)]).toEqual([['id'], ['id']]);
  });

  test('declare narrows a field, which keeps its options and default', () => {
    const { A, B } = run(`
      export class A extends AutoModel { @Field({ alias: 'n' }) name: string = 'x'; last = 1; @NotField() note = '' }
      export class B extends A { declare name: 'x'; declare note: 'a'; declare modelExtra: { a: 1 } }`);
    expect(fieldsOf(B)).toEqual(['n', 'last']);
    expect(B.modelValidate({}).name).toBe('x');
    expect(() => B.modelValidate({ n: 'y' })).toThrow('literal_error');
    expect(A.modelValidate({ n: 'y' }).name).toBe('y');
  });

  test('a redeclared field replaces the inherited one', () => {
    const { B } = run(`class A extends AutoModel { a = 1; b = 1 } export class B extends A { a!: Int; b: Int = 2 }`);
    expect(
      B.modelSafeValidate({})
        .error.errors()
        .map(({ type, loc }) => [type, loc]),
    ).toEqual([['missing', ['a']]]);
    expect(B.modelValidate({ a: 1 }).b).toBe(2);
  });

  test('type arguments pass through base classes, defaults and bounds', () => {
    const { Users, Boxes, Texts, Bounded, Chain } = run(`
      class User extends AutoModel { id!: Int }
      class Box<T> extends AutoModel { value!: T }
      class Page<T = string> extends AutoModel { items!: T[]; next?: Page<T> }
      class BoxPage<U> extends Page<Box<U> | null> { first?: U }
      export class Users extends Page<User> {}
      export class Boxes extends BoxPage<Int> {}
      class Linked<T> extends Box<Linked<T> | T> {}
      export class Chain extends Linked<Int> {}
      export class Texts extends Page {}
      export class Bounded<T extends User> extends AutoModel { value!: T }`);
    const users = Users.modelValidate({ items: [{ id: '1' }], next: { items: [{ id: '2' }] } });
    expect([users.items[0].id, users.next.items[0].id]).toEqual([1, 2]);
    expect(Boxes.modelValidate({ items: [{ value: '1' }], first: '2' }).modelDump()).toEqual({
      items: [{ value: 1 }],
      first: 2,
    });
    expect(Object.keys(Users.modelJsonSchema().$defs).sort()).toEqual(['Page_User_', 'User']);
    expect(Chain.modelValidate({ value: { value: '1' } }).value.value).toBe(1);
    expect(() => Texts.modelValidate({ items: [1] })).toThrow('string_type');
    expect(() => Bounded.modelValidate({ value: {} })).toThrow('value.id');
  });

  test('typeParams that are listed too must have the same names', () => {
    const { A } = run(`@Model({ typeParams: ['U'] }) export class A<T> extends AutoModel { value!: T }`);
    expect(codeOf(() => A.modelValidate({ value: 1 }))).toBe('type-arguments');
  });

  test('a model may be derived before the classes of its fields exist', () => {
    const { Picked } = run(`class A extends AutoModel { b!: B; id!: Int }
      export const Picked = pick(A, ['b']);
      class B extends AutoModel { id!: Int }`);
    expect(Picked.modelValidate({ b: { id: '1' } }).b.id).toBe(1);
  });

  test('a deep partial reaches nested models', () => {
    const { Patch } = run(`class A extends AutoModel { b!: B } class B extends AutoModel { id!: Int }
      export const Patch = partial(A, { deep: true });`);
    expect(Patch.modelValidate({ b: {} }).modelDump()).toEqual({ b: {} });
  });

  test.each([
    ['', true],
    ['#count = 0; count() { return this.#count; }', false],
    ['constructor() { super(); seen.push(this); }', false],
    ['@NotField() self = seen.push(this);', false],
  ])('the engine is told whether it may move an instance with %j, and reads no class text', (members, isMovable) => {
    const { A, B, seen } = run(`export const seen = [];
      export class A extends AutoModel { a?: Int; b!: Int; ${members} }
      export class B extends AutoModel { value!: A | Other } class Other extends AutoModel { c!: Int }`);
    const toString = jest.spyOn(Function.prototype, 'toString');
    const { value } = B.modelValidate({ value: { b: 1 } });
    const outline = A[Symbol.for('modelith.outline')]();
    expect([outline.isMovable(), outline.hasInitializer('b')]).toEqual([isMovable, !isMovable]);
    expect(toString.mock.contexts.filter((read) => read === A)).toEqual([]);
    toString.mockRestore();
    expect('a' in value).toBe(false);
    expect(seen.length === 0 || seen.includes(value)).toBe(true);
  });
});
