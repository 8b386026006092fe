// The flags of `simpipe build`, and which structures take each.
import { option, parsedOption, tryNumber, type Vec3 } from "@simpipe/core";
import { BOX_SHAPES, type BoxRequest } from "../models/md/build/boxes.ts";
import { LATTICES } from "../models/md/build/lattices.ts";
import type { Vacancies } from "../models/md/build/solids.ts";
import type { StructureName } from "../models/md/openmd/structures/index.ts";
import { boxChangeIn } from "../transform/values.ts";

const LARGEST_INDEX = 50;

function cellsIn(text: string): number[] | undefined {
  return /^[1-9]\d*([x,][1-9]\d*){0,2}$/i.test(text) ? text.split(/[x,]/i).map(Number) : undefined;
}

/** `111`, `1-10` or `2,1,-1`. Of a hexagonal lattice's four indices, the third follows from the first two. */
function faceIn(text: string): Vec3 | undefined {
  const fields = text.includes(",") ? text.split(",") : text.split(/(?<=\d)/);
  const indices = fields.map((field) => tryNumber(field.trim()) ?? Number.NaN);
  if (!indices.every((index) => Number.isInteger(index) && Math.abs(index) <= LARGEST_INDEX)) return undefined;
  const [h, k, ...rest] = indices;
  const isWhole = rest.length === 1 || (rest.length === 2 && rest[0] === -h - k);
  return isWhole && indices.some(Boolean) ? [h, k, rest[rest.length - 1]] : undefined;
}

function boxIn(text: string): BoxRequest | undefined {
  return Object.hasOwn(BOX_SHAPES, text) ? { shape: BOX_SHAPES[text] } : boxChangeIn(text);
}

function unitCellIn(text: string): readonly number[] | undefined {
  const change = boxChangeIn(text);
  return change && "box" in change ? change.box : undefined;
}

function vacanciesIn(text: string): Vacancies | undefined {
  const numbers = text.split(",").map((field) => tryNumber(field.trim()) ?? Number.NaN);
  const [percent, inner = 0, outer = Infinity] = numbers;
  const isValid = [1, 3].includes(numbers.length) && percent >= 0 && percent <= 100 && inner >= 0 && outer > inner;
  return isValid ? { percent, inner, outer } : undefined;
}

const LENGTH = { bounds: { min: 1e-3, max: 1e6 } } as const;
const DISTANCE = { bounds: { min: 0, max: 1e6 } } as const;
const COUNT = { bounds: { whole: true, min: 1, max: 1e6 } } as const;

export const COMMON_FLAGS = {
  output: option.text("Write the .omd file here [default: stdout]", { aliases: ["o"] }),
  temperature: option.number("Of the velocities and the thermostat, in K", { bounds: { min: 0 }, aliases: ["T"] }),
  set: option.list("Add a keyword to the file: key=value"),
  seed: option.number("Of the random numbers [default: 1]", { bounds: { whole: true, min: 0, max: 2 ** 31 - 1 } }),
  force: option.boolean("Replace the output file if it exists"),
} as const;

export const STRUCTURE_FLAGS = {
  "force-field": option.text("Its name, without .frc [default: that of the built-in molecules]"),
  include: option.list("A file that defines your own molecules"),
  template: option.text("An .omd file that lends its molecules, force field and keywords"),
  pressure: option.number("Run at this pressure, in atm", { aliases: ["P"], needs: "temperature" }),
  density: option.number("In g/cm³", { bounds: { min: 1e-12, max: 1e3 } }),
  box: parsedOption(
    `A[,B,C[,α,β,γ]] in Å, with an empty field for a side that is to follow; or ${Object.keys(BOX_SHAPES).join(", ")}`,
    `A, or A,B,C, or A,B,C,α,β,γ, or one of ${Object.keys(BOX_SHAPES).join(", ")}`,
    boxIn,
  ),
  vacuum: option.number("Empty room along z, in Å [default: 30 for a slab or a bilayer]", DISTANCE),
  lattice: option.text(
    `${Object.keys(LATTICES).join(", ")}, or a file with a unit cell [default: the metal's own, or fcc]`,
  ),
  "lattice-constant": option.number("In Å [default: from the force field]", { ...LENGTH, conflicts: ["density"] }),
  "unit-cell": {
    ...parsedOption("A,B,C[,α,β,γ] in Å, in place of the lattice's own shape", "A,B,C or A,B,C,α,β,γ", unitCellIn),
    conflicts: ["density", "lattice-constant"],
  },
  cells: parsedOption(
    "Unit cells: 6 or 6x6x10, and 6x4 in a slab's plane [default: 6; a slab 25 Å wide]",
    "whole numbers, as in 6 or 6x6x10",
    cellsIn,
  ),
  face: parsedOption(
    "Miller's indices of a slab's face: 111, or 2,1,-1",
    "three whole numbers, as in 111 or 2,1,-1",
    faceIn,
  ),
  layers: option.number("A slab's planes of atoms [default: about 15 Å of them]", COUNT),
  vacancies: parsedOption(
    "PERCENT[,INNER,OUTER] of the sites stay empty, between those radii in Å",
    "a percentage, or that and two rising radii",
    vacanciesIn,
  ),
  "random-orientations": option.boolean("Turn each molecule on its site at random"),
  size: option.number("A particle's radius or shells. The numbers after the names are then shares", LENGTH),
  length: option.number("Of a rod or an ellipsoid, from tip to tip, in Å", LENGTH),
  column: option.number("Atoms on a decahedron's axis. More than the shells + 1 give Ino's shape", COUNT),
  notch: option.number("The depth of Marks's notches in a decahedron, in columns of atoms", COUNT),
  truncate: option.number("Planes of atoms to take off each corner, or off a decahedron's tips", COUNT),
  area: option.number("For each molecule of a leaflet, in Å²", LENGTH),
  head: option.list("An atom type of the heads, which face outward [default: each molecule's first atom]"),
  margin: option.number("Solvent around the solute, in Å [default: 10 if it has no box]", DISTANCE),
  dry: option.number("Keep the solvent this far from the plane z = 0, as for a bilayer, in Å", DISTANCE),
  energy: option.number("Scale a file's velocities to this total energy, in kcal/mol", { conflicts: ["temperature"] }),
  stack: option.boolean("Pile the files up along z"),
} as const;

type Flag = keyof typeof STRUCTURE_FLAGS;

export interface Structure {
  /** What the number after a molecule's name means, or what else the arguments are. */
  readonly amount: string;
  readonly whole?: boolean;
  /** Its amounts are sizes, unless --size makes them shares. */
  readonly isParticle?: boolean;
  /** How many of the first arguments are files, at least and at most. */
  readonly files?: readonly [least: number, most: number];
  readonly takes: readonly Flag[];
}

const MOLECULES = ["force-field", "include", "template"] as const;
const SPACED = [...MOLECULES, "density", "lattice-constant", "vacancies", "random-orientations"] as const;
const SOLID = [...SPACED, "lattice", "unit-cell"] as const;
const RADIUS = { amount: "the radius in Å at which its layer ends", isParticle: true } as const;
const SHELLS = { amount: "the shell at which its layer ends", whole: true, isParticle: true } as const;
const MOLECULE_COUNT = { amount: "the number of molecules", whole: true } as const;

export const STRUCTURES: Readonly<Record<StructureName, Structure>> = {
  crystal: { amount: "its share of the sites", takes: [...SOLID, "cells", "pressure"] },
  slab: { amount: "its share of the sites", takes: [...SOLID, "cells", "face", "layers", "vacuum", "pressure"] },
  liquid: { ...MOLECULE_COUNT, takes: [...MOLECULES, "density", "box", "vacuum", "pressure"] },
  droplet: { ...MOLECULE_COUNT, takes: [...MOLECULES, "density"] },
  bilayer: {
    amount: "the number of molecules in a leaflet",
    whole: true,
    takes: [...MOLECULES, "area", "head", "vacuum"],
  },
  nanoparticle: { ...RADIUS, takes: [...SOLID, "size"] },
  rod: { ...RADIUS, takes: [...SOLID, "size", "length"] },
  ellipsoid: { ...RADIUS, takes: [...SOLID, "size", "length"] },
  "pentagonal-rod": { ...RADIUS, takes: [...SPACED, "size", "length"] },
  icosahedron: { ...SHELLS, takes: [...SPACED, "size"] },
  decahedron: { ...SHELLS, takes: [...SPACED, "size", "column", "notch", "truncate"] },
  cuboctahedron: { ...SHELLS, takes: [...SPACED, "lattice", "size"] },
  octahedron: { ...SHELLS, takes: [...SPACED, "lattice", "size", "truncate"] },
  cube: { ...SHELLS, takes: [...SPACED, "lattice", "size", "truncate"] },
  solvate: {
    amount: "the number of molecules, after the solute's file",
    whole: true,
    files: [1, 1],
    takes: [...MOLECULES, "density", "box", "margin", "dry", "pressure"],
  },
  merge: {
    amount: "two or more files",
    files: [2, Infinity],
    takes: ["force-field", "template", "stack", "vacuum", "pressure"],
  },
  thermalize: { amount: "one file", files: [1, 1], takes: ["energy"] },
};
