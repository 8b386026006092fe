import {
  bodyDipoleOf,
  type Frame,
  norm,
  normalize,
  orientationOf,
  rotate,
  type StuntDoubles,
  vectorAt,
} from "@simpipe/core";
import { defineCorrelation, lagTable } from "../correlation.ts";

/** In Debye. The charges of a symmetric body cancel only as well as its coordinates are written. */
const SMALLEST_DIPOLE = 1e-4;

/** From a `dipole` column in the lab frame, or else from the body's dipole and its orientation. */
function directions(all: StuntDoubles, frame: Frame, indices: Int32Array): Float64Array {
  const { dipole } = frame.columns;
  const inBody = all.kinds.map((kind) => bodyDipoleOf(all, kind));
  const out = new Float64Array(3 * indices.length);
  indices.forEach((index, n) => {
    const inLab = dipole
      ? vectorAt(dipole, all.object[index])
      : rotate(orientationOf(all, frame, index), inBody[all.kind[index]]);
    out.set(normalize(inLab), 3 * n);
  });
  return out;
}

export const dcorr = defineCorrelation({
  name: "dcorr",
  aliases: ["d"],
  summary: "Autocorrelation of the dipole's direction",
  group: "Rotation",
  definition:
    "⟨û(0)·û(t)⟩ of the dipole's direction. A rigid body's dipole comes from its charges and dipoles, and a LAMMPS atom's from mux, muy and muz.",
  example: "water.ndjson --dcorr --sele1 SPCE_RB_0",
  options: {},
  needs: {
    what: "dipole",
    has: (all, index, { columns: { dipole } }) =>
      dipole
        ? norm(vectorAt(dipole, all.object[index])) > 0
        : norm(bodyDipoleOf(all, all.kinds[all.kind[index]])) > SMALLEST_DIPOLE,
  },
  width: 3,
  values: directions,
  table: (curves) => lagTable("Dipole autocorrelation", curves, [{ name: "dcorr", label: "⟨û(0)·û(t)⟩" }]),
});
