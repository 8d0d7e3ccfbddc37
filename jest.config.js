/** @type {import("jest").Config} */
module.exports = {
  testEnvironment: "node",
  roots: ["<rootDir>/test"],
  transform: { "\\.[tj]s$": ["ts-jest", { tsconfig: "test/tsconfig.json" }] },
  // These packages are ES modules only, which jest cannot require as they are.
  transformIgnorePatterns: ["/node_modules/(?!jose/|@actions/)", "(?<!/node_modules/.*)/dist/"],
  moduleNameMapper: {
    // The source names a lazily imported file as Node needs it, with ".js".
    "^((?:\\.\\./)+(?:schema|graph)/\\w+|\\./(?:(?:audit|generate|doctor)/index|login|emulator))\\.js$": "$1",
    // These export their files to `import` only.
    "^@actions/(workflow-parser|expressions)(/.+)?$": "<rootDir>/node_modules/@actions/$1/dist$2",
  },
  testPathIgnorePatterns: ["/node_modules/", "/test/package/", "/test/fixtures/"],
  // Looking up a global is slow in jest's sandbox.
  sandboxInjectedGlobals: ["Boolean", "JSON", "Math", "Number", "Object", "String"],
  maxWorkers: 2,
  // A worker keeps much of each file that it has run, and slows down.
  workerIdleMemoryLimit: "600MB",
  testSequencer: "<rootDir>/test/support/sequencer.js",
  testTimeout: 60_000,
};
