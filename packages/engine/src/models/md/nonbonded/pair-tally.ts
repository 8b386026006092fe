// Each atom's share of the pair terms. The kernels run once more over their lists, and leave the forces alone.
import { sum } from "@simpipe/core";
import type { Tally } from "../tally.ts";
import type { AtomBlock, Fields } from "./atom-block.ts";
import { interactionOf } from "./kernel/interaction.ts";
import { PairKernel, type PairList } from "./kernel/pair-kernel.ts";
import type { Particles } from "./kernel/particles.ts";
import { type Channel, energySharing, probeSharing, probing } from "./kernel/shares.ts";
import type { PairContext, PairSet, Probe } from "./pair-set.ts";
import type { PairEnergy, SitePair } from "./site-pair.ts";

/** The kernels that find the electric potential at either end of a list's pairs, if the run asks for it. */
export function probesOver(
  { pool, precision, box, grouped, isProbed }: PairContext,
  particles: readonly [Particles, Particles],
  { cutoff, energy }: { cutoff: number; energy(pair: SitePair): PairEnergy },
  list: PairList,
): Probe[] {
  if (!isProbed) return [];
  return ([0, 1] as const).flatMap((side) => {
    const interaction = interactionOf([particles[0].species, particles[1].species], grouped, probing(side, energy));
    if (interaction.terms.length === 0) return [];
    return [{ side, kernel: new PairKernel(pool, { precision, interaction, particles, cutoff, box }, list) }];
  });
}

/** Where a channel's three values for each atom go: `width` of them to an array, at `offset` in every `stride`. */
interface Destination {
  readonly channel: Channel;
  readonly array: Float64Array;
  readonly width: number;
  readonly stride: number;
  readonly offset: number;
}

/** They follow from the request alone, so that all ranks make the same exchanges. */
function destinationsIn(tally: Tally, selection: Float64Array, isDirectional: boolean): Destination[] {
  const { virial, flux, probes, selected } = tally.request;
  const plain = (channel: Channel, array: Float64Array, width: number): Destination[] => [
    { channel, array, width, stride: width, offset: 0 },
  ];
  const tensor = (name: "virial" | "flux" | "spinFlux"): Destination[] =>
    [0, 1, 2].map((row) => ({ channel: `${name} ${row}`, array: tally[name], width: 3, stride: 9, offset: 3 * row }));
  return [
    ...plain("energy", tally.energy, 1),
    ...(virial ? tensor("virial") : []),
    ...(flux ? tensor("flux") : []),
    ...(flux && isDirectional ? tensor("spinFlux") : []),
    ...(probes ? [...plain("potential", tally.potential, 1), ...plain("field", tally.field, 3)] : []),
    ...(selected ? plain("selection", selection, 1) : []),
  ];
}

/** Call it after the forces, while the particles' records are current. `own` has this rank's fields. */
export function tallyPairs(
  { forceField, atoms }: PairContext,
  { particles, kernels, probes }: PairSet,
  { own, blocks, scratch }: { own: Fields; blocks: readonly AtomBlock[]; scratch: Float64Array },
  tally: Tally,
): void {
  const { virial, flux, selected } = tally.request;
  const sharing = energySharing({ virial, flux, selection: selected !== undefined });
  if (selected) {
    own.selected.set(selected);
    for (const block of blocks) block.gather("selected");
  }
  for (const kernel of kernels) kernel.addShares(sharing);
  if (tally.request.probes) for (const { side, kernel } of probes) kernel.addShares(probeSharing(side));

  const selection = new Float64Array(selected ? atoms.count : 0);
  const isDirectional = forceField.atomTypes.some(({ inertia }) => inertia);
  for (const { channel, array, width, stride, offset } of destinationsIn(tally, selection, isDirectional)) {
    for (const each of particles) each.subtractShares(channel);
    for (const block of blocks) block.scatter(scratch, "share");
    for (let atom = 0; atom < atoms.count; atom++) {
      for (let k = 0; k < width; k++) array[stride * atom + offset + k] -= own.share[3 * atom + k];
    }
    own.share.fill(0);
  }
  tally.selectionEnergy += sum(selection);
}
