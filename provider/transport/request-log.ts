/** The setting `logFile`: one line of JSON for each request, without any header, body or secret. */
import { appendFileSync, mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { messageOf } from "../errors";
import { isGuid, printable, quote, truncate } from "../text";
import { type Bag, isBag, stringsIn } from "../values";
import type { HttpRequest, HttpResponse, Transport } from "./transport";

const REMOVED = "[removed]";
/** A shorter value is taken out of an error only where that quotes it, since it would match ordinary words. */
const SHORTEST_SEARCHED = 8;
const QUOTED = /(?<!\w)(['"])(.+?)\1(?!\w)/g;
const LONGEST_MESSAGE = 1000;
/** A token, a key or a secret that the request did not have. */
const LONG_CODE = /eyJ[\w.-]+|(?![\da-f-]{36}\b)(?=[\w+/=~.-]*\d)[\w+/=~-]{40,}/gi;

function parsed(text: string | undefined): unknown {
  try {
    return JSON.parse(text ?? "");
  } catch {
    return undefined;
  }
}

function decoded(text: string): string {
  return new URLSearchParams(`text=${text.replace(/[+&]/g, encodeURIComponent)}`).get("text") ?? text;
}

/** The path without the program's own text, which it may have marked secret, and that text. */
function splitPath(path: string): { path: string; values: string[] } {
  const values: string[] = [];
  const remove = (value: string): string => (isGuid(value) ? value : (values.push(decoded(value)), REMOVED));
  const rest = path
    .replaceAll("%27", "'")
    .replace(/(?<=\/(?:users|federatedIdentityCredentials)\/)(?!microsoft\.graph\.)[^/?]+/g, remove)
    .replace(/'((?:[^']|'')*)'/g, (_, value: string) => `'${remove(value.replaceAll("''", "'"))}'`);
  return { path: decoded(rest), values };
}

/** Graph may repeat a value in another letter case, or quote a part of it, such as a name's domain. */
function withoutValues(message: string, sent: string[]): string {
  const values = sent.filter((value) => value !== "" && !isGuid(value)).sort((a, b) => b.length - a.length);
  const isSent = (text: string): boolean => values.some((value) => value.toLowerCase().includes(text.toLowerCase()));
  const masked = values
    .filter(({ length }) => length >= SHORTEST_SEARCHED && length <= message.length)
    .reduce((text, value) => text.replace(new RegExp(value.replace(/\W/g, "\\$&"), "gi"), REMOVED), message)
    .replace(QUOTED, (whole, mark: string, text: string) =>
      !isGuid(text) && isSent(text) ? mark + REMOVED + mark : whole,
    );
  return truncate(masked.replace(LONG_CODE, REMOVED), LONGEST_MESSAGE);
}

/** Graph and Entra each have their own form of an error. */
function errorIn(body: unknown, sent: string[]): Bag | undefined {
  if (!isBag(body) || body.error === undefined) return undefined;
  const { code, message } = isBag(body.error) ? body.error : { code: body.error, message: body.error_description };
  return { code: stringsIn(code)[0], message: withoutValues(stringsIn(message).join(), sent) };
}

function answerOf({ status, headers, body }: Bag, sent: string[]): Bag {
  const ids = isBag(headers) ? (headers["request-id"] ?? headers["x-ms-request-id"]) : undefined;
  return { status, requestId: ids ?? (isBag(body) ? body.trace_id : undefined), error: errorIn(body, sent) };
}

const listIn = (body: unknown, name: string): Bag[] => [isBag(body) ? body[name] : []].flat().filter(isBag);

function entriesFor(request: HttpRequest, outcome: HttpResponse | { failure: unknown }): Bag[] {
  const { host, pathname, search } = new URL(request.url);
  // Another service's query may hold anything.
  const { path, values } = splitPath(/^\/(v1\.0|beta)\//.test(pathname) ? pathname + search : pathname);
  const json = parsed(request.body);
  const form = json === undefined ? [...new URLSearchParams(request.body).values()] : [];
  const sent = [...values, ...stringsIn(json), ...form, ...(request.headers.authorization?.split(" ").slice(1) ?? [])];
  const entry = { method: request.method, host, path };
  if ("failure" in outcome) {
    const { code = "no answer" } = isBag(outcome.failure) ? outcome.failure : {};
    return [
      { ...entry, ...answerOf({ status: 0, body: { error: { code, message: messageOf(outcome.failure) } } }, sent) },
    ];
  }
  const isBatch = pathname.endsWith("/$batch");
  const body = isBatch || outcome.status >= 300 ? parsed(outcome.body) : undefined;
  const whole = { ...entry, ...answerOf({ ...outcome, body }, sent) };
  const parts = listIn(isBatch ? json : undefined, "requests").map(({ id, method, url }) => {
    const part = splitPath(String(url));
    const answer = listIn(body, "responses").find((one) => one.id === id) ?? { status: 0 };
    return { method, host, path: part.path, ...answerOf(answer, part.values), batch: (whole as Bag).requestId ?? true };
  });
  return [whole, ...parts];
}

/** A log that cannot be written only warns: failing would lose the answer, which may hold the only copy of a secret. */
export function withRequestLog(transport: Transport, file: string | undefined): Transport {
  if (file === undefined) return transport;
  let hasWarned = false;
  const write = (request: HttpRequest, outcome: Parameters<typeof entriesFor>[1], sentAt: number): void => {
    try {
      const times = { time: new Date(sentAt).toISOString(), durationMs: Date.now() - sentAt };
      const lines = entriesFor(request, outcome).map(
        (entry) => `${printable(JSON.stringify({ ...times, ...entry }))}\n`,
      );
      mkdirSync(dirname(file), { recursive: true });
      appendFileSync(file, lines.join(""), { mode: 0o600 });
    } catch (error) {
      if (!hasWarned)
        console.error(`warning: could not write the \`logFile\` ${quote(file)}: ${printable(messageOf(error))}`);
      hasWarned = true;
    }
  };
  return async (request) => {
    const sentAt = Date.now();
    const response = await transport(request).catch((failure: unknown) => {
      write(request, { failure }, sentAt);
      throw failure;
    });
    write(request, response, sentAt);
    return response;
  };
}
