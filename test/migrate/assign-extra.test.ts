import { Field, Model, t, TypeAdapter } from 'modelith';

test('assignExtra keeps unknown keys when the first input had none', () => {
  @Model({ extra: 'allow', assignExtra: true })
  class Search {
    @Field(t.optional(t.string())) text?: string;
  }
  const adapter = new TypeAdapter(Search);
  expect({ ...adapter.validate({}) }).toStrictEqual({});
  expect({ ...adapter.validate({ page: 2 }) }).toStrictEqual({ page: 2 });
});
