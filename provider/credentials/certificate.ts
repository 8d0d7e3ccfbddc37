import { createHash, type KeyObject, type X509Certificate } from "node:crypto";
import { readBundle } from "./bundle";
import { invalid, refuseOversized } from "./encoding";
import { isEncrypted, openKey } from "./private-key";

export interface Certificate {
  der: Buffer;
  /** SHA-1 of `der`, in upper-case hex. */
  thumbprint: string;
  subject: string;
  notBefore: Date;
  notAfter: Date;
  /** Present if it came along with the certificate. */
  privateKey?: KeyObject;
}

const CACHE_SIZE = 1024;
// Finding the leaf compares every pair of certificates, so their number is limited.
const LONGEST_CHAIN = 32;
const cache = new Map<string, Certificate>();

/** The certificates that signed none of the others. */
export function leavesOf(certificates: X509Certificate[]): X509Certificate[] {
  const distinct = [...new Map(certificates.map((each) => [each.fingerprint256, each])).values()];
  if (distinct.length === 0) throw invalid("holds a private key but no certificate; pass the certificate too");
  if (distinct.length > LONGEST_CHAIN) throw invalid(`holds ${distinct.length} certificates; pass only the one to use`);
  const signed = (issuer: X509Certificate, other: X509Certificate): boolean =>
    other !== issuer && other.issuer === issuer.subject && other.verify(publicKeyOf(issuer));
  const leaves = distinct.filter((issuer) => !distinct.some((other) => signed(issuer, other)));
  // A self-signed certificate and its renewal with the same key seem to have signed each other.
  return leaves.length > 0 ? leaves : distinct;
}

function publicKeyOf(certificate: X509Certificate): KeyObject {
  try {
    return certificate.publicKey;
  } catch {
    throw invalid("holds a certificate whose public key is damaged");
  }
}

function describe(certificate: X509Certificate, privateKey: KeyObject | undefined): Certificate {
  const notBefore = new Date(certificate.validFrom);
  const notAfter = new Date(certificate.validTo);
  if (Number.isNaN(notBefore.getTime() + notAfter.getTime())) throw invalid("holds a certificate with damaged dates");
  return {
    der: certificate.raw,
    thumbprint: certificate.fingerprint.replaceAll(":", ""),
    // Node gives undefined for an empty subject, although its types say string.
    subject: (certificate.subject ?? "").replaceAll("\n", ", "),
    notBefore,
    notAfter,
    ...(privateKey && { privateKey }),
  };
}

/** The only leaf, or the leaf that one of the keys belongs to. Undefined if the keys match none. */
export function chooseLeaf(leaves: X509Certificate[], keys: KeyObject[]): Certificate | undefined {
  const [chosen, ...others] = leaves
    .map((leaf) => ({ leaf, key: keys.find((key) => leaf.checkPrivateKey(key)) }))
    .filter(({ key }) => keys.length === 0 || key !== undefined);
  if (others.length > 0) {
    throw invalid(`holds ${others.length + 1} certificates that are not one chain; pass only the one to use`);
  }
  return chosen && describe(chosen.leaf, chosen.key);
}

function parse(text: string, password: string | undefined): Certificate {
  const bundle = readBundle(text, password);
  const leaves = leavesOf(bundle.certificates);
  // Without a password an encrypted key is skipped, because most callers need only the certificate.
  const keys = bundle.keys.filter((key) => password || !isEncrypted(key)).map((key) => openKey(key, password));
  const certificate = chooseLeaf(leaves, keys);
  if (!certificate) throw invalid("holds a private key that does not match its certificate");
  return certificate;
}

/**
 * Reads a certificate in any form that `docs/credentials.md` lists; of a chain, its leaf. An expired one is read like
 * any other. Throws `ERR_INVALID_INPUT`, with a message that reads after the property's name.
 */
export function readCertificate(text: string, password?: string): Certificate {
  refuseOversized(text);
  const key = createHash("sha256")
    .update(JSON.stringify([text, password]))
    .digest("base64");
  const certificate = cache.get(key) ?? parse(text, password);
  if (cache.size >= CACHE_SIZE && !cache.has(key)) cache.clear();
  cache.set(key, certificate);
  return certificate;
}
