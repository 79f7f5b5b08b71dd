// Runs what the address says in a worker, and starts again whenever that changes.

import { clipped } from "../../base/format.js";
import { DEGREE } from "../../grid/grid.js";
import { capitalised } from "../../plot/labels.js";
import {
  type Changes,
  type Contents,
  type LiveDescription,
  type News,
  type Order,
  type PackedExperiment,
  type Stoppage,
  withChange,
} from "../protocol.js";
import { byId, create, setText } from "./dom.js";
import { type Change, showChanges, showControls } from "./form.js";
import { markInGallery } from "./gallery-list.js";
import { type Linked, linkTo, readChoice } from "./link.js";
import { LiveStage } from "./stage.js";
import { openTakeAway, showFingerprint } from "./take-away.js";
import { ViewControls } from "./view-controls.js";

/** A way out of a failure, if it has a label. */
type WayOut = [label: string | false | undefined, go: () => void];

export class Session {
  readonly stage = new LiveStage(() => this.send({ kind: "drawn" }));
  readonly view = new ViewControls(this.stage, (order) => this.send(order));
  private readonly script: string;
  private worker?: Worker;
  private choice: Linked;
  /** The last other choice that did not fail. */
  private previous?: Linked;
  private running?: { readonly experiment: PackedExperiment; readonly description: LiveDescription };
  private shown?: PackedExperiment;
  private isDisturbed = false;

  constructor(private readonly contents: Contents) {
    this.script = URL.createObjectURL(new Blob([contents.worker], { type: "text/javascript" }));
    this.choice = readChoice(contents.experiments[0].id);
  }

  /** Orders before the model is ready would be lost on it. */
  send(order: Order): void {
    if (this.running) this.worker?.postMessage(order);
    if ("lon" in order) this.stage.camera.isSeeking = false;
    this.isDisturbed ||= order.kind === "vortex" || order.kind === "land";
  }

  start(): void {
    const { experiments, kernels } = this.contents;
    const choice = readChoice(experiments[0].id);
    if (byId("failure").hidden && JSON.stringify(choice) !== JSON.stringify(this.choice)) this.previous = this.choice;
    this.choice = choice;
    this.worker?.terminate();
    this.running = undefined;
    this.isDisturbed = false;
    byId("failure").hidden = true;
    this.stage.awaitModel();
    showChanges(choice.changes, this.change);
    const experiment = experiments.find(({ id }) => id === choice.example);
    markInGallery(choice.example);
    if (!experiment) {
      this.fail({ message: `this page has no example called "${clipped(choice.example)}".` });
      return;
    }
    document.title = `${experiment.title} · BOB`;
    setText("title", experiment.title);
    setText("watch", experiment.watch);
    this.worker = new Worker(this.script);
    this.worker.onmessage = ({ data }: MessageEvent<News>): void => this.hear(data, experiment);
    this.worker.onerror = ({ message }): void =>
      this.fail({ message: `this browser could not run the model: ${message}` });
    this.worker.postMessage({ kind: "start", experiment, changes: choice.changes, kernels } satisfies Order);
  }

  readonly change: Change = (key, value) => this.goTo(withChange(this.choice.changes, key, value));

  takeAway(): void {
    if (!this.running) return;
    openTakeAway(this.running.experiment, this.running.description);
    byId("vortices").hidden = !this.isDisturbed;
    if (!this.isDisturbed) this.send({ kind: "state" });
  }

  private goTo(changes: Changes, example = this.choice.example): void {
    const link = linkTo({ example, changes }, example === this.choice.example);
    if (link === location.hash) this.start();
    else location.hash = link;
  }

  private hear(news: News, experiment: PackedExperiment): void {
    if (news.kind === "frame") this.stage.take(news.frame);
    if (news.kind === "failure") this.fail(news);
    if (news.kind === "state" && this.running) showFingerprint(news, this.running.description);
    if (news.kind !== "ready") return;
    const { description } = news;
    const [isNew, { camera }, { centre }] = [experiment !== this.shown, this.stage, experiment.view];
    const isOtherShape = !camera.aspect !== !description.flat;
    [this.running, this.shown] = [{ experiment, description }, experiment];
    if (Object.keys(description.changes).length < Object.keys(this.choice.changes).length) {
      this.choice = { ...this.choice, changes: description.changes };
      history.replaceState(null, "", linkTo(this.choice, true));
    }
    // The camera must know its shape first, since a flat domain limits its turn.
    this.stage.begin(description);
    if (isNew || isOtherShape) {
      const [lon, lat] = description.flat ? [0, 0] : (centre ?? [0, 30]);
      camera.aim(lon * DEGREE, lat * DEGREE, 1);
      camera.isSeeking = !centre;
    }
    setText("summary", description.summary);
    showChanges(description.changes, this.change);
    showControls(description, this.change);
    this.view.begin(description, experiment.view, isNew);
  }

  private fail({ message, hasRun, offers = [] }: Stoppage): void {
    const { choice, previous, contents } = this;
    const isKnown = contents.experiments.some(({ id }) => id === choice.example);
    const ways: WayOut[] = [
      ...offers.map(([key, value]): WayOut => [`Try ${key} = ${value}`, () => this.change(key, value)]),
      [previous && "Undo the last change", () => previous && this.goTo(previous.changes, previous.example)],
      [hasRun && "Start again", () => this.start()],
      [isKnown && Object.keys(choice.changes).length > 0 && "Back to the example", () => this.goTo({})],
      [!isKnown && "Open the first example", () => this.goTo({}, contents.experiments[0].id)],
    ];
    const buttons = ways.flatMap(([label, onclick]) => (label ? create("button", { onclick }, label) : []));
    setText("failure-title", hasRun ? "The run has stopped" : "These settings cannot run");
    setText("failure-text", /^[\w.]+:/.test(message) ? message : capitalised(message));
    byId("ways").replaceChildren(...buttons);
    byId("loading").hidden = true;
    byId("failure").hidden = false;
    buttons[0]?.focus();
  }
}
