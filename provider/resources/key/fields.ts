import { readCertificate } from "../../credentials/certificate";
import { readProofKey } from "../../credentials/proof";
import { MINUTE } from "../../duration";
import { AgentIdError } from "../../errors";
import type { RuleContext } from "../../model/definition";
import * as f from "../../schema/fields";
import type { Plain } from "../../sdk/resource";
import { truncate } from "../../text";
import { expiryNotice, parentId } from "../common";
import type { BlueprintKeyArgs } from "./args";

export type Inputs = Plain<BlueprintKeyArgs>;

/** Graph silently cuts a longer name. */
const LONGEST_NAME = 90;
/** A certificate that was made a moment ago, on a machine whose clock is ahead, is no gap. */
const CLOCK_MARGIN = 5 * MINUTE;

/** An earlier release, or Graph, may have cut a name inside a character. What is left of that character is dropped. */
export function shortName(name: string): string {
  return truncate(name.replace(/[\ud800-\udbff\ufffd]$/, ""), LONGEST_NAME);
}

/** Undefined for input that cannot be read, after telling `onError` why. */
export function tryReading<T>(read: () => T, onError?: (reason: string) => void): T | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof AgentIdError)) throw error;
    onError?.(error.message);
    return undefined;
  }
}

function thumbprintIn({ certificate, certificatePassword }: Partial<Inputs>): string | undefined {
  return certificate ? tryReading(() => readCertificate(certificate, certificatePassword))?.thumbprint : undefined;
}

const material = (traits: f.Traits = {}): f.Field => f.text(Infinity, traits);

export const fields: Record<keyof Inputs, f.Field> = {
  blueprintId: parentId,
  certificate: {
    ...material({ required: true, replaces: true, secret: true }),
    canonical: (text, siblings) => thumbprintIn(siblings) ?? text,
  },
  // It only opens the certificate, so a new value is no change.
  certificatePassword: { ...material({ providerOnly: true, secret: true }), canonical: () => undefined },
  displayName: { ...f.text(256, { replaces: true }), canonical: (name) => shortName(String(name)) },
  type: f.oneOf(["AsymmetricX509Cert", "X509CertAndPassword"], { replaces: true, default: "AsymmetricX509Cert" }),
  usage: f.oneOf(["Verify", "Sign", "Encrypt"], { replaces: true }),
  startDateTime: toTheSecond(f.instant({ replaces: true })),
  endDateTime: toTheSecond(f.instant({ replaces: true })),
  tokenEncryption: f.flag(),
  proof: {
    ...f.record(
      { certificate: material({ required: true }), privateKey: material(), password: material() },
      { providerOnly: true, secret: true },
    ),
    canonical: (proof) => tryReading(() => readProofKey(proof as NonNullable<Inputs["proof"]>))?.thumbprint ?? proof,
  },
};

/** Graph keeps no fractions in a key's dates. */
function toTheSecond(field: f.Field): f.Field {
  return { ...field, canonical: (time) => String(time).slice(0, 19) };
}

/**
 * The usage of a new key. An existing one keeps its own, so that an encryption key never turns into a way to sign in.
 */
export function usageOf({ usage, type, tokenEncryption }: Partial<Inputs>): NonNullable<Inputs["usage"]> {
  return usage ?? (type === "X509CertAndPassword" ? "Sign" : tokenEncryption ? "Encrypt" : "Verify");
}

export function rules(inputs: Partial<Inputs>, context: RuleContext<Inputs>): void {
  const { has, unknown, fail } = context;
  const { proof } = inputs;
  const usage = usageOf(inputs);
  const signs = inputs.type === "X509CertAndPassword";
  if (signs && !has("proof"))
    fail("`type` X509CertAndPassword needs `proof`: Graph takes such a key through addKey only");
  if (signs && !has("certificatePassword")) fail("`type` X509CertAndPassword needs `certificatePassword`");
  if (!unknown.has("type") && signs !== (usage === "Sign"))
    fail("`usage` must be Sign for X509CertAndPassword, and only for it");
  if (usage === "Encrypt" && has("proof"))
    fail("Graph's addKey takes no key with the `usage` Encrypt. Leave `proof` out.");
  if (proof)
    tryReading(
      () => readProofKey(proof),
      (reason) => fail(`\`proof\` ${reason}`),
    );
  if (!unknown.has("certificatePassword")) certificateRules(inputs, context);
}

function certificateRules(inputs: Partial<Inputs>, { previous, fail, warn }: RuleContext<Inputs>): void {
  const { certificate: text, certificatePassword } = inputs;
  const certificate =
    text &&
    tryReading(
      () => readCertificate(text, certificatePassword),
      (reason) => fail(`\`certificate\` ${reason}`),
    );
  if (!certificate) return;
  if (inputs.type === "X509CertAndPassword" && !certificate.privateKey) {
    fail("`certificate` must come with its private key, as in a PFX, for the `type` X509CertAndPassword");
  }
  const [notBefore, notAfter] = [certificate.notBefore.toISOString(), certificate.notAfter.toISOString()];
  const { startDateTime: start = notBefore, endDateTime: end = notAfter } = inputs;
  if (end > notAfter) return fail(`\`endDateTime\` is after the certificate's own end, ${notAfter}`);
  if (start < notBefore) return fail(`\`startDateTime\` is before the certificate's own start, ${notBefore}`);
  if (start >= end) return fail("`endDateTime` must be after `startDateTime`");

  // A certificate that expired after it was deployed must not block the rest of the stack.
  const isDeployed =
    previous && thumbprintIn(previous) === certificate.thumbprint && previous.endDateTime === inputs.endDateTime;
  if (Date.parse(end) <= Date.now() && !isDeployed) {
    return fail(
      end === notAfter ? `\`certificate\` expired at ${end}. Give a current one.` : "`endDateTime` is in the past",
    );
  }
  const notice = expiryNotice("certificate", end);
  if (notice) warn(`${notice}, and will not renew itself. Give a new \`certificate\`.`);
}

/** Refuses to replace a key that works now by one that does not work yet. */
export function refuseGap(old: Record<"startDateTime" | "endDateTime", string>, inputs: Partial<Inputs>): void {
  const { certificate, certificatePassword, startDateTime } = inputs;
  const notBefore = certificate && tryReading(() => readCertificate(certificate, certificatePassword))?.notBefore;
  const start = new Date(startDateTime ?? notBefore ?? 0);
  const now = Date.now();
  const worksNow = Date.parse(old.startDateTime) <= now && now < Date.parse(old.endDateTime);
  if (!worksNow || !(start.getTime() > now + CLOCK_MARGIN)) return;
  const problem = `The new key starts at ${start.toISOString()}, and the old one would be removed now, so nothing could use either until then.`;
  const advice = "Declare the new one as a second `BlueprintKey`, and remove this one once that has started.";
  throw new AgentIdError("ERR_INVALID_INPUT", `${problem} ${advice}`);
}
