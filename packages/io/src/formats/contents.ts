import { type Frame, type Header, timeKind } from "@simpipe/core";
import { CONTENTS, type Content, type Format } from "./format.ts";

/** What a frame has that `format` cannot hold. `index` is its place in the trajectory. */
export function lostIn(format: Format, { topology, units }: Header, frame: Frame, index: number): Content[] {
  const { columns } = frame;
  const has: Record<Content, boolean> = {
    "many frames": index > 0,
    box: frame.box !== null,
    time: timeKind(units) === "real",
    "type names": topology.atomTypes.some(({ name, number }) => name !== "X" && name !== String(number)),
    "late types": frame.atomTypes !== undefined,
    molecules: "molecule" in columns || topology.molecules.some(({ atoms }) => atoms.length > 1),
    residues: topology.hierarchy !== undefined,
    bonds: "links" in columns || topology.molecules.some(({ bonds }) => bonds.length > 0),
    velocities: "velocity" in columns,
    orientations: "quaternion" in columns,
    lattice: "lattice" in columns,
    stats: Object.keys(frame.stats).length > 0,
  };
  return CONTENTS.filter((content) => has[content] && !format.carries.includes(content));
}
