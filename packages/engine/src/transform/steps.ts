// The steps of `simpipe transform`. A new one is an entry here.
import {
  addingColumn,
  centring,
  keeping,
  makingWhole,
  quantitiesIn,
  quantityOfAny,
  reboxing,
  replacingByCentres,
  replicating,
  requireMolecules,
  rotated,
  scaled,
  smoothed,
  type Transform,
  transformed,
  translated,
  unwrapping,
  wrapping,
  wrappingGroups,
} from "@simpipe/analysis";
import {
  boxCentre,
  type Frame,
  type Option,
  option,
  parsedOption,
  parseOption,
  periodicAxes,
  quote,
  suggest,
  type Trajectory,
  UsageError,
} from "@simpipe/core";
import { aligning, type Reference } from "./align.ts";
import { boxChangeIn, countsIn, factorsIn, rotationIn, vectorIn } from "./values.ts";

/** What reaches a step. */
export interface StepInput {
  readonly trajectory: Trajectory;
  /** The first of its frames. */
  readonly first: Frame;
  readonly reference?: Reference;
}

export type ReadyStep = (input: StepInput) => Trajectory | Promise<Trajectory>;

export interface StepDefinition {
  readonly option: Option;
  /** Stands in for a value that is left out. Absent: the step is a switch, or needs its value. */
  readonly implied?: string;
  /** Refuses a bad value, before any file is opened. */
  prepare(text: string, flag: string): ReadyStep;
}

function defineStep<Value>(
  declared: Option<Value | undefined>,
  run: (value: Value, input: StepInput) => Trajectory | Promise<Trajectory>,
): StepDefinition {
  return {
    option: declared,
    prepare(text, flag) {
      const value = parseOption(declared, text, flag) as Value;
      return (input) => run(value, input);
    },
  };
}

/** A step that turns each frame into one frame. */
function frameStep<Value>(
  declared: Option<Value | undefined>,
  transformOf: (value: Value, input: StepInput) => Transform,
): StepDefinition {
  return defineStep(declared, (value, input) => transformed(input.trajectory, transformOf(value, input)));
}

function eachFrame(apply: (frame: Frame) => Frame): Transform {
  return (header) => ({ header, apply });
}

function requirePeriodic(flag: string, { trajectory, first }: StepInput): void {
  if (periodicAxes(trajectory.header, first).includes(true)) return;
  const remedy = first.box ? `Put ${flag} before any --align, or give a new box with --box.` : "Put --box before it.";
  throw new UsageError(`${flag} needs a periodic box, and ${trajectory.name} has none at that step`, remedy);
}

/** Into the frame's own box, wherever that lies. */
const wrappingAtoms: Transform = (header) => ({
  header: { ...header, wrapped: true },
  apply: (frame) => wrapping(boxCentre(frame))(header).apply(frame),
});

const wrap = frameStep(
  option.choice("Put atoms (the default), or whole residues or molecules, into the box", [
    "atoms",
    "residues",
    "molecules",
  ]),
  (unit, input) => {
    requirePeriodic("--wrap", input);
    if (unit === "atoms") return wrappingAtoms;
    requireMolecules(`--wrap ${unit}`, input.trajectory.header, input.first);
    return wrappingGroups(unit);
  },
);

export const STEPS: Readonly<Record<string, StepDefinition>> = {
  select: frameStep(option.selection("Keep these objects, and the bonds among them"), (text, { first }) =>
    keeping(text, { file: "--select" }, first),
  ),
  whole: frameStep(option.switch("Mend molecules that a face of the box cuts"), (_, input) => {
    requirePeriodic("--whole", input);
    requireMolecules("--whole", input.trajectory.header, input.first);
    return makingWhole;
  }),
  wrap: { ...wrap, implied: "atoms" },
  unwrap: frameStep(option.switch("Remove the jumps across the box between frames"), (_, input) => {
    requirePeriodic("--unwrap", input);
    return unwrapping;
  }),
  center: frameStep(
    option.selection("Bring this selection's centre of mass to the middle of the box"),
    (text, { first }) => centring(text, first),
  ),
  align: defineStep(option.selection("Fit these atoms to the first frame, or to --reference"), (text, input) => {
    const { trajectory, first: frame } = input;
    const first = { name: trajectory.name, header: trajectory.header, frame };
    return transformed(trajectory, aligning(text, first, input.reference ?? first));
  }),
  translate: frameStep(parsedOption("X,Y,Z: shift the objects", "three numbers, such as 0,0,-5", vectorIn), (shift) =>
    eachFrame((frame) => translated(frame, shift)),
  ),
  rotate: frameStep(
    parsedOption("AXIS,DEGREES: turn the objects and the box about the origin", "such as z,90 or 1,1,0,45", rotationIn),
    (turn) => eachFrame((frame) => rotated(frame, turn)),
  ),
  scale: frameStep(
    parsedOption("F or X,Y,Z: stretch the positions and the box", "one or three numbers above 0", factorsIn),
    (factors) => eachFrame((frame) => scaled(frame, factors)),
  ),
  replicate: defineStep(
    parsedOption("A,B,C: this many boxes along each side", "three whole numbers above 0, such as 2,2,1", countsIn),
    (counts, input) => {
      if (!input.first.box) requirePeriodic("--replicate", input);
      // A molecule that a face cuts would be bonded to the wrong image.
      return transformed(transformed(input.trajectory, makingWhole), replicating(counts));
    },
  ),
  box: frameStep(
    parsedOption(
      "A[,B,C[,α,β,γ]]: change the box. An empty field keeps that side",
      "the sides of a box, such as 30 or ,,150 or 30,30,40,90,90,120",
      boxChangeIn,
    ),
    (change, { first }) => reboxing(change, first),
  ),
  centers: frameStep(
    option.choice("Replace each by its centre of mass", ["molecules", "residues"]),
    (grouping, { trajectory, first }) => {
      requireMolecules("--centers", trajectory.header, first);
      return replacingByCentres(grouping, first);
    },
  ),
  smooth: defineStep(
    option.number("Average the positions over this many frames", { bounds: { whole: true, min: 2 } }),
    (count, { trajectory }) => smoothed(trajectory, count),
  ),
  column: frameStep(
    option.text("Add a quantity of each object as a column, such as mass, velocity.z, or q6 with --rcut"),
    (name, { first }) => {
      const quantities = quantitiesIn(first);
      const quantity = quantityOfAny(first, name);
      if (!quantity)
        throw new UsageError(`--column: there is no quantity ${quote(name)}`, suggest(name, quantities.keys()));
      // A length must not take the place of its vector.
      const isLength = quantities.has(`${name}.x`) || name === "position";
      return addingColumn(isLength ? { ...quantity, name: `${name}.length` } : quantity);
    },
  ),
};
