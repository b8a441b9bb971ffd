import { configure, TypeAdapter, t } from 'modelith';
import { loadTypeScript } from '../../support/typescript.mjs';

// Written out as source, since classes that a loop makes would share one constructor, which no application's do.
const kinds = Array.from(
  { length: 20 },
  (_, index) => `export class Kind${index} extends BaseModel {
  @Field(t.literal('kind${index}')) kind!: string;
  @Field(t.int()) id!: number;
  @Field(t.string()) name!: string;
  @Field(t.number()) amount!: number;
}`,
);

export default async function (variant) {
  if (variant === 'interpreted') configure({ codegen: false });
  const { Person, Order, CheckedOrder, PullRequestEvent, Query, Account, Card, Transfer, ...members } =
    await loadTypeScript(new URL('models.ts', import.meta.url), kinds.join('\n'));
  const union = new TypeAdapter(t.union(Object.values(members), { discriminator: 'kind' }));
  const payment = new TypeAdapter(t.union([Card, Transfer]));
  const operations = (model) => ({
    validate: (input) => model.modelValidate(input),
    validateJson: (text) => model.modelValidateJson(text),
    dumpJson: (value) => value.modelDumpJson(),
  });
  const usual = { flat: operations(Person), order: operations(Order), pullRequest: operations(PullRequestEvent) };
  return {
    ...usual,
    checked: operations(CheckedOrder),
    invalid: {
      validate: (input) =>
        Order.modelSafeValidate(input)
          .error.errors()
          .map(({ loc, msg }) => (msg.length > 0 ? loc : [])),
    },
    query: { validate: (input) => Query.modelValidateStrings(input) },
    union: { validate: (input) => union.validate(input) },
    aliases: { validate: (input) => Account.modelValidate(input) },
    defaults: { validate: (input) => Account.modelValidate(input) },
    untagged: { validate: (input) => payment.validate(input) },
  };
}
