import { once } from "node:events";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { afterEach, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { CASES } from "../../src/atmosphere/cases/catalog.js";
import { readField } from "../../src/atmosphere/diagnostics/read-field.js";
import { FrameReader } from "../../src/atmosphere/page/frame.js";
import { GALLERY } from "../../src/atmosphere/page/gallery.js";
import { dropVortex } from "../../src/atmosphere/page/vortex.js";
import { live } from "../../src/cli/commands/live.js";
import { objectEntries } from "../../src/config/sources.js";
import { runJob } from "../../src/index.js";
import { NODE_HOST } from "../../src/job/node-host.js";
import { Camera } from "../../src/live/page/camera.js";
import { busiestPlace } from "../../src/live/page/facing.js";
import { Runner } from "../../src/live/worker/runner.js";
import { PAGE_SUPPORT as OCEAN_PAGE } from "../../src/ocean/page/support.js";
import {
  commandLine,
  expectRefusal,
  hasTool,
  inScratchFolder,
  largest,
  longTest,
  oneIn,
  ROOT,
  start,
  write,
} from "../support.js";
import { launchChromium, launchFirefox } from "./browser.js";
import { contents, playable } from "./gallery.js";
import { readPage, recordCanvasText } from "./page-text.js";

inScratchFolder();

const inWorker = async (id, changes) => (await playable(id, changes)).run;

test("the gallery has every case and every example, and each starts with no warning and has what it shows", async () => {
  const files = Object.values(GALLERY).flatMap((exhibits) => Object.values(exhibits).flatMap(({ file }) => file ?? []));
  const examples = readdirSync(join(ROOT, "inputs")).filter((name) => name.endsWith(".toml"));
  // A page has no linear model.
  expect(files.sort()).toEqual(examples.filter((name) => name !== "tropical-heating.toml"));
  expect(Object.keys(CASES).filter((icn) => !contents.experiments.some(({ id }) => id === icn))).toEqual(["data"]);
  for (const { id, view } of oneIn(5, contents.experiments)) {
    const { run, frame } = await playable(id);
    run.step();
    // The front's walls move in, and what they pass counts as land.
    const { field } = frame(view.variable, 0);
    const share = field.filter(Number.isFinite).length / field.length;
    expect([id, run.warnings, share > 0.9, share < 1]).toEqual([id, [], true, id === "front"]);
  }
});

test.each(["shallow-water", "qg"])(
  "in %s a click drops a cyclone, and a stroke makes an island that keeps the flow round it",
  async (equations) => {
    const model = await playable("gyre", { equations, "domain.cells": "40,20", nu: "4000" });
    // Frames run from the north.
    const at = (name, i, j) => model.frame(name, 0).field[(19 - j) * 40 + i];
    model.stir(0.25, 0.7, 1);
    model.run.step();
    const spin = at("vor", 10, 14);
    expect(spin).toBeGreaterThan(1e-6);
    model.drawLand([
      [0.6, 0.22],
      [0.8, 0.22],
    ]);
    expect([at("vor", 28, 4), at("vor", 28, 15), model.run.steps]).toEqual([Number.NaN, expect.closeTo(0, 6), 1]);
    expect(at("vor", 10, 14) / spin).toBeCloseTo(1, 1);
    model.run.step();
    expect(model.run.warnings).toEqual([]);
  },
);

test.each([
  ["w2", { res: "10" }, [1, 0.5], 0.005],
  ["kelvin-helmholtz", { "domain.cells": "16,1", plev: "8", step: "0.05s" }, [0.5, 0.9], 0.003],
])("in %s a click releases a patch of particles, which the flow carries east", async (id, changes, [a, b], least) => {
  const frames = [];
  const runner = new Runner(await playable(id, changes), ({ frame }) => frames.push(frame));
  const middleAfter = (...orders) => {
    for (const order of [...orders, { kind: "drawn" }]) runner.obey(order);
    runner.work();
    const { particles } = frames.at(-1);
    return [0, 1].map(
      (axis) => (2 * particles.reduce((sum, value, n) => sum + (n % 2 === axis ? value : 0), 0)) / particles.length,
    );
  };
  const start = middleAfter({ kind: "show", variable: "u", level: 0 }, { kind: "particles", lon: a, lat: b });
  expect(start).toEqual([a, b].map((place) => expect.closeTo(place, 2)));
  expect(middleAfter({ kind: "step" }, { kind: "step" })[0] - start[0]).toBeGreaterThan(least);
});

test("a mountain is outlined where it stands, across the first meridian too, and the globe turns to its waves", async () => {
  const mountain = { "orography.height": "900", "orography.lon": "355", "orography.lat": "-40" };
  const { run, frame, scene } = await playable("w2", { res: "21", "case.alpha": "0", ...mountain });
  const first = frame("u", 0);
  const points = first.outlines.flatMap(({ points }) => points.map(([lon, lat]) => [((lon + 180) % 360) - 180, lat]));
  const middle = (axis) => {
    const places = points.map((point) => point[axis]);
    return (Math.min(...places) + Math.max(...places)) / 2;
  };
  expect(largest([middle(0) + 5, middle(1) + 40])).toBeLessThan(1);
  expect([first.outlines.some(({ isCoast }) => isCoast), busiestPlace(first, scene.nlon)]).toEqual([false, undefined]);
  run.step();
  const [lon, lat] = busiestPlace(frame("u", 0), scene.nlon);
  expect([Math.cos(lon) > 0.9, Math.abs(lat + 0.7) < 0.25]).toEqual([true, true]);
});

test("a seamount is outlined at a third and at two thirds of its height, and an island's coast is not", async () => {
  const depth = "({ x, y }) => (x < 1e5 ? 0 : 900 - Math.max(0, 300 - Math.hypot(x - 61e4, y - 31e4) / 800))";
  const module = write("cone.js", `export const initial = { depth: ${depth} };`);
  const given = objectEntries({ module, domain: { cells: [50, 40], size: [1e6, 8e5] } });
  const { frame } = await OCEAN_PAGE.open(given, NODE_HOST);
  const radii = frame("eta", 0).outlines.map(({ points }) =>
    points.map(([x, y]) => Math.hypot(1e6 * x - 61e4, 8e5 * y - 31e4)),
  );
  expect(radii.map((ring, n) => largest(ring.map((radius) => radius - [16e4, 8e4][n])) < 1500)).toEqual([true, true]);
});

test("a frame has the model's fields on its level, their zonal mean and their energy", async () => {
  const simulation = await inWorker("ps", { res: "10", plev: "4", "noise.size": "5" });
  const { nlon, nlat, areas } = simulation.fluid.core.sphere.grid;
  const frame = new FrameReader(simulation, "temp").read(2);
  const [temp, u, v] = ["temp", "u", "v"].map((name) =>
    readField(simulation.fluid, name, 0).slice(2 * nlon * nlat, 3 * nlon * nlat),
  );
  expect([frame.field, frame.east, frame.north]).toEqual([temp, u, v].map((values) => Float32Array.from(values)));
  expect(frame.zonalMeans[2 * nlat + 3]).toBeCloseTo(u.slice(3 * nlon, 4 * nlon).reduce((a, b) => a + b) / nlon, 4);
  const energy = u.reduce(
    (sum, east, i) => sum + (areas[Math.floor(i / nlon)] * (east ** 2 + v[i] ** 2)) / (2 * nlon),
    0,
  );
  expect(frame.spectrum.reduce((a, b) => a + b)).toBeCloseTo(energy, 3);
});

test.each([
  [0.8, 1, 1],
  [-0.8, 1, -1],
  [0.8, -1, -1],
])("a vortex at latitude %d of sense %d has vorticity of the sign %d there", async (lat, sense, sign) => {
  const simulation = await inWorker("rest", { res: "21" });
  const { latitudes, longitudes, nlon } = simulation.fluid.core.sphere.grid;
  dropVortex(simulation, 2, lat, sense);
  const vor = readField(simulation.fluid, "vor", 0);
  const peak = vor.indexOf(sign * largest(vor));
  expect([longitudes[peak % nlon], latitudes[Math.floor(peak / nlon)]]).toEqual(
    [2, lat].map((x) => expect.closeTo(x, 1)),
  );
});

test.each([true, false])(
  "the camera has east to the right and north up, and finds a point again (globe: %s)",
  (isGlobe) => {
    const camera = new Camera(() => {});
    camera.reshape({ prefersGlobe: isGlobe, width: 800, height: 600 });
    camera.aim(1, 0.4, 3);
    const [x, y] = camera.toScreen(1.2, 0.6);
    expect([x > 420, y < 280]).toEqual([true, true]);
    expect(camera.toSphere(x, y)).toEqual([1.2, 0.6].map((angle) => expect.closeTo(angle, 12)));
  },
);

test.each([
  [{ module: "node.js" }, /imports node:fs, which a page lacks/],
  [{ forcing: { relaxation: { file: "job/history.nc" } } }, /a forcing reads job\/history\.nc/],
  [{ icn: "ps", ini: "job/restart.nc", res: 85 }, /state from job\/restart\.nc in it, the page has [\d.]+ MB/],
  [{ icn: "bti", res: 400 }, /up to T341/],
])("%j is refused by name", async (settings, message) => {
  write("node.js", 'import { statSync } from "node:fs";\nexport const initial = { u: () => 0 * statSync(".").size };');
  await runJob({ icn: settings.icn ?? "bti", res: 8, ndays: 0, out: "job" });
  await expectRefusal(() => live(objectEntries({ res: 8, ...settings }), { out: "page.html" }), message);
});

describe.runIf(hasTool("chromium", "--version"))("in Chromium", () => {
  let [browser, page, faults] = [];
  beforeAll(async () => {
    browser = await launchChromium();
    return () => browser.close();
  });
  afterEach(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });

  async function open(url, options = {}) {
    page = await browser.newPage({ viewport: { width: 1000, height: 600 }, reducedMotion: "reduce", ...options });
    faults = [];
    page.on("pageerror", (error) => faults.push(String(error)));
    page.on("console", (message) => faults.push(message.text()));
    page.on(
      "request",
      (request) => /^(blob|data):/.test(request.url()) || url.startsWith(request.url()) || faults.push(request.url()),
    );
    await page.addInitScript(recordCanvasText);
    await page.goto(url);
  }

  async function openFile(settings, hash = "#view.paused", options = {}) {
    await live(objectEntries(settings), { out: "page.html" });
    expect(statSync("page.html").size).toBeLessThan(3e6);
    expect(readFileSync("page.html", "utf8")).not.toContain(process.cwd());
    await open(pathToFileURL(resolve("page.html")).href + hash, { offline: true, ...options });
  }

  const shows = (id, text) =>
    page.waitForFunction(([id, text]) => document.getElementById(id).textContent.includes(text), [id, text]);
  const picture = () => page.evaluate(() => document.getElementById("field").toDataURL());

  /** From step 0, takes 50 steps and holds the state against the command's, run on the file that the page gives. */
  async function hashAfterFiftySteps() {
    await shows("steps", "step 0");
    await page.evaluate(() => Array.from({ length: 50 }, () => document.getElementById("step").click()));
    await shows("steps", "step 50");
    await page.click("#share");
    await page.waitForSelector("#same", { state: "visible" });
    const file = write("experiment.toml", await page.inputValue("#file"));
    const ndays = Number((await page.textContent("#command")).split(" ").at(-1));
    const { summary } = await runJob({ ndays, out: "job" }, { file, force: true });
    expect([summary.steps, summary.state_hash]).toEqual([50, await page.textContent("#hash")]);
    await page.keyboard.press("Escape");
    return summary.state_hash;
  }

  test("the served page has the bits of the command, before and after a control changes the run", async () => {
    const { child, ended } = start(commandLine("bob", "live --icn bti --res 21"), {
      stdio: ["ignore", "pipe", "pipe"],
    });
    try {
      const url = String((await once(child.stdout, "data"))[0]).trim();
      expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
      expect((await fetch(`${url}other`)).status).toBe(404);
      await open(`${url}#view.paused`);
      const usual = await hashAfterFiftySteps();
      await page.getByLabel("Rotation, rad/s, slider").press("ArrowRight");
      expect(await hashAfterFiftySteps()).not.toBe(usual);
      expect(await page.inputValue("#link")).toContain("planet.rotation=8.09e-5");
      await page.selectOption("#set-equations", "qg");
      await shows("summary", "qg");
      await page.selectOption("#set-arithmetic", "32");
      await page.waitForURL(/arithmetic=32/);
      await page.reload();
      await hashAfterFiftySteps();
      expect(readFileSync("experiment.toml", "utf8")).toMatch(/"qg".*arithmetic = 32.*rotation = 0\.0000809/s);
    } finally {
      child.kill();
      await ended;
    }
  });

  test("a TypeScript module and its import go into the file", async () => {
    write("rate.ts", "export const RATE: number = 1e-5;");
    const physics =
      "{ tendencies({ u, temp }, rate) { rate.u[2] -= RATE * u[2]; rate.temp[0] += RATE * (250 - temp[0]); } }";
    write("own.ts", `import { RATE } from "./rate.js";\nexport const physics = ${physics};`);
    await openFile({ icn: "jw", res: 10, plev: 3, module: "own.ts" });
    await hashAfterFiftySteps();
  });

  longTest("a start from data or from a restart is carried, and only its physics can change", async () => {
    await runJob({ icn: "w5", res: 15, ndays: 1, out: ".", noise: { size: 1 } });
    for (const settings of [{ from: "history.nc", res: 10, noise: { size: 2 } }, { ini: "restart.nc" }]) {
      await page?.close();
      await openFile(settings);
      await hashAfterFiftySteps();
    }
    await page.fill("#other-setting", "res = 21");
    await page.keyboard.press("Enter");
    await shows("failure-text", "carries its initial state");
  });

  test("a bad value or a blow-up says why and offers the way back, and text stays text", async () => {
    const markup = '</script><img src=x onerror="console.log(1)">';
    await openFile({ icn: "bti", res: 15, title: markup }, "");
    await shows("day", "Day");
    expect(await page.textContent("h1")).toBe(markup);
    await page.fill("#set-tstd", "1");
    await page.keyboard.press("Enter");
    await page.locator("#pace").fill("2");
    await shows("failure-text", "blew up");
    await page.getByText("Undo the last change").click();
    await page.waitForFunction(() => document.getElementById("set-tstd").value !== "1");
    for (const [pair, message] of [
      [`nu=${encodeURIComponent(markup)}`, `"${markup}" is not a number`],
      ["module=data:text/javascript,0", "a page can read no file"],
    ]) {
      await page.evaluate((hash) => location.assign(hash), `#example=yours&${pair}`);
      await shows("failure-text", message);
    }
    expect(await page.locator("img").count()).toBe(0);
    await page.getByText("Back to the example").click();
    await page.waitForSelector("#failure", { state: "hidden" });
  });

  test("Space pauses from any control, the gallery is one Tab away, and the light theme stays with the next example", async () => {
    await openFile({}, "#example=w2&res=10&view.paused");
    await shows("steps", "step 0");
    const textSize = () => page.evaluate(() => Number.parseFloat(getComputedStyle(document.body).fontSize));
    const [small, dark] = [await textSize(), await picture()];
    await page.keyboard.press("p");
    await expect.poll(picture).not.toBe(dark);
    await page.keyboard.press("Tab");
    for (const key of ["ArrowUp", "Enter"]) await page.keyboard.press(key);
    await page.waitForURL(/example=w1&view.theme=light/);
    await shows("summary", "T42");
    expect(await textSize()).toBeGreaterThan(1.25 * small);
    for (const [n, id] of ["#reset", "#variable", "#set-tstd", "#other-setting"].entries()) {
      await page.press(id, " ");
      expect(await page.textContent("#play")).toBe(n % 2 ? "Play" : "Pause");
    }
  });

  test("after a blow-up in an ocean, the offered step takes the place of the changed one", async () => {
    await openFile({}, "#example=baroclinic-gyre&tstd=2");
    await page.getByText(/^Try step = /).click();
    await page.waitForURL(/gyre&step=\w+$/);
    await page.waitForSelector("#loading", { state: "hidden" });
    expect([await page.isVisible("#failure"), await page.locator(".chip").count()]).toEqual([false, 1]);
  });

  test("a model is seen to load, and after an ocean the globe faces where its example says", async () => {
    await openFile({}, "#example=gyre&view.paused");
    await page.waitForSelector("#loading", { state: "hidden" });
    const isLoading = await page.evaluate(() => {
      location.hash = "example=monsoon&res=10";
      const loading = document.getElementById("loading");
      return new Promise((resolve) => addEventListener("hashchange", () => resolve(loading.checkVisibility())));
    });
    const { canvases } = await page.evaluate(readPage);
    expect([isLoading, await page.isVisible("#loading")]).toEqual([true, false]);
    expect(canvases.graticule.map(({ text }) => text)).toContain("180°");
  });

  test("the keys work after a menu, a slider or a box has been used", async () => {
    await openFile({}, "#example=w2&res=10&view.paused");
    await shows("steps", "step 0");
    for (const [n, id] of ["#variable", "#pace", "#set-delorder"].entries()) {
      await page.press(id, ".");
      await shows("steps", `step ${n + 1}`);
    }
    const redraws = async (key) => {
      const before = await picture();
      await page.keyboard.press(key);
      await expect.poll(picture, { timeout: 20_000 }).not.toBe(before);
    };
    await redraws("+");
    await page.click("#pace");
    await redraws("ArrowLeft");
    await page.click("#set-tstd", { clickCount: 3 });
    await page.keyboard.type("100\n");
    await shows("summary", "864 s");
    await shows("steps", "step 0");
    await page.keyboard.press(".");
    await shows("steps", "step 1");
  });

  test("a link that is pasted into an open tab has its view, even of a variable that the menu leaves out", async () => {
    await openFile({}, "#example=w2&res=10&view.theme=dark");
    await shows("day", "Day");
    const view = "view.variable=surface_geopotential&view.level=500&view.projection=map&view.theme=light&view.paused";
    await page.evaluate((hash) => location.assign(hash), `#example=jw&res=10&plev=5&${view}`);
    await shows("bar-legend", "Geopotential of the ground");
    const shown = [page.inputValue("#projection"), page.textContent("#play"), page.getAttribute("html", "class")];
    expect(await Promise.all([...shown, page.textContent("#zonal-note")])).toEqual([
      "map",
      "Play",
      "light",
      expect.stringMatching(/ [45]\d\d hPa/),
    ]);
    await page.click("#play");
    await page.getByText("A tilted flow stays steady").click();
    await shows("summary", "shallow-water");
    expect([await page.inputValue("#projection"), await page.textContent("#play")]).toEqual(["map", "Pause"]);
  });

  test("on a phone a tap drops a vortex, and the keys turn the globe and step", async () => {
    await openFile({}, "#example=rest&res=21&view.variable=vor&view.paused", {
      viewport: { width: 360, height: 700 },
      hasTouch: true,
    });
    await shows("steps", "step 0");
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    const changes = async (act) => {
      const before = await picture();
      await act();
      await expect.poll(picture, { timeout: 20_000 }).not.toBe(before);
    };
    await changes(() => page.tap("#stage"));
    // A northern cyclone is warm in colour, in the middle of the globe.
    const [red, , blue] = await page.evaluate(() => {
      const canvas = document.getElementById("field");
      return [...canvas.getContext("2d").getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data];
    });
    expect([red > 240, red > blue]).toEqual([true, true]);
    await changes(() => page.press("#stage", "ArrowLeft"));
    await changes(() => page.selectOption("#projection", "map"));
    await page.press("#stage", ".");
    await shows("steps", "step 1");
  });
});

test.runIf(hasTool("firefox-esr", "--version"))("in Firefox the page draws, and has the command's bits", async () => {
  const settings = { icn: "w5", res: 15, tstd: 50 };
  await live(objectEntries(settings), { out: "page.html" });
  const browser = await launchFirefox();
  onTestFinished(() => browser.close());
  const [page, faults] = [await browser.newPage(), []];
  page.on("pageerror", (error) => faults.push(String(error)));
  const shows = (id, text) =>
    page.waitForFunction((id, text) => document.getElementById(id).textContent.includes(text), {}, id, text);
  await page.goto(`${pathToFileURL(resolve("page.html")).href}#view.paused`);
  await shows("steps", "step 0");
  await page.evaluate(() => Array.from({ length: 50 }, () => document.getElementById("step").click()));
  await shows("steps", "step 50");
  await page.keyboard.press("s");
  await shows("hash", (await runJob({ ...settings, ndays: 1, out: "job" })).summary.state_hash);
  await page.keyboard.press("Escape");
  await page.focus("#play");
  await page.keyboard.press(" ");
  const shown = await page.evaluate(() => {
    const canvas = document.getElementById("field");
    const middle = canvas.getContext("2d").getImageData(canvas.width / 2, canvas.height / 2, 1, 1);
    return [document.getElementById("play").textContent, middle.data[3]];
  });
  expect([...shown, faults]).toEqual(["Pause", 255, []]);
});
