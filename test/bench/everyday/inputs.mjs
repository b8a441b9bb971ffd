import { many, oneOf, random, words } from '../support/random.mjs';

/** Parsed from text, as a server's input is. */
const parsed = (make) => JSON.parse(JSON.stringify(many(make)));
const hex = (length) => Array.from({ length }, () => random(16).toString(16)).join('');

const user = (id) => ({ id, name: words(2), city: words(1), score: random(1e4) / 10, active: id % 2 === 0 });
const tree = (depth) => ({
  id: random(1e6),
  label: words(1),
  children: Array.from({ length: depth === 0 ? 0 : 2 + random(2) }, () => tree(depth - 1)),
});
const directory = () => ({
  users: Object.fromEntries(Array.from({ length: 20 }, (_, id) => [`user${random(1000)}`, user(id)])),
});

/** What an ORM hands over: an instance of its own class, with more properties than the model reads. */
class UserEntity {
  constructor({ id, name, city, score, active }) {
    Object.assign(this, { id, name, city, score, active, passwordHash: hex(32), version: 1 });
  }
}

export const PATCH_FIELDS = 'title summary body slug author editor section series language licence cover status'.split(
  ' ',
);

const users = parsed(user);

export const inputs = {
  'plain record': users,
  'list of 50': parsed(() => ({ users: Array.from({ length: 50 }, (_, id) => user(id)) })),
  'recursive tree': parsed(() => tree(3)),
  subclass: users,
  modelCreate: users,
  frozen: users,
  fromAttributes: users.map((values) => new UserEntity(values)),
  'union of three models': parsed((amount) =>
    oneOf({ card: words(1), expiry: 2030, amount }, { iban: words(2), amount }, { voucher: words(1), amount }),
  ),
  'four defaults': parsed((id) => ({ id, name: words(2) })),
  'rejected, error unread': parsed((id) => ({ ...user(id), score: 'high' })),
  'field and model validator': parsed((start) => ({ title: ` ${words(2)} `, start, end: start + random(50) })),
  'context option': users,
  'extra forbidden': users,
  formats: parsed((id) => ({
    id: `${hex(8)}-${hex(4)}-4${hex(3)}-a${hex(3)}-${hex(12)}`,
    email: `${oneOf('ann', 'bo.lind', 'chen_wei')}${id}@${oneOf('example.com', 'mail.example.org')}`,
    website: `https://${oneOf('www.', '')}example.com/people/${id}${oneOf('', '?tab=posts')}`,
    joined: new Date(1.7e12 + random(1e9) * 50).toISOString(),
  })),
  'record of models': parsed(directory),
  'twelve optional fields': parsed(() => Object.fromEntries([0, 1, 2].map(() => [oneOf(...PATCH_FIELDS), words(1)]))),
  modelConstruct: users,
};

const profiles = parsed((id) => ({
  id,
  name: words(2),
  passwordHash: hex(32),
  nickname: oneOf(null, words(1)),
  age: oneOf(null, random(90)),
  tags: [words(1), words(1)],
}));

/** Each library validates these first, and then writes its own results as JSON. */
export const dumpInputs = {
  'plain record': users,
  'list of 50': inputs['list of 50'],
  'recursive tree': inputs['recursive tree'],
  exclude: profiles,
  excludeNone: profiles,
  'record of models': inputs['record of models'],
  'JSON.stringify(value)': profiles,
};
