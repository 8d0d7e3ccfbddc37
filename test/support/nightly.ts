/** What the shipped pipelines run at night. test/docs/pipelines.test.ts compares them with this. */
export const DRIFT_CHECK = { previewOnly: true, expectNoChanges: true };

/** In place of a plain `up`, if the check has failed. */
export const ROTATE_ONLY = { env: { AGENTID_DETECT_DRIFT: "false" }, exclude: "**:BlueprintGuard::**" };
