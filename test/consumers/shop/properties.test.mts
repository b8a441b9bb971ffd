// An ES module, whose fast-check is another copy than the one that the CommonJS build of modelith/testing loads.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { arbitrary } from 'modelith/testing';
import { NewProduct, Product } from './work/product.js';

test('every valid request makes a product with the same values', () => {
  const property = fc.property(arbitrary(NewProduct), (body) => {
    const request = NewProduct.modelValidate(body);
    assert.deepEqual(Product.modelCreate(request).modelDump(), { ...request.modelDump(), sold: 0 });
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});
