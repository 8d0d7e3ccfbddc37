/** The report: one file that loads nothing, and is whole without its script. */
import { hash } from "node:crypto";
import { groupBy } from "../../../values";
import { VERSION } from "../../../version";
import { type Audit, countBySeverity, familiesWorstFirst, type Unchecked } from "../findings";
import { contentsOf, verdictOf } from "../summary";
import { familyPicture } from "./family";
import { filters, findingsTable } from "./findings";
import { type Content, html, joined, Markup } from "./markup";
import { pageScript } from "./script";
import { STYLE } from "./style";
import { timeline } from "./timeline";

const SCRIPT = `(${pageScript.toString().replaceAll("\r", "")})();`;
/** Should a name ever get through unescaped, it still cannot run or fetch anything. */
const POLICY = [
  "default-src 'none'",
  "style-src 'unsafe-inline'",
  `script-src 'sha256-${hash("sha256", SCRIPT, "base64")}'`,
].join("; ");

function tiles({ findings, accepted, unchecked }: Audit): Markup {
  const counts: [string, number][] = [...countBySeverity(findings), ["unchecked", unchecked.length]];
  if (accepted.length > 0) counts.push(["accepted", accepted.length]);
  const tile = ([label, count]: [string, number]): Markup =>
    html`<div class="tile ${count > 0 && label}"><b>${count.toLocaleString("en-US")}</b>${label}</div>`;
  return html`<div class="tiles">${counts.map(tile)}</div>`;
}

function uncheckedSection(unchecked: Unchecked[]): Markup {
  const items = [...groupBy(unchecked, ({ message }) => message)].map(
    ([message, same]) => html`<li><b>${joined(same.map(({ check }) => check))}</b>. ${message}</li>`,
  );
  return html`<section id="unchecked" class="unchecked">
    <h2>Unchecked</h2>
    <p>These checks may have missed something. Grant the permissions, and run the audit again.</p>
    <ul>
      ${items}
    </ul>
  </section>`;
}

function sections(audit: Audit): [title: string, body: Content][] {
  const { inventory, findings, accepted } = audit;
  const all = [...findings, ...accepted];
  const table = findings.length > 0 ? findingsTable(inventory, findings) : html`<p>${verdictOf(audit)}</p>`;
  const pictures = familiesWorstFirst(audit).map(([family, own]) => familyPicture(family, inventory, own));
  const bodies: Record<string, Content> = {
    Findings: [all.length > 0 && filters(inventory, all), table],
    Accepted: accepted.length > 0 && findingsTable(inventory, accepted),
    Credentials: timeline(inventory),
    Families: pictures.length > 0 && pictures,
  };
  return Object.entries(bodies).filter(([, body]) => body);
}

export function asHtml(audit: Audit): string {
  const { inventory, unchecked } = audit;
  const time = `${new Date(inventory.readAt).toISOString().slice(0, 16).replace("T", " ")} UTC`;
  const parts = sections(audit);
  const page = html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${POLICY}" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>Agent identity audit, ${time}</title>
        ${new Markup(`<style>${STYLE}</style>`)}
      </head>
      <body>
        <header>
          <h1>Agent identity audit</h1>
          <p class="muted">Tenant ${inventory.tenantId}, read at ${time}</p>
          ${tiles(audit)}
          <p>The tenant has ${contentsOf(inventory)}. ${verdictOf(audit)}</p>
          <nav>${parts.map(([title]) => html`<a href="#${title.toLowerCase()}">${title}</a>`)}</nav>
        </header>
        <main>
          ${unchecked.length > 0 && uncheckedSection(unchecked)}
          ${parts.map(
            ([title, body]) =>
              html`<section id="${title.toLowerCase()}">
                <h2>${title}</h2>
                ${body}
              </section>`,
          )}
        </main>
        <footer class="muted">Written by pulumi-agent-id ${VERSION}. This page holds no secret.</footer>
        ${new Markup(`<script>${SCRIPT}</script>`)}
      </body>
    </html>`;
  return `${page.source}\n`;
}
