import { randomUUID } from "node:crypto";
import type { AttributeOptions } from "./api";
import { COMMON_SKUS, DEFAULT_SEATS } from "./directory/skus";
import { Store, type View } from "./directory/store";
import type { Json } from "./json";
import { applyOptions, DEFAULT_SETTINGS, type EmulatorOptions, type Settings } from "./options";
import { Random } from "./random";

/** Everything that one tenant remembers. */
export class World {
  readonly domain = "contoso.example";
  /** The verified domains, in lower case. */
  readonly domains = new Set([this.domain]);
  readonly tenantId: string;
  readonly store = new Store(() => this.now());
  /** Display names by partner id. */
  readonly publishers = new Map<string, string>();
  /** Subscriptions by SKU id. */
  readonly skus = new Map([...COMMON_SKUS].map(([skuPartNumber, id]) => [id, { skuPartNumber, units: DEFAULT_SEATS }]));
  /** The definitions of custom security attributes, by "set.name" in lower case. */
  readonly attributes = new Map<string, AttributeOptions>();
  /** Claims by bearer token, so that each signature is checked once. */
  readonly verifiedTokens = new Map<string, Json>();
  /** The JWT that each opaque token stands for. */
  readonly opaqueTokens = new Map<string, string>();
  /** The device-code sign-ins that have been started, by their code. */
  readonly deviceCodes = new Map<string, { clientId: string; expiresAt: number }>();
  /** The browser sign-ins whose code has not been redeemed yet, by that code. */
  readonly authorizationCodes = new Map<
    string,
    Record<"clientId" | "redirectUri" | "challenge", string> & { nonce?: string }
  >();
  /** The appIds of the clients that do not allow public client flows. */
  readonly confidentialClients = new Set<string>();
  readonly random: Record<"ids" | "requestIds" | "replicas" | "faults", Random>;
  settings: Settings;
  /** When `keyCredentials` was last selected, for Graph's limit on that. */
  keyReads: number[] = [];

  /** A tenant that has run before must not make the same ids again, whatever its seed. */
  constructor(options: EmulatorOptions, { tenantId, runs }: { tenantId?: string; runs?: number } = {}) {
    this.settings = applyOptions(DEFAULT_SETTINGS, options);
    const seed = options.seed ?? randomUUID();
    const stream = (purpose: string) => new Random(`${seed}/${purpose}`);
    this.random = {
      ids: stream(`ids${runs ?? ""}`),
      requestIds: stream("requestIds"),
      replicas: stream("replicas"),
      faults: stream("faults"),
    };
    this.tenantId = tenantId ?? this.newId();
  }

  /** The time on the tenant's clock. Replication and rate limits measure intervals, so they do not use it. */
  now(): number {
    return Date.now() + this.settings.clockSkewMs;
  }

  newId(): string {
    return this.random.ids.guid();
  }

  /** Assignments and grants have ids that are no GUIDs, and in which letter case counts. */
  newOpaqueId(): string {
    return Buffer.from((this.newId() + this.newId()).replaceAll("-", ""), "hex").toString("base64url");
  }

  /** The replica that a request happens to reach: up to date, as far behind as can be, or between the two. */
  pickReplica(): View {
    const { lagMs, flap } = this.settings;
    if (lagMs === 0) return this.store.primary;
    const share = flap ? Math.min(1, this.random.replicas.fraction() * 3 - 1.2) : 1;
    return share <= 0 ? this.store.primary : this.store.asOf(Date.now() - lagMs * share);
  }
}
