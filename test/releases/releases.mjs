const FIRST = '8a14742';
const SECOND = '63f3415';

/** The released commits, oldest first. */
export const RELEASES = [FIRST, SECOND];

/**
 * Where a release's tests need not pass, and why. `tests` are patterns for "file: name of the test", and must match a
 * failure. `skip` names files that are not run. Without `releases`, an entry applies to all of them.
 */
export const EXCEPTIONS = [
  // Tests of something other than the behaviour of a public entry.
  {
    skip: ['test/api/'],
    reason: 'The snapshot forbids new declarations. That each of its names is still exported is checked instead.',
  },
  {
    skip: ['test/ndarray/missing-libraries.test.ts', 'test/json/reader.test.ts'],
    reason: "They mock or call a module of the release's own source.",
  },
  {
    releases: [FIRST],
    skip: ['test/core/engines.test.ts'],
    reason: 'It wraps the generated functions, which have more parameters now.',
  },
  {
    releases: [SECOND],
    tests: [/(locales|formats)\.test\.ts: default /],
    reason: "They loop over `import *`, to which the compiler adds a key `default` for the build's CommonJS files.",
  },
  {
    releases: [FIRST],
    tests: [/the catalogue is in the manual/, /every error code is raised by a test/],
    reason: 'There are new error codes.',
  },
  {
    releases: [FIRST],
    tests: [
      /ndarray\/values.* mistakes in a definition are usage errors/,
      /the root folder comes from the field/,
      /references "expected.json" is an error/,
      /\.npy refuses a bad file \((1|7|10)\)/,
      /refuses one that is cut off/,
      /what a form cannot hold is an error/,
      /a filter that h5wasm lacks is an error at the read/,
      /ISO text in HDF5 passes as datetimes/,
      /limit of a root that is no object/,
      /"(check data.json User|schema models.mjs User Pair)" is wrong use/,
      /dump, copy and equality give the depth error/,
    ],
    reason: 'The same input gets the same kind of error, in other words or at a more exact place.',
  },

  // Input that was refused, and is read now.
  {
    releases: [FIRST],
    tests: [/names what zarrita cannot decode/, /13: yaml refuses/, /"A=\\"x\\"#y" is refused/],
    reason: "Complex Zarr arrays, YAML's !!binary and a comment right after a closing quote are read.",
  },
  {
    tests: [/an index into a list is (refused|rejected)/],
    reason: 'A variable can set one item of a list.',
  },
  {
    releases: [SECOND],
    tests: [/nested names \(\w+\) rejects bad name [69]$/],
    reason: 'A name that cannot belong to a field is an unknown key, as in the first release.',
  },
  {
    releases: [SECOND],
    tests: [
      /zarr-errors.* validation rejects {"(codecs|fill_value|chunk_key_encoding|storage_transformers|offsets)"/,
      /zarr-errors.* validation rejects {"data_type":"string"/,
      /a filter that h5wasm lacks is rejected during validation/,
      /matrix.*(BZ2|LZMA|Fletcher32|JenkinsLookup3|base64|categorize|numcodecs PackBits|lzf|a big-endian enum)$/,
      /matrix.*(delta before a (shard|transpose)|Delta {'dtype': '<f4', 'astype': '<f8'}|numcodecs .*'dtype': '>f8')/,
    ],
    reason: 'The shape and the dtype are validated, and only reading the values fails, as in the first release.',
  },
  {
    releases: [SECOND],
    tests: [/matrix.*(12 (signed |shifted )?bits|a huge type)/],
    reason: 'HDF5 integers with unused bits, and large shared types, are read.',
  },

  // Wrong results that were corrected. "Upgrading" in docs/setup.md tells users about them.
  {
    releases: [FIRST],
    tests: [/a missing body is an error even if every field is optional/, /a query is read from strings, on a strict/],
    reason: 'An empty body is read as {}, and a blank query value as absent.',
  },
  {
    tests: [/defaults are left out where they (change per instance|read)/],
    reason: 'A default from the clock was detected by setting the global clock back, which disturbed the application.',
  },
  {
    releases: [SECOND],
    tests: [/defaults are the same on .* as on any other day/],
    reason: 'For the same reason, a date that is the current time is left out, and other values are kept.',
  },
  {
    tests: [/decimals in a set are compared only with their equals/],
    reason: "A class's `equals` was skipped in large sets, which missed duplicates.",
  },
  {
    releases: [SECOND],
    tests: [/does not compare instances of \[Function Entity\] pairwise/],
    reason: 'For the same reason, a class with `equals` needs `hashCode` to be compared in linear time.',
  },
  {
    releases: [SECOND],
    tests: [/is not empty when maxErrors cuts off the closest member/],
    reason: "A union's other members used up `maxErrors`, and hid the errors of the closest one.",
  },
  {
    releases: [SECOND],
    tests: [/still close the gaps between indexes/],
    reason: 'Closing the gaps moved values to other positions. A list whose items are required still has them closed.',
  },
  {
    releases: [SECOND],
    tests: [/a leftover @Exclude\(\) is found on a model that no route/, /an inherited @Exclude\(\) is found when/],
    reason: 'The field was sent with a warning, or the response was a 500. It is now left out of the response.',
  },
  {
    releases: [SECOND],
    tests: [/a class that Nest's mapped types derive from a model is reported/],
    reason:
      'The source was found by replacing a global function. For a model that is not registered, this is a warning.',
  },
  {
    tests: [/so is what ValidationPipe took care of, once that is gone/],
    reason: "The start-up warning about a class from Nest's PartialType is new, or has other words.",
  },
  {
    releases: [SECOND],
    tests: [
      /migrate\/command.*: (prints the diff|keeps line endings|flags override the options of the pipe)/,
      /migrate\/command.*: leaves a whole group unchanged/,
    ],
    reason: 'The command writes other code, which keeps responses as they were. What it wrote before still runs.',
  },
];
