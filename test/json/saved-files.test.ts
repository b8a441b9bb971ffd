import { RecordError, t, TypeAdapter, validateJsonArray, validateJsonLines } from 'modelith';
import { decodeText, EncodingError } from 'modelith/core';
import { latin1, savedForms, utf16le, utf8 } from './helpers';

const Sale = t.object({ city: t.string(), price: t.number(), day: t.isoDate() });
const sales = [
  { city: 'Łódź 😀', price: 1.5, day: '2026-02-01' },
  { city: 'Köln \ufffd', price: 20, day: '2026-12-31' },
];
const records = sales.map((sale) => JSON.stringify(sale));

async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

// In each format the second record stands on line 2.
const asArray = (texts) => `[${texts.join(',\n')}\n]\n`;
describe.each([
  ['JSON', asArray, async (file) => new TypeAdapter(t.array(Sale)).validateJson(file)],
  ['a streamed array', asArray, (file) => collect(validateJsonArray(Sale, [file]))],
  ['JSON Lines', (texts) => `${texts.join('\n')}\n`, (file) => collect(validateJsonLines(Sale, [file]))],
])('%s', (_, write, read) => {
  const refusal = (file) => read(file).then(JSON.stringify, (error) => error.errors()[0].msg);

  test.each(Object.keys(savedForms))('is read when saved as %s', async (form) => {
    expect(await read(savedForms[form](write(records)))).toEqual(sales);
  });

  test('in a legacy code page is rejected, with the line', async () => {
    const file = latin1(write(['{"city":"Bonn","price":1,"day":"2026-02-01"}', '{"city":"Köln"}']));
    expect(await refusal(file)).toMatch(/encoding is not UTF-8 .*legacy code page.* at line 2; save it as UTF-8/);
  });

  test.each([
    ['UTF-16 with no byte-order mark', Buffer.from(write(records), 'utf16le')],
    ['UTF-16 with no byte-order mark', Buffer.from(write(records), 'utf16le').swap16()],
    ['UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 0x5b, 0, 0, 0])],
    ['not valid UTF-16 at line 2', utf16le(write([records[0], '"\ud83d"']))],
    ['not valid UTF-16', utf16le(write(records)).subarray(0, -1)],
    ['gzip', Buffer.from([0x1f, 0x8b, 8, 0])],
    ['partly like UTF-16', Buffer.concat([utf8(write(records)), Buffer.from('{}\n', 'utf16le').swap16()])],
  ])('in other bytes is rejected as %s', async (cause, file) => {
    expect(await refusal(file)).toContain(cause);
  });

  test.each([
    [`${records[1]} // why`, /no comments; remove .* line 2/],
    ['/* why */ {}', /no comments; remove .* line 2/],
    ['# why', /no comments; remove .* line 2/],
    ['{"city": "A",}', /no trailing commas; remove .* line 2/],
    [`${records[1]},`, /no trailing commas; remove /],
    ["{'city': 'A'}", /no single quotes; use double quotes .* line 2/],
    ['{"price": 1,5}', /no decimal commas .* like 1234\.5 at line 2/],
    ['{"city": "A", "price": "1,5"}', /no decimal comma .* like 1234\.5/],
    ['{"city": "A", "price": 1, "day": "31/12/2026"}', /day-first .* YYYY-MM-DD/],
    ['{"city": "A", "price": 1, "day": "01.02.2026"}', /day-first .* YYYY-MM-DD/],
  ])('rejects %s with its cause and the form expected', async (record, message) => {
    expect(await refusal(utf8(write([records[0], record])))).toMatch(message);
  });
});

test('files of JSON Lines that were joined keep their byte-order marks out of the records', async () => {
  expect(await collect(validateJsonLines(Sale, [utf8(`\ufeff${records.join('\n\ufeff')}`)]))).toEqual(sales);
});

test('a line in a legacy code page spoils no other', async () => {
  const onError = jest.fn();
  const file = Buffer.concat([utf8('"\ufffd"\n'), latin1('"é"\n"\xef"\n'), utf8('"é\ufffd"')]);
  expect(await collect(validateJsonLines(t.string(), [file], { onError }))).toEqual(['\ufffd', 'é\ufffd']);
  expect(onError.mock.calls.map(([error]) => error instanceof RecordError && error.line)).toEqual([2, 3]);
});

test('decodeText gives the line of the bad bytes, not that of a real replacement character', () => {
  const decode = () => decodeText(Buffer.concat([utf8('\ufffd\r\n\r\n'), latin1('é\n')]));
  expect(decode).toThrow(EncodingError);
  expect(decode).toThrow(expect.objectContaining({ line: 3 }));
});
