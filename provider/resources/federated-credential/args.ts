import type { Input } from "@pulumi/pulumi";
import type { BlueprintChildArgs } from "../common";

export interface BlueprintFederatedCredentialArgs extends BlueprintChildArgs {
  /** 3 to 120 letters, digits, "-" and "_", unique on the blueprint. A change replaces the credential. */
  name: Input<string>;
  /**
   * The URL of the outside issuer.
   *
   * @example "https://token.actions.githubusercontent.com"
   */
  issuer: Input<string>;
  /** The exact `sub` claim of its tokens. Give this or `claimsMatchingExpression`. */
  subject?: Input<string>;
  /** A condition on its tokens' claims. It is written through Graph's beta version. Give this or `subject`. */
  claimsMatchingExpression?: Input<ClaimsMatchingExpression>;
  /**
   * Exactly one `aud` claim of its tokens.
   *
   * @default ["api://AzureADTokenExchange"]
   */
  audiences?: Input<Input<string>[]>;
  /** At most 600 characters. */
  description?: Input<string>;
  /**
   * Take over the credential that has this `name`, if there is one.
   *
   * @default false
   */
  adoptExisting?: Input<boolean>;
}

export interface ClaimsMatchingExpression {
  /**
   * The condition, in Microsoft's expression language.
   *
   * @example "claims['sub'] matches 'repo:contoso@1234/agents@5678:*' and claims['repository_id'] eq '5678'"
   */
  value: Input<string>;
  /** @default 1 */
  languageVersion?: Input<number>;
}

export interface BlueprintFederatedCredentialOutputs {
  /** Graph's id of the credential. */
  credentialId: string;
}
