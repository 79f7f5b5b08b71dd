// Every entry of the gallery, on three screens and in both themes.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { hasTool, oneIn, write } from "../support.js";
import { launchChromium } from "./browser.js";
import { contents, GALLERY_PAGE } from "./gallery.js";
import { readPage, recordCanvasText } from "./page-text.js";

const SCREENS = {
  phone: { width: 360, height: 700 },
  laptop: { width: 1280, height: 720 },
  large: { width: 1920, height: 1080 },
};

const NUMBER = /^−?[\d.]+(°[NSEW]?)?$|^10⁻?[⁰¹²³⁴-⁹]+$/;
/** A name with its unit, or one that needs none. */
const TITLE = /^[A-Z].+ \(.+\)$|^(Latitude|Total wavenumber)$/;
const RAW_UNITS = /degC|\de⁻|\b(m|s|kg|K|W)-\d|\bm\d\b|NaN|undefined|Infinity/;

/** The faults of a plot's two axes. Its numbers are told apart by whether they stand left of or above the lowest row. */
function axisFaults(id, written) {
  const [titles, numbers] = [false, true].map((isNumber) =>
    written.filter(({ text }) => NUMBER.test(text) === isNumber),
  );
  const lowest = Math.max(...numbers.map(({ top }) => top));
  const across = numbers.filter(({ top }) => top > lowest - 4).length;
  const named = ["", "[↑↓] "].every((start) =>
    titles.some(({ text }) => new RegExp(`^${start}[A-Z]`).test(text) && TITLE.test(text.replace(/^[↑↓] /, ""))),
  );
  const isRead = named && across > 1 && numbers.length - across > 1;
  return isRead ? [] : [`${id} has only ${written.map(({ text }) => text).join(" | ")}`];
}

describe.runIf(hasTool("chromium", "--version"))("in Chromium", () => {
  let [browser, url] = [];
  const pages = {};
  const errors = [];
  beforeAll(async () => {
    const folder = mkdtempSync(join(tmpdir(), "bob-test-"));
    url = pathToFileURL(write(join(folder, "page.html"), GALLERY_PAGE)).href;
    browser = await launchChromium();
    // A touch screen has larger controls, and cannot be switched on in an open page.
    for (const hasTouch of [true, false]) {
      const page = await browser.newPage({
        hasTouch,
        viewport: SCREENS[hasTouch ? "phone" : "laptop"],
        reducedMotion: "reduce",
      });
      page.on("pageerror", (error) => errors.push(String(error)));
      await page.addInitScript(recordCanvasText);
      await page.goto(`${url}#example=rh&res=10&view.paused`);
      pages[hasTouch ? "phone" : "laptop"] = page;
    }
    pages.large = pages.laptop;
    return async () => {
      await browser.close();
      rmSync(folder, { recursive: true });
    };
  });

  /** After some steps, so that there is a flow to show. */
  async function show(page, link, steps = 2) {
    await page.evaluate(
      async ([hash, steps]) => {
        const changed = new Promise((resolve) => addEventListener("hashchange", resolve, { once: true }));
        location.hash = hash;
        await changed;
        const until = async (isDone) => {
          while (!isDone()) await new Promise(requestAnimationFrame);
        };
        await until(() => document.getElementById("loading").hidden);
        for (let n = 0; n < steps; n++) document.getElementById("step").click();
        await until(() => document.getElementById("steps").textContent === `step ${steps}`);
      },
      [`example=${link}`, steps],
    );
  }

  async function faultsOf(page) {
    const { faults, canvases, legends, texts } = await page.evaluate(readPage);
    const { graticule, bar, "section-bar": sectionBar, ...plots } = canvases;
    const isFlat = !(await page.isVisible("#projection"));
    const bars = [bar, sectionBar].filter(Boolean);
    return [
      ...faults,
      ...Object.entries({ ...plots, ...(isFlat && { graticule }) }).flatMap(([id, text]) => axisFaults(id, text)),
      ...(isFlat || graticule.some(({ text }) => /°/.test(text)) ? [] : ["the sphere has no labels"]),
      ...legends.filter((legend) => !TITLE.test(legend)).map((legend) => `the legend "${legend}" has no unit`),
      ...bars
        .filter((marks) => marks.length < 2 && !marks[0]?.text.endsWith("everywhere"))
        .map(() => "a colour bar has no scale"),
      ...(plots.zonal.some(({ text }) => /^↓ (Pressure|Depth)/.test(text)) &&
      !sectionBar &&
      !graticule.some(({ text }) => /Depth/.test(text))
        ? ["the section has no colour bar"]
        : []),
      ...[...texts, ...legends].filter((text) => RAW_UNITS.test(text)).map((text) => `"${text}" is raw`),
    ];
  }

  async function faultsOnAllScreens(link, prepare, steps) {
    const faults = [];
    await Promise.all([pages.phone, pages.laptop].map((page) => show(page, link, steps).then(() => prepare?.(page))));
    for (const [screen, size] of Object.entries(SCREENS)) {
      const page = pages[screen];
      await page.setViewportSize(size);
      for (let turn = 0; turn < 2; turn++) {
        if (turn) await page.keyboard.press("p");
        const theme = (await page.getAttribute("#projector", "aria-pressed")) === "true" ? "light" : "dark";
        faults.push(...(await faultsOf(page)).map((fault) => `${screen}, ${theme}: ${fault}`));
      }
    }
    return [...faults, ...errors.splice(0)];
  }

  const ids = contents.experiments.map(({ id }) => id);

  test.each([...new Set([...oneIn(12, ids), "baroclinic-gyre", "convection"])])(
    "in %s no text is cut off or covered, and every axis and colour has a name and a unit",
    async (id) => expect(await faultsOnAllScreens(id)).toEqual([]),
  );

  test.each(oneIn(3, ["gyre", "w2&view.projection=map", "kelvin-helmholtz"]))(
    "%s has its labels when it is zoomed and moved",
    async (link) => {
      const zoom = async (page) => {
        for (const key of [..."++++++", "ArrowLeft", "ArrowUp"]) await page.press("#stage", key);
      };
      expect(await faultsOnAllScreens(link, zoom)).toEqual([]);
    },
  );

  test.each(oneIn(3, ["baroclinic-gyre", "climate", "convection"]))(
    "every variable of %s can be read on a phone",
    async (id) => {
      const page = pages.phone;
      await show(page, `${id}&view.theme=light`);
      const faults = [];
      for (const name of await page.$$eval("#variable option", (options) => options.map(({ value }) => value))) {
        const isShown = name === (await page.inputValue("#variable"));
        await page.evaluate((isShown) => isShown || document.getElementById("bar-legend").replaceChildren(), isShown);
        await page.selectOption("#variable", name);
        await page.waitForFunction(() => document.getElementById("bar-legend").textContent);
        faults.push(...(await faultsOf(page)).map((fault) => `${name}: ${fault}`));
      }
      expect(faults).toEqual([]);
    },
  );

  test("a westward current has its minus sign", async () => {
    const hasMinus = async (page) => {
      const isNegative = ({ text }) => text === "−0.01";
      await expect
        .poll(async () => (await page.evaluate(readPage)).canvases.zonal.some(isNegative), { timeout: 20_000 })
        .toBe(true);
    };
    expect(await faultsOnAllScreens("double-gyre&domain.cells=32,32&nu=5000&step=2h", hasMinus, 700)).toEqual([]);
  });

  test("a section has colours that the map has not, and marks the level that the map shows", async () => {
    const page = pages.laptop;
    for (const theme of ["dark", "light"]) {
      await show(page, `baroclinic-gyre&view.theme=${theme}&view.level=400`);
      await page.evaluate(readPage);
      const [map, section] = await page.$$eval("#bar, #section-bar", (bars) =>
        bars.map((bar) =>
          [0.3, 0.5, 0.7].map((x) => [...bar.getContext("2d").getImageData(x * bar.width, 4, 1, 1).data]),
        ),
      );
      const distances = map.flatMap((a) => section.map((b) => Math.hypot(...a.map((part, n) => part - b[n]))));
      expect(Math.min(...distances)).toBeGreaterThan(60);
      // The dashes make the row with the most jumps in brightness.
      const [marked, labels] = await page.$eval("#zonal", (canvas) => {
        const jumps = Array.from({ length: canvas.height }, (_, y) => {
          const { data } = canvas.getContext("2d").getImageData(0, y, canvas.width, 1);
          return data.filter((red, at) => at % 4 === 0 && data[at + 3] === 255 && Math.abs(red - data[at + 8]) > 120)
            .length;
        });
        return [
          jumps.indexOf(Math.max(...jumps)),
          canvas.written.filter(({ text, right }) => /^\d+$/.test(text) && right < 60),
        ];
      });
      const depth = Number.parseFloat(await page.inputValue("#level"));
      const misplaced = labels.filter(({ text, top, bottom }) =>
        Number(text) > depth ? bottom < marked : top > marked,
      );
      expect([await page.textContent("#zonal-note"), labels.length > 2, misplaced]).toEqual([
        `dashed: ${depth} m`,
        true,
        [],
      ]);
    }
  });
});
