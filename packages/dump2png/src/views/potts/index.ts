import { objectCount, option, UsageError } from "@simpipe/core";
import { latticeOf } from "@simpipe/io";
import { defineView, type FrameSource, type Painter, type ViewSettings } from "../../view.ts";
import { boxOf } from "./box.ts";
import { flatPainter } from "./flat.ts";
import { type OverlayOptions, overlayFor, wantsTracks } from "./overlay.ts";
import { paletteFor } from "./palette.ts";
import { middlePlane, parsePlane } from "./plane.ts";
import { solidPainter } from "./solid.ts";

interface CellsOptions extends OverlayOptions {
  readonly field?: string;
  readonly slice?: string;
  readonly cutaway?: string;
  readonly borders?: boolean;
}

/** A 3D lattice is drawn solid, unless a slice is asked for or only a slice could show what there is to see. */
async function prepare(source: FrameSource, settings: ViewSettings, own: CellsOptions): Promise<Painter> {
  const lattice = latticeOf(source.first, source.name);
  const { size } = lattice;
  const thinAxis = size.lastIndexOf(1);
  const isFlat = own.slice !== undefined || own.field !== undefined || thinAxis >= 0 || objectCount(source.first) === 0;
  if (own.links && !source.first.columns.links) {
    throw new UsageError("the model has no links to draw", "FocalPointPlasticity and Elasticity make them.");
  }
  const overlay = await overlayFor(source, boxOf(lattice), { ...own, links: own.links ?? isFlat });
  if (!isFlat) {
    const cut = own.cutaway === undefined ? undefined : parsePlane("cutaway", own.cutaway, size);
    return solidPainter(source, size, await paletteFor(source, settings, "none"), settings, overlay, cut);
  }
  if (own.cutaway !== undefined || settings.camera) {
    throw new UsageError(
      "--cutaway and --camera are for the solid view of a 3D lattice",
      "This picture is of one layer.",
    );
  }
  const plane =
    own.slice === undefined ? middlePlane(size, thinAxis < 0 ? 2 : thinAxis) : parsePlane("slice", own.slice, size);
  return flatPainter(
    source,
    size,
    plane,
    await paletteFor(source, settings, own.field),
    overlay,
    settings.zoom,
    own.borders,
  );
}

export const cellsView = defineView({
  name: "cells",
  summary: "Cells with their borders, over a field. --color: type, id, cluster, volume, an attribute or a field",
  model: "potts",
  uses: ["selection", "color", "colormap", "range", "camera", "zoom"],
  options: {
    field: option.text("The field to show in the medium, or none [default: the first]"),
    slice: option.text("Draw one layer of a 3D lattice: x, y or z for the middle one, or such as z=10"),
    cutaway: option.text("Cut a solid view open at a layer, given as for --slice"),
    borders: option.boolean("--no-borders leaves out the lines between cells"),
    links: option.boolean("Draw the links between cells [default: in a flat picture]"),
    tracks: option.boolean("Draw the path of each cell's centre up to the frame"),
    trail: option.number("Draw only this much of the tracks, in MCS", { bounds: { positive: true } }),
  },
  needsHistory: wantsTracks,
  prepare,
});
