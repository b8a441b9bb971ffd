import * as S from 'sury';
import { PATCH_FIELDS } from '../inputs.mjs';

const userFields = { id: S.integer, name: S.string, city: S.string, score: S.number, active: S.boolean };
const user = S.schema(userFields);
const team = S.schema({ users: S.array(user) });
const directory = S.schema({ users: S.record(user) });
const tree = S.recursive('Tree', (self) => S.schema({ id: S.integer, label: S.string, children: S.array(self) }));
const amount = S.number;
const publicFields = {
  id: S.integer,
  name: S.string,
  nickname: S.union([S.string, null]),
  age: S.union([S.integer, null]),
  tags: S.array(S.string),
};
const profile = S.schema({ ...publicFields, passwordHash: S.string });

const parser = (schema) => S.parseOrThrow(schema);
const writer = (schema) => S.encodeOrThrow(schema, S.jsonString);
const parseFrozen = parser(S.schema(userFields));
const parseSafely = S.parseAsResult(user);

// Sury has no classes and no context, so those rows get its plain validation.
export const validators = {
  'plain record': parser(user),
  'list of 50': parser(team),
  'recursive tree': parser(tree),
  subclass: parser(user),
  modelCreate: parser(user),
  frozen: (input) => Object.freeze(parseFrozen(input)),
  fromAttributes: parser(S.schema(userFields)),
  'union of three models': parser(
    S.union([
      { card: S.string, expiry: S.integer, amount },
      { iban: S.string, amount },
      { voucher: S.string, amount },
    ]),
  ),
  'four defaults': parser(
    S.schema({
      id: S.integer,
      name: S.string,
      role: S.optional(S.string, 'guest'),
      verified: S.optional(S.boolean, false),
      logins: S.optional(S.integer, 0),
      groups: S.optional(S.array(S.string), () => []),
    }),
  ),
  'rejected, error unread': (input) => parseSafely(input).success,
  'field and model validator': parser(
    S.refine(S.schema({ title: S.trim(S.string), start: S.integer, end: S.integer }), ({ start, end }) => end >= start),
  ),
  'context option': parser(user),
  'extra forbidden': parser(S.strict(user)),
  formats: parser(S.schema({ id: S.uuid, email: S.email, website: S.httpUrl, joined: S.to(S.string, S.date) })),
  'record of models': parser(directory),
  'twelve optional fields': parser(
    S.schema(Object.fromEntries(PATCH_FIELDS.map((name) => [name, S.optional(S.string)]))),
  ),
};

const writeSparse = writer(
  S.schema({ ...publicFields, passwordHash: S.string, nickname: S.optional(S.string), age: S.optional(S.integer) }),
);

export const dumps = {
  'plain record': [parser(user), writer(user)],
  'list of 50': [parser(team), writer(team)],
  // Sury cannot compile a writer for a recursive type.
  'recursive tree': [parser(tree), (value) => JSON.stringify(value)],
  exclude: [parser(profile), writer(S.schema(publicFields))],
  excludeNone: [
    parser(profile),
    (value) => writeSparse({ ...value, nickname: value.nickname ?? undefined, age: value.age ?? undefined }),
  ],
  'record of models': [parser(directory), writer(directory)],
  'JSON.stringify(value)': [parser(profile), (value) => JSON.stringify(value)],
};
