// Two leaflets across z, with the molecules upright and their heads outward.
import {
  fromAxisAngle,
  multiply,
  orthogonalBox,
  type Quaternion,
  quote,
  Random,
  rotate,
  sum,
  UNIT_VECTORS,
  UsageError,
  type Vec3,
} from "@simpipe/core";
import type { SystemDescription } from "../description.ts";
import { type Arrangement, flattened, shuffled } from "./arrangement.ts";
import { alignmentOf, moleculesToPlace } from "./liquid.ts";
import { checkContact, relieveOverlaps } from "./overlaps.ts";
import { type Shape, shapesOf } from "./shapes.ts";

const [X, , Z] = UNIT_VECTORS;
const UPSIDE_DOWN = fromAxisAngle(X, Math.PI);

export interface BilayerOptions {
  /** For each molecule of a leaflet, in Å². */
  readonly area: number;
  /** Between the heads of one leaflet and those of the other's image, in Å. */
  readonly vacuum: number;
  /** Atom types of the heads. Absent: each molecule's first atom. */
  readonly heads?: readonly string[];
  readonly seed: number;
}

/** A molecule with its head up, and how far it then reaches above and below its centre. */
interface Stance {
  readonly turn: Quaternion;
  readonly above: number;
  readonly below: number;
}

function stanceOf(shape: Shape, headAtoms: readonly number[]): Stance {
  const { turn: upright } = alignmentOf(shape);
  const isHeadUp = sum(headAtoms.map((atom) => rotate(upright, shape.atoms[atom])[2])) >= 0;
  const turn = isHeadUp ? upright : multiply(UPSIDE_DOWN, upright);
  const reach = (side: number): number =>
    Math.max(0, ...shape.spheres.map(({ at, radius }) => side * rotate(turn, at)[2] + radius));
  return { turn, above: reach(1), below: reach(-1) };
}

function headAtomsOf({ topology }: SystemDescription, heads: readonly string[] | undefined): number[][] {
  return topology.components.map(({ molecule }) => {
    const { name, atoms } = topology.molecules[molecule];
    const found = heads
      ? [...atoms.keys()].filter((atom) => heads.includes(topology.atomTypes[atoms[atom].type].name))
      : [0];
    if (found.length > 0) return found;
    throw new UsageError(
      `${quote(name)} has no atom of a type that --head names`,
      "Name a type of each molecule's head.",
    );
  });
}

/** Staggered rows that fill a square evenly with any number of points. */
function planeSites(count: number, side: number): [x: number, y: number][] {
  const rows = Math.round(Math.sqrt(count));
  return Array.from({ length: rows }, (_, row) => {
    const length = Math.round((count * (row + 1)) / rows) - Math.round((count * row) / rows);
    return Array.from({ length }, (_, k): [number, number] => [
      side * ((k + 0.25 + (row % 2) / 2) / length - 0.5),
      side * ((row + 0.5) / rows - 0.5),
    ]);
  }).flat();
}

/** Each component has an even count: its first half goes to the upper leaflet. All heads lie in one plane. */
export function bilayerOf(description: SystemDescription, { area, vacuum, heads, seed }: BilayerOptions): Arrangement {
  const random = new Random(seed);
  const shapes = shapesOf(description);
  const counts = description.topology.components.map(({ count }) => count);
  const molecules = moleculesToPlace(shapes, counts);
  const stances = headAtomsOf(description, heads).map((atoms, k) => stanceOf(shapes[k], atoms));
  const thickness = Math.max(...stances.map(({ above, below }) => above + below));
  const side = Math.sqrt((area * molecules.length) / 2);
  const [upper, lower] = [0, 1].map(() => shuffled(planeSites(molecules.length / 2, side), random));
  const placed = stances.flatMap(({ turn, above }, k) =>
    Array.from({ length: counts[k] }, (_, copy) => {
      const isUpper = 2 * copy < counts[k];
      const [x, y] = (isUpper ? upper : lower).pop() as [number, number];
      const spun = multiply(fromAxisAngle(Z, 2 * Math.PI * random.uniform()), turn);
      const centre: Vec3 = [x, y, isUpper ? thickness - above : above - thickness];
      return { centre, orientation: isUpper ? spun : multiply(UPSIDE_DOWN, spun) };
    }),
  );
  const bilayer = {
    box: orthogonalBox(side, side, 2 * thickness + vacuum),
    molecules,
    centres: flattened(placed.length, 3, (m) => placed[m].centre),
    orientations: flattened(placed.length, 4, (m) => placed[m].orientation),
  };
  const remedy = "Give a larger --area, and let a barostat compress the bilayer.";
  checkContact(relieveOverlaps(bilayer), { file: `--area ${area}` }, `at ${area} Å² for each molecule`, remedy);
  return bilayer;
}
