import fc from 'fast-check';
import { BaseModel, configure, createModel, Field, Model, ModelValidator, partial, t, TypeAdapter } from 'modelith';
import { declarationsOf } from '../../packages/model/src/classes/declarations';
import { isMovable, lacksInitializer } from '../../packages/model/src/classes/movable';

const released = configure();
afterAll(() => configure(released));

describe.each([false, true])('absent fields, with codegen %p', (codegen) => {
  beforeAll(() => configure({ codegen }));

  class Patch extends BaseModel {
    @Field(t.optional(t.string())) name?: string;
    @Field(t.optional(t.string())) city?: string;
    @Field(t.int()) version = 1;
  }
  @Model({ frozen: true })
  class FrozenPatch extends Patch {}
  @Model({ validateAssignment: true })
  class GuardedPatch extends Patch {}
  @Model({ extra: 'allow' })
  class OpenPatch extends Patch {}

  describe.each([Patch, FrozenPatch, GuardedPatch, OpenPatch])('%p', (model) => {
    const given = { name: 'Bo' };
    test.each([
      ['modelValidate', () => model.modelValidate({ ...given, city: undefined })],
      ['modelValidateJson', () => model.modelValidateJson('{"name":"Bo"}')],
      ['modelValidateStrings', () => model.modelValidateStrings(given)],
      ['modelCreate', () => model.modelCreate(given)],
      ['modelConstruct', () => model.modelConstruct(given)],
      [
        'fromAttributes',
        () =>
          model.modelValidate(
            new (class {
              name = 'Bo';
            })(),
            { fromAttributes: true },
          ),
      ],
      ['a copy', () => model.modelCreate(given).modelCopy()],
      [
        'a deep copy',
        () => new TypeAdapter(t.object({ a: [model, { default: model.modelCreate(given) }] })).validate({}).a,
      ],
      ['an update', () => model.modelCreate({ ...given, city: 'Rome' }).modelCopy({ update: { city: undefined } })],
    ])('%s erases nothing', (_, make) => {
      for (const patch of [make(), make()]) {
        expect(Object.assign({ city: 'Oslo' }, patch)).toStrictEqual({ name: 'Bo', city: 'Oslo', version: 1 });
        expect(Object.keys(patch)).toEqual(['name', 'version']);
        expect(Object.getPrototypeOf(patch)).toBe(model.prototype);
        expect(patch.modelFieldsSet).toEqual(new Set(['name']));
      }
    });
  });

  test('extra keys are kept, and an absent field is still guarded', () => {
    expect(OpenPatch.modelValidate({ other: 1 }).modelExtra).toEqual({ other: 1 });
    expect(() => (FrozenPatch.modelValidate({}).city = 'Rome')).toThrow('frozen_instance');
    const guarded = GuardedPatch.modelValidate({});
    expect(() => (guarded.city = 5)).toThrow('string_type');
    guarded.city = 'Rome';
    expect({ ...guarded }).toStrictEqual({ city: 'Rome', version: 1 });
  });

  test('private members and references to the instance survive', () => {
    const seen = new WeakSet();
    class Private extends Patch {
      #count = 3;
      get count() {
        return this.#count;
      }
    }
    class Bound extends Patch {
      @Field(t.callable()) self = () => this;
    }
    class Registered extends Patch {
      constructor() {
        super();
        seen.add(this);
      }
    }
    class Cached extends Patch {
      cache = [1];
    }
    const [secretive, bound, registered, cached] = [Private, Bound, Registered, Cached].map((model) =>
      model.modelValidate({}),
    );
    expect([secretive.count, bound.self() === bound, seen.has(registered), cached.cache]).toEqual([3, true, true, [1]]);
    for (const instance of [secretive, bound, registered, cached]) expect('city' in instance).toBe(false);
  });

  test("another library's decorator keeps its instance", () => {
    const seen = new WeakSet();
    let isStandard = false;
    const tracked = (_, context) => {
      isStandard = typeof context === 'object';
      context.addInitializer?.(function () {
        seen.add(this);
      });
    };
    class Beside extends Patch {
      @tracked @Field(t.optional(t.int())) age?: number;
    }
    class OnMethod extends Patch {
      @Field(t.optional(t.int())) age?: number;
      @tracked greet() {}
    }
    for (const model of [Beside, OnMethod]) expect(seen.has(model.modelValidate({}))).toBe(isStandard);
  });

  test('no instance has an own key that holds undefined', () => {
    const types = [
      t.optional(t.int()),
      t.optional(t.int()).before(() => undefined),
      t.nullable(t.optional(t.int())),
      t.any(),
    ];
    const names = fc.constantFrom('a', 'b', 'c');
    fc.assert(
      fc.property(
        fc.dictionary(names, fc.constantFrom(...types), { minKeys: 1 }),
        fc.dictionary(names, fc.constantFrom(1, undefined)),
        (fields, input) => {
          const child = createModel('Child', { ...fields }, { base: Patch });
          for (const type of [child, partial(child), t.object({ ...fields })]) {
            const { data = {} } = new TypeAdapter(type).safeValidate(input);
            expect(Object.values(data)).not.toContain(undefined);
          }
        },
      ),
      { seed: 12, numRuns: 150 },
    );
  });
});

test('an ordinary class is copied instead of having its absent fields deleted', () => {
  class Range extends BaseModel {
    @Field(t.optional(t.string({ pattern: /^a/ })), { description: 'Red, (green' }) label?: string;
    @Field(t.array(t.int())) steps = [1, 2];
    @ModelValidator() check() {
      return this;
    }
    get size() {
      return this.steps.length;
    }
  }
  expect([Range, partial(Range)].map(isMovable)).toEqual([true, true]);
});

describe('the text of a class', () => {
  const classOf = (body) => new Function('BaseModel', `return class extends BaseModel {\n${body}\n}`)(BaseModel);

  test.each([
    '/** Set this to return #1. */ a;',
    '// this constructor\n a = "this"; b = \'#fff\'; c = `return`;',
    'a = /["#]this/; b = 60 / 2; // this',
    'a = `${1}`; /* this */',
  ])('%p may be moved', (body) => expect(isMovable(classOf(body))).toBe(true));

  test.each([
    'a = "//"; b = this;',
    'a = "/*"; b = this; c = "*/";',
    'a = /"/; b = this; c = /"/;',
    'a = /[/*]/; b = this; /* */',
    'a = typeof /"/; b = this; c = typeof /"/;',
    'a = `${this}`;',
    'a = `${`${"`"}`}`; b = this; c = ``;',
    'a = Math.PI / [this] / 2;',
    '/* a */ #b; /* c */',
  ])('%p is never moved', (body) => expect(isMovable(classOf(body))).toBe(false));

  test.each([
    ['a; b = 1; // a = 2', true],
    ['constructor() { super(...arguments); this.b = 1; }', true],
    ['a = undefined;', false],
    ['"a" = undefined;', false],
    ['["a"] = undefined;', false],
    ['constructor() { super(...arguments); this.a = undefined; }', false],
    ['constructor() { super(); Object.assign(this, {}); }', false],
  ])('%p lacks an initializer of a: %p', (body, expected) =>
    expect(lacksInitializer(classOf(body), 'a')).toBe(expected),
  );

  test.each([
    ['[[_dec, 0, "a"]]', 'a = (_initProto(this), _init_a(this));', [true, true]],
    ['[[_dec, 0, "a"]]', 'a = _init_a(this, undefined);', [true, false]],
    ['[[_dec, 0, "a"]]', 'a = _init_a(this, [this]);', [false, false]],
    ['[[[_dec, _dec1], 0, "a"]]', 'a = _init_a(this);', [false, false]],
    ['[[_dec, 0, "a"], [_dec1, 2, "b"]]', 'a = _init_a(this); b() {}', [false, false]],
  ])('as swc emits it for the decorators %s and %p', (decorators, body, expected) => {
    const model = classOf(`static { if (false) _apply_decs_2203_r(this, ${decorators}, []); } ${body}`);
    declarationsOf(model).fields.set('a', { type: t.int(), options: {}, isProperty: true });
    expect([isMovable(model), lacksInitializer(model, 'a')]).toEqual(expected);
  });

  test('shows which decorated fields lack an initializer', () => {
    class Row extends BaseModel {
      @Field(t.int()) first!: number;
      @Field(t.int()) second = undefined;
      @Field(t.int()) third!: number;
    }
    expect(['first', 'second', 'third'].map((name) => lacksInitializer(Row, name))).toEqual([true, false, true]);
  });
});
