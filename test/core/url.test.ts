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
