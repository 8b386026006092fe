// A plane wave of light, from the keywords of its block.
import {
  add,
  COULOMB_KCAL_A,
  cross,
  dot,
  fromAxisAngle,
  InputError,
  norm,
  normalize,
  option,
  rotate,
  scale,
  UNIT_VECTORS,
  type Vec3,
} from "@simpipe/core";
import { matrixOf } from "../matrices.ts";
import { placeOf, required, type Section } from "../settings.ts";
import { vectorOption } from "../vector-option.ts";
import { directionOf } from "./directions.ts";
import type { LocalField } from "./sites.ts";

/** In Å/fs. */
const SPEED_OF_LIGHT = 2997.92458;
/** 1 W/cm² in kcal/(mol fs Å²). */
const WATT_PER_CM2 = 1.439326479e-11;

/** The amplitudes of cos(k · r − ωt) along X, of the same along Y, and of the sine along Y. */
const POLARIZATIONS = {
  X: [1, 0, 0],
  Y: [0, 1, 0],
  "+": [Math.SQRT1_2, 0, -Math.SQRT1_2],
  "-": [Math.SQRT1_2, 0, Math.SQRT1_2],
} as const;

export const LIGHT_BLOCK = {
  useLight: option.switch("Switch the light on"),
  intensity: option.number("The mean flux of energy", { unit: "W/cm²", bounds: { min: 0 } }),
  polarization: option.choice("X or Y for linear; + turns from X to Y, and - the other way", ["X", "Y", "+", "-"]),
  propagationDirection: vectorOption("Where the wave travels"),
  wavelength: option.number("In vacuum", { unit: "nm", bounds: { positive: true } }),
  frequency: option.number("In place of wavelength", { unit: "Hz", bounds: { positive: true } }),
  waveVector: vectorOption("In place of both propagationDirection and wavelength; its length is 2π/λ", "1/Å"),
} as const;

type LightBlock = Section<typeof LIGHT_BLOCK>;

function waveVectorOf(block: LightBlock): Vec3 {
  const { waveVector, wavelength, frequency } = block.values;
  const given = (["waveVector", "wavelength", "frequency"] as const).filter((key) => block.values[key] !== undefined);
  const [first, second] =
    waveVector && block.values.propagationDirection ? ["waveVector", "propagationDirection"] : given;
  if (second) {
    const place = placeOf(block, second as keyof typeof LIGHT_BLOCK);
    throw new InputError(place, `the light has both ${first} and ${second}`, "Take one out.");
  }
  if (waveVector) return scale(directionOf(block, "waveVector", "light"), norm(waveVector));
  if (!first)
    throw new InputError(block.place, "the light has no colour", "Give it a wavelength, frequency or waveVector.");
  const length = wavelength === undefined ? (1e15 * SPEED_OF_LIGHT) / (frequency as number) : 10 * wavelength;
  return scale(directionOf(block, "propagationDirection", "light"), (2 * Math.PI) / length);
}

/** The x and y axes, after the shortest turn that takes z to the direction. For −z that turn is about y. */
function axesAcross(direction: Vec3): Vec3[] {
  const [x, y, z] = UNIT_VECTORS;
  const pivot = cross(z, direction);
  const turn = fromAxisAngle(norm(pivot) > 0 ? normalize(pivot) : y, Math.atan2(norm(pivot), direction[2]));
  return [rotate(turn, x), rotate(turn, y)];
}

/** E = a cos(k · r − ωt) + b sin(k · r − ωt), in kcal/(mol e Å). */
export class PlaneWave {
  private readonly waveVector: Vec3;
  private readonly angularFrequency: number;
  private readonly a: Vec3;
  private readonly b: Vec3;

  constructor(block: LightBlock) {
    this.waveVector = waveVectorOf(block);
    this.angularFrequency = SPEED_OF_LIGHT * norm(this.waveVector);
    // I = ½ ε₀ c E₀².
    const intensity = WATT_PER_CM2 * required(block, "intensity", "light");
    const amplitude = Math.sqrt((8 * Math.PI * COULOMB_KCAL_A * intensity) / SPEED_OF_LIGHT);
    const [x, y] = axesAcross(normalize(this.waveVector)).map((axis) => scale(axis, amplitude));
    const [cosineX, cosineY, sineY] = POLARIZATIONS[required(block, "polarization", "light")];
    this.a = add(scale(x, cosineX), scale(y, cosineY));
    this.b = scale(y, sineY);
  }

  /** In fs. */
  get period(): number {
    return (2 * Math.PI) / this.angularFrequency;
  }

  /** The potential is that of a field that is the same everywhere, as it nearly is over a particle. */
  electric(position: Vec3, time: number): LocalField {
    const phase = this.phase(position, time);
    const field = this.fieldAtPhase(phase);
    const slope = this.fieldAtPhase(phase + Math.PI / 2);
    const gradient = matrixOf(3, (row, column) => this.waveVector[row] * slope[column]);
    return { potential: -dot(position, field), field, gradient };
  }

  /** B = k × E/ω. */
  magnetic(position: Vec3, time: number): Vec3 {
    return scale(cross(this.waveVector, this.fieldAtPhase(this.phase(position, time))), 1 / this.angularFrequency);
  }

  private phase(position: Vec3, time: number): number {
    return dot(this.waveVector, position) - this.angularFrequency * time;
  }

  private fieldAtPhase(phase: number): Vec3 {
    return add(scale(this.a, Math.cos(phase)), scale(this.b, Math.sin(phase)));
  }
}
