// eslint-disable-next-line @typescript-eslint/no-require-imports, no-undef -- jest loads this file as CommonJS
const { default: Sequencer } = require("@jest/test-sequencer");

const isSlow = ({ path }) => /\/(e2e|simulation|workflows)\/|every-resource|other-answers/.test(path);

/** Without timings from an earlier run, jest starts with the longest files, and a short slow one would run alone at the end. */
module.exports = class extends Sequencer {
  sort(tests) {
    return super.sort(tests).toSorted((a, b) => isSlow(b) - isSlow(a));
  }
};
