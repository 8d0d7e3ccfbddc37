/** Takes the README's picture of the audit's report. It needs Chromium. */
import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { launchChromium } from "../browser";
import { ROOT } from "../engine/paths";
import { auditUntidyTenant } from "../untidy-tenant";

async function main(): Promise<void> {
  const browser = await launchChromium();
  const folder = mkdtempSync(join(tmpdir(), "pulumi-agent-id-"));
  try {
    const report = join(folder, "audit.html");
    assert.equal(await auditUntidyTenant("--html", report), 0);
    const page = await browser.newPage({ viewport: { width: 1180, height: 800 } });
    await page.goto(pathToFileURL(report).href);
    await page.getByLabel("severity").selectOption("high");
    const { y = 0, height = 0 } = (await page.locator("figure").first().boundingBox()) ?? {};
    const clip = { x: 0, y: 0, width: 1180, height: y + height + 10 };
    await page.screenshot({ path: join(ROOT, "docs/audit.png"), fullPage: true, clip });
  } finally {
    await browser.close();
    rmSync(folder, { recursive: true });
  }
}

void main();
