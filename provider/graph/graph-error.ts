import { AgentIdError, type ErrorCode, messageOf } from "../errors";
import { truncate } from "../text";
import { isBag } from "../values";
import { type Answer, type AnswerName, ANSWERS, type Meaning, recognise } from "./answers";
import type { Call, Purpose, Reply } from "./call";
import type { Caller } from "./caller";
import { adviceForForbidden, allows } from "./forbidden";

/** Failures before the request left: nothing was written, and a retry may succeed. */
const NOT_CONNECTED = /^(ECONNREFUSED|EAI_AGAIN|ENETUNREACH|EHOSTUNREACH)$/;
const NEVER_CONNECTS = /CERT|SELF_SIGNED|UNABLE_TO_|ERR_TLS|^(ENOTFOUND|EPROXY)$/;

/** The statuses that a replica which lacks an object could give. The others are about the request's form. */
const ABOUT_AN_OBJECT = [400, 404, 409, 412, 422, 424];

function sentence(text: string): string {
  return /[.!?]$/.test(text.trim()) ? text.trim() : `${text.trim()}.`;
}

/** A request that Graph refused or never answered. */
export class GraphError extends AgentIdError {
  /** An attempt at this call may have been carried out, although none said so. */
  mayHaveCommitted = false;
  /** The refused read is one that the run can go on without. */
  optional = false;
  /** A refusal that neither `ANSWERS` nor a missing permission explains. */
  isUnexplained = false;

  private constructor(
    code: ErrorCode,
    message: string,
    /** 0 when there was no answer. */
    readonly status: number,
    readonly graphCode: string,
    private readonly detail: string,
    /** Its row in `ANSWERS`, if it has one. */
    readonly answer?: AnswerName,
    readonly retryAfterMs: number = 0,
  ) {
    super(code, message);
  }

  static refused(call: Call, reply: Reply, caller: Caller): GraphError {
    const { status, headers } = reply;
    const error = isBag(reply.body) && isBag(reply.body.error) ? reply.body.error : {};
    const inner = [error.innerError, error.innererror].find(isBag);
    const code = typeof error.code === "string" ? error.code : `HTTP ${status}`;
    const detail = typeof error.message === "string" ? truncate(error.message, 600) : "the answer gave no reason";
    const requestId = inner?.["request-id"] ?? headers["request-id"];
    const answer = recognise(`${call.method} ${call.path}`, status, `${code}: ${detail}`);
    const isAgentWrite = call.method !== "GET" && call.permission.startsWith("Agent");
    const general = status === 403 ? adviceForForbidden(caller, call.permission, isAgentWrite) : undefined;
    const message = [
      `Could not ${call.action}: ${sentence(detail)}`,
      (answer && (ANSWERS[answer] as Answer).advice) ?? general,
      typeof requestId === "string" ? `(${code}, request ${requestId})` : `(${code})`,
    ];
    const text = message.filter(Boolean).join(" ");
    const refusal = new GraphError("ERR_GRAPH", text, status, code, detail, answer, retryAfter(headers["retry-after"]));
    const mayHavePermission = caller.isOpaque ? call.method !== "GET" : allows(caller, call.permission);
    refusal.isUnexplained = !answer && (status === 403 ? mayHavePermission : ABOUT_AN_OBJECT.includes(status));
    return refusal;
  }

  static unanswered(purpose: Purpose, cause: unknown): GraphError {
    const code = isBag(cause) && typeof cause.code === "string" ? cause.code : "no answer";
    const advice = NEVER_CONNECTS.test(code)
      ? "Check `agentid:graphEndpoint`, `agentid:caCertificatePath` and the proxy settings."
      : "Check the network, and run again.";
    const message = `Could not ${purpose.action}: ${sentence(messageOf(cause))} ${advice} (${code})`;
    return new GraphError("ERR_NETWORK", message, 0, code, messageOf(cause));
  }

  /** The same failure, once there is no time left to retry it. */
  timedOut(): GraphError {
    const message = `${this.message} Retried until \`agentid:timeout\` ran out.`;
    const error = new GraphError("ERR_TIMEOUT", message, this.status, this.graphCode, this.detail, this.answer);
    error.mayHaveCommitted = this.mayHaveCommitted;
    return error;
  }

  mentions(text: string): boolean {
    return this.detail.toLowerCase().includes(text.toLowerCase());
  }

  get means(): Meaning | undefined {
    return this.answer && ANSWERS[this.answer].means;
  }

  /** Graph itself said "no such object". Another 404, such as a proxy's, proves nothing. */
  get notFound(): boolean {
    return this.means === "absent";
  }

  /** Nothing was done, and a retry may succeed. */
  get transient(): boolean {
    return this.means === "transient" || NOT_CONNECTED.test(this.graphCode);
  }

  /** This attempt may or may not have been carried out. */
  get outcomeUnknown(): boolean {
    if (this.transient) return false;
    return this.status === 0 ? !NEVER_CONNECTS.test(this.graphCode) : this.status >= 500 || this.status === 408;
  }

  get couldBeReplicationDelay(): boolean {
    return this.notFound || this.means === "delay";
  }
}

function retryAfter(header: string | undefined): number {
  if (header === undefined) return 0;
  const milliseconds = Number.isNaN(Number(header)) ? Date.parse(header) - Date.now() : Number(header) * 1000;
  return milliseconds > 0 ? milliseconds : 0;
}

export function isGraphError(error: unknown, status?: number): error is GraphError {
  return error instanceof GraphError && (status === undefined || error.status === status);
}

export function isAnswer(error: unknown, answer: AnswerName): error is GraphError {
  return isGraphError(error) && error.answer === answer;
}

/** Whether Graph said that the object with this id, which a write refers to, does not exist. */
export function isMissing(error: unknown, id: string): boolean {
  return isGraphError(error) && error.notFound && error.mentions(id);
}

export const BROKEN_ANSWER = "EBADJSON";

/** A success whose body stops half-way. */
export function brokenAnswer(): Error {
  return Object.assign(new Error("the answer was not JSON"), { code: BROKEN_ANSWER });
}
