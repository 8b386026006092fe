import { option } from "@simpipe/core";
import { type Section, TIME_SCALE } from "../settings.ts";
import { vectorOption } from "../vector-option.ts";

const LENGTH = { unit: "Å", bounds: { positive: true } } as const;
const MOMENTUM_FLUX = "amu/(Å fs²)";
const ANGULAR_FLUX = "amu/fs²";

const MOMENTA = ["Px", "Py", "Pz", "Pvector", "Lx", "Ly", "Lz", "Lvector"];
const FLUX_TYPES = [
  "KE",
  ...MOMENTA,
  ...MOMENTA.map((each) => `KE+${each}`),
  "Particle",
  "Particle+KE",
  "CurrentDensity",
];

export const RNEMD_BLOCK = {
  useRNEMD: option.switch("Impose a flux between two regions, A and B"),
  method: option.choice("How they exchange: VSS, NIVS, Swap or SPF", ["VSS", "NIVS", "Swap", "SPF"], {
    default: "VSS",
  }),
  fluxType: option.choice(
    "KE; Px, Py, Pz or Pvector; the same with L; KE+ one of those; Particle, Particle+KE or CurrentDensity",
    FLUX_TYPES,
  ),
  exchangeTime: option.number("Time between exchanges", { ...TIME_SCALE, default: 100 }),
  kineticFlux: option.number("Of heat from B to A", { unit: "kcal/(mol Å² fs)" }),
  momentumFlux: option.number("Of momentum from B to A, along the axis in fluxType", { unit: MOMENTUM_FLUX }),
  momentumFluxVector: vectorOption("The same, for Pvector", MOMENTUM_FLUX),
  angularMomentumFlux: option.number("Of angular momentum from B to A", { unit: ANGULAR_FLUX }),
  angularMomentumFluxVector: vectorOption("The same, for Lvector", ANGULAR_FLUX),
  particleFlux: option.number("Of molecules from A to B", { unit: "1/(Å² fs)" }),
  currentDensity: option.number("Of charge from A to B", { unit: "e/(Å² fs)" }),
  objectSelection: option.text("The objects that take part", { default: "select all" }),
  privilegedAxis: option.choice("The slabs' normal", ["x", "y", "z"], { default: "z" }),
  slabWidth: option.number("By default a tenth of the box", LENGTH),
  slabAcenter: option.number("By default 0", { unit: "Å" }),
  slabBcenter: option.number("By default the box's face", { unit: "Å" }),
  sphereAradius: option.number("Without a box, A lies within it; by default a tenth of the system's radius", LENGTH),
  sphereBradius: option.number("…and B beyond it; by default B is the hull", LENGTH),
  coordinateOrigin: vectorOption("The spheres' centre, by default the origin", "Å"),
  selectionA: option.text("Region A, in place of a slab or sphere"),
  selectionB: option.text("Region B, likewise"),
  dividingArea: option.number("The area that the flux crosses; by default from the regions", {
    unit: "Å²",
    bounds: { positive: true },
  }),
  outputSelection: option.text("The objects in the profile; by default objectSelection"),
  outputBins: option.number("Slabs or shells in the profile", {
    bounds: { whole: true, min: 1, max: 10000 },
    default: 20,
  }),
  outputBinWidth: option.number("Of a shell", { ...LENGTH, default: 2 }),
  outputTime: option.number("Time over which each profile in the dump is averaged; by default 1000 steps", TIME_SCALE),
  outputFields: option.text(
    "The columns of the .rnemd file, of Z, R, TEMPERATURE, VELOCITY, ANGULARVELOCITY, DENSITY, ACTIVITY, ELECTRICFIELD and ELECTROSTATICPOTENTIAL",
  ),
  outputFileName: option.text("Gets a warning: the .rnemd file has the name of the .dump"),
  spfScalingPower: option.number("k in the weight λᵏ of a molecule's new place", {
    bounds: { min: 1 },
    default: 3,
  }),
  spfUniformKineticScaling: option.switch("SPF scales the velocities in both slabs alike"),
} as const;

export type RnemdBlock = Section<typeof RNEMD_BLOCK>;
