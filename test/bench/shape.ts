/** What a benchmark's stack declares. */
export interface Shape {
  blueprints: number;
  /** Each blueprint has a password, a certificate, a federated credential and an extra sponsor. */
  children?: boolean;
  /** Each blueprint has a principal and this many agents, each with a grant of one role and one scope. */
  agents?: number;
  /** Each agent has a user, and each blueprint a guard with every check. */
  guarded?: boolean;
  /** Each blueprint has a principal, and a guard that checks the permissions, owners and memberships of any agent. */
  watched?: boolean;
  /** Each grant has a second scope. */
  moreScopes?: boolean;
}

/** What the benchmark passes to its program, as JSON in `BENCH`. */
export interface Job extends Shape {
  /** Declares the same resources on a provider that does nothing. */
  idle: boolean;
  certificate: string;
  sponsor: string;
  extraSponsor: string;
}
