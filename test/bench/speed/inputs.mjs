import { createRequire } from 'node:module';
import { many, oneOf, random, words } from '../support/random.mjs';

const order = (index) => ({
  id: index + 1,
  status: oneOf('new', 'paid', 'shipped'),
  placedAt: new Date(1.7e12 + random(1e9) * 50).toISOString(),
  customer: { name: words(2), country: oneOf('DE', 'FR', 'JP', 'US') },
  items: Array.from({ length: 10 }, () => ({
    sku: `${oneOf('ABC', 'KLM', 'XYZ')}-${1000 + random(9000)}`,
    title: words(3),
    quantity: 1 + random(20),
    price: random(100000) / 100,
  })),
  ...(index % 3 === 0 ? { note: `Ring "twice"\n${words(4)}` } : {}),
});

const values = {
  flat: many((index) => ({
    id: index,
    name: words(2),
    biography: words(12),
    score: random(1e6) / 1000,
    balance: -random(1e5) / 100,
    active: index % 2 === 0,
    address: { street: words(2), city: words(1), floor: random(30) },
  })),
  order: many(order),
  // Published by the Octokit project, under the MIT licence.
  pullRequest: createRequire(import.meta.url)('@octokit/webhooks-examples').find(({ name }) => name === 'pull_request')
    .examples,
  invalid: many(order).map((valid, index) => ({
    ...valid,
    status: 'lost',
    items: valid.items.with(index % 10, { ...valid.items[0], quantity: 0, title: null }),
  })),
  query: many((index) => ({
    page: String(1 + index),
    size: String(1 + random(99)),
    active: oneOf('true', 'false'),
    price: String(random(9999) / 100),
    search: words(2),
  })),
  union: many((index) => ({ kind: `kind${random(20)}`, id: index, name: words(1), amount: random(1e4) / 10 })),
  aliases: many((index) => ({
    user_id: index,
    first_name: words(1),
    last_name: words(1),
    is_admin: index % 2 === 0,
    login_count: random(500),
    group_names: [words(1), words(1)],
  })),
  defaults: many((index) => ({ user_id: index, first_name: words(1), is_admin: index % 2 === 0 })),
  untagged: many((index) => (random(2) === 0 ? { card: words(1), expiry: index } : { iban: words(2) })),
};

export const texts = Object.fromEntries(
  Object.entries(values).map(([name, list]) => [name, list.map((value) => JSON.stringify(value))]),
);

/** Parsed from text, as a server's input is. */
export const inputs = Object.fromEntries(
  Object.entries(texts).map(([name, list]) => [name, list.map((text) => JSON.parse(text))]),
);
