import { z } from 'zod';
import { PATCH_FIELDS } from '../inputs.mjs';

function parser(schema) {
  const compiled = z.compile(schema);
  return (input) => compiled.parse(input);
}

const user = z.object({ id: z.int(), name: z.string(), city: z.string(), score: z.number(), active: z.boolean() });
const tree = z.object({
  id: z.int(),
  label: z.string(),
  get children() {
    return z.array(tree);
  },
});
const amount = z.number();
const profile = z.object({
  id: z.int(),
  name: z.string(),
  passwordHash: z.string(),
  nickname: z.string().nullable(),
  age: z.int().nullable(),
  tags: z.array(z.string()),
});
const compiledUser = z.compile(user);

// zod has no classes and no context, so those rows get its plain validation.
export const validators = {
  'plain record': parser(user),
  'list of 50': parser(z.object({ users: z.array(user) })),
  'recursive tree': parser(tree),
  subclass: parser(user),
  modelCreate: parser(user),
  frozen: parser(user.readonly()),
  fromAttributes: parser(user.extend({})),
  'union of three models': parser(
    z.union([
      z.object({ card: z.string(), expiry: z.int(), amount }),
      z.object({ iban: z.string(), amount }),
      z.object({ voucher: z.string(), amount }),
    ]),
  ),
  'four defaults': parser(
    z.object({
      id: z.int(),
      name: z.string(),
      role: z.string().default('guest'),
      verified: z.boolean().default(false),
      logins: z.int().default(0),
      groups: z.array(z.string()).default([]),
    }),
  ),
  'rejected, error unread': (input) => compiledUser.safeParse(input).success,
  'field and model validator': parser(
    z
      .object({ title: z.string().overwrite((title) => title.trim()), start: z.int(), end: z.int() })
      .refine(({ start, end }) => end >= start),
  ),
  'context option': parser(user),
  'extra forbidden': parser(z.strictObject(user.shape)),
  formats: parser(z.object({ id: z.uuid(), email: z.email(), website: z.url(), joined: z.coerce.date() })),
  'record of models': parser(z.object({ users: z.record(z.string(), user) })),
  'twelve optional fields': parser(
    z.object(Object.fromEntries(PATCH_FIELDS.map((name) => [name, z.string().optional()]))),
  ),
};

const stringify = (value) => JSON.stringify(value);
const publicProfile = parser(profile.omit({ passwordHash: true }));

// zod has no serializer, so its users call JSON.stringify.
export const dumps = {
  'plain record': [validators['plain record'], stringify],
  'list of 50': [validators['list of 50'], stringify],
  'recursive tree': [validators['recursive tree'], stringify],
  exclude: [parser(profile), (value) => JSON.stringify(publicProfile(value))],
  excludeNone: [
    parser(profile),
    (value) => JSON.stringify({ ...value, nickname: value.nickname ?? undefined, age: value.age ?? undefined }),
  ],
  'record of models': [validators['record of models'], stringify],
  'JSON.stringify(value)': [parser(profile), stringify],
};
