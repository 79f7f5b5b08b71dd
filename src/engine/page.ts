// What the page of bob live needs of an engine.

import type { Description, ShownField } from "../base/fields.js";
import type { Entries } from "../settings/entries.js";
import type { JobSettings } from "../settings/job.js";
import type { Start } from "./design/blueprint.js";
import type { Host } from "./host.js";
import type { Run } from "./run.js";

/** The radius with which land is drawn, as a share of the domain's height. */
export const BRUSH = 0.03;

/** How an experiment is first shown. */
export interface FirstView {
  readonly variable?: string;
  /** hPa, m, or the number of a layer. */
  readonly level?: number;
  /** The middle of the globe, in degrees. Without it the globe turns to where something happens. */
  readonly centre?: readonly [lon: number, lat: number];
  /** Model days in a second. */
  readonly pace?: number;
}

export interface GalleryItem {
  readonly title: string;
  readonly watch: string;
  /** In inputs/. */
  readonly file?: string;
  readonly settings?: object;
  readonly view: FirstView;
  readonly limits?: SliderLimits;
}

/** By key: the least and the greatest value of a slider, where the experiment cannot bear the usual span. */
export type SliderLimits = Readonly<Record<string, readonly [least: number, most: number]>>;

/** An axis along which cells get equal room, however uneven they are. */
export interface CellAxis {
  /** With its unit. */
  readonly title: string;
  /** Of the cells, from the left or the bottom. */
  readonly edges: readonly number[];
}

/** A domain that is shown flat, with its cells evenly spaced. Places on it are shares of its sides, from 0 to 1. */
export interface FlatDomain {
  /** Its width over its height. */
  readonly aspect: number;
  readonly across: CellAxis;
  readonly up: CellAxis;
  /** A vertical slice: its rows are the levels, and the flow's second component is upward. */
  readonly isUpright?: boolean;
}

export interface MenuTopic {
  readonly title: string;
  readonly names: readonly string[];
}

export interface PageVariable extends ShownField {
  readonly name: string;
  /** Short enough for the menu of a phone. */
  readonly label: string;
}

export interface Scene {
  /** Without it the grid is Gaussian. */
  readonly flat?: FlatDomain;
  /** What the flow is called, and the speed under which there is next to none, m/s. */
  readonly flow: { readonly name: string; readonly calm: number };
  /** What the frames' spectra are of. */
  readonly spectrumOf?: Description;
  readonly nlon: number;
  readonly nlat: number;
  readonly summary: string;
  /** A link may name any of them. */
  readonly variables: readonly PageVariable[];
  /** Those that are worth a look. */
  readonly menu: readonly MenuTopic[];
  /** In `levelUnits`, or else the layers' numbers. */
  readonly levels: readonly number[];
  readonly levelUnits?: "hPa" | "m";
}

/** A coast, or a contour of a mountain, through longitudes and latitudes in degrees, or shares of a flat domain. */
export interface Outline {
  readonly points: readonly (readonly [number, number])[];
  readonly isCoast: boolean;
}

/** One level of a variable and of the flow, [latitude][longitude] from the north. The variable is NaN on land. */
export interface FrameFields extends Readonly<Record<"field" | "east" | "north", Float32Array>> {
  /** [level][latitude]: of the eastward flow, or else of the variable `sectionOf`, with NaN where there is no water. */
  readonly zonalMeans: Float32Array;
  readonly sectionOf?: string;
  /** Kinetic energy on the level, by degree. */
  readonly spectrum?: Float32Array;
  /** Only some frames have them, and they hold until the next that does. */
  readonly outlines?: readonly Outline[];
}

/** A setting that the page offers. */
export interface Knob {
  readonly key: string;
  readonly group?: string;
  /** With its unit. Without it the page shows the setting's description. */
  readonly name?: string;
  /** Of another spelling, which the settings do not hold. */
  readonly value?: string;
  readonly choices?: readonly (string | number)[];
  /** The factor by which its slider goes to either side, if not the usual one. At 1 it has no slider. */
  readonly reach?: number;
  /** Its slider ends there. */
  readonly least?: number;
  /** The start itself may refuse one of its choices, which only a trial model shows. */
  readonly needsTrial?: boolean;
}

export interface Playable {
  readonly run: Run;
  readonly settings: JobSettings;
  readonly scene: Scene;
  knobs(): Promise<Knob[]>;
  /** The settings that other entries would give the same start. */
  resolve(entries: Entries): object;
  frame(variable: string, level: number): FrameFields;
  /** Disturbs the flow at a place, in radians or on a flat domain. A sense of 1 is a cyclone. */
  stir(lon: number, lat: number, sense: number): void;
  /** Makes land along a line. The run is then another one. */
  drawLand?(stroke: readonly (readonly number[])[]): void;
}

export interface PageSupport {
  /** By group, then by the name in a link. */
  readonly gallery: Readonly<Record<string, Readonly<Record<string, GalleryItem>>>>;
  /** Refuses a model that is too large for a page. */
  checkSize(settings: JobSettings): void;
  /** Refuses what `open` would, but for a fault of the full model's first state, and costs less. */
  check(entries: Entries, host: Host, start?: Start): Promise<unknown>;
  open(entries: Entries, host: Host, start?: Start): Promise<Playable>;
}
