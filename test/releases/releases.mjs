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
];
