// Where the regions lie and what area the flux crosses, from the keywords.
import {
  compileSelection,
  convexHull,
  type Frame,
  type Hull,
  InputError,
  norm,
  positionsOf,
  quote,
  stuntDoublesOf,
} from "@simpipe/core";
import { placeOf, required } from "../settings.ts";
import { headerOf } from "../system/members.ts";
import type { System } from "../system/system.ts";
import type { Amounts } from "./amounts.ts";
import { type Geometry, type Side, Slabs, Spheres } from "./geometry.ts";
import type { RnemdBlock } from "./keywords.ts";
import { type RegionSetup, SIDES } from "./regions.ts";

/** What was taken from hulls at the start, in Å and Å². A continued run keeps it. */
export type Measures = { readonly radiusA?: number; readonly area: number };

export interface Placement extends Pick<RegionSetup, "selections"> {
  readonly geometry: Geometry;
  /** Absent in a periodic box. */
  readonly measures?: Measures;
  /** In Å², in the present box. */
  area(): number;
}

/** Of sphere A, where it is not given: as a share of that of the sphere with the hull's volume. */
const DEFAULT_RADIUS = 0.1;

function inBox(system: System, block: RnemdBlock, flux: Amounts): Placement {
  const { selectionA, selectionB, dividingArea } = block.values;
  const slabs = new Slabs(system, block);
  if (norm(flux.angularMomentum) > 0 && (selectionA === undefined || selectionB === undefined)) {
    const remedy = "Set usePeriodicBoundaryConditions = false, or give selectionA, selectionB and dividingArea.";
    throw new InputError(placeOf(block, "fluxType"), "slabs of a periodic box have no angular momentum", remedy);
  }
  if (norm(flux.angularMomentum) > 0) required(block, "dividingArea", "a flux of angular momentum in a box");
  return { geometry: slabs, selections: { A: selectionA, B: selectionB }, area: () => dividingArea ?? slabs.area };
}

function withoutBox(system: System, block: RnemdBlock, frame: Frame, saved?: Measures): Placement {
  const { values } = block;
  const isHull = values.selectionB === undefined && values.sphereBradius === undefined;
  const selections = { A: values.selectionA, B: isHull ? "select hull" : values.selectionB };

  function defaultRadius(): number {
    const hull = convexHull(Float64Array.from(frame.columns.position));
    if (hull) return DEFAULT_RADIUS * Math.cbrt((3 * hull.volume) / (4 * Math.PI));
    throw new InputError(block.place, "the system's hull is flat, and gives sphere A no size", "Set sphereAradius.");
  }

  function hullOfSelection(side: Side, text: string): Hull {
    const place = placeOf(block, `selection${side}`);
    const selected = compileSelection(text, headerOf(system), place).select(frame);
    const hull = convexHull(positionsOf(stuntDoublesOf(system.topology, frame), frame, selected));
    if (hull) return hull;
    const problem = `the ${selected.length} objects of ${quote(text)} span no volume, so their hull gives no area`;
    throw new InputError(place, problem, "Select more, or set dividingArea.");
  }

  const radiusA = selections.A === undefined ? (values.sphereAradius ?? saved?.radiusA ?? defaultRadius()) : undefined;
  const radius = (side: Side): number => (side === "A" ? radiusA : values.sphereBradius) as number;
  function areaOf(side: Side): number {
    const text = selections[side];
    return text === undefined ? 4 * Math.PI * radius(side) ** 2 : hullOfSelection(side, text).area;
  }
  const area = values.dividingArea ?? saved?.area ?? Math.min(...SIDES.map(areaOf));
  return { geometry: new Spheres(block, radius), selections, measures: { radiusA, area }, area: () => area };
}

/** `frame` is the one that the run starts from, and `saved` is from its state. */
export function placementOf(
  system: System,
  block: RnemdBlock,
  flux: Amounts,
  frame: Frame,
  saved?: Measures,
): Placement {
  return system.periodic ? inBox(system, block, flux) : withoutBox(system, block, frame, saved);
}
