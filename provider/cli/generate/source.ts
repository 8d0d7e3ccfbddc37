/** Reads the tenant for `generate`, and notes what the caller may not read. */
import { isGraphError } from "../../graph/graph-error";
import { GraphReader } from "../../graph/reader";
import type { Session } from "../../graph/session";
import { liveOf, observe } from "../../lifecycle/observe";
import type { AnyDefinition } from "../../model/definition";
import { Logger } from "../../model/logger";
import { Ownership } from "../../model/ownership";
import { parseId } from "../../schema/ids";
import { GUID } from "../../text";
import type { Bag } from "../../values";

const IDS = new RegExp(GUID, "gi");

export const withoutIds = (text: string): string => text.replace(IDS, "");

export class Source {
  /** By their text without ids, since one missing permission is refused for every agent. */
  private readonly noted = new Map<string, string>();

  constructor(
    readonly session: Session,
    readonly progress: (line: string) => void,
  ) {}

  get notes(): string[] {
    return [...this.noted.values()];
  }

  /** Something that the program leaves out. It goes to standard error and into a comment. */
  note(text: string, key = text): void {
    if (this.noted.has(key)) return;
    this.noted.set(key, text);
    this.progress(`warning: ${text}`);
  }

  /** A reader for one piece of work, which has its own `timeout`. */
  reader(): GraphReader {
    return new GraphReader(this.session, { info: this.progress, warn: (text) => this.noteRefusal(text) });
  }

  /** Undefined if the caller may not make a read. */
  async ifAllowed<T>(read: (graph: GraphReader) => Promise<T>): Promise<T | undefined> {
    try {
      return await read(this.reader());
    } catch (error) {
      if (!isGraphError(error, 403)) throw error;
      this.noteRefusal(error.message);
      return undefined;
    }
  }

  /** All that the tenant has of a resource, as its `get` would read it. Undefined if it is not there. */
  read(definition: AnyDefinition, id: string): Promise<Bag | undefined> {
    const options = { name: id, stack: "" };
    const log = new Logger(definition, [{ values: {}, options }], (line) =>
      this.noteRefusal(line.replace(/^.*?": /, "")),
    );
    const named = parseId(definition.idFormat, id);
    return this.ifAllowed(async (graph) => {
      const context = {
        graph,
        log,
        ownership: new Ownership(graph.session.run, id),
        address: id,
        options,
        atEnd: () => false,
      };
      const live = liveOf(await observe(context, definition, { id, ...named }, { showAll: true, byId: true }));
      return live && { ...named, ...live };
    });
  }

  private noteRefusal(message: string): void {
    const text = message.replace(/ \([^()]*request [^()]*\)| Going on without \w+\./g, "");
    this.note(text, withoutIds(text));
  }
}
