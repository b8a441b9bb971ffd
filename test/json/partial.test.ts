import fc from 'fast-check';
import { BaseModel, createModel, Field, ModelValidator, RootModel, t, TypeAdapter, ValueError } from 'modelith';
import { errorsOf, jsonText, SEED, spell, utf16le, utf8 } from './helpers';

const MODES = [true, 'trailing-strings'];
const partial = (type, json, allowPartial = true) => new TypeAdapter(type).validateJson(json, { allowPartial });
const prefixesOf = (whole) => Array.from({ length: whole.length + 1 }, (_, end) => whole.slice(0, end));

/** Whether `part` says nothing that `whole` does not. */
function leadsTo(part, whole, cutsStrings) {
  if (typeof part === 'string' && cutsStrings) return whole.startsWith(part) && part.isWellFormed();
  if (typeof part !== 'object' || part === null) return Object.is(part, whole);
  return Object.keys(part).every((key) => Object.hasOwn(whole, key) && leadsTo(part[key], whole[key], cutsStrings));
}

describe.each(MODES)('every prefix under allowPartial: %s', (allowPartial) => {
  test('of any document gives a part of it, as text and as bytes', () => {
    const anything = new TypeAdapter(t.any());
    const forms = fc.constantFrom(String, utf8, (text) => utf8(`\ufeff${text}`), utf16le);
    fc.assert(
      fc.property(jsonText(), forms, (text, save) => {
        const whole = JSON.parse(text);
        const parts = prefixesOf(save(text)).map((prefix) => anything.validateJson(prefix, { allowPartial }));
        expect(spell(parts.at(-1))).toBe(spell(whole));
        // A number that is the whole text is given as far as it goes.
        if (typeof whole === 'number') return;
        const begun = parts.slice(parts.findIndex((part) => part !== undefined));
        expect(begun.filter((part) => !leadsTo(part, whole, allowPartial !== true))).toEqual([]);
      }),
      { seed: SEED, numRuns: 400 },
    );
  });

  class Span extends BaseModel {
    @Field(t.int()) from;
    @Field(t.string()) label;
    @Field(t.array(t.int()), { defaultFactory: (data) => [data.label.length] }) marks;

    @ModelValidator({ mode: 'before' })
    static rename({ start, ...rest }) {
      return { from: start, ...rest };
    }

    @ModelValidator()
    check() {
      if (!this.label.endsWith('!')) throw new ValueError('needs a !');
      return this;
    }

    modelPostInit() {
      this.size = this.label.length;
    }
  }
  const Cat = createModel('Cat', { kind: t.literal('cat'), lives: t.int({ ge: 7 }) });
  const Dog = createModel('Dog', { kind: t.literal('dog'), name: [t.string({ minLength: 3 }), { alias: 'Name' }] });
  const Pet = t.union([Cat, Dog], { discriminator: 'kind' });
  const Point = t.object({ x: t.int(), y: t.int() }, { extra: 'forbid' });
  const pet = fc.constantFrom({ lives: 70, kind: 'cat' }, { kind: 'dog', Name: 'Rex' });
  const point = fc.record({ x: fc.integer(), y: fc.integer() });

  /** Types, each with values that it accepts. */
  const leaves = fc.constantFrom(
    [t.int({ ge: 100 }), fc.integer({ min: 100 })],
    [t.email(), fc.constant('ann@example.com')],
    [t.datetime(), fc.constant('2026-01-02T03:04:05Z')],
    [t.enum(['red', 'reddish', 'green']), fc.constantFrom('reddish', 'green')],
    [t.string({ minLength: 4 }).before((text) => text.trim()), fc.constant(' four ')],
    [t.json(Point), point.map((value) => JSON.stringify(value))],
    [t.array(t.string(), { uniqueItems: true }), fc.constant(['a', 'ab', 'abc'])],
    [
      t.array(Point, { uniqueItems: true }),
      fc.constant([
        { x: 1, y: 2 },
        { x: 1, y: 3 },
      ]),
    ],
    [t.set(t.string(), { minLength: 2 }), fc.constant(['a', 'ab'])],
    [Point.after(({ x, y }) => x.toFixed() + y.toFixed()), point],
    [Point.before((data) => ({ ...data })), point],
    [Point.wrap((data, handler) => handler({ ...data })), point],
    [t.secret(Point), point],
    [Span, fc.constant({ start: 1, label: 'go!' })],
    [Pet, pet],
    [t.union([t.int(), Cat, Dog]), pet],
  );
  const wrappers = fc.constantFrom(
    ([type, value]) => [t.array(type, { minLength: 2 }), fc.array(value, { minLength: 2, maxLength: 3 })],
    ([type, value]) => [t.tuple([t.boolean(), type, t.null()]), value.map((item) => [true, item, null])],
    ([type, value]) => [t.record(t.string(), type, { minLength: 2 }), fc.record({ a: value, b: value })],
    ([type, value]) => [createModel('Box', { a: type, b: t.int() }), fc.record({ a: value, b: fc.nat() })],
    ([type, value]) => [t.nullable(type), value],
    ([type, value]) => [RootModel(type), value],
  );

  test('of a valid document of any type is accepted', () => {
    const cases = fc.tuple(leaves, fc.array(wrappers, { maxLength: 2 })).chain(([leaf, wraps]) => {
      const [type, values] = wraps.reduce((inner, wrap) => wrap(inner), leaf);
      return values.map((value) => [JSON.stringify(value), new TypeAdapter(type)]);
    });
    fc.assert(
      fc.property(cases, ([text, adapter]) => {
        const parts = prefixesOf(text).map((prefix) => adapter.validateJson(prefix, { allowPartial }));
        expect(parts.at(-1)).toEqual(adapter.validateJson(text));
      }),
      { seed: SEED, numRuns: 400 },
    );
  });
});

describe('what is valid so far', () => {
  const Recipe = createModel('Recipe', {
    title: t.string(),
    serves: [t.int(), { default: 2 }],
    steps: t.array(t.object({ text: t.string({ minLength: 3 }), minutes: t.int() })),
  });

  test.each([
    ['', true, undefined],
    ['{"tit', true, { serves: 2 }],
    ['{"title": "So', true, { serves: 2 }],
    ['{"title": "So', 'trailing-strings', { title: 'So', serves: 2 }],
    ['{"title": "So\\u00', 'trailing-strings', { title: 'So', serves: 2 }],
    ['{"serves": 1', true, { serves: 2 }],
    ['{"serves": 12,', true, { serves: 12 }],
    ['{"steps": [{"minutes": "5", "text": "Bo', 'trailing-strings', { serves: 2, steps: [{ minutes: 5 }] }],
    ['{"steps": [{"text": "Boi', 'trailing-strings', { serves: 2, steps: [{ text: 'Boi' }] }],
  ])('of %j under %s', (text, allowPartial, expected) => {
    const recipe = Recipe.modelValidateJson(text, { allowPartial });
    expect(recipe?.modelDump()).toEqual(expected);
  });

  test.each([
    ['{"serves": "many", "ti', 'int_parsing', ['serves']],
    ['{"steps": [{"text": "Boil"}, {', 'missing', ['steps', 0, 'minutes']],
    ['{"steps": [{"text": "B", "min', 'string_too_short', ['steps', 0, 'text']],
    ['{"title": ["a", ', 'string_type', ['title']],
    ['[1, ', 'model_type', []],
    ['{"title": "Soup"}', 'missing', ['steps']],
    ['{"title" "So', 'json_invalid', []],
    ['Sure! Here', 'json_invalid', []],
  ])('rejects %j, which more text cannot fix', (text, type, loc) => {
    expect(errorsOf(() => partial(Recipe, text))).toMatchObject([{ type, loc }]);
  });

  test('still rejects a duplicate among the finished items', () => {
    expect(errorsOf(() => partial(t.array(t.int(), { uniqueItems: true }), '[1, 1, '))).toMatchObject([
      { type: 'unique_items' },
    ]);
  });

  test('runs async checks on finished values only', async () => {
    const check = jest.fn();
    const adapter = new TypeAdapter(t.array(t.object({ id: t.int() }).checkAsync(check)));
    expect(await adapter.validateJsonAsync('[{"id": 1}, {', { allowPartial: true })).toEqual([{ id: 1 }, {}]);
    expect(check.mock.calls.map(([value]) => value)).toEqual([{ id: 1 }]);
  });

  test('leaves the next call without the option as strict as ever', () => {
    partial(Recipe, '{"title": "Soup", ');
    expect(errorsOf(() => Recipe.modelValidateJson('{"title": "Soup", '))).toMatchObject([{ type: 'json_invalid' }]);
  });
});
