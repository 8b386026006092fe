// Each transport coefficient is the total flow between the regions, over the response that drives it back.
import {
  AMU_A2_PER_FS2_PER_KCAL,
  BOLTZMANN_KCAL,
  dot,
  type FittedLine,
  fitLine,
  G_PER_CM3_PER_AMU_PER_A3,
  InputError,
  mean,
  norm,
  normalize,
  type Row,
  UsageError,
  type Vec3,
} from "@simpipe/core";
import { displayNumber } from "@simpipe/tables";
import { AVOGADRO, KG_PER_AMU } from "../properties/property.ts";
import { interfaceOn, type Path, type Stop, sidesOf } from "./paths.ts";
import type { Profiles } from "./profiles.ts";

export type Coefficient = "thermal-conductivity" | "viscosity" | "interfacial-conductance";

/** 1 kcal/(mol fs) in W. */
const WATT = (4184 / AVOGADRO) * 1e15;

/** The profile that the flux bends. */
interface Observable {
  readonly name: string;
  readonly label: string;
  readonly unit: string;
  measure(bin: Row): number;
  /** How much of what flows the bin takes up when the measure rises by 1. */
  capacity(bin: Row): number;
  /** In units of k: what a unit of what flows produces as it falls by 1 in the measure. */
  entropy(temperature: number): number;
}

export interface Response {
  /** Linear in the profile, and positive where A lies above B. */
  readonly size: number;
  /** For each bin, and NaN where nothing is fitted. */
  readonly fit: number[];
}

export interface Measurement {
  readonly title: string;
  readonly unit: string;
  /** Of that unit in one of ours. */
  readonly factor: number;
  readonly method: string;
  readonly observable: Observable;
  /** From B to A, for each fs. */
  flow(flux: Row): number;
  respond(profile: readonly number[]): Response;
}

function vectorIn(row: Row, name: string): Vec3 {
  return [row[`${name}X`], row[`${name}Y`], row[`${name}Z`]];
}

function meanVector({ stretches }: Profiles, name: string): Vec3 {
  const [x, y, z] = [0, 1, 2].map((axis) => mean(stretches.map(({ flux }) => vectorIn(flux, name)[axis])));
  return [x, y, z];
}

/** The area that the flow crosses at a distance. */
function areaOf({ coordinate, stretches }: Profiles, { binWidth }: Path): (distance: number) => number {
  if (coordinate === "r") return (r) => 4 * Math.PI * r * r;
  const both = (2 * mean(stretches.map(({ bins }) => bins[0].volume))) / binWidth;
  return () => both;
}

/** ∫ dx / area, along which a steady profile is straight. A torque has 8π r⁴/3 in the place of a sphere's area. */
function resistanceOf(profiles: Profiles, path: Path, isTorque = false): (distance: number) => number {
  const area = areaOf(profiles, path);
  if (profiles.coordinate !== "r") return (distance) => distance / area(distance);
  return (r) => (isTorque ? -1 / (8 * Math.PI * r ** 3) : -1 / (4 * Math.PI * r));
}

/** It also writes the line's values into `fit`. */
function fitted(
  stops: readonly Stop[],
  along: (distance: number) => number,
  profile: readonly number[],
  fit: number[],
): FittedLine {
  const line = fitLine(
    stops.map(({ distance }) => along(distance)),
    stops.map(({ bin }) => profile[bin]),
  );
  for (const { bin, distance } of stops) fit[bin] = line.at(along(distance));
  return line;
}

function gradientResponse(profiles: Profiles, paths: readonly Path[], isTorque = false): Measurement["respond"] {
  const crossed = paths.find((path) => interfaceOn(path) !== undefined);
  if (crossed) {
    const where = displayNumber(crossed.coordinateAt(interfaceOn(crossed) as number), 3);
    const problem = `the density jumps at ${profiles.coordinate} = ${where} Å, so the flux crosses two materials`;
    throw new InputError(
      { file: profiles.file },
      problem,
      "Run one material alone, or ask for interfacial-conductance.",
    );
  }
  const resistances = paths.map((path) => resistanceOf(profiles, path, isTorque));
  return (profile) => {
    const fit = profile.map(() => Number.NaN);
    return { size: -mean(paths.map(({ stops }, k) => fitted(stops, resistances[k], profile, fit).slope)), fit };
  };
}

const TEMPERATURE: Observable = {
  name: "temperature",
  label: "T",
  unit: "K",
  measure: (bin) => bin.temperature,
  // Dulong and Petit's estimate, which a dense liquid meets within a factor of two.
  capacity: (bin) => BOLTZMANN_KCAL * bin.degreesOfFreedom,
  entropy: (temperature) => 1 / (BOLTZMANN_KCAL * temperature ** 2),
};
const heatFlow = ({ kineticFlux, area }: Row): number => kineticFlux * area;

function conductivity(profiles: Profiles, paths: readonly Path[]): Measurement {
  return {
    title: "Thermal conductivity",
    unit: "W/(m K)",
    factor: WATT * 1e10,
    method: "The delivered heat flux over the fitted gradient of the temperature",
    observable: TEMPERATURE,
    flow: heatFlow,
    respond: gradientResponse(profiles, paths),
  };
}

function viscosity(profiles: Profiles, paths: readonly Path[]): Measurement {
  const isTorque = profiles.coordinate === "r";
  const [flux, name] = isTorque ? ["angularMomentumFlux", "angularVelocity"] : ["momentumFlux", "velocity"];
  const direction = normalize(meanVector(profiles, flux));
  if (!isTorque && direction["xyz".indexOf(profiles.coordinate)] !== 0) {
    const problem = `its momentum flux has a part along ${profiles.coordinate}, which compresses and does not shear`;
    throw new InputError({ file: profiles.file }, problem, "Impose a momentum that lies in the slabs' plane.");
  }
  const measure = (bin: Row): number => dot(vectorIn(bin, name), direction);
  const massOf = ({ density, volume }: Row): number => (density * volume) / G_PER_CM3_PER_AMU_PER_A3;
  const capacity = isTorque ? (shell: Row): number => (2 / 3) * massOf(shell) * shell.r ** 2 : massOf;
  const entropy = (temperature: number): number => 1 / (AMU_A2_PER_FS2_PER_KCAL * BOLTZMANN_KCAL * temperature);
  return {
    title: "Shear viscosity",
    unit: "mPa s",
    factor: KG_PER_AMU * 1e28,
    method: isTorque
      ? "The delivered torque over the fitted fall of the angular velocity as 1/r³"
      : "The delivered momentum flux over the fitted gradient of the velocity",
    observable: {
      name,
      label: isTorque ? "ω" : "velocity along the flux",
      unit: isTorque ? "1/fs" : "Å/fs",
      measure,
      capacity,
      entropy,
    },
    flow: (row) => dot(vectorIn(row, flux), direction) * row.area,
    respond: gradientResponse(profiles, paths, isTorque),
  };
}

function conductance(profiles: Profiles, paths: readonly Path[], given?: readonly number[]): Measurement {
  const { file, coordinate } = profiles;
  const crossings = paths.map((path) => {
    const onPath = given?.map(path.distanceAt).filter((at) => at > path.ends[0].distance && at < path.ends[1].distance);
    const at = onPath ? (onPath.length === 1 ? onPath[0] : undefined) : interfaceOn(path);
    if (at === undefined) {
      const [from, to] = path.ends.map(({ distance }) => displayNumber(path.coordinateAt(distance), 3));
      const problem = `${given ? "--interface does not give one" : "the density shows no"} interface between ${from} and ${to} Å`;
      throw new UsageError(problem, `Give --interface one value of ${coordinate} on each way from A to B.`);
    }
    const sides = sidesOf(path, at);
    if (sides.some((stops) => stops.length === 0)) {
      const problem = `no whole bin lies between a region and the interface at ${displayNumber(path.coordinateAt(at), 3)} Å`;
      throw new InputError({ file }, problem, "Run with more outputBins, or with smaller regions.");
    }
    return {
      at,
      sides,
      along: resistanceOf(profiles, path),
      area: areaOf(profiles, path)(at),
      place: path.coordinateAt(at),
    };
  });
  const places = crossings.map(({ place }) => displayNumber(place, 3)).join(" and ");
  return {
    title: "Interfacial conductance",
    unit: "MW/(m² K)",
    factor: WATT * 1e14,
    method: `The delivered heat flux over the jump between the fitted temperatures at ${coordinate} = ${places} Å`,
    observable: TEMPERATURE,
    flow: heatFlow,
    respond(profile) {
      const fit = profile.map(() => Number.NaN);
      const jumps = crossings.map(({ at, sides, along, area }) => {
        const [before, after] = sides.map((stops) => fitted(stops, along, profile, fit).at(along(at)));
        return area * (before - after);
      });
      return { size: mean(jumps), fit };
    },
  };
}

/** Those that the run's flux gives, with the usual one first. */
export function coefficientsOf(profiles: Profiles, paths: readonly Path[], hasGivenInterface: boolean): Coefficient[] {
  const hasHeat = profiles.stretches.some(({ flux }) => flux.kineticFlux !== 0);
  const hasShear = norm(meanVector(profiles, profiles.coordinate === "r" ? "angularMomentumFlux" : "momentumFlux")) > 0;
  const ofHeat: Coefficient[] = ["thermal-conductivity", "interfacial-conductance"];
  if (hasGivenInterface || paths.some((path) => interfaceOn(path) !== undefined)) ofHeat.reverse();
  return [...(hasHeat ? ofHeat : []), ...(hasShear ? (["viscosity"] as const) : [])];
}

export function measurementOf(
  coefficient: Coefficient,
  profiles: Profiles,
  paths: readonly Path[],
  interfaces?: readonly number[],
): Measurement {
  if (coefficient === "interfacial-conductance") return conductance(profiles, paths, interfaces);
  if (interfaces) throw new UsageError(`--interface has no effect on ${coefficient}`, "Leave it out.");
  return (coefficient === "viscosity" ? viscosity : conductivity)(profiles, paths);
}
