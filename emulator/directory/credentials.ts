import { createHash, X509Certificate } from "node:crypto";
import { thumbprintOf } from "../certificates";
import type { Json } from "../json";
import { wholeSeconds } from "../time";
import type { Key } from "./objects";

/** The key credential that a certificate becomes when the caller says nothing more. */
export function keyFromCertificate(keyId: string, certificate: X509Certificate): Key {
  return {
    keyId,
    type: "AsymmetricX509Cert",
    usage: "Verify",
    displayName: (certificate.subject ?? "").split("\n").reverse().join(", "),
    startDateTime: wholeSeconds(certificate.validFrom),
    endDateTime: wholeSeconds(certificate.validTo),
    customKeyIdentifier: thumbprintOf(certificate.raw),
    der: certificate.raw,
  };
}

/** Whether a JWT's header points at this key, by either thumbprint. Python's MSAL pads them. */
export function headerNames(header: Json, key: Key): boolean {
  const is = (thumbprint: unknown, algorithm: string) =>
    typeof thumbprint === "string" &&
    thumbprint.replace(/=$/, "") === createHash(algorithm).update(key.der).digest("base64url");
  return is(header.x5t, "sha1") || is(header["x5t#S256"], "sha256");
}
