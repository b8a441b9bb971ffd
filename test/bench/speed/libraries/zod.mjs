import { z } from 'zod';
import { mapValues, once, validators, withJson } from '../../support/peers.mjs';
import { shapes } from '../shapes.mjs';

const schemaOf = once((shape) => {
  let schema = {
    string: () => z.string(),
    int: () => z.int(),
    number: () => z.number(),
    boolean: () => z.boolean(),
    // The quickest way that zod has to a Date. It accepts more than ISO 8601.
    date: () => z.coerce.date(),
    enum: () => z.enum(shape.values),
    array: () => z.array(schemaOf(shape.items)),
    object: () => z.object(mapValues(shape.fields, schemaOf)),
  }[shape.kind]();
  if (shape.min !== undefined) schema = schema.min(shape.min);
  if (shape.max !== undefined) schema = schema.max(shape.max);
  if (shape.pattern) schema = schema.regex(shape.pattern);
  return shape.nullable ? schema.nullable() : shape.optional ? schema.optional() : schema;
});

export default function (variant) {
  if (variant === 'jitless') z.config({ jitless: true });
  const prepare = (schema) => (variant === 'compiled' ? z.compile(schema, { strict: true }) : schema);
  const parser = (schema) => {
    const prepared = prepare(schema);
    return (input) => prepared.parse(input);
  };
  const order = prepare(schemaOf(shapes.order));
  const query = z.object({
    page: z.coerce.number().int().min(1),
    size: z.coerce.number().int().min(1).max(100),
    active: z.stringbool(),
    price: z.coerce.number(),
    search: z.string(),
  });
  const members = Array.from({ length: 20 }, (_, index) =>
    z.object({ kind: z.literal(`kind${index}`), id: z.int(), name: z.string(), amount: z.number() }),
  );
  const account = z
    .object({
      user_id: z.int(),
      first_name: z.string(),
      last_name: z.string().default(''),
      is_admin: z.boolean().default(false),
      login_count: z.int().default(0),
      group_names: z.array(z.string()).default([]),
    })
    .transform((given) => ({
      userId: given.user_id,
      firstName: given.first_name,
      lastName: given.last_name,
      isAdmin: given.is_admin,
      loginCount: given.login_count,
      groupNames: given.group_names,
    }));
  return {
    ...validators((shape) => parser(schemaOf(shape))),
    checked: withJson(
      parser(
        schemaOf(shapes.order).extend({
          id: z
            .int()
            .min(1)
            .refine((id) => id !== 666_666),
        }),
      ),
    ),
    invalid: {
      validate: (input) =>
        order.safeParse(input).error.issues.map(({ path, message }) => (message.length > 0 ? path : [])),
    },
    query: { validate: parser(query) },
    union: { validate: parser(z.discriminatedUnion('kind', members)) },
    aliases: { validate: parser(account) },
    defaults: { validate: parser(account) },
    untagged: {
      validate: parser(z.union([z.object({ card: z.string(), expiry: z.int() }), z.object({ iban: z.string() })])),
    },
  };
}
