// The source of a project's models. Each has twelve fields and a validator, and is created, dumped and derived once.

/** Models come in groups of ten, in which each refers to the one before it. */
const related = (index) => (index % 10 === 0 ? 'Address' : `Model${index - 1}`);

const uses = (index) => `
export const Patch${index} = partial(Model${index});
export function use${index}(related: InstanceType<typeof ${related(index)}>) {
  const model = Model${index}.modelCreate({
    id: 1, name${index}: 'a', email: 'a@example.com', state: 'open', createdAt: new Date(), closedAt: null,
    address: { city: 'Oslo' }, scores: { a: 1 }, related: [related],
  });
  return [model.toJSON(), model.modelDump({ exclude: ['email'] })];
}`;

const decorated = (index) => `
export class Model${index} extends BaseModel {
  @Field(t.int({ gt: 0 })) id!: number;
  @Field(t.string({ minLength: 1 }), { alias: 'name' }) name${index}!: string;
  @Field(t.email()) email!: string;
  @Field(t.enum(['open', 'state${index}'])) state!: 'open' | 'state${index}';
  @Field(t.boolean()) active: Defaulted<boolean> = true;
  @Field(t.datetime()) createdAt!: Date;
  @Field(t.nullable(t.datetime())) closedAt!: Date | null;
  @Field(t.optional(t.string())) note?: string;
  @Field(t.array(t.string())) tags: Defaulted<readonly string[]> = [];
  @Field(Address) address!: Address;
  @Field(t.record(t.string(), t.number())) scores!: Record<string, number>;
  @Field(t.array(${related(index)})) related!: ${related(index)}[];
  @FieldValidator('name${index}') static trim(name: string) { return name.trim(); }
}`;

const created = (index) => `
export const Model${index} = createModel('Model${index}', {
  id: t.int({ gt: 0 }),
  name${index}: [t.string({ minLength: 1 }), { alias: 'name' }],
  email: t.email(),
  state: t.enum(['open', 'state${index}']),
  active: [t.boolean(), { default: true }],
  createdAt: t.datetime(),
  closedAt: t.nullable(t.datetime()),
  note: t.optional(t.string()),
  tags: [t.array(t.string()), { default: [] }],
  address: Address,
  scores: t.record(t.string(), t.number()),
  related: t.array(${related(index)}),
}, { validators: { name${index}: (name: string) => name.trim() } });`;

/** Returns a module of `count` models, declared with decorators or with `createModel`. */
export function modelsSource(style, count) {
  const declare = style === 'createModel' ? created : decorated;
  return `import { BaseModel, createModel, type Defaulted, Field, FieldValidator, partial, t } from 'modelith';
export class Address extends BaseModel {
  @Field(t.string()) city!: string;
  @Field(t.optional(t.string())) zip?: string;
}
${Array.from({ length: count }, (_, index) => declare(index) + uses(index)).join('\n')}
`;
}
