/** Declares one object of the tenant as a resource of the program. */
import type { AnyKind } from "../../directory/kinds";
import { relationQuery } from "../../directory/members";
import type { AnyDefinition } from "../../model/definition";
import { DEFINITIONS } from "../../resources";
import { isGuid, quote } from "../../text";
import { type Bag, isBag, mapValues } from "../../values";
import { acceptedArguments, minimalArguments } from "./arguments";
import { Code } from "./print";
import type { Naming, Program, Resource } from "./program";
import type { Source } from "./source";

/** The arguments whose strings are ids. In any other, a GUID is only text. */
const HOLDS_IDS = /Id$|^(sponsors|owners|manager|user|group|knownClientApplications|managerApplications)$/;
const PLACEHOLDER_SPONSOR = "00000000-0000-0000-0000-000000000000";

function definitionOf(type: string): AnyDefinition {
  return DEFINITIONS.find((definition) => definition.type === type) as AnyDefinition;
}

export interface Adoption {
  type: string;
  id: string;
  naming: Naming;
  live: Bag;
  /** Replaces arguments after they have been checked. */
  written?: Bag;
}

export class Adopter {
  /** The resources that get their sponsor from config, by the reason. */
  private readonly withoutSponsor: Record<"none" | "unread", string[]> = { none: [], unread: [] };

  constructor(
    readonly source: Source,
    readonly program: Program,
  ) {}

  read(type: string, id: string): Promise<Bag | undefined> {
    return this.source.read(definitionOf(type), id);
  }

  /** Reads a directory object, and gives its sponsors and owners their names. */
  async readWithMembers(type: string, kind: AnyKind, id: string): Promise<Bag | undefined> {
    const live = await this.read(type, id);
    for (const name of (["sponsors", "owners"] as const).filter((relation) => live?.[relation])) {
      for (const member of (await this.source.reader().peek(relationQuery({ kind, id, name }))) ?? [])
        this.program.defineMember(member);
    }
    return live;
  }

  /** Undefined, after a note, if the resource would not accept what the tenant has. */
  adopt({ type, id, naming, live, written = {} }: Adoption): Resource | undefined {
    const definition = definitionOf(type);
    const what = `${type} ${quote(naming[0] || id)}`;
    const given = minimalArguments(definition.fields, live);
    const lacksSponsor = definition.fields.sponsors?.required === true && given.sponsors === undefined;
    if (lacksSponsor) given.sponsors = [{ user: PLACEHOLDER_SPONSOR }];
    const { args, reasons } = acceptedArguments(definition, given, this.source.session.settings);
    if (!args) return void this.source.note(`${what} is left out, because ${reasons.at(-1)?.replace(/\.$/, "")}.`);
    for (const reason of reasons) this.source.note(`${what} leaves an argument out, because ${reason}.`);
    if (lacksSponsor) {
      this.withoutSponsor[live.sponsors ? "none" : "unread"].push(what);
      args.sponsors = [{ user: this.program.fromConfig("sponsor") }];
    }
    return this.program.addResource(type, naming, { ...(this.withReferences(args) as Bag), ...written }, id);
  }

  /** One setting makes a person accountable for all of them, so this names each. */
  noteMissingSponsors(): void {
    const { none, unread } = this.withoutSponsor;
    const command = "`pulumi config set sponsor <object id>`";
    const others = "To name different people, edit `sponsors` in the program.";
    if (none.length > 0)
      this.source.note(
        `Graph shows no sponsor for ${none.join(", ")}. Name one with ${command}. The first \`pulumi up\` makes that person the sponsor of each. ${others}`,
      );
    if (unread.length > 0)
      this.source.note(
        `The sponsors of ${unread.join(", ")} could not be read. Name one of them with ${command}. The first \`pulumi up\` would add anybody else. ${others}`,
      );
  }

  withReferences(value: unknown, holdsIds = false): unknown {
    if (typeof value === "string") return holdsIds && isGuid(value) ? this.program.reference(value) : value;
    if (Array.isArray(value)) return value.map((entry) => this.withReferences(entry, holdsIds));
    if (!isBag(value) || value instanceof Code) return value;
    return mapValues(value, (member, name) =>
      name === "customSecurityAttributes" ? member : this.withReferences(member, HOLDS_IDS.test(name)),
    );
  }
}
