// `npm run test:quick`: the tests of the provider and of the emulator, without the slowest files. It needs no engine.
// eslint-disable-next-line @typescript-eslint/no-require-imports, no-undef -- jest loads this file as CommonJS
const all = require("../jest.config");

const SLOW = [
  ...["every-resource", "other-answers", "blueprint", "blueprint.property", "family", "guard", "guard-family", "key"],
  ...["lost-answers", "read-ahead", "waiting", "requests", "certificate", "pfx", "lookups", "unknowns"],
  ...["by-the-page.property", "fleet"],
];

module.exports = {
  ...all,
  rootDir: "..",
  roots: ["<rootDir>/test/provider", "<rootDir>/test/emulator"],
  testPathIgnorePatterns: SLOW.map((name) => `/${name}.test.ts`),
};
