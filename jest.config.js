const translate = (options) => [
  'ts-jest',
  {
    tsconfig: {
      target: 'ES2022',
      module: 'commonjs',
      moduleResolution: 'bundler',
      isolatedModules: true,
      esModuleInterop: true,
      importHelpers: true,
      allowJs: true,
      ...options,
    },
  },
];

/** Tests run on the source. They are only translated; `test/types/` is what the compiler checks. */
const project = (displayName, options, rest) => ({
  displayName,
  roots: ['<rootDir>/test', '<rootDir>/packages'],
  modulePathIgnorePatterns: ['<rootDir>/test/(bench|consumers)/'],
  moduleNameMapper: {
    '^#core$': '<rootDir>/packages/core/src/internal.ts',
    '^#(json-schema|shared)$': '<rootDir>/packages/$1/src/index.ts',
    '^oxc-parser$': '<rootDir>/test/build/parser.cjs',
    '^modelith$': '<rootDir>/packages/model/src/server.ts',
    '^modelith/core$': '<rootDir>/packages/core/src/server.ts',
    '^modelith/compiler$': '<rootDir>/packages/core/src/compiler/index.ts',
    '^modelith/t$': '<rootDir>/packages/model/src/t.ts',
    '^modelith/compat/class-validator$': '<rootDir>/packages/compat/src/class-validator/index.ts',
    '^modelith/(.+)$': '<rootDir>/packages/$1/src/index.ts',
  },
  // temporal-polyfill ships ES modules only.
  transform: { '\\.ts$|temporal-.+\\.js$': translate(options) },
  transformIgnorePatterns: ['/node_modules/(?!temporal-)'],
  ...rest,
});

// The model layer's tests run under both kinds of decorator, except those named `*.legacy.test.ts`.
module.exports = {
  testTimeout: 60_000,
  collectCoverageFrom: ['packages/**/src/**/*.ts'],
  // V8's own counters need no instrumented build, so the tests run the same code as without coverage.
  coverageProvider: 'v8',
  coverageReporters: ['text-summary', 'html'],
  projects: [
    project(
      'legacy',
      { experimentalDecorators: true, emitDecoratorMetadata: true },
      { testMatch: ['<rootDir>/test/**/*.test.ts'] },
    ),
    project('standard', {}, { testMatch: ['<rootDir>/test/model/**/*.test.ts', '!**/*.legacy.test.ts'] }),
  ],
};
