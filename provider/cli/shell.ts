/** Lines that set variables in the user's shell. */
import { UsageError } from "./command";

export interface Shell {
  set(name: string, value: string): string;
  unset(name: string): string;
}

const POSIX: Shell = {
  set: (name, value) => `export ${name}=${/^[\w@:/.-]+$/.test(value) ? value : `'${value.replaceAll("'", `'\\''`)}'`}`,
  unset: (name) => `unset ${name}`,
};

const POWERSHELL: Shell = {
  // PowerShell takes typographic quotes for quotes too.
  set: (name, value) => `$env:${name} = '${value.replace(/['\u2018-\u201b]/g, "$&$&")}'`,
  unset: (name) => `$env:${name} = $null`,
};

/** The shell that `--shell` names, or else the usual one of this system. */
export function shellNamed(name: string = process.platform === "win32" ? "powershell" : "posix"): Shell {
  if (/^(posix|sh|bash|zsh)$/i.test(name)) return POSIX;
  if (/^(powershell|pwsh)$/i.test(name)) return POWERSHELL;
  throw new UsageError("--shell must be posix or powershell.");
}
