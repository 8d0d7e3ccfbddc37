// These tests install from the package registry, so they are apart from `npm test`, which reaches loopback only.
module.exports = {
  testEnvironment: "node",
  rootDir: "../..",
  roots: ["<rootDir>/test/package"],
  // Each file packs the checkout, which builds it.
  maxWorkers: 1,
  transform: { "\\.ts$": ["ts-jest", { tsconfig: "test/tsconfig.json" }] },
};
