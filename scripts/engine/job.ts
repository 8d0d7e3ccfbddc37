export type Command = "up" | "preview" | "refresh" | "destroy" | "export";

/** The Automation API's names for the CLI's flags. */
export interface Flags {
  refresh?: boolean;
  diff?: boolean;
  expectNoChanges?: boolean;
  runProgram?: boolean;
  replace?: string[];
  target?: string[];
  targetDependents?: boolean;
  exclude?: string[];
  continueOnError?: boolean;
  previewOnly?: boolean;
  /** The file that a preview saves its plan to, and that an `up` follows. */
  plan?: string;
  parallel?: number;
  color?: "always" | "never";
}

/** One Pulumi command, as the sandbox hands it to the driver. */
export interface Job {
  command: Command;
  flags: Flags;
  /** The file to run as the program. */
  program: string;
  project: string;
  workDir: string;
  isNew: boolean;
  timed?: boolean;
  /** From the outcome of the sandbox's last command. */
  cliVersion?: string;
  /** Stack config to set first. */
  config: Record<string, { value: string; secret?: boolean }>;
  /** A deployment to import first. */
  deployment?: unknown;
}

export interface Outcome {
  ok: boolean;
  /** How many resources each kind of step applies to, such as `{ update: 1, same: 4 }`. */
  changes: Record<string, number>;
  /** The step that was planned or begun for each resource that is not the same, by name. */
  steps: Record<string, string>;
  /** The stack's outputs after an `up`, or its whole state after an `export`. Secrets are included. */
  outputs: Record<string, unknown>;
  cliVersion?: string;
}
