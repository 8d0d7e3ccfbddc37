import type { Input } from "@pulumi/pulumi";
import type { Duration } from "../../duration";
import type { BlueprintChildArgs } from "../common";

export interface BlueprintPasswordArgs extends BlueprintChildArgs {
  /** The name that the portal shows. A change rotates the password. */
  displayName?: Input<string>;
  /**
   * When it starts to work. A change rotates the password.
   *
   * @default When it is made.
   */
  startDateTime?: Input<string>;
  /**
   * When it stops working. Give this or `lifetime`, and not both. A change rotates the password.
   *
   * @default Two years after its start.
   */
  endDateTime?: Input<string>;
  /**
   * How long each password works. The first `pulumi up` after it expires renews it. A change rotates the password.
   *
   * @example "90d"
   */
  lifetime?: Input<Duration>;
  /** Any values. When one changes, the password is rotated. */
  rotateWhenChanged?: Input<Record<string, Input<string>>>;
  /**
   * The age past which the next `pulumi up` rotates the password.
   *
   * @example "60d"
   */
  rotateAfter?: Input<Duration>;
  /**
   * How long the old password keeps working after a rotation. The first `pulumi up` past that time removes it.
   *
   * @default The `pulumi up` that rotates removes it, after updating whatever uses it.
   * @example "7d"
   */
  overlap?: Input<Duration>;
}

export interface BlueprintPasswordOutputs {
  /** The password. It is a secret, and the state holds the only copy. */
  secretText: string;
  /** Graph's id of the current password. */
  keyId: string;
  /** The first three characters of the password, as the portal shows them. */
  hint: string;
  /** The earlier passwords that are still inside their overlap, or await removal. */
  previousKeyIds: string[];
  /** When the current password starts to work. */
  startDateTime: string;
  /** When the current password stops working. */
  endDateTime: string;
}
