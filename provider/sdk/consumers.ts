import type { RunState } from "../run/state";
import { stepsOf } from "../schema/ignore";
import { stringsIn } from "../values";
import type { Registration } from "./registration";

/** Text of the form that Entra's client secrets have. */
const SECRET_LIKE = /[\w~.-]{30,}/g;
const BASE64 = /^[A-Za-z\d+/]{40,}={0,2}$/;
const HINT_LENGTH = 3;

/** The strings in a value, but for those at the `ignored` paths. */
function stringsOutside(value: unknown, ignored: string[][]): string[] {
  if (ignored.some((path) => path.length === 0)) return [];
  if (ignored.length === 0 || typeof value !== "object" || value === null) return stringsIn(value);
  const below = (name: string): string[][] =>
    ignored.flatMap(([first, ...rest]) => (first === name || first === "*" ? [rest] : []));
  return Object.entries(value).flatMap(([name, member]) => stringsOutside(member, below(name)));
}

/** A Kubernetes secret, for one, holds its values as base64. */
function searchable(strings: string[]): string {
  return strings
    .flatMap((text) => (BASE64.test(text) ? [text, Buffer.from(text, "base64").toString()] : text))
    .join(" ");
}

/**
 * Finds the resources of other providers that did not get a password's new secret. Pulumi reports one that `--target` or
 * `--exclude` left out as unchanged, so the only sign is that its state lacks the secret that the program gave it.
 */
export class Consumers {
  /** The current secret of each password so far. */
  private readonly secrets: string[] = [];

  constructor(private readonly run: RunState) {}

  addSecret(secret: unknown): void {
    if (typeof secret === "string" && secret !== "") this.secrets.push(secret);
  }

  check(registration: Registration): void {
    if (this.secrets.length === 0) return;
    // With `ignoreChanges`, the program itself says that the resource does without the new secret.
    const inputs = searchable(stringsOutside(registration.inputs(), registration.ignoreChanges.map(stepsOf)));
    const given = this.secrets.filter((secret) => inputs.includes(secret));
    if (given.length === 0) return;
    const outputs = searchable(stringsIn(registration.outputs()));
    if (given.every((secret) => outputs.includes(secret))) return;
    // Nobody here knows the old secrets. Graph shows how each begins, so report how each secret-like text here begins.
    for (const text of outputs.match(SECRET_LIKE) ?? []) {
      this.run.events.add("consumer behind");
      this.run.consumersBehind.add(text.slice(0, HINT_LENGTH), registration.name);
    }
  }
}
