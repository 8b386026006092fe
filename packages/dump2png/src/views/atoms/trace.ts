// A smooth tube through the α carbons of a protein, or the C4′ atoms of a nucleic acid.
import {
  add,
  type Frame,
  followsInChain,
  guideAtomOf,
  type Header,
  InputError,
  maskOf,
  norm,
  residuesOf,
  scale,
  stuntDoublesOf,
  subtract,
  type Vec3,
  vectorAt,
} from "@simpipe/core";
import { drawCylinder, drawSphere, type Scene } from "../../draw/index.ts";
import type { DressedShot } from "./solids.ts";
import type { VisibleAtoms } from "./visible-atoms.ts";

/** In Å. */
const TUBE_RADIUS = 0.6;
/** In Å. Successive α carbons are 3.8 apart and C4′ atoms about 6. A longer step crosses a face of the box. */
const LONGEST_STEP = 8;
/** Straight pieces from one residue to the next. */
const PIECES = 8;

export interface Trace {
  /** 1 for each StuntDouble that the tube runs through. */
  readonly isGuide: Uint8Array;
  /** Leaves out the other atoms of those residues. */
  thinned(visible: VisibleAtoms): VisibleAtoms;
}

export function traceOf(name: string, header: Header, first: Frame): Trace {
  const all = stuntDoublesOf(header.topology, first);
  const table = residuesOf(all);
  const guideOf = table.residues.map((residue) => guideAtomOf(table, residue));
  const isLinked = (a: number, b: number): boolean =>
    guideOf[a] !== undefined && guideOf[b] !== undefined && followsInChain(table.residues[a], table.residues[b]);
  const isTraced = guideOf.map((_, place) => isLinked(place - 1, place) || isLinked(place, place + 1));
  const guides = Int32Array.from(guideOf.filter((_, place) => isTraced[place]) as number[]);
  if (!header.topology.hierarchy || guides.length === 0) {
    const remedy = "Name a structure that has them with --topology, or use another --style.";
    throw new InputError({ file: name }, "--style trace needs a chain of residues with atoms named CA or C4'", remedy);
  }
  const isGuide = maskOf(all.count, guides);
  let last: { given: VisibleAtoms; thinned: VisibleAtoms } | undefined;
  function thinned(given: VisibleAtoms): VisibleAtoms {
    if (last?.given !== given) {
      const shown = given.shown.filter((index) => isGuide[index] === 1 || !isTraced[table.residue[index]]);
      last = { given, thinned: { all: given.all, shown } };
    }
    return last.thinned;
  }
  return { isGuide, thinned };
}

/** The unbroken stretches of the tube, as places among the visible atoms. */
function strandsOf({ visible: { all, shown }, positions }: DressedShot, { isGuide }: Trace): number[][] {
  const { residues, residue } = residuesOf(all);
  const continues = (a: number, b: number): boolean =>
    followsInChain(residues[residue[shown[a]]], residues[residue[shown[b]]]) &&
    norm(subtract(vectorAt(positions, a), vectorAt(positions, b))) < LONGEST_STEP;
  const strands: number[][] = [];
  for (const [n, index] of shown.entries()) {
    if (!isGuide[index]) continue;
    const strand = strands.at(-1);
    if (strand && continues(strand[strand.length - 1], n)) strand.push(n);
    else strands.push([n]);
  }
  return strands;
}

/** Catmull and Rom's spline, which runs from the second point at t = 0 to the third at t = 1. */
function splineAt(points: readonly Vec3[], t: number): Vec3 {
  const weights = [-t * (1 - t) ** 2, 2 - 5 * t ** 2 + 3 * t ** 3, t + 4 * t ** 2 - 3 * t ** 3, -(t ** 2) * (1 - t)];
  return points.map((point, k) => scale(point, weights[k] / 2)).reduce(add);
}

export function drawTrace(scene: Scene, shot: DressedShot, trace: Trace, size: number): void {
  const { positions, colors } = shot;
  const radius = size * TUBE_RADIUS;
  for (const strand of strandsOf(shot, trace)) {
    drawSphere(scene, vectorAt(positions, strand[0]), radius, colors[strand[0]]);
    for (let k = 0; k + 1 < strand.length; k++) {
      const around = [strand[k - 1] ?? strand[k], strand[k], strand[k + 1], strand[k + 2] ?? strand[k + 1]];
      const points = around.map((n) => vectorAt(positions, n));
      for (let piece = 0; piece < PIECES; piece++) {
        const color = colors[piece < PIECES / 2 ? strand[k] : strand[k + 1]];
        const end = splineAt(points, (piece + 1) / PIECES);
        drawCylinder(scene, splineAt(points, piece / PIECES), end, radius, color);
        drawSphere(scene, end, radius, color);
      }
    }
  }
}
