import { quantityWithCutoff, selectionWithCutoff } from "@simpipe/analysis";
import { type Frame, type Header, RunError, type Trajectory, UsageError, warn } from "@simpipe/core";
import type { OpenMdSettings } from "@simpipe/io";
import { withFirstFrame } from "@simpipe/io";
import type { Reference } from "./align.ts";
import { type ReadyStep, STEPS } from "./steps.ts";

/** The steps among the words of a command line, in their order, which yargs does not keep. */
export function stepsIn(words: readonly string[], rcut?: number): ReadyStep[] {
  const flags = words.includes("--") ? words.slice(0, words.indexOf("--")) : words;
  const takesCutoff = (word: string): boolean => {
    const text = word.replace(/^--\w+=/, "");
    return quantityWithCutoff(selectionWithCutoff(text, rcut), rcut) !== text;
  };
  if (rcut !== undefined && !flags.some(takesCutoff)) {
    throw new UsageError(
      "--rcut is for a quantity such as q6, and no step names one",
      "Add --column q6, or leave it out.",
    );
  }
  return flags.flatMap((word, at) => {
    const [, name = "", attached] = /^--([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    if (!Object.hasOwn(STEPS, name)) return [];
    const { option, implied, prepare } = STEPS[name];
    if (option.kind === "switch") {
      if (attached === undefined) return [prepare("true", word)];
      throw new UsageError(`--${name} takes no value`, "Write it alone, or leave it out.");
    }
    const next = flags.at(at + 1);
    const isLeftOut = next === undefined || (implied !== undefined && next.startsWith("-"));
    const text = attached ?? (isLeftOut ? (implied ?? "") : next);
    return [
      prepare(quantityWithCutoff(selectionWithCutoff(text, rcut), name === "column" ? rcut : undefined), `--${name}`),
    ];
  });
}

async function requireFirstFrame(given: Trajectory): Promise<{ trajectory: Trajectory; first: Frame }> {
  const { trajectory, first } = await withFirstFrame(given);
  if (first) return { trajectory, first };
  throw new RunError(`${given.name}: there is no frame to transform`, "Check --from and --to with simpipe info.");
}

/** While the molecules are the input's, an .omd keeps its keywords and force field, with the new numbers of molecules. */
function settingsAfter(before: Header, after: Header): Header["settings"] {
  const { system } = before.settings as Partial<OpenMdSettings>;
  const { molecules, components } = after.topology;
  if (!system || molecules !== before.topology.molecules || components === before.topology.components)
    return after.settings;
  const { metadata } = system;
  const unused = [...metadata.components];
  const counted = components.map((component) => {
    const at = unused.findIndex(({ molecule }) => molecule === component.molecule);
    return { ...unused.splice(0, at + 1).at(-1), ...component };
  });
  if (metadata.blocks.length > 0) {
    warn(
      "the molecules have new indices. Check any restraint, z-constraint or other block of the input that names one.",
    );
  }
  return { system: { ...system, metadata: { ...metadata, components: counted } } } as unknown as Header["settings"];
}

/** A run cannot go on exactly from changed frames, so they lose its saved state. */
async function* withoutState(frames: AsyncIterable<Frame>): AsyncGenerator<Frame> {
  for await (const { state: _state, ...frame } of frames) yield frame;
}

export async function throughSteps(
  input: Trajectory,
  steps: readonly ReadyStep[],
  reference?: Reference,
): Promise<Trajectory> {
  let trajectory = input;
  for (const step of steps) trajectory = await step({ ...(await requireFirstFrame(trajectory)), reference });
  const header = { ...trajectory.header, settings: settingsAfter(input.header, trajectory.header), run: undefined };
  return { name: input.name, header, frames: withoutState(trajectory.frames) };
}
