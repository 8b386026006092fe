import { type Frame, InputError, objectCount, type Trajectory, UsageError } from "@simpipe/core";
import { withFirstFrame } from "../first-frame.ts";
import type { ReadContext } from "../formats/format.ts";
import { namingOf } from "../formats/naming.ts";

/** Replaces the types, molecules and bonds that a trajectory has of its own by those of `context.topology`. */
export async function withTopology(given: Trajectory, context: ReadContext): Promise<Trajectory> {
  const { name, header } = given;
  if (header.model !== "md" || header.topology.molecules.some(({ rigidBodies }) => rigidBodies.length > 0)) {
    throw new UsageError(`--topology names atoms, and ${name} holds other objects`, "Leave out --topology.");
  }
  const { first, trajectory } = await withFirstFrame(given);
  if (!first) return trajectory;
  const count = objectCount(first);
  const naming = await namingOf(context, count, name);
  async function* frames(): AsyncGenerator<Frame> {
    for await (const { atomTypes: _late, ...frame } of trajectory.frames) {
      if (objectCount(frame) !== count) {
        const problem = `at step ${frame.step} its ${count} atoms become ${objectCount(frame)}`;
        throw new InputError({ file: name }, problem, "Leave out --topology, which names a fixed set of atoms.");
      }
      const { type: _type, molecule: _molecule, links: _links, ...own } = frame.columns;
      yield { ...frame, columns: { ...naming.columns, ...own } };
    }
  }
  return {
    name,
    header: { ...header, topology: naming.topology, typesMayGrow: undefined, settings: {}, run: undefined },
    frames: frames(),
  };
}
