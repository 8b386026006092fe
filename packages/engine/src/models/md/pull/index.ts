import { InputError, sum } from "@simpipe/core";
import { intervalOf } from "../clock.ts";
import { defineModule, type Setup } from "../module.ts";
import { blocksOf, placeOf, required } from "../settings.ts";
import { selectedAtoms } from "../system/members.ts";
import { Group } from "./group.ts";
import { PULL_BLOCK, PULL_KEYWORDS, type PullBlock } from "./keywords.ts";
import { type Outset, type Reading, Spring } from "./spring.ts";

/** For each block. `work` is what moving the target has done on the system, in kcal/mol. */
type PullState = { readonly outset?: Outset; readonly work: number };

function selectionsOf(setup: Setup<typeof PULL_KEYWORDS>, block: PullBlock): Int32Array[] {
  const [first, second] = (["selection1", "selection2"] as const).map((key) =>
    selectedAtoms(setup, required(block, key, "a pull"), placeOf(block, key)),
  );
  if (first.length !== second.length || first.some((atom, n) => atom !== second[n])) return [first, second];
  throw new InputError(placeOf(block, "selection2"), "both selections have the same atoms", "Change one.");
}

/** It comes after the restraints, since thermodynamic integration does not weigh it. */
export const pull = defineModule({
  name: "Pulling and umbrella springs",
  keywords: PULL_KEYWORDS,
  blocks: { pull: PULL_BLOCK },

  async force(setup, motion) {
    const { system, settings, frame, stored, overrideOf } = setup;
    const blocks = blocksOf(settings, "pull", PULL_BLOCK);
    if (blocks.length === 0) return undefined;
    const selections = await stored("pullAtoms", /^pull.*\.selection/i, () =>
      blocks.map((block) => selectionsOf(setup, block)),
    );
    const saved = (motion?.isContinued ? (frame.state?.pull as readonly PullState[] | undefined) : undefined) ?? [];
    const springs = blocks.map((block, b) => {
      if (!motion && block.values.speed !== undefined) {
        throw new InputError(placeOf(block, "speed"), "a minimization has no time to pull in", "Give a target alone.");
      }
      const isChanged = overrideOf(new RegExp(`^pull(\\[${b}\\])?\\.(?!springConstant)`, "i"));
      const groups = selections[b].map((atoms) => new Group(system, atoms));
      return new Spring(system, block, groups, isChanged ? undefined : saved[b]?.outset);
    });
    const work = blocks.map((_, b) => saved[b]?.work ?? 0);
    const interval =
      motion && settings.values.pullTime !== undefined ? intervalOf(settings, "pullTime", motion.clock.dt) : undefined;
    const hasBath = motion?.ensemble.thermostat || motion?.ensemble.kicksObjects;
    const temperature = hasBath ? motion.targets.temperature(motion.ensemble.names[0]) : undefined;
    let before: readonly Reading[] = [];
    let isStepping = false;

    return {
      start() {
        isStepping = true;
      },
      addObjectForces(report) {
        const energy = sum(springs.map((spring) => spring.apply(motion?.clock.time ?? 0, report)));
        if (report) report.energies.pullPotential = system.world.rank === 0 ? energy : 0;
      },
      beforeStep() {
        before = springs.map(({ reading }) => reading);
        return {};
      },
      afterStep() {
        for (const [b, { reading }] of springs.entries()) {
          work[b] += ((before[b].springForce + reading.springForce) / 2) * (reading.target - before[b].target);
        }
      },
      bathEnergy: () => -sum(work),
      report({ isStatusStep, add }) {
        if (!(interval ? motion?.clock.isDue(interval) : isStatusStep)) return;
        const bath = temperature && { targetTemp: temperature() };
        add(
          "pull",
          springs.map((spring, b) => ({ pull: b, ...spring.row(), ...(isStepping && { work: work[b] }), ...bath })),
        );
      },
      state: () => ({ pull: springs.map(({ outset }, b): PullState => ({ outset, work: work[b] })) }),
    };
  },
});
