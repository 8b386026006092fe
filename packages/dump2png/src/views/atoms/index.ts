import { centreFinder, quantityWithCutoff, selectionWithCutoff } from "@simpipe/analysis";
import {
  type Box,
  boxOrigin,
  type Frame,
  type Header,
  nearestImageOf,
  option,
  periodicAxes,
  UsageError,
  warn,
  withRigidBonds,
} from "@simpipe/core";
import {
  aspectOf,
  boxCorners,
  cameraFor,
  drawBox,
  drawScene,
  emptyExtent,
  FROM_ABOVE,
  OBLIQUE,
  widenExtent,
} from "../../draw/index.ts";
import { defineView, type FrameSource, type Painter, type ViewSettings } from "../../view.ts";
import { bondFinder } from "./bonds.ts";
import { coloringFor } from "./coloring.ts";
import { chainMender } from "./cut-chains.ts";
import type { Look } from "./figures.ts";
import { placeAtoms } from "./placement.ts";
import type { Shot } from "./quantities.ts";
import { radiiOf, typicalSpacing } from "./sizes.ts";
import { drawAtoms, drawBonds, reachOf } from "./solids.ts";
import { drawTrace, traceOf } from "./trace.ts";
import { atomCount, type VisibleAtoms, visibleAtomsFor } from "./visible-atoms.ts";

/** Beyond this many atoms, sticks make a thicket. */
const MOST_ATOMS_AS_STICKS = 400;

interface AtomsOptions {
  readonly style?: string;
  readonly size?: number;
  readonly dipoles?: boolean;
  readonly box?: boolean;
  readonly wrap?: boolean;
  readonly center?: string;
  readonly rcut?: number;
}

/** By default a box that repeats along no axis is left out: it may be a mere placeholder. */
function shownBox(header: Header, frame: Frame, { box }: AtomsOptions): Box | null {
  return (box ?? periodicAxes(header, frame).includes(true)) ? frame.box : null;
}

async function prepare(source: FrameSource, settings: ViewSettings, own: AtomsOptions): Promise<Painter> {
  const { first } = source;
  const header = withRigidBonds(source.header);
  const middleOf = own.center === undefined ? undefined : centreFinder(header, own.center);
  const trace = own.style === "trace" ? traceOf(source.name, header, first) : undefined;
  const { color = "", selection = "" } = settings;
  const takesCutoff =
    quantityWithCutoff(color, own.rcut) !== color || selectionWithCutoff(selection, own.rcut) !== selection;
  if (own.rcut !== undefined && !takesCutoff) {
    throw new UsageError("--rcut is for a quantity such as q6", "Name one in --color or --selection, or leave it out.");
  }
  const selectedIn = visibleAtomsFor(header, settings.selection && selectionWithCutoff(settings.selection, own.rcut));
  const visibleOf = (frame: Frame): VisibleAtoms => trace?.thinned(selectedIn(frame)) ?? selectedIn(frame);
  const wraps = own.wrap ?? true;
  const withWholeChains = chainMender(header);
  const shotOf = (frame: Frame): Shot => {
    const visible = visibleOf(frame);
    const placed = wraps ? withWholeChains(frame) : frame;
    return { frame, visible, positions: placeAtoms(visible, header, placed, wraps, middleOf?.(frame)) };
  };
  const spacing = typicalSpacing(first);
  const coloring = coloringFor(
    header,
    first,
    { ...settings, color: settings.color ? quantityWithCutoff(settings.color, own.rcut) : trace && "residue" },
    !own.dipoles,
  );
  const sticks = own.style ? own.style !== "spheres" : atomCount(visibleOf(first)) <= MOST_ATOMS_AS_STICKS;
  const look: Look = { sticks, size: own.size ?? 1, dipoles: own.dipoles, byElement: coloring.byElement === true };
  const bondsOf = bondFinder(header, sticks);

  const extent = emptyExtent(settings.camera ?? (header.dimensions === 2 ? FROM_ABOVE : OBLIQUE));
  let isEmpty = true;
  for await (const frame of source.frames()) {
    const shot = shotOf(frame);
    const box = shownBox(header, frame, own);
    coloring.survey?.(shot);
    widenExtent(extent, shot.positions, reachOf(shot, radiiOf(shot.visible, header, frame, spacing), look));
    if (box) widenExtent(extent, boxCorners(box, boxOrigin(frame)).flat());
    isEmpty &&= shot.positions.length === 0;
  }
  if (isEmpty) warn(`${source.name}: there are no objects to draw${settings.selection ? " in the selection" : ""}.`);

  const draw: Painter["draw"] = (frame, canvas, area) => {
    const bare = shotOf(frame);
    const shot = { ...bare, radii: radiiOf(bare.visible, header, frame, spacing), colors: coloring.colorsOf(bare) };
    if (trace) for (const [n, index] of shot.visible.shown.entries()) if (trace.isGuide[index]) shot.radii[n] = 0;
    const bonds = bondsOf(shot);
    const box = shownBox(header, frame, own);
    const camera = cameraFor(extent, area, settings.zoom);
    drawScene(canvas, camera, (scene) => {
      drawAtoms(scene, shot, bonds, look);
      if (trace) drawTrace(scene, shot, trace, look.size);
      drawBonds(scene, shot, bonds, look, nearestImageOf(header, frame));
      if (box) drawBox(scene, box, boxOrigin(frame), canvas);
    });
    return camera.pixelsPerUnit;
  };
  return { aspect: aspectOf(extent), keys: coloring.keys(), draw };
}

export const atomsView = defineView({
  name: "atoms",
  summary:
    "Shaded solids. --color: element, type, molecule, residue, resname, chain, axis, a column, or a quantity such as charge or q6",
  uses: ["selection", "color", "colormap", "range", "camera", "zoom"],
  options: {
    style: option.choice(
      `Space-filling, balls and sticks, or a tube along the backbone [default: sticks up to ${MOST_ATOMS_AS_STICKS} atoms]`,
      ["spheres", "sticks", "trace"],
    ),
    size: option.number("Multiply the sizes of the atoms", { bounds: { positive: true, max: 100 } }),
    dipoles: option.boolean("Arrows on waters and rigid bodies too; --no-dipoles for none"),
    box: option.boolean("--no-box hides the box, and fits the camera to the atoms"),
    center: option.text("Shift each frame so that this selection is in the middle of the box"),
    rcut: option.length("The neighbours of a quantity such as q6 lie within this distance"),
    wrap: option.boolean("--no-wrap leaves molecules where they have wandered"),
  },
  prepare,
});
