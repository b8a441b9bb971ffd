// What happens to a migrated class when people go on editing it.
import 'reflect-metadata';
import { plainToInstance, Type } from 'class-transformer';
import { IsInt, validateSync } from 'class-validator';
import { Model, ModelValidator, t, TypeAdapter, ValueError } from 'modelith';
import { each, Field, Migrated, nested, reportAs } from 'modelith/compat/class-validator';
import { uuid } from 'modelith/formats';

const constraintsOf = (owner, body) => validateSync(plainToInstance(owner, body)).map(({ constraints }) => constraints);

function withField(type) {
  class Holder {}
  Field(type)(Holder.prototype, 'value');
  Migrated()(Holder);
  Model({ strict: true })(Holder);
  return Holder;
}

const even = (value) => {
  if (value % 2 === 0) return value;
  throw new ValueError('odd');
};

test.each([
  [t.int({ ge: 2 }), 'a', ['min', 'isInt']],
  [t.optional(t.int()), undefined, []],
  [t.optional(t.int()), null, ['isInt']],
  [t.nullable(t.int()), null, []],
  [t.array(t.string({ minLength: 1 })), [''], ['isNotEmpty']],
  [each(t.boolean()), true, []],
  [uuid({ version: 4 }), 'c232ab00-9414-11ec-b3c8-9f6bdeced846', ['isUuid']],
  [reportAs(t.int(), 'IsInt', 'Min'), 'a', ['isInt']],
  [t.int().after(even), 3, ['modelith']],
  [t.int().after(even), 'a', ['isInt']],
])('class-validator follows type %#', (type, value, names) => {
  expect(constraintsOf(withField(type), { value }).flatMap(Object.keys)).toEqual(names);
});

test('reportAs() refuses a name that no type can state', () => {
  expect(() => withField(reportAs(t.string(), 'Contains'))).toThrow('reportAs() does not know "Contains"');
});

@Model({ strict: true })
@Migrated()
class Range {
  @Field(t.string({ stripWhitespace: true })) name: string;
  @Field(t.int()) from: number;
  @Field(t.int()) to: number;
  @Type(() => Range) @Field(t.optional(nested(() => Range))) inner?: object;

  @ModelValidator() isOrdered() {
    if (this.from > this.to) throw new ValueError('The range ends before it starts');
  }
}

test('the model checks the instance of a pipe in place, with its own conversions and validators', () => {
  const ranges = new TypeAdapter(Range);
  const range = plainToInstance(Range, { name: ' a ', from: 1, to: 2 });
  expect([ranges.validate(range) === range, range.name]).toEqual([true, 'a']);
  const outer = plainToInstance(Range, { name: 'a', from: 1, to: 2, inner: { name: 'b', from: 2, to: 1 } });
  expect(ranges.safeValidate(outer).error?.errors()).toMatchObject([{ type: 'value_error', loc: ['inner'] }]);
});

test('a subclass with rules that the model does not know is refused', () => {
  class Stepped extends Range {
    @IsInt() step: number;
  }
  expect(() => new TypeAdapter(Stepped).validate({})).toThrow(
    'Stepped extends a migrated class, so it needs @Migrated() too',
  );
});
