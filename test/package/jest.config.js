// These tests install from the package registry, so they are apart from `npm test`, which reaches loopback only.
module.exports = {
  testEnvironment: "node",
  rootDir: "../..",
  roots: ["<rootDir>/test/package"],
  globalSetup: "<rootDir>/test/package/pack.mjs",
  maxWorkers: 2,
  testTimeout: 900_000,
  transform: { "\\.ts$": ["ts-jest", { tsconfig: "test/tsconfig.json" }] },
};
