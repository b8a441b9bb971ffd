/** The released commits, oldest first. */
export const RELEASES = ['8a14742', '63f3415'];

/**
 * Where a release's tests need not pass, and why. `tests` are patterns for "file: name of the test", and must match a
 * failure. `skip` names files that are not run. Without `releases`, an entry applies to all of them.
 */
export const EXCEPTIONS = [
  {
    skip: ['test/api/'],
    reason: 'The snapshot forbids new declarations. That each of its names is still exported is checked instead.',
  },
  {
    releases: ['63f3415'],
    tests: [/still close the gaps between indexes/],
    reason: 'Closing the gaps moved values to other positions. A list whose items are required still has them closed.',
  },
  {
    releases: ['63f3415'],
    tests: [/a leftover @Exclude\(\) is found on a model that no route/, /an inherited @Exclude\(\) is found when/],
    reason: 'The field was sent with a warning, or the response was a 500. It is now left out of the response.',
  },
  {
    releases: ['63f3415'],
    tests: [/a class that Nest's mapped types derive from a model is reported/],
    reason:
      'The source was found by replacing a global function. For a model that is not registered, this is a warning.',
  },
  {
    tests: [/so is what ValidationPipe took care of, once that is gone/],
    reason: "The start-up warning about a class from Nest's PartialType is new, or has other words.",
  },
];
