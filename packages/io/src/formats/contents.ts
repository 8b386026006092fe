import { type Frame, type Header, timeKind } from "@simpipe/core";
import { CONTENTS, type Content, type Format } from "./format.ts";

export function hasCharges({ topology }: Header, { columns }: Frame): boolean {
  const charged = [...topology.atomTypes, ...topology.molecules.flatMap(({ atoms }) => atoms)];
  return columns.charge?.some(Boolean) || charged.some(({ charge }) => charge);
}

/** For a format that writes a column of charges, and knows nothing of the types' own. */
export function chargesOfTypes(header: Header, frame: Frame): string[] {
  return hasCharges(header, frame) && !frame.columns.charge ? ["charges"] : [];
}

/** What a frame has that `format` cannot hold. `index` is its place in the trajectory. */
export function lostIn(format: Format, header: Header, frame: Frame, index: number): string[] {
  const { topology, units } = header;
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
    charges: hasCharges(header, frame),
    velocities: "velocity" in columns,
    forces: "force" in columns,
    orientations: "quaternion" in columns,
    lattice: "lattice" in columns,
    stats: Object.keys(frame.stats).length > 0,
  };
  const lacking = CONTENTS.filter((content) => has[content] && !format.carries.includes(content));
  return [...lacking, ...(format.loses?.(header, frame) ?? [])];
}
