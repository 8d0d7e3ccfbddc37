import type { Input } from "@pulumi/pulumi";
import type { BlueprintChildArgs } from "../common";

export interface BlueprintKeyArgs extends BlueprintChildArgs {
  /**
   * The certificate itself, not its path: PEM, DER as base64 or hex, or a PFX as base64. It is always a secret.
   * Another certificate replaces the key; another form of the same one changes nothing.
   */
  certificate: Input<string>;
  /** Opens a PFX or an encrypted private key in `certificate`. It is always a secret. */
  certificatePassword?: Input<string>;
  /**
   * The name that the portal shows. Graph keeps 90 characters. A change replaces the key.
   *
   * @default The certificate's subject.
   */
  displayName?: Input<string>;
  /**
   * The kind of key. "X509CertAndPassword" also sends the private key to Graph, and needs `proof` and
   * `certificatePassword`.
   *
   * @default "AsymmetricX509Cert"
   */
  type?: Input<"AsymmetricX509Cert" | "X509CertAndPassword">;
  /**
   * What the key is for. A change replaces the key.
   *
   * @default For a new key: "Sign" for "X509CertAndPassword", "Encrypt" with `tokenEncryption`, and otherwise "Verify".
   */
  usage?: Input<"Verify" | "Sign" | "Encrypt">;
  /**
   * When it starts to work. A change replaces the key.
   *
   * @default The certificate's own start.
   */
  startDateTime?: Input<string>;
  /**
   * When it stops working. A change replaces the key.
   *
   * @default The certificate's own end.
   */
  endDateTime?: Input<string>;
  /**
   * Makes it the key that the blueprint's tokens are encrypted with. Turning it on replaces a key of another `usage`.
   *
   * @default false
   */
  tokenEncryption?: Input<boolean>;
  /**
   * A valid certificate that the blueprint has already, with its private key. With it, the key is added and
   * removed on its own (addKey and removeKey), which is safe beside other writers. Without it, the blueprint's
   * whole list is rewritten. It is always a secret, and a change replaces nothing.
   */
  proof?: Input<KeyProof>;
}

export interface KeyProof {
  /** The certificate, in any form that `certificate` takes. */
  certificate: Input<string>;
  /** Its RSA private key, unless that comes with the certificate. It never leaves this machine. */
  privateKey?: Input<string>;
  /** Opens a PFX or an encrypted private key. */
  password?: Input<string>;
}

export interface BlueprintKeyOutputs {
  /** Graph's id of the key. */
  keyId: string;
  /** The certificate's SHA-1 digest, in upper-case hex. */
  thumbprint: string;
  /** When the key starts to work. */
  startDateTime: string;
  /** When the key stops working. */
  endDateTime: string;
}
