// Opens the graph page in a real browser. SKILL_RETRIEVER is the command; CHROMIUM, if set, the browser.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const MARKUP = `</script><img src=x onerror="window.attacked=1"><b>bold</b> $& <!--`;

test("a click shows the description and the evidence, and markup stays text", async (t) => {
  const home = mkdtempSync(join(tmpdir(), "skill-retriever-"));
  t.after(() => rmSync(home, { recursive: true }));
  const run = (...args) => execFileSync(process.env.SKILL_RETRIEVER, args, { env: { ...process.env, SKILL_RETRIEVER_HOME: join(home, "data") } });
  const skill = (name, text) => {
    mkdirSync(join(home, "source", name), { recursive: true });
    writeFileSync(join(home, "source", name, "SKILL.md"), text);
  };
  skill("deploy", "---\ndescription: Ships a release.\n---\nFirst load the `cloud-login` skill <svg onload=window.attacked=1>.\n");
  skill("cloud-login", `---\ndescription: ${MARKUP}\n---\nLog in.\n`);
  run("add", join(home, "source"));
  writeFileSync(join(home, "graph.html"), run("graph", "deploy", "--format", "html"));

  const executablePath = process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();
  const browser = await chromium.launch({ executablePath, args: ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND"] });
  t.after(() => browser.close());
  const page = await browser.newPage();
  const requests = [];
  const errors = [];
  page.on("request", (request) => requests.push(request.url()));
  page.on("pageerror", (error) => errors.push(error));
  await page.goto(pathToFileURL(join(home, "graph.html")).href);
  assert.equal(await page.textContent("aside p"), "Ships a release.");

  await page.click('[data-id="source/skill/cloud-login"] circle');
  assert.equal(await page.textContent("aside p"), MARKUP);
  assert.match(await page.textContent("aside"), /required by: deploy.*<svg onload.*deploy\/SKILL\.md:4/);
  assert.equal(await page.locator("img, b, aside svg").count(), 0);
  assert.equal(await page.evaluate(() => window.attacked), undefined);
  assert.deepEqual(errors, []);
  assert.equal(requests.length, 1);
});
