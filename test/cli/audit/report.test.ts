/** The HTML report, in a real browser. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { startEmulator, type Tenant } from "../../../emulator";
import { Administrator } from "../../../scripts/administrator";
import { findChromium, launchChromium } from "../../../scripts/browser";
import { makeUntidy } from "../../../scripts/untidy-tenant";
import { addFleet } from "../../bench/fleet";
import { cli } from "../support";
import { HOSTILE_NAMES } from "./names";

jest.setTimeout(180_000);

// CI installs a browser, and must not pass without one.
const inBrowser = findChromium() || process.env.CI ? describe : describe.skip;

inBrowser("the report (skipped where Chromium is not installed)", () => {
  let [browser, folder, untidy]: [Browser, string, string] = [undefined, "", ""];
  const complaints: string[] = [];

  async function reportOf(name: string, fill: (tenant: Tenant) => unknown) {
    const tenant = await startEmulator();
    try {
      fill(tenant);
      expect((await cli(tenant.env, "audit", "--html", join(folder, name))).code).toBe(0);
      return pathToFileURL(join(folder, name)).href;
    } finally {
      await tenant.stop();
    }
  }

  async function open(url: string, options: BrowserContextOptions = {}) {
    const page = await browser.newPage({ offline: true, ...options });
    page.on("console", (message) => complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("request", (request) => request.url() !== url && complaints.push(request.url()));
    await page.goto(url);
    return page;
  }

  const column = (page: Page, index: number) =>
    page.locator(`.findings tr:visible td:nth-child(${index})`).allInnerTexts();
  const overflows = (page: Page) => page.evaluate(() => document.documentElement.scrollWidth > innerWidth);

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "report-"));
    [browser, untidy] = await Promise.all([launchChromium(), reportOf("untidy.html", makeUntidy)]);
  });
  afterEach(() => expect(complaints.splice(0)).toEqual([]));
  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
  });

  test("its findings can be sorted and filtered", async () => {
    const page = await open(untidy);
    const severities = await column(page, 1);
    expect([severities[0], severities.at(-1)]).toEqual(["high", "low"]);
    const checks = (await column(page, 2)).sort();
    await page.getByRole("button", { name: "Check" }).click();
    expect(await column(page, 2)).toEqual(checks);
    await page.getByRole("button", { name: "Check" }).click();
    expect(await column(page, 2)).toEqual(checks.toReversed());

    await page.getByLabel("severity").selectOption("high");
    expect(await column(page, 2)).toEqual(["risky-permission", "directory-role", "broad-federation"]);
    await page.getByRole("searchbox").fill("MAIL.send triage");
    expect(await column(page, 4)).toEqual([expect.stringMatching(/^2 agents\s+Triage\s+\S+$/)]);
    expect(await page.getByRole("status").innerText()).toBe("Showing 1 of 14 findings.");
  });

  test("without its script, it still has the findings, the timeline and the pictures", async () => {
    const page = await open(untidy, { javaScriptEnabled: false });
    expect(await column(page, 2)).toHaveLength(13);
    const picture = page.locator("figure", { hasText: "Support agents" });
    expect(await picture.innerText()).toMatch(/runtime[^]*Replies[^]*Mail\.Send Microsoft Graph, inherited/);
    const bars = await Promise.all((await page.locator(".timeline .bar").all()).map((bar) => bar.boundingBox()));
    const ends = bars.map(({ x, width }) => x + width);
    expect(new Set(ends).size).toBe(6);
    expect(ends).toEqual(ends.toSorted((a, b) => a - b));
  });

  test("it follows the reader's colours on a screen, is light on paper, and fits a phone", async () => {
    const page = await open(untidy, { viewport: { width: 380, height: 800 } });
    const isTextLight = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).color)) > 128);
    expect([await isTextLight(), await overflows(page)]).toEqual([false, false]);
    await page.emulateMedia({ colorScheme: "dark" });
    expect(await isTextLight()).toBe(true);
    await page.emulateMedia({ colorScheme: "dark", media: "print" });
    expect([await isTextLight(), await page.getByRole("searchbox").isVisible()]).toEqual([false, false]);
  });

  test("names stay text", async () => {
    const names = [...HOSTILE_NAMES, "W".repeat(120)];
    const url = await reportOf("names.html", (tenant) => {
      const admin = new Administrator(tenant);
      for (const name of names) {
        const people = { sponsors: [tenant.addUser({ displayName: name }).id] };
        const { id, appId } = admin.addFamily(name, people);
        admin.addPassword(id, name, 0, 10);
        admin.trustGitHub(id, "any", `${name}*`);
        const api = tenant.addServicePrincipal({ displayName: name, roles: ["Read"] });
        admin.grantRole(admin.addAgent(appId, name, people).id, "Read", api.appId);
      }
    });
    const page = await open(url);
    expect(await page.evaluate(() => ["hacked" in window, document.scripts.length, document.images.length])).toEqual([
      false,
      1,
      0,
    ]);
    const headings = await page.locator("h3").allTextContents();
    expect(headings).toHaveLength(names.length);
    expect(headings).toEqual(expect.arrayContaining(names.filter((name) => !/\p{C}/u.test(name))));
    expect(await overflows(page)).toBe(false);
  });

  test("with 2,000 agents it stays short, and a search finds one of them", async () => {
    const page = await open(await reportOf("fleet.html", (tenant) => addFleet(tenant, 40, 50)));
    expect((await column(page, 2)).filter((check) => check === "risky-permission")).toHaveLength(80);
    expect(await page.locator(".branch").count()).toBe(40);
    await page.getByRole("searchbox").fill("mail.send worker 17.42");
    expect(await column(page, 4)).toEqual([expect.stringContaining("Worker 17.42")]);
  });
});
