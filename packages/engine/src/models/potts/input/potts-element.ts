// The Potts element and the CellType plugin: what every model has.
import { InputError, type Place, quote, sameName, type Vec3 } from "@simpipe/core";
import { MAX_LATTICE_SITES } from "@simpipe/io";
import { type Extent, neighbourhood, type Periodic, type Range, reachOf } from "../grid.ts";
import type { CellType, LatticeRules, PottsSettings } from "../lattice-rules.ts";
import { readExpression } from "./expression.ts";
import type { Section } from "./section.ts";

const MAX_ORDER = 32;
const MAX_DISTANCE = 8;
const MAX_TYPE_ID = 255;
const COUNT = { whole: true, min: 0 };

/** Where both an order and a distance are given, `prefer` says which holds. */
export function readRange(section: Section, extent: Extent, distanceKey: string, prefer: "order" | "distance"): Range {
  const fixed = section.fixed();
  const order = fixed.number("NeighborOrder", undefined, { whole: true, min: 1, max: MAX_ORDER });
  const distance = fixed.number(distanceKey, undefined, { min: 1, max: MAX_DISTANCE });
  const byDistance = distance !== undefined && (prefer === "distance" || order === undefined);
  const range = byDistance ? { distance } : { order: order ?? 1 };
  const { size, periodic } = extent;
  const reach = reachOf(extent, neighbourhood(extent, range));
  const short = size.findIndex((length, axis) => periodic[axis] && length <= reach);
  if (short < 0) return range;
  const problem = `neighbours reach ${reach} sites, which is all round the periodic ${"xyz"[short]} axis`;
  throw new InputError(section.place, problem, "Enlarge Dimensions, or lower NeighborOrder.");
}

/** The range of a module that looks at neighbours. */
export function readModuleRange(section: Section, rules: LatticeRules): Range {
  const range = readRange(section, rules, "Depth", "distance");
  rules.ranges.push(range);
  return range;
}

function readSize(potts: Section): Vec3 {
  const dimensions = potts.child("Dimensions").under("Dimensions").fixed();
  const size = dimensions.vector(undefined, () => ({ whole: true, min: 1 }));
  const sites = size[0] * size[1] * size[2];
  if (sites > 1 && sites <= MAX_LATTICE_SITES) return size;
  const remedy = `It must have from 2 to ${MAX_LATTICE_SITES / 1e6} million.`;
  throw new InputError(dimensions.place, `the lattice has ${sites} sites`, remedy);
}

function readPeriodic(potts: Section, size: Vec3): Periodic {
  const [x, y, z] = [..."xyz"].map((name, axis) => {
    const { text = "NoFlux", place = potts.place } = potts.fixed().text(`Boundary_${name}`) ?? {};
    if (!/^(NoFlux|Periodic)$/i.test(text)) potts.warn(place, `${quote(text)} is not Periodic, and so means a wall`);
    return sameName(text, "Periodic") && size[axis] > 1;
  });
  return [x, y, z];
}

/** Rows alternate, and layers come in threes. */
export function checkHexagonalPeriod({ size, hexagonal }: Extent, axis: number, place: Place): void {
  const multiple = axis + 1;
  if (!hexagonal || size[axis] === 1 || size[axis] % multiple === 0) return;
  const problem = `a hexagonal lattice of ${size[axis]} sites along ${"xyz"[axis]} cannot be periodic there`;
  throw new InputError(place, problem, `Make that dimension a multiple of ${multiple}.`);
}

function readExtent(potts: Section): Extent {
  const size = readSize(potts);
  const hexagonal = potts.fixed().choice("LatticeType", ["Square", "Hexagonal"]) === "Hexagonal";
  const extent = { size, periodic: readPeriodic(potts, size), hexagonal };
  if (hexagonal && (size[0] === 1 || size[1] === 1)) {
    throw new InputError(
      potts.place,
      "a flat hexagonal lattice must lie in the x-y plane",
      "Make z the dimension of 1.",
    );
  }
  for (const axis of [1, 2]) if (extent.periodic[axis]) checkHexagonalPeriod(extent, axis, potts.place);
  return extent;
}

function readAcceptance(potts: Section): PottsSettings["acceptance"] {
  const element = potts.child("CustomAcceptanceFunction");
  return (
    element.element && readExpression(element.under("CustomAcceptanceFunction"), ["T", "DeltaE"], "may be infinite")
  );
}

function readCopiesInLayer(potts: Section, { size }: Extent): boolean {
  const isLayered = potts.fixed().choice("DimensionType", ["Default", "2.5D"]) === "2.5D";
  if (isLayered && size[0] * size[1] === 1)
    throw new InputError(potts.place, "a layer has one site", "Remove DimensionType.");
  return isLayered;
}

export function readPotts(potts: Section): PottsSettings {
  const extent = readExtent(potts);
  const untilResumed = potts.fixed("resume");
  return {
    ...extent,
    copiesInLayer: readCopiesInLayer(potts, extent),
    acceptance: readAcceptance(potts),
    steps: untilResumed.number("Steps", 0, COUNT),
    anneal: untilResumed.number("Anneal", 0, COUNT),
    temperature: readTemperature(potts),
    mixing: potts.choice("FluctuationAmplitudeFunctionName", ["Min", "Max", "ArithmeticAverage"]),
    attemptsPerSite: potts.number("Flip2DimRatio", 1, { min: 0, max: 1e6 }),
    copyRange: readRange(potts, extent, "FlipNeighborMaxDistance", "order"),
    offset: potts.number("Offset", 0),
    boltzmann: potts.number("KBoltzman", 1, { positive: true }),
    firstOrder: potts.choice("AcceptanceFunctionName", ["Default", "FirstOrderExpansion"]) !== "Default",
    seed: untilResumed.number(["RandomSeed", "seed"], undefined, COUNT),
    frameInterval: untilResumed.number("FrameInterval", undefined, { whole: true, min: 1 }),
    steeringFile: untilResumed.text("SteeringFile")?.text || undefined,
  };
}

/** One parameter with two names. Where the XML has both, FluctuationAmplitude holds. */
function readTemperature(potts: Section): number {
  const [temperature, amplitude] = [potts.written("Temperature"), potts.written("FluctuationAmplitude")];
  const written = amplitude?.text ? amplitude : temperature;
  return potts.numberFrom(["Temperature", "FluctuationAmplitude"], written, 0);
}

/** Those of the types that have an amplitude of their own. CellMotility is the older spelling. */
export function readAmplitudes(potts: Section, types: readonly CellType[]): void {
  const older = potts.child("CellMotility").byType("MotilityParameters", "CellType", types);
  const entries = potts.child("FluctuationAmplitude").byType("FluctuationAmplitudeParameters", "CellType", types);
  for (const [index, entry] of entries.entries()) {
    const written = entry.written("FluctuationAmplitude") ?? older[index].written("Motility");
    types[index].parameters.fluctuationAmplitude = entry.numberFrom("FluctuationAmplitude", written, undefined);
  }
}

function readType(entry: Section, earlier: readonly CellType[], reserved: ReadonlySet<number>): CellType {
  const name = entry.label("TypeName").text;
  const isMedium = sameName(name, "Medium");
  let unused = isMedium ? 0 : 1;
  while (!isMedium && (reserved.has(unused) || earlier.some(({ id }) => id === unused))) unused++;
  const own = entry.under(name);
  const id = own.fixed().number("TypeId", unused, COUNT);
  const clash = earlier.find((type) => type.name === name || type.id === id);
  if (clash) throw new InputError(entry.place, `${name} has the name or TypeId of ${clash.name}`, "Give each its own.");
  if (isMedium !== (id === 0) || id > MAX_TYPE_ID) {
    const remedy = `Medium has TypeId 0, and the other types 1 to ${MAX_TYPE_ID}.`;
    throw new InputError(entry.place, `${name} cannot have TypeId ${id}`, remedy);
  }
  return { name, id, frozen: own.flag("Freeze") && !isMedium, parameters: {} };
}

/** In order of TypeId. The medium is there even if the XML leaves it out. */
export function readTypes(plugin: Section): CellType[] {
  const entries = plugin.children("CellType");
  const reserved = new Set(entries.map((entry) => Number(entry.written("TypeId")?.text)));
  const types: CellType[] = [];
  for (const entry of entries) types.push(readType(entry, types, reserved));
  if (!types.some(({ id }) => id === 0)) types.push({ name: "Medium", id: 0, frozen: false, parameters: {} });
  return types.sort((a, b) => a.id - b.id);
}
