// Bundles the compiler's declarations into one file for each entry point, with the public API alone.
import { CompilerState, Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { resolve } from "node:path";

/** By the name of its report in api/: each entry point's source file, without the ending. */
export const ENTRY_POINTS = { index: "provider/index", emulator: "emulator/index", runtime: "provider/runtime" };

export const bundleOf = (source) => `dist/${source}.d.ts`;
export const reportOf = (name) => `dist/api/${name}.api.md`;
const declarationOf = (source) => resolve(`dist/declarations/${source}.d.ts`);

function configOf([name, source]) {
  const off = { logLevel: "none" };
  return ExtractorConfig.prepare({
    packageJsonFullPath: resolve("package.json"),
    configObject: {
      projectFolder: resolve("."),
      mainEntryPointFilePath: declarationOf(source),
      newlineKind: "lf",
      compiler: {
        overrideTsconfig: {
          compilerOptions: { module: "node20", target: "es2023", strict: true, skipLibCheck: true, types: [] },
          files: Object.values(ENTRY_POINTS).map(declarationOf),
        },
      },
      dtsRollup: { enabled: true, untrimmedFilePath: bundleOf(source) },
      // A type that is not exported still shapes the API, so the report has it too.
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: "dist/api",
        reportTempFolder: "dist/api",
        includeForgottenExports: true,
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: "error" } },
        extractorMessageReporting: { default: off },
        tsdocMessageReporting: { default: off },
      },
    },
  });
}

export function bundleDeclarations() {
  const configs = Object.entries(ENTRY_POINTS).map(configOf);
  const compilerState = CompilerState.create(configs[0]);
  // `npm pack` prints the tarball's name on stdout, where nothing else may appear.
  const messageCallback = (message) => void (message.handled = message.logLevel !== "error");
  return configs.every(
    (config) => Extractor.invoke(config, { compilerState, localBuild: true, messageCallback }).succeeded,
  );
}
