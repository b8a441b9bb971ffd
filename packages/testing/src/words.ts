// Text that a person can read in a failed test. Hosts and addresses are those reserved for documentation.
import * as fc from 'fast-check';

const oneOf = (list: string): fc.Arbitrary<string> => fc.constantFrom(...list.split(' '));

const joined = (separator: string, ...parts: fc.Arbitrary<unknown>[]): fc.Arbitrary<string> =>
  fc.tuple(...parts).map((values) => values.join(separator));

const adjective = oneOf(
  'amber brave bright calm clear crisp early eager fair fresh gentle golden grand happy keen light little lively ' +
    'lucky mellow merry misty noble plain proud quick quiet rapid royal silver smooth solid steady sunny swift warm',
);
export const noun = oneOf(
  'anchor apple badge basket beacon bridge candle canyon castle cedar cloud comet falcon field forest garden harbour ' +
    'island lantern maple meadow mirror orchard otter pebble pepper river rocket saddle signal summit timber valley',
);
const firstName = oneOf(
  'Ada Amir Bea Carlos Chen Dara Elif Femi Greta Hana Ines Jonas Kofi Lena Mateo Nina Omar Priya',
);
const lastName = oneOf('Adeyemi Berg Costa Dubois Evans Fischer Garcia Haddad Ito Jensen Kim Lopez Novak Patel Rossi');
const city = oneOf('Accra Berlin Cairo Dublin Lima Lisbon Lyon Osaka Oslo Perth Pune Quito Seoul Toronto Turin');
const country = oneOf('Brazil Canada Egypt France Germany Ghana India Italy Japan Kenya Norway Peru Portugal');
const serial = fc.integer({ min: 1, max: 9999 });
const capitalize = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

const phrase = joined(' ', adjective, noun);
export const slug = joined('-', adjective, noun, serial);
const domain = oneOf('example.com example.org example.net');
export const hostname = joined('.', noun, domain);
export const url = joined('/', fc.constant('https:/'), domain, slug);
export const email = joined('@', joined('', joined('.', firstName, lastName), serial), domain).map((text) =>
  text.toLowerCase(),
);

/** The first entry that matches the last word of a field's name decides what its text looks like. */
const TEXT_BY_NAME: readonly (readonly [RegExp, fc.Arbitrary<string>])[] = [
  [/\be?mail( address)?$/, email],
  [/\b(url|uri|link|href|website|homepage)$/, url],
  [/\b(host|host ?name|domain)$/, hostname],
  [/\b(first|given) ?name$/, firstName],
  [/\b(last|family|sur) ?name$/, lastName],
  [/\b(id|key|slug|login|user ?name|token|secret|password|code|ref|reference)$/, slug],
  [/^((full|display|customer|contact|author|owner) )?name$/, joined(' ', firstName, lastName)],
  [/\b(city|town)$/, city],
  [/\bcountry$/, country],
  [/\b(street|address)$/, joined(' ', fc.integer({ min: 1, max: 200 }), noun.map(capitalize), oneOf('Road Lane'))],
  [/\b(phone|mobile)( number)?$/, fc.integer({ min: 100, max: 199 }).map((line) => `+1 202 555 0${line}`)],
  [/\b(title|subject|label|name)$/, phrase.map(capitalize)],
  [
    /\b(description|summary|body|message|comment|notes?|text|content)$/,
    joined(' ', oneOf('The One Every'), phrase, oneOf('follows finds meets passes'), oneOf('the'), phrase).map(
      (text) => `${text}.`,
    ),
  ],
];

/** Text that suits a field's name. */
export function textFor(fieldName = ''): fc.Arbitrary<string> {
  const words = fieldName.replace(/(?<=[a-z\d])(?=[A-Z])|[_-]/g, ' ').toLowerCase();
  return TEXT_BY_NAME.find(([name]) => name.test(words))?.[1] ?? phrase;
}

/** Repeats or cuts text to a length within the limits. It never ends in a space, which validation might strip. */
export function fitLength(text: string, minLength: number, maxLength: number): string {
  const fitted = text.padEnd(minLength, ` ${text}`).slice(0, maxLength);
  return fitted.replace(/ $/, 's');
}
