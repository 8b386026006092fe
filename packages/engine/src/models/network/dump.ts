// A network in the dump's header and frames, and back out of them.
import { asFloat64, type Column, type Frame, type Header, looseTopology, orthogonalBox } from "@simpipe/core";
import type { Assignment } from "../../settings.ts";
import { assignmentsOf, checkSaved } from "../saved.ts";
import { chainForce, forceScale } from "./chain.ts";
import type { History, Moment } from "./loading.ts";
import { type Links, type Network, ROLE_NAMES, type Specimen, spanOf } from "./network.ts";
import type { Settings } from "./settings.ts";

/** Of the layout of the header's `settings` and a frame's `state`. */
const LAYOUT_VERSION = 1;

const UNITS = {
  length: "µm",
  time: "s",
  force: "pN",
  plateForceX: "pN",
  plateForceY: "pN",
  contourLength: "µm",
  work: "pN µm",
  peakForce: "pN",
  toughness: "pN/µm",
  linkForce: "pN",
  linkContour: "µm",
};

/** A frame's `state`. */
export type Progress = { readonly origin: Moment; readonly history: History };

function keywordText(value: Settings[keyof Settings]): string {
  return typeof value === "object" ? value.map((crack) => crack.join(" ")).join("; ") || "none" : String(value);
}

/** The keywords are stored as text, so that a continued run reads and checks them like any others. */
export function headerOf(specimen: Specimen, settings: Settings): Header {
  const given = Object.entries(settings).filter(([, value]) => value !== undefined);
  const keywords = Object.fromEntries(given.map(([key, value]) => [key, keywordText(value)]));
  return {
    model: "network",
    units: UNITS,
    dimensions: 2,
    periodic: [specimen.period > 0, false, false],
    topology: looseTopology(ROLE_NAMES.map((name) => ({ name, element: "X" }))),
    settings: { version: LAYOUT_VERSION, keywords, specimen },
  };
}

function inSpace(plane: Float64Array): Float64Array {
  const space = new Float64Array(1.5 * plane.length);
  for (let node = 0; 2 * node < plane.length; node++) {
    space[3 * node] = plane[2 * node];
    space[3 * node + 1] = plane[2 * node + 1];
  }
  return space;
}

function inPlane(space: Column): Float64Array {
  return new Float64Array((2 * space.length) / 3).map((_, i) => space[3 * (i >> 1) + (i & 1)]);
}

export function columnsOf({ specimen, position, velocity, links }: Network, settings: Settings): Frame["columns"] {
  const scale = forceScale(settings);
  const linkStretch = links.contour.map((contour, link) => spanOf(links, link, position, specimen.period) / contour);
  return {
    position: inSpace(position),
    velocity: inSpace(velocity),
    id: specimen.ids.slice(),
    type: specimen.roles.slice(),
    links: links.ends,
    linkStretch,
    linkForce: linkStretch.map((stretch) => chainForce(stretch, scale)),
    linkDamage: links.damage,
    linkContour: links.contour,
    ...(settings.SACBONDS && { linkBonds: links.bonds, linkBondDamage: links.bondDamage }),
    ...(settings.IMPLEMENT_PBC && { linkImage: links.image }),
  };
}

/** Only a periodic specimen has a box. It is as high as the plates are apart, and 1 µm thick. */
export function boxOf({ period, height }: Specimen, plate: Moment): Frame["box"] {
  return period > 0 && height + plate.y !== 0 ? orthogonalBox(period, Math.abs(height + plate.y), 1) : null;
}

function hasNumbers(record: unknown, keys: readonly string[]): boolean {
  return keys.every((key) => Number.isFinite((record as Record<string, unknown> | undefined)?.[key]));
}

export function keywordsOf({ settings }: Header): Assignment[] {
  checkSaved(settings.version === LAYOUT_VERSION && settings.keywords instanceof Object, "settings");
  return assignmentsOf(settings.keywords);
}

function linksOf({ columns }: Frame): Links {
  const count = columns.links?.length / 2;
  const column = (name: string, absent?: Column): Column => {
    const values = columns[name] ?? absent;
    checkSaved(values?.length === count, name);
    return values;
  };
  const contour = asFloat64(column("linkContour"));
  const arePositive = contour.every((length) => length > 0);
  checkSaved(arePositive, "linkContour");
  const zeros = new Float64Array(count);
  return {
    ends: new Int32Array(columns.links),
    image: new Uint8Array(column("linkImage", zeros)),
    contour,
    damage: asFloat64(column("linkDamage")),
    bonds: new Uint8Array(column("linkBonds", zeros)),
    bondDamage: asFloat64(column("linkBondDamage", zeros)),
  };
}

export function networkOf(header: Header, frame: Frame): Network {
  const specimen = header.settings.specimen as Specimen;
  const { position, velocity } = frame.columns;
  checkSaved(hasNumbers(specimen, ["width", "height", "period", "linksMade", "openLength"]), "specimen");
  const perNode = [[specimen.ids, 1] as const, [specimen.roles, 1] as const, [specimen.start, 2] as const];
  const fits = perNode.every(
    ([list, width]) => ArrayBuffer.isView(list) && 3 * list.length === width * position.length,
  );
  checkSaved(fits, "specimen");
  checkSaved(velocity, "velocity");
  return { specimen, position: inPlane(position), velocity: inPlane(velocity), links: linksOf(frame) };
}

export function progressOf({ state }: Frame): Progress {
  const { origin, history } = (state ?? {}) as Partial<Progress>;
  const rows = [history?.last, history?.peak, history?.failure ?? history?.last];
  const areRows = rows.every((row) => hasNumbers(row, ["strain", "shearStrain", "plateForceX", "plateForceY", "work"]));
  checkSaved(origin && history && areRows && hasNumbers(origin, ["step", "time", "x", "y"]), "state");
  return { origin, history };
}
