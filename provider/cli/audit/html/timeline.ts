/** When each password and certificate ends, on an axis from two months ago to a year from now. */
import { DAY } from "../../../duration";
import { EXPIRY_WARNING } from "../../../resources/common";
import { counted } from "../../../text";
import { stateOf } from "../checks/credentials";
import { type Credential, type Family, type Inventory, isUnread } from "../inventory";
import { html, type Markup, name } from "./markup";

const [BEFORE, AFTER] = [60 * DAY, 365 * DAY];
const MONTH = new Intl.DateTimeFormat("en-US", { month: "short", timeZone: "UTC" });

/** From 0 to 100. */
function positionOf(time: number, now: number): number {
  return Math.round(Math.min(1, Math.max(0, (time - now + BEFORE) / (BEFORE + AFTER))) * 1000) / 10;
}

function axis(now: number): Markup {
  const first = new Date(now - BEFORE);
  const starts = Array.from({ length: 14 }, (_, index) =>
    Date.UTC(first.getUTCFullYear(), first.getUTCMonth() + index + 1),
  );
  const ticks = starts
    .filter((time) => time < now + AFTER - 15 * DAY)
    .map((time) => html`<span style="left:${positionOf(time, now)}%">${MONTH.format(time)}</span>`);
  return html`<li class="axis"><span></span><span class="track">${ticks}</span><span></span></li>`;
}

function row(family: Family, credential: Credential, now: number): Markup {
  const { type, displayName, startDateTime, endDateTime } = credential;
  const [start, end] = [Date.parse(startDateTime), Date.parse(endDateTime)];
  const days = counted(Math.floor(Math.abs(end - now) / DAY), "day");
  return html`<li class="${stateOf(credential, now)}">
    <span>
      <a href="#family-${family.appId}">${name(family.displayName)}</a>
      <span class="muted">${type} ${name(displayName ?? "")}</span>
    </span>
    <span class="track">
      <span
        class="bar ${end > now + AFTER && "open"}"
        style="left:${positionOf(start, now)}%;right:${100 - positionOf(end, now)}%"
      ></span>
    </span>
    <span>${endDateTime.slice(0, 10)} <span class="when">${end <= now ? `${days} ago` : `in ${days}`}</span></span>
  </li>`;
}

export function timeline(inventory: Inventory): Markup {
  const { families, readAt: now } = inventory;
  const entries = families
    .flatMap((family) => (family.credentials ?? []).map((credential) => ({ family, credential })))
    .sort((a, b) => Date.parse(a.credential.endDateTime) - Date.parse(b.credential.endDateTime));
  if (isUnread(inventory, "blueprints")) return html`<p>The credentials could not be read.</p>`;
  if (entries.length === 0) return html`<p>No blueprint has a password or a certificate.</p>`;
  return html`<p class="muted">Each bar ends when its credential expires. The shaded band is the next 30 days.</p>
    <ol class="timeline" style="--today:${positionOf(now, now)}%;--soon:${positionOf(now + EXPIRY_WARNING, now)}%">
      ${axis(now)} ${entries.map(({ family, credential }) => row(family, credential, now))}
    </ol>`;
}
