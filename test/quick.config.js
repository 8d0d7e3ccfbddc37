// `npm run test:quick`: all but the tests on the real engine, the simulation, and those that try many variants.
// eslint-disable-next-line @typescript-eslint/no-require-imports, no-undef -- jest loads this file as CommonJS
const all = require("../jest.config");

module.exports = {
  ...all,
  rootDir: "..",
  testPathIgnorePatterns: [...all.testPathIgnorePatterns, "/test/(e2e|simulation)/", "every-resource|other-answers"],
};
