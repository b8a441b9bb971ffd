import fc from 'fast-check';
import { t, TypeAdapter } from 'modelith';

const pieces = (...choices) => fc.array(fc.constantFrom(...choices), { maxLength: 6 }).map((parts) => parts.join(''));

const addresses = fc
  .tuple(
    fc.constantFrom('http://', 'https://', 'HTTP://'),
    pieces('a', 'b2', '.', '.', '-', 'xn--', '0x', '1', 'A'),
    fc.constantFrom('.com', '.com', '.1', '.0x1', '.com.', '.com:80'),
    pieces('/', '/', '/a', '.', '..', '~', '_', '-', '%2e', ' ', '\\'),
    pieces('?', 'a=1', '&', '+', "'", '#'),
  )
  .map((parts) => parts.join(''));

test('an address is read as the URL class reads it, whether or not it needs parsing', () => {
  const adapter = new TypeAdapter(t.url());
  let unchanged = 0;
  fc.assert(
    fc.property(addresses, (address) => {
      const expected = URL.canParse(address) ? new URL(address).href : undefined;
      expect(adapter.safeValidate(address).data).toBe(expected);
      if (expected === address) unchanged++;
    }),
    { seed: 1, numRuns: 10_000 },
  );
  expect(unchanged).toBeGreaterThan(100);
});

test.each([
  ['file:./shop.sqlite', 'file:./shop.sqlite'],
  [' FILE:../data/shop.db?mode=ro', 'file:../data/shop.db?mode=ro'],
  ['file:shop.db', 'file:shop.db'],
  ['file::memory:', 'file::memory:'],
  ['file:/var/../shop.db', 'file:///shop.db'],
  ['file:C:/shop.db', 'file:///C:/shop.db'],
])('only an absolute file URL is normalized: %j', (written, expected) => {
  expect(new TypeAdapter(t.url()).validate(written)).toBe(expected);
  expect(new TypeAdapter(t.multiHostUrl()).validate(written)).toBe(expected);
});
