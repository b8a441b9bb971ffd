// Seeded, so that every library is given the same inputs.
let seed = 1;
export const random = (below) => (seed = (seed * 48271) % 2147483647) % below;
export const oneOf = (...values) => values[random(values.length)];
export const words = (count) =>
  Array.from({ length: count }, () =>
    oneOf('amber', 'brisk', 'cedar', 'delta', 'écru', 'fjord', 'grove', 'harbour'),
  ).join(' ');
export const many = (make) => Array.from({ length: 200 }, (_, index) => make(index));
