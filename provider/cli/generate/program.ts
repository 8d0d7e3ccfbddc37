/** The program that is being written: its names, its constants and its resources. */
import { MICROSOFT_GRAPH_APP_ID } from "../../directory/blocked-permissions";
import { memberTypeOf } from "../../directory/people";
import type { DirectoryObject } from "../../directory/types";
import type { Bag } from "../../values";
import { call, Code, comment, literal } from "./print";

const LONGEST_NAME = 40;

export interface ProgramOptions {
  /** Starts each resource's name, so that several families fit in one stack. */
  prefix?: string;
  /** Gives each adopted resource the `protect` option. */
  protect?: boolean;
}

const WATCHES =
  "This program only watches. It owns nothing in the tenant and writes nothing there, so `pulumi destroy` deletes " +
  "nothing. It allows what was there when it was written.";

function adopts(except: string, protect?: boolean): string {
  const deleting = protect
    ? ". They are protected, so Pulumi refuses to delete one until you take its `protect` option out."
    : ", and `pulumi destroy` deletes them.";
  return (
    `This program adopts what the tenant has, and its first \`pulumi up\` changes nothing there${except}. After that you ` +
    `can take the \`import\` options out. From then on this stack manages these objects${deleting}`
  );
}

/** A declared resource. Its `const` is printed only if something uses it. */
export class Resource {
  isUsed = false;
  /** A comment to print above it. */
  description?: string;

  constructor(
    readonly identifier: string,
    readonly name: string,
    readonly type: string,
    readonly args: Bag,
    readonly importId?: string,
  ) {}

  /** The resource, or one of its outputs, for use in another's arguments. */
  use(output?: string): Code {
    this.isUsed = true;
    return new Code(output ? `${this.identifier}.${output}` : this.identifier);
  }
}

/** The words of a name, as far as an identifier can hold them. */
export function wordsOf(text: string): string[] {
  const plain = text.normalize("NFKD").replace(/\p{M}/gu, "").slice(0, LONGEST_NAME);
  const words = plain.match(/[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*|\d+/g) ?? [];
  return words.map((word) => word.toLowerCase());
}

export class Program {
  /** The program's own names are taken from the start. */
  private readonly identifiers = new Set(["agentid", "pulumi", "config", "appId"]);
  private readonly constants: string[] = [];
  private readonly body: Resource[] = [];
  /** By object id or appId: how to write it. */
  private readonly references = new Map<string, () => Code>([
    [MICROSOFT_GRAPH_APP_ID, () => new Code("agentid.MICROSOFT_GRAPH_APP_ID")],
  ]);
  private readonly configKeys = new Set<string>();

  constructor(private readonly options: ProgramOptions = {}) {}

  /** Says how to write an id from now on. */
  defineReference(id: string, write: () => Code): void {
    this.references.set(id.toLowerCase(), write);
  }

  /** Gives an id from outside the program a constant, once something uses it. Without a name it stays as it is. */
  defineConstant(id: string, label: string | null | undefined, noun: string): void {
    if (!label || this.references.has(id)) return;
    this.defineReference(id, () => {
      const { identifier } = this.newName(label, noun);
      this.constants.push(`const ${identifier} = ${literal(id)}; // ${literal(label)}`);
      this.defineReference(id, () => new Code(identifier));
      return new Code(identifier);
    });
  }

  /** The same, for a sponsor or an owner. */
  defineMember(member: DirectoryObject): void {
    const { id, displayName, userPrincipalName } = member;
    const type = memberTypeOf(member);
    this.defineConstant(id, displayName ?? userPrincipalName, type === "servicePrincipal" ? "client" : type);
  }

  reference(id: string): Code | string {
    return this.references.get(id.toLowerCase())?.() ?? id;
  }

  /** A value that the user must set in the stack's config. */
  fromConfig(key: string): Code {
    this.configKeys.add(key);
    return new Code(`config.require(${literal(key)})`);
  }

  addResource(type: string, [label, noun]: Naming, args: Bag, importId?: string): Resource {
    const { identifier, name } = this.newName(label, noun);
    const { prefix } = this.options;
    const resource = new Resource(identifier, prefix ? `${prefix}-${name}` : name, type, args, importId);
    this.body.push(resource);
    return resource;
  }

  /** `notes` go at the top. */
  print(notes: string[], appId: Code): string {
    const usesConfig = this.configKeys.size > 0;
    const { protect } = this.options;
    const isAdopting = this.body.some(({ importId }) => importId !== undefined);
    const header = isAdopting ? adopts(usesConfig ? ", except to add a sponsor" : "", protect) : WATCHES;
    const blocks = [
      [header, ...notes].map((text) => comment(text)).join("\n//\n"),
      `${usesConfig ? 'import * as pulumi from "@pulumi/pulumi";\n' : ""}import * as agentid from "pulumi-agent-id";`,
      usesConfig ? "const config = new pulumi.Config();" : "",
      this.constants.join("\n"),
      ...this.body.map((resource) => statement(resource, protect)),
      `export const appId = ${appId.source};`,
    ];
    return blocks.filter(Boolean).join("\n\n");
  }

  /** A name ends in its noun, or starts with it, and so is never a reserved word. */
  private newName(label: string, noun: string): Record<"identifier" | "name", string> {
    const own = wordsOf(label);
    if (own.at(-1) === noun) own.pop();
    const words = /^\d/.test(own[0] ?? "") ? [noun, ...own] : [...own, noun];
    const capitalized = words.map((word, index) => (index === 0 ? word : word.charAt(0).toUpperCase() + word.slice(1)));
    const base = capitalized.join("");
    let count = 1;
    const numbered = (): string => (count === 1 ? base : `${base}${/\d$/.test(base) ? "_" : ""}${count}`);
    while (this.identifiers.has(numbered())) count++;
    const identifier = numbered();
    this.identifiers.add(identifier);
    return { identifier, name: count === 1 ? words.join("-") : `${words.join("-")}_${count}` };
  }
}

/** Text from the tenant that tells a resource from others, and one word for what it is. */
export type Naming = [label: string, noun: string];

function statement(
  { identifier, name, type, args, importId, isUsed, description }: Resource,
  protect?: boolean,
): string {
  const start = `${isUsed ? `const ${identifier} = ` : ""}new agentid.${type}`;
  const code = call(start, [
    name,
    args,
    ...(importId === undefined ? [] : [{ import: importId, protect: protect || undefined }]),
  ]);
  return description ? `${comment(description)}\n${code}` : code;
}
