// report.html in a real browser. .ci/run installs what this needs, and runs it with `node --test`.
"use strict";

const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { after, before, test } = require("node:test");
const { pathToFileURL } = require("node:url");
const { chromium } = require("playwright-core");

const SITEFRONT = path.resolve(process.env.SITEFRONT ?? "target/debug/sitefront");
const CHROMIUM = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "sitefront-"));
let browser;

const run = (...args) => execFileSync(SITEFRONT, args, { cwd: folder, encoding: "utf8", stdio: "pipe", maxBuffer: 1e8 });
const ranking = (...args) => JSON.parse(run("rank", "run.json", "--json", ...args)).ranking;
const shownOrder = (page) => page.locator("#order-of-plans tbody td:nth-child(2)").allTextContents();

before(async () => {
  const args = ["--disable-background-networking", "--disable-component-update", "--disable-quic"];
  browser = await chromium.launch({ executablePath: CHROMIUM, args });
});

after(async () => {
  await browser.close();
  fs.rmSync(folder, { recursive: true });
});

// The page, and everything that went wrong in it or that it asked for.
async function open(...flags) {
  run("report", "run.json", "--out", "report.html", ...flags);
  const [page, troubles] = [await browser.newPage({ offline: true }), []];
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("console", (message) => troubles.push(message.text()));
  page.on("dialog", (dialog) => troubles.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => request.isNavigationRequest() || troubles.push(request.url()));
  await page.goto(pathToFileURL(path.join(folder, "report.html")).href);
  if (await page.locator("#more").isVisible()) await page.click("#more");
  return { page, troubles };
}

async function slide(page, weights) {
  for (const [at, weight] of weights.entries()) await page.locator("#sliders input").nth(at).fill(`${weight}`);
}

test("the sliders rank as `rank` does, by either method and under a limit", async () => {
  run("solve", "clinics", "--out", "run.json");
  for (const flags of [[], ["--method", "chebyshev"], ["--limit", "Travel<=420"]]) {
    const { page, troubles } = await open(...flags);
    for (const weights of [[50, 30, 20], [100, 0, 0], [0, 7, 93], [1, 1, 1], [0, 40, 0], [83, 61, 17]]) {
      await slide(page, weights);
      const wanted = ranking("--weights", weights.join(), ...flags).map((plan) => plan.id);
      assert.ok(wanted.length > 5);
      // `rank` leaves out the plans beyond a limit, which the page lists last.
      assert.deepEqual((await shownOrder(page)).slice(0, wanted.length), wanted, `${flags} ${weights}`);
    }
    assert.deepEqual(troubles, []);
  }
});

test("the map shows the sites of the first plan, or of the row that is chosen", async () => {
  run("solve", "clinics", "--out", "run.json");
  const { page } = await open();
  const plans = new Map(JSON.parse(fs.readFileSync(path.join(folder, "run.json"))).plans.map((it) => [it.id, it.sites]));
  const marked = () => page.$$eval("#markers i", (all) => all.map((it) => it.title.split(" ")[0]).sort());
  for (const name of ["Residents", "Health board"]) {
    await page.getByRole("button", { name }).click();
    assert.deepEqual(await marked(), plans.get(ranking("--weights", name)[0].id).toSorted());
  }
  await page.locator("#order-of-plans tbody tr").nth(20).click();
  assert.deepEqual(await marked(), plans.get((await shownOrder(page))[20]).toSorted());
  assert.match(await page.textContent("#verdict"), /is number 21 under these weights/);
  await page.setViewportSize({ width: 360, height: 700 });
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= 360), "it fits a phone");
});

test("plans that tie share their place, and sites keep the cover's numerals", async () => {
  fs.writeFileSync(path.join(folder, "homes.csv"), "x,y\n0,0\n");
  fs.writeFileSync(path.join(folder, "sites.csv"), "id,x,y,rent\nNear end,100,0,5\nFar end,900,0,1\n");
  const scenario = `[demand]\nfile = 'homes.csv'\n[sites]\nfile = 'sites.csv'\n[constraints]\nopen = 1
    [[objective]]\nkind = 'travel'\n[[objective]]\nkind = 'site_sum'\ncolumn = 'rent'\n`;
  fs.writeFileSync(path.join(folder, "study.toml"), scenario);
  run("solve", "study.toml", "--out", "run.json");
  const { page } = await open("--weights", "1,0");
  const texts = (place) => page.locator(place).allTextContents();
  const places = () => texts("#order-of-plans tbody td:first-child");
  assert.deepEqual([await places(), await texts("#chosen li")], [["1", "2"], ["1Near end"]]);
  await slide(page, [0, 100]);
  assert.deepEqual(await texts("#chosen li"), ["2Far end"]);
  await slide(page, [50, 50]);
  assert.deepEqual(await places(), ["=1", "=1"]);
  assert.match(await page.textContent("#verdict"), /ranks first, in a tie, under these weights/);
});

test("users' text stays text", async () => {
  const text = "</script><img src=x onerror=alert(1)><!-- &amp; $& تهران";
  fs.writeFileSync(path.join(folder, "homes.csv"), `x,y,ward\n0,0,${text}\n900,0,b\n950,90,b\n`);
  fs.writeFileSync(path.join(folder, "sites.csv"), `id,x,y,rent\n${text},0,10,1\nb,900,50,5\n`);
  const scenario = `name = '${text}'\ndescription = '${text}'\ncredits = ['${text}']
    [demand]\nfile = 'homes.csv'\ngroup = 'ward'\nunit = '${text}'\n[sites]\nfile = 'sites.csv'\n[constraints]\nopen = 1
    [[objective]]\nname = '${text}'\nkind = 'travel'\n[[objective]]\nkind = 'site_sum'\ncolumn = 'rent'
    [[stakeholder]]\nname = '${text}'\nweights = [0, 1]\n`;
  fs.writeFileSync(path.join(folder, "study.toml"), scenario);
  run("solve", "study.toml", "--out", "run.json");
  const { page, troubles } = await open();
  for (const place of ["h1", "#sliders b", "#presets button:last-child", "#chosen li", "#sites td:has-text('img')"]) {
    assert.ok((await page.locator(place).first().textContent()).includes(text), place);
  }
  assert.deepEqual([await page.locator("img").count(), await page.locator("script").count(), troubles], [0, 2, []]);
});
