import { execSync } from "node:child_process";
import { chromium } from "playwright-core";
import { afterAll, expect, test } from "vitest";
import { DRIFT_FILE, driftedHost } from "../support/drifted.js";
import { Workspace } from "../support/workspace.js";

const browser = await chromium.launch({
  executablePath: execSync("command -v chromium || command -v chromium-browser", { encoding: "utf8" }).trim(),
  args: ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
});
afterAll(() => browser.close());

async function report(state, viewport = { width: 1100, height: 800 }) {
  const space = new Workspace({ "scsicfg.yaml": DRIFT_FILE }).saveHost(state);
  await space.run("drift", "--report", "html=drift.html");
  const page = await browser.newPage({ javaScriptEnabled: false, viewport });
  const requests: string[] = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(`file://${space.path("drift.html")}`);
  return { page, requests, size: space.read("drift.html").length };
}

function contrast(colours: string[]) {
  const luminance = (colour) =>
    colour
      .match(/\d+/g)
      .slice(0, 3)
      .map((part) => (part / 255) ** 2.2)
      .reduce((sum, part, index) => sum + part * [0.2126, 0.7152, 0.0722][index], 0);
  const [dark, light] = colours.map(luminance).sort((a, b) => a - b);
  return (light + 0.05) / (dark + 0.05);
}

test.each([7, 2997])("with %i SAN disks it is whole, short and self-contained", async (disks) => {
  const { page, requests, size } = await report(driftedHost(disks));
  expect([requests.length, await page.locator("script").count()]).toEqual([1, 0]);
  expect(await page.locator("h1").innerText()).toContain("Drift on db01");
  expect(await page.locator(".grid").innerText()).toMatch(
    /esd_secs\s+\S.*(overridden|different)[^]*path_fail_secs\s+! unsaved/,
  );
  expect(await page.locator("#paths summary").innerText()).toContain(`${disks + 3} LUNs`);
  expect(await page.locator("svg.paths path.failed").count()).toBe(1);
  expect(await page.locator("#findings").innerText()).toContain("path-unhealthy");
  expect((await page.locator("body").boundingBox()).height).toBeLessThan(5000);
  expect(size).toBeLessThan(200_000);
  expect((await page.pdf()).toString("latin1").match(/\/Type \/Page\b/g).length).toBeLessThan(8);
});

test.each([
  [{ colorScheme: "light" }, "rgb(255, 255, 255)"],
  [{ colorScheme: "dark" }, "rgb(18, 22, 29)"],
  [{ colorScheme: "dark", media: "print" }, "rgb(255, 255, 255)"],
])("it is legible with %o", async (media, background) => {
  const { page } = await report(driftedHost());
  await page.emulateMedia(media);
  const pairs = await page
    .locator("body, .grid td, .totals li")
    .evaluateAll((elements) =>
      elements.map((element) => [getComputedStyle(element).backgroundColor, getComputedStyle(element).color]),
    );
  expect(pairs[0][0]).toBe(background);
  expect(Math.min(...pairs.map(contrast))).toBeGreaterThan(4.5);
});

test("an alias stays text, and a narrow page does not scroll sideways", async () => {
  const state = driftedHost();
  const alias = `<b>bold</b><img src=x>${"w".repeat(150)}`;
  state.luns[1].values = { saved: { alias }, running: { alias } };
  const { page } = await report(state, { width: 420, height: 800 });
  expect(await page.locator("#findings").innerText()).toContain(alias);
  expect(await page.locator("#findings b, img").count()).toBe(0);
  expect(await page.locator("html").evaluate((element) => element.scrollWidth)).toBe(420);
});
