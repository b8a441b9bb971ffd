// Compares modelith with the arrays that write.py has written: `node test/ndarray/matrix/check.js FOLDER`, after a
// build. `matrix.test.ts` runs the same comparison on the committed sample.
const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { asArray } = require('modelith/ndarray');

const loadCases = (root) =>
  readFileSync(join(root, 'cases.jsonl'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

/** Throws unless the array is read exactly as Python reads it, or is rejected by name at the expected step. */
function checkCase({ reference, rejected, dtype, shape, data }, root) {
  if (rejected !== undefined && shape !== undefined) {
    const array = asArray(reference, { root, shape: shape.join(', ') });
    assert.throws(
      () => array.data,
      ({ message }) => message.includes(rejected),
    );
    return;
  }
  if (rejected !== undefined) {
    const namesTheCause = (error) => {
      const [{ type, ctx }] = error.errors();
      return type === 'array_file_unreadable' && ctx.reason.includes(rejected);
    };
    assert.throws(() => asArray(reference, { root }), namesTheCause);
    return;
  }
  const array = asArray(reference, { root });
  assert.equal(`${array.dtype} (${array.shape})`, `${dtype} (${shape})`);
  const isFloat = /float|complex/.test(dtype);
  const textOf = (item) => (dtype === 'bytes' ? Buffer.from(item).toString('hex') : String(item));
  assert.deepEqual(Array.from(array.data, isFloat ? Number : textOf), Array.from(data, isFloat ? Number : String));
  const inMemory = array.copy();
  for (const selection of [shape.map(() => [1]), shape.map(() => [0, null, 2])])
    assert.ok(array.slice(...selection).equals(inMemory.slice(...selection)), `the slice ${selection} differs`);
}

module.exports = { checkCase, loadCases };

if (require.main === module) {
  const root = process.argv[2];
  const counts = { 'read correctly': 0, 'rejected by name': 0, wrong: 0 };
  for (const arrayCase of loadCases(root)) {
    try {
      checkCase(arrayCase, root);
      counts[arrayCase.rejected === undefined ? 'read correctly' : 'rejected by name']++;
    } catch (error) {
      counts.wrong++;
      console.log(`${arrayCase.name}: ${error.message.replace(/\s+/g, ' ').slice(0, 240)}`);
    }
  }
  console.log(counts);
  process.exitCode = counts.wrong === 0 ? 0 : 1;
}
