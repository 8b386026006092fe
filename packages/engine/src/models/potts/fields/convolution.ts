// KernelDiffusionSolver: after the secretion, a step convolves the field with exp(−r²/4D), cut off and normalized, and
// multiplies it by exp(−κ). As in CompuCell3D, what crosses a wall is lost.
import { dot, InputError, sum, type Vec3, ZERO } from "@simpipe/core";
import { neighbourhood } from "../grid.ts";
import type { Section } from "../input/section.ts";
import type { PottsState, Rules } from "../rules.ts";
import { addSolver, type DeclaredField, declareFields, readConstant, refuseHexagonal } from "./declaration.ts";
import { readSecretion, secreter } from "./secretion.ts";

interface Convolution {
  readonly name: string;
  /** Blocks of this side have one value: that of their low corner. */
  readonly block: number;
  /** In blocks. */
  readonly steps: readonly Vec3[];
  readonly weights: readonly number[];
}

function convolve({ fields, lattice: { grid } }: PottsState, { name, block, steps, weights }: Convolution): void {
  const { size, periodic } = grid;
  /** −1 beyond a wall. */
  const moved = (from: number, step: number, axis: number): number => {
    const to = from + step * block;
    if (periodic[axis]) return to - size[axis] * Math.floor(to / size[axis]);
    return to >= 0 && to < size[axis] ? to : -1;
  };
  fields.advance(fields.named(name), (from, to) =>
    grid.forEachSite((site) => {
      const [x, y, z] = grid.coordinates(site).map((value) => value - (value % block));
      const corner = grid.index(x, y, z);
      let value = corner === site ? 0 : to[corner];
      for (let k = 0; corner === site && k < steps.length; k++) {
        const i = moved(x, steps[k][0], 0);
        const j = moved(y, steps[k][1], 1);
        const l = moved(z, steps[k][2], 2);
        if (i >= 0 && j >= 0 && l >= 0) value += weights[k] * from[grid.index(i, j, l)];
      }
      to[site] = value;
    }),
  );
}

function readConvolution({ name, field, data }: DeclaredField, rules: Rules): Convolution {
  const block = field.number("CoarseGrainFactor", 1, { whole: true, min: 1 });
  if (rules.size.some((length) => length > 1 && length % block !== 0)) {
    throw new InputError(field.place, `CoarseGrainFactor ${block} does not divide the lattice`, "Change one of them.");
  }
  const rate = readConstant(data, "Diffusion");
  const steps = [
    ZERO,
    ...neighbourhood(rules, { order: field.number("Kernel", 1, { whole: true, min: 1, max: 100 }) }),
  ];
  const gaussian = steps.map((step) => (step === ZERO ? 1 : Math.exp((-dot(step, step) * block ** 2) / (4 * rate))));
  const factor = Math.exp(-readConstant(data, "Decay")) / sum(gaussian);
  return { name, block, steps, weights: gaussian.map((weight) => weight * factor) };
}

export function readKernelSolver(section: Section, rules: Rules): void {
  refuseHexagonal(section, rules);
  const fields = declareFields(section, rules);
  const parts = fields.map((field) => ({
    ...readConvolution(field, rules),
    secretion: readSecretion(field.field.child("SecretionData"), rules),
  }));
  addSolver(section, rules, fields, (state) => {
    for (const part of parts) {
      if (part.secretion) secreter(state, state.fields.named(part.name), part.secretion, state.fields.siteTypes(), 1)();
      convolve(state, part);
    }
  });
}
