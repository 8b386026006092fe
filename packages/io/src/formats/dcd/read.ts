import { type Box, boxVolume, type Frame, InputError, LIMITS, type Trajectory, warn } from "@simpipe/core";
import type { ByteSource } from "../../bytes/source.ts";
import type { ReadContext } from "../format.ts";
import { namingOf } from "../naming.ts";
import { EndOfInput } from "../text/rows.ts";
import { knownUnits, UNKNOWN_UNIT } from "../titles.ts";
import { boxOfCell, cosineOfDegrees, originGuesser } from "../unit-cell.ts";
import { AKMA_FS, CELL_LENGTH, CONTROL, TIME_UNIT_TITLE, UNWRAPPED_TITLE } from "./layout.ts";
import { Records, startsDcd } from "./records.ts";

interface Control {
  readonly atoms: number;
  /** Where some atoms are fixed: the others, which are all that the frames after the first hold. */
  readonly freeAtoms?: Int32Array;
  /** Its coordinate follows z, and is passed over. */
  readonly hasFourthDimension: boolean;
  readonly firstStep: number;
  readonly stepsPerFrame: number;
  readonly timestep: number;
  readonly timeUnit: string;
  /** MDAnalysis writes 1 ps for a frame unless it is told otherwise, and does not sign its files. */
  readonly mayBePlaceholder?: boolean;
  readonly hasCell: boolean;
  readonly wrapped: boolean;
  readonly hasShapeMatrix: boolean;
}

/** LAMMPS stores its timestep in the run's own unit, whichever that is. */
function timing(
  stored: number,
  stepsPerFrame: number,
  titles: string,
): Pick<Control, "timestep" | "timeUnit" | "mayBePlaceholder"> {
  if (!(stored > 0 && stored < Infinity)) return { timestep: 1, timeUnit: "step" };
  const frameTakes = (fs: number): boolean => stepsPerFrame <= 1 && Math.abs((stored * AKMA_FS) / fs - 1) < 1e-5;
  // Whatever the run had, VMD writes a timestep of 1, and cpptraj one of 1 fs.
  const isPlaceholder =
    (stored === 1 && titles.includes("Created by DCD plugin")) || (frameTakes(1) && /cpptraj/i.test(titles));
  if (isPlaceholder) return { timestep: 1, timeUnit: "frame" };
  const stated =
    titles.split(TIME_UNIT_TITLE)[1]?.split(" ")[0] ?? (titles.includes("LAMMPS") ? UNKNOWN_UNIT : undefined);
  // Single precision holds six digits.
  const timestep = Number((stated ? stored : stored * AKMA_FS).toPrecision(6));
  return {
    timestep,
    timeUnit: stated ?? "fs",
    mayBePlaceholder: !stated && frameTakes(1000) && !/simpipe/i.test(titles),
  };
}

async function readFreeAtoms(
  records: Records,
  atoms: number,
  fixed: number,
  file: string,
): Promise<Int32Array | undefined> {
  if (fixed === 0) return undefined;
  const list = await records.next("the free atoms", 4 * Math.max(0, atoms - fixed));
  const free = Int32Array.from(
    { length: list.byteLength / 4 },
    (_, k) => list.getInt32(4 * k, records.littleEndian) - 1,
  );
  if (free.every((atom) => atom >= 0 && atom < atoms)) return free;
  throw new InputError({ file }, "its list of free atoms is damaged", "Copy the file again, in binary mode.");
}

async function readControl(records: Records, file: string): Promise<Control> {
  const little = records.littleEndian;
  const control = await records.next("settings", CONTROL.length);
  const number = (offset: number): number => control.getInt32(offset, little);
  // X-PLOR leaves the version 0, has no cell, and stores the timestep in double precision.
  const isCharmm = number(CONTROL.charmmVersion) !== 0;
  const titles = await records.titles();
  const atoms = (await records.next("the number of atoms", 4)).getInt32(0, little);
  if (atoms < 0 || atoms > LIMITS.objects) {
    throw new InputError({ file }, `the number of atoms is ${atoms}`, `It must be from 0 to ${LIMITS.objects}.`);
  }
  return {
    atoms,
    freeAtoms: await readFreeAtoms(records, atoms, number(CONTROL.fixedAtoms), file),
    hasFourthDimension: isCharmm && number(CONTROL.hasFourthDimension) !== 0,
    firstStep: number(CONTROL.firstStep),
    stepsPerFrame: Math.max(1, number(CONTROL.stepsPerFrame)),
    ...timing(
      isCharmm ? control.getFloat32(CONTROL.timestep, little) : control.getFloat64(CONTROL.timestep, little),
      number(CONTROL.stepsPerFrame),
      titles,
    ),
    hasCell: isCharmm && number(CONTROL.hasCell) !== 0,
    wrapped: !titles.includes(UNWRAPPED_TITLE),
    // The programs that imitate CHARMM all claim a version up to 24.
    hasShapeMatrix: number(CONTROL.charmmVersion) > 25,
  };
}

/** Programs store the angles' cosines, or degrees; CHARMM itself stores a symmetric matrix of lattice vectors. */
function boxOfRecord([a, gamma, b, beta, alpha, c]: readonly number[], hasShapeMatrix: boolean): Box | null {
  const angles = [alpha, beta, gamma];
  const matrix = [a, gamma, beta, gamma, b, alpha, beta, alpha, c];
  const fitsMatrix = angles.every((value) => value !== 90 && Math.abs(value) < Math.min(a, b, c));
  if (hasShapeMatrix && fitsMatrix) return matrix;
  const fromCosines = ([x, y, z]: number[]): Box | null => boxOfCell({ lengths: [a, b, c], cosines: [x, y, z] });
  if (angles.every((angle) => Math.abs(angle) <= 1)) return fromCosines(angles);
  if (angles.every((angle) => angle > 0 && angle < 180)) return fromCosines(angles.map(cosineOfDegrees));
  return boxVolume(matrix) > 0 ? matrix : null;
}

/** `start` is the first frame, which has the places of any fixed atoms. */
async function readCoordinates(
  records: Records,
  { atoms, freeAtoms, hasCell, hasFourthDimension, hasShapeMatrix }: Control,
  start: Float64Array | undefined,
  file: string,
): Promise<{ box: Box | null; position: Float64Array }> {
  const little = records.littleEndian;
  const cell = hasCell && (await records.next("the box", CELL_LENGTH));
  const axes: DataView[] = [];
  const stored = start && freeAtoms;
  const count = stored?.length ?? atoms;
  for (const axis of ["x", "y", "z"]) axes.push(await records.next(axis, 4 * count));
  if (hasFourthDimension) await records.next("the fourth dimension", 4 * count);
  const position = stored ? start.slice() : new Float64Array(3 * atoms);
  axes.forEach((values, axis) => {
    for (let k = 0; k < count; k++) {
      const atom = stored ? stored[k] : k;
      position[3 * atom + axis] = values.getFloat32(4 * k, little);
      if (Number.isFinite(position[3 * atom + axis])) continue;
      throw new InputError({ file }, `atom ${atom + 1} has no finite position`, "Stop before that frame with --to.");
    }
  });
  return {
    position,
    box: cell
      ? boxOfRecord(
          Array.from({ length: 6 }, (_, k) => cell.getFloat64(8 * k, little)),
          hasShapeMatrix,
        )
      : null,
  };
}

export async function readDcd(source: ByteSource, options: ReadContext): Promise<Trajectory> {
  const { name } = source;
  const records = new Records(source);
  const first = await readControl(records, name).catch((error: unknown) => {
    if (!(error instanceof EndOfInput)) throw error;
    throw new InputError({ file: name }, "the input ended early, inside its header", "Copy the file again.");
  });
  const { topology, columns } = await namingOf(options, first.atoms, name);
  if (first.mayBePlaceholder && options.timestep === undefined) {
    warn(
      `${name}: its frames are 1 ps apart, which is also MDAnalysis's default for any run. --timestep gives the true interval.`,
    );
  }

  async function* frames(): AsyncGenerator<Frame> {
    let control = first;
    let start: Float64Array | undefined;
    const originOf = originGuesser();
    try {
      for (let step = control.firstStep; (await records.peek(8)).length > 0; step += control.stepsPerFrame) {
        if (startsDcd(await records.peek(12))) {
          control = await readControl(records, name);
          step = control.firstStep;
          start = undefined;
          if (control.atoms !== first.atoms) {
            const problem = `a file of ${control.atoms} atoms follows one of ${first.atoms}`;
            throw new InputError({ file: name }, problem, "Keep each system in a file of its own.");
          }
        }
        const { box, position } = await readCoordinates(records, control, start, name);
        start ??= position;
        yield {
          step,
          time: step * (options.timestep ?? control.timestep),
          box,
          ...originOf(box, position),
          stats: {},
          columns: { position, ...columns },
        };
      }
    } catch (error) {
      if (!(error instanceof EndOfInput)) throw error;
      warn(`${name}: the input ended early, in the middle of a frame. Only whole frames are used.`);
    } finally {
      await records.close();
    }
  }
  const units = knownUnits("Å", options.timestep === undefined ? first.timeUnit : "fs");
  return {
    name,
    header: { model: "md", units, topology, settings: {}, wrapped: first.hasCell && first.wrapped },
    frames: frames(),
  };
}
