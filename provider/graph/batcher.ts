import { isBag } from "../values";
import type { Reply } from "./call";
import type { Connection } from "./connection";
import { BROKEN_ANSWER, brokenAnswer } from "./graph-error";

const BATCH_LIMIT = 20;

interface Waiting {
  path: string;
  resolve(reply: Reply): void;
  reject(error: unknown): void;
}

/**
 * Gathers the reads of one turn of the event loop into `$batch` requests. Writes are never batched: they would race.
 */
export class Batcher {
  private waiting: Waiting[] = [];

  constructor(
    private readonly connection: Connection,
    private readonly beta: boolean,
  ) {}

  get(path: string): Promise<Reply> {
    if (this.waiting.length === 0) setImmediate(() => this.flush());
    return new Promise((resolve, reject) => this.waiting.push({ path, resolve, reject }));
  }

  /** One batch in each turn, so that the first is on its way while connections are opened for the others. */
  private flush(): void {
    const reads = this.waiting.splice(0, BATCH_LIMIT);
    if (this.waiting.length > 0) setImmediate(() => this.flush());
    this.send(reads).catch((error: unknown) => reads.forEach((read) => read.reject(error)));
  }

  private async send(reads: Waiting[]): Promise<void> {
    const { connection, beta } = this;
    const [only] = reads;
    if (only && reads.length === 1)
      return only.resolve(await connection.send({ method: "GET", path: only.path, beta }));

    const requests = reads.map(({ path }, index) => ({
      id: String(index),
      method: "GET",
      url: path,
      headers: { "OData-Version": "4.0" },
    }));
    const reply = await connection
      .send(
        { method: "POST", path: "/$batch", beta },
        { requests },
        reads.map(({ path }) => ({ method: "GET", path })),
      )
      .catch((error: unknown) => {
        if (!isBag(error) || error.code !== BROKEN_ANSWER) throw error;
      });
    // One item that breaks off can spoil the whole answer, so each is asked for alone.
    if (!reply) return reads.forEach((read) => void this.send([read]).catch((error: unknown) => read.reject(error)));
    if (reply.status !== 200) {
      // A 404 for the batch says nothing about the objects in it.
      const shared = reply.status === 404 ? { ...reply, body: undefined } : reply;
      return reads.forEach((read) => read.resolve(shared));
    }
    const items = isBag(reply.body) && Array.isArray(reply.body.responses) ? reply.body.responses.filter(isBag) : [];
    reads.forEach((read, index) => {
      const item = items.find(({ id }) => id === String(index));
      if (!item) return read.reject(new Error("the batch had no answer for this read"));
      if (item.status === 200 && !isBag(item.body)) return read.reject(brokenAnswer());
      const headers = Object.entries(isBag(item.headers) ? item.headers : {});
      read.resolve({
        status: Number(item.status),
        headers: Object.fromEntries(headers.map(([name, value]) => [name.toLowerCase(), String(value)])),
        body: item.body,
      });
    });
  }
}
