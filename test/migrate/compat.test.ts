import { Field, Model, t, TypeAdapter } from 'modelith';
import { DropReservedKeys, text } from 'modelith/compat';
import { PickType } from 'modelith/nestjs';

/** Applies decorators as the compiler does with `experimentalDecorators`, which class-validator applications use. */
function defineModel(config, fields) {
  class Settings {}
  for (const [name, type] of Object.entries(fields)) Field(type)(Settings.prototype, name);
  DropReservedKeys()(Settings);
  Model(config)(Settings);
  return Settings;
}

describe('DropReservedKeys', () => {
  const Settings = defineModel({ extra: 'forbid' }, { values: t.any() });
  const json = '{"values":[{"__proto__":{"admin":true},"a":{"constructor":1,"prototype":2,"b":3}}],"constructor":1}';

  test.each([
    ['a model', Settings],
    ['a subclass', class extends Settings {}],
    ['a mapped type', PickType(Settings, ['values'])],
  ])('%s drops the keys at any depth, and leaves its input alone', (_, model) => {
    const input = JSON.parse(json);
    expect(JSON.stringify(new TypeAdapter(model).validate(input).values)).toBe('[{"a":{"b":3}}]');
    expect(JSON.stringify(input)).toBe(json);
  });

  test('very deep and circular values are a validation error, and do not overflow the stack', () => {
    const innermost = { prototype: 1 };
    let values = innermost;
    for (let depth = 0; depth < 20_000; depth++) values = { next: values };
    innermost.first = values;
    expect(new TypeAdapter(Settings).safeValidate({ values }).error?.errors()[0].type).toBe('recursion_loop');
  });

  test('a form is still read by the rules for forms', () => {
    const fields = {
      tags: t.array(text({ maxLength: 3 })),
      page: t.optional(t.int()),
      name: t.optional(text({ minLength: 2 })),
      filter: t.record(t.string(), t.any()),
    };
    const form = { tags: 'a', page: '2', name: '', 'filter[kind]': 'b', 'filter[prototype]': 'c' };
    expect({ ...new TypeAdapter(defineModel({ strict: true }, fields)).validateStrings(form) }).toEqual({
      tags: ['a'],
      page: 2,
      filter: { kind: 'b' },
    });
  });
});

describe('text', () => {
  const options = { minLength: 2, maxLength: 3, pattern: /^[^x]+$/ };
  const adapter = new TypeAdapter(text(options));

  test.each([
    ['❤️', 'string_too_short'],
    ['❤️❤️❤️', undefined],
    ['❤️❤️❤️a', 'string_too_long'],
    ['❤️x', 'string_pattern_mismatch'],
    ['abcd', 'string_too_long'],
    [7, 'string_type'],
  ])('%p gives %s', (input, code) => {
    expect(adapter.safeValidate(input, { strict: true }).error?.errors()[0].type).toBe(code);
  });

  test('has the JSON Schema of a string', () => {
    expect(adapter.jsonSchema()).toEqual(new TypeAdapter(t.string(options)).jsonSchema());
  });
});
