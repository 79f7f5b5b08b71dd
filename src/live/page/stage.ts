// Draws the latest frame, as often as the screen and the model allow.

import { warningLine } from "../../base/errors.js";
import type { ShownField } from "../../base/fields.js";
import { clockName } from "../../base/units.js";
import { BRUSH, type Outline } from "../../engine/page.js";
import type { Pair } from "../../plot/frame.js";
import { capitalised, quantityLabel } from "../../plot/labels.js";
import { countsSeconds, type LiveDescription, type LiveFrame } from "../protocol.js";
import { Camera } from "./camera.js";
import { drawBar } from "./colour-bar.js";
import { ColourScale } from "./colours.js";
import { byId, penFor, setText } from "./dom.js";
import { busiestPlace } from "./facing.js";
import { drawEdges, drawGraticule } from "./graticule.js";
import { Painter } from "./painter.js";
import { axisMargins } from "./rulers.js";
import { drawSidePlots } from "./side-plots.js";
import { Wind } from "./wind.js";

/** Thirty frames a second, on a screen of sixty. */
const FRAME_MS = 30;
const SIDE_PLOTS_MS = 150;
const RATES_MS = 1000;

function showLoading(isLoading: boolean): void {
  document.body.classList.toggle("waiting", isLoading);
  byId("loading").hidden = !isLoading;
}

export class LiveStage {
  readonly camera = new Camera(() => this.invalidate());
  private readonly painter = new Painter(byId("field"));
  private readonly wind = new Wind(this.camera);
  private readonly scale = new ColourScale("map");
  private windPen?: CanvasRenderingContext2D;
  private description?: LiveDescription;
  private frame?: LiveFrame;
  private shown?: ShownField;
  private outlines: readonly Outline[] = [];
  private hasDots = false;
  private readonly stale = { view: true, lines: true, field: true, side: true };
  private readonly drawnAt = { field: 0, side: 0 };
  private counted = { at: 0, steps: 0, frames: 0 };

  /** `onDrawn` is told when a frame is on the screen. */
  constructor(private readonly onDrawn: () => void) {
    const observer = new ResizeObserver(() => this.refit());
    for (const id of ["stage", "zonal"]) observer.observe(byId(id));
    const loop = (now: number): void => {
      if (now - this.drawnAt.field >= FRAME_MS) this.draw(now);
      requestAnimationFrame(loop);
    };
    requestAnimationFrame(loop);
  }

  /** The last model's picture stays, dimmed, until the next has a frame. */
  awaitModel(): void {
    this.description = this.frame = undefined;
    showLoading(true);
    for (const id of ["fastest", "rates", "warnings"]) setText(id, "");
  }

  /** Of a new model. */
  begin(description: LiveDescription): void {
    this.description = description;
    this.counted = { at: performance.now(), steps: 0, frames: 0 };
    this.camera.reshape({ aspect: description.flat?.aspect });
    this.refit();
  }

  /** After a change of the page's size or theme. */
  refit(): void {
    const { clientWidth: width, clientHeight: height } = byId("stage");
    this.camera.reshape({ width, height, margins: axisMargins() });
    this.drawnAt.side = 0;
  }

  take(frame: LiveFrame): void {
    if (!this.description) return;
    if (frame.variable !== this.frame?.variable || frame.level !== this.frame.level) this.scale.forget();
    this.frame = frame;
    this.shown = this.description.variables.find(({ name }) => name === frame.variable);
    this.scale.follow(this.shown ?? {}, frame.field);
    this.wind.take(frame, this.description, this.description.flow.calm);
    this.outlines = frame.outlines ?? this.outlines;
    this.stale.lines ||= !!frame.outlines;
    this.stale.field = this.stale.side = true;
    const place = this.camera.isSeeking && !this.description.flat && busiestPlace(frame, this.description.nlon);
    if (!place) return;
    this.camera.isSeeking = false;
    this.camera.aim(...place);
  }

  /** Shows where land is being drawn, until the view is drawn again. */
  sketch(stroke: readonly Pair[]): void {
    const pen = byId<HTMLCanvasElement>("graticule").getContext("2d");
    if (!pen) return;
    pen.beginPath();
    for (const point of [stroke[0], ...stroke]) pen.lineTo(...(this.camera.toScreen(...point) ?? [0, 0]));
    const lineWidth = 2 * BRUSH * Math.PI * this.camera.scale;
    Object.assign(pen, { strokeStyle: "#635a4a", lineWidth, lineCap: "round", lineJoin: "round" }).stroke();
  }

  invalidate(): void {
    this.stale.view = this.stale.field = this.stale.side = true;
  }

  private draw(now: number): void {
    const { frame, description, stale, camera } = this;
    if (!frame || !description) return;
    this.drawnAt.field = now;
    if (stale.view) {
      this.painter.aim(camera, description);
      this.windPen = penFor(byId("wind")).pen;
    }
    if (stale.view || stale.lines) {
      const { pen } = penFor(byId("graticule"));
      if (description.flat) drawEdges(pen, camera, description.flat, this.outlines);
      else drawGraticule(pen, camera, this.outlines);
    }
    const style = byId<HTMLSelectElement>("wind-style").value;
    if (style === "specks" && this.windPen) this.wind.drift(this.windPen);
    if (stale.field) {
      this.painter.paint(frame.field, description, this.scale);
      if (frame.particles || this.hasDots) this.drawParticles(frame);
      if (style === "arrows" && this.windPen) this.wind.drawArrows(this.windPen);
      setText("day", capitalised(clockName(frame.day, countsSeconds(description))));
      setText("steps", `step ${frame.steps}`);
      showLoading(false);
      this.counted.frames++;
      this.onDrawn();
    }
    stale.view = stale.lines = stale.field = false;
    if (stale.side && now - this.drawnAt.side >= SIDE_PLOTS_MS) this.drawSide(frame, description, now);
    if (now - this.counted.at >= RATES_MS) this.tellRates(frame, now);
  }

  private drawParticles({ particles = new Float32Array() }: LiveFrame): void {
    const [{ camera }, { pen }] = [this, penFor(byId("particles"))];
    for (let n = 0; n < particles.length; n += 2) {
      const [a, b] = particles.subarray(n);
      const point = camera.toScreen(...(camera.aspect ? camera.pointAt(a, b) : ([a, b] as const)));
      if (point && (!camera.aspect || camera.toSphere(...point))) pen.rect(point[0] - 1.25, point[1] - 1.25, 2.5, 2.5);
    }
    Object.assign(pen, { fillStyle: "#7dff9b", strokeStyle: "#06210d", lineWidth: 1 }).stroke();
    pen.fill();
    this.hasDots = particles.length > 0;
  }

  private drawSide(frame: LiveFrame, description: LiveDescription, now: number): void {
    if (this.shown) drawBar("bar", this.scale, this.shown);
    drawSidePlots(frame, description);
    const { name, calm } = description.flow;
    setText("fastest", this.wind.fastest > calm ? `${name}s up to ${quantityLabel(this.wind.fastest, "m s-1")}` : "");
    setText("warnings", frame.warnings.map(warningLine).join("\n"));
    this.drawnAt.side = now;
    this.stale.side = false;
  }

  private tellRates({ steps }: LiveFrame, now: number): void {
    const perSecond = (count: number): number => Math.round((1000 * count) / (now - this.counted.at));
    const [stepRate, frameRate] = [steps - this.counted.steps, this.counted.frames].map(perSecond);
    setText("rates", stepRate > 0 ? `${stepRate} steps/s, ${frameRate} frames/s` : "");
    this.counted = { at: now, steps, frames: 0 };
  }
}
