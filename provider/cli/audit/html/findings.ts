/** The tables of findings. `script.ts` sorts and filters them. */
import { counted } from "../../../text";
import { unique } from "../../../values";
import { CHECKS, SEVERITIES } from "../checks";
import { familyNames, type Finding, groupSimilar, type Similar } from "../findings";
import type { Inventory } from "../inventory";
import { badge, type Content, folded, html, type Markup, name } from "./markup";

const MOST_NAMED = 3;

function subjectsCell(similar: Similar): Content {
  const { noun } = similar[0].subject;
  const entry = ({ subject, consentFor }: Finding): Markup =>
    html`<div class="subject">
      <b>${name(subject.name)}</b> <code>${subject.id}</code>${consentFor && html`<code>for ${consentFor}</code>`}
    </div>`;
  const heading = similar.length === 1 ? noun : counted(similar.length, noun);
  return [html`<div class="muted">${heading}</div>`, folded(similar.map(entry), MOST_NAMED)];
}

function row(similar: Similar, family: string): Markup {
  const [{ check, severity, subject, text }] = similar;
  const { why, fix } = CHECKS[check];
  return html`<tr data-severity="${severity}" data-check="${check}" data-family="${subject.blueprintAppId}">
    <td data-order="${SEVERITIES.indexOf(severity)}">${badge(severity)}</td>
    <td class="check">${check}</td>
    <td>${family && html`<a href="#family-${subject.blueprintAppId}">${name(family)}</a>`}</td>
    <td data-order="${subject.name}">${subjectsCell(similar)}</td>
    <td>
      <p>${similar.length > 1 ? "Each" : "It"} ${text}.</p>
      <p class="muted">${why} <b>Fix:</b>&nbsp;${fix.replaceAll("`", "")}</p>
    </td>
  </tr>`;
}

export function findingsTable(inventory: Inventory, findings: Finding[]): Markup {
  const familyOf = familyNames(inventory);
  const sortable = ["Severity", "Check", "Family", "Subject"].map(
    (title) => html`<th scope="col"><button type="button">${title}</button></th>`,
  );
  return html`<table class="findings">
    <thead>
      <tr>
        ${sortable}
        <th scope="col">Finding</th>
      </tr>
    </thead>
    <tbody>
      ${groupSimilar(findings).map((similar) => row(similar, familyOf(similar[0].subject)))}
    </tbody>
  </table>`;
}

function select(field: string, all: string, options: [value: string, label: string][]): Markup {
  const entries = options.map(([value, label]) => html`<option value="${value}">${label}</option>`);
  return html`<select name="${field}" aria-label="${field}">
    <option value="">${all}</option>
    ${entries}
  </select>`;
}

/** They stay hidden where no script runs, as in a mail program's preview. */
export function filters({ families }: Inventory, findings: Finding[]): Markup {
  const used = (field: "severity" | "check"): [string, string][] =>
    unique(findings.map((finding) => finding[field])).map((value) => [value, value]);
  const appIds = new Set(findings.map(({ subject }) => subject.blueprintAppId));
  const withFindings = families.filter(({ appId }) => appIds.has(appId));
  return html`<div id="filters" hidden>
      <input type="search" placeholder="Filter by name, id or permission" aria-label="Filter the findings" />
      ${select("severity", "Any severity", used("severity"))} ${select("check", "Any check", used("check"))}
      ${select(
        "family",
        "Any family",
        withFindings.map(({ appId, displayName }) => [appId, displayName]),
      )}
    </div>
    <p id="shown" class="muted" role="status"></p>`;
}
