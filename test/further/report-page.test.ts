// The report as a browser shows it. The browser is offline, and opens only local files.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, expect, test } from "vitest";
import { need } from "../support/further.ts";
import { smallStudy } from "../support/small-study.ts";
import { Study } from "../support/study.ts";
import { repository } from "../support/tables.ts";

const executablePath = process.env.PATH.split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)))
  .find(existsSync);

const PHONE = { width: 360, height: 740 };
/** The width of A4 within the style sheet's margins, in CSS pixels. */
const PAPER = { width: Math.floor((178 / 25.4) * 96), height: Math.floor((263 / 25.4) * 96) };

let browser = null;
afterAll(() => browser?.close());

const pages = new Map();

/** Opens a study's report, once. `events` gathers all that a quiet, self-contained page never causes. */
async function open(context, study) {
  need(context, executablePath, "Chromium (.ci/install-browser installs it)");
  if (pages.has(study)) return pages.get(study);
  study.run(["report"]);
  browser ??= await chromium.launch({ executablePath });
  const page = await browser.newPage({ offline: true });
  const url = pathToFileURL(study.path("artifacts/report/index.html")).href;
  const events = [];
  page.on("request", (request) => request.url() !== url && events.push(`request for ${request.url()}`));
  for (const kind of ["console", "pageerror"])
    page.on(kind, (what) => events.push(`${kind}: ${what.text?.() ?? what}`));
  page.on("dialog", (dialog) => events.push("dialog") && dialog.dismiss());
  page.setDefaultTimeout(0);
  await page.goto(url);
  pages.set(study, { page, events });
  return pages.get(study);
}

/** What reaches past the right edge, apart from the contents of a box that scrolls. */
function overflow(page) {
  return page.evaluate(() => {
    const { clientWidth, scrollWidth } = document.documentElement;
    const scrolls = (element) => getComputedStyle(element.parentElement).overflowX === "auto";
    const wide = [...document.querySelectorAll("h1, h2, h3, p, li, dt, dd, svg, figcaption, table")]
      .filter((element) => !scrolls(element) && element.getBoundingClientRect().right > clientWidth + 0.5)
      .map((element) => element.textContent.slice(0, 60));
    return scrollWidth > clientWidth ? ["the page", ...wide] : wide;
  });
}

// The repository's own study, which has nothing to compute after `make`.
const shipped = new Study(repository);

test("the page logs no error and makes no request", async (context) => {
  const { page, events } = await open(context, shipped);
  expect(await page.locator("figure").count()).toBeGreaterThanOrEqual(25);
  expect(events).toEqual([]);
});

test("nothing overflows at a phone's width", async (context) => {
  const { page } = await open(context, shipped);
  await page.setViewportSize(PHONE);
  expect(await overflow(page)).toEqual([]);
});

test("axe-core finds nothing serious", async (context) => {
  const { page } = await open(context, shipped);
  await page.setViewportSize(PHONE);
  await page.evaluate(readFileSync(createRequire(import.meta.url).resolve("axe-core"), "utf8"));
  // A figure is one image to a screen reader, so its thousands of shapes need no check.
  const { violations, passes } = await page.evaluate(() => axe.run({ exclude: [["[role=img] > svg"]] }));
  expect(passes.map(({ id }) => id)).toEqual(expect.arrayContaining(["color-contrast", "role-img-alt"]));
  const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0].target}`)).toEqual([]);
});

test("on a wide screen the contents stay in view, beside the text", async (context) => {
  const { page } = await open(context, shipped);
  await page.setViewportSize({ width: 1280, height: 800 });
  await page.locator("nav a").last().click();
  expect(await page.evaluate(() => scrollY)).toBeGreaterThan(10_000);
  const [entry, target] = await Promise.all(["nav a", ":target"].map((it) => page.locator(it).first().boundingBox()));
  expect(entry.y).toBeGreaterThan(0);
  expect(entry.y).toBeLessThan(200);
  expect(entry.x + entry.width).toBeLessThan(target.x);
});

// DejaVu Sans is a tenth wider than the font that was measured, and is what many Linux machines fall back on.
test.for(["", "DejaVu Sans"])("no label is cut by its figure's edge, or lies on another %s", async (font, context) => {
  const { page } = await open(context, shipped);
  await page.setViewportSize({ width: 1000, height: 800 });
  const drawWith = (family) =>
    page.$$eval("figure svg text", (all, it) => all.map(({ style }) => style.setProperty("font-family", it)), family);
  await drawWith(font);
  context.onTestFinished(() => drawWith(""));
  const faults = await page.$$eval("figure svg", (figures) =>
    figures.flatMap((svg) => {
      const frame = svg.getBoundingClientRect();
      const labels = [...svg.querySelectorAll("text")].map((text) => [text.textContent, text.getBoundingClientRect()]);
      const shared = (a, b, from, to) => Math.min(a[to], b[to]) - Math.max(a[from], b[from]);
      // A text's box has a few pixels of empty space above and below its letters.
      const cut = (box) =>
        shared(box, frame, "left", "right") < box.width - 1 || shared(box, frame, "top", "bottom") < box.height - 3;
      const overlap = (a, b) => shared(a, b, "left", "right") > 1 && shared(a, b, "top", "bottom") > 4;
      return labels
        .filter(([, box], i) => cut(box) || labels.slice(i + 1).some(([, other]) => overlap(box, other)))
        .map(([label]) => `${svg.closest("figure").id}: ${label}`);
    }),
  );
  expect(faults).toEqual([]);
});

test("a figure's data download as its CSV file, and its lineage is a click away", async (context) => {
  const { page } = await open(context, shipped);
  const figure = page.locator("#fit-counts");
  const [download] = await Promise.all([page.waitForEvent("download"), figure.getByText("Data (CSV)").click()]);
  expect(download.suggestedFilename()).toBe("fit-counts.csv");
  expect(readFileSync(await download.path(), "utf8")).toBe(shipped.read("artifacts/report/figures/fit-counts.csv"));
  await figure.locator("a", { hasText: "fit-mode" }).click();
  expect(await page.locator(":target").innerText()).toMatch(/demersus trace fit-mode.*raw-data\/tag-records.csv/s);
});

test("it prints to A4, with every table and figure within a page", async (context) => {
  const { page } = await open(context, shipped);
  await page.setViewportSize(PAPER);
  await page.emulateMedia({ media: "print" });
  context.onTestFinished(() => page.emulateMedia({ media: null }));
  expect(await overflow(page)).toEqual([]);
  const tallest = await page.$$eval("figure, .table:not(.long)", (all) =>
    Math.max(...all.map((it) => it.offsetHeight)),
  );
  expect(tallest).toBeLessThan(PAPER.height);
  expect((await page.locator(".brief").boundingBox()).height).toBeLessThan(PAPER.height);
  const pdf = await page.pdf({ preferCSSPageSize: true, pageRanges: "1" });
  const [, width, height] = pdf.toString("latin1").match(/MediaBox \[0 0 (\S+) (\S+)\]/);
  expect([width, height].map((points) => Math.round((points / 72) * 25.4))).toEqual([210, 297]);
});

test("a colony named <script> is shown as text, in headings, captions and figures", async (context) => {
  const name = "<script>alert(1)</script>";
  const { page, events } = await open(context, smallStudy(name));
  for (const place of ["h1", "#moult-curves figcaption", "#closure-effects svg"])
    expect(await page.locator(place).textContent(), place).toContain(name);
  expect(await page.title()).toBe(name);
  expect(await page.locator("script").count()).toBe(0);
  expect(events).toEqual([]);
});
