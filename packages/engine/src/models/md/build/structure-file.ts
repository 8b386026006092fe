import { type Frame, type Header, InputError, MOLECULAR_UNITS, sizeOfUnit, warn } from "@simpipe/core";
import { openTrajectory, rescaling } from "@simpipe/io";

/** The last frame of a file in any format, in Å and fs. */
export async function readStructure(path: string): Promise<{ header: Header; frame: Frame }> {
  const { header, frames } = await openTrajectory(path, { onRows: () => {} });
  let frame: Frame | undefined;
  for await (frame of frames);
  if (!frame?.columns.position)
    throw new InputError({ file: path }, "it holds no positions", "Name a structure that does.");
  if (Number.isNaN(sizeOfUnit(header.units.length))) {
    warn(`${path} states no unit of length, and is taken to be in Å. simpipe convert --units names a LAMMPS style.`);
  }
  const change = rescaling(header.units, MOLECULAR_UNITS);
  if (!change) return { header, frame };
  return {
    header: { ...header, units: change.units, topology: change.topology(header.topology) },
    frame: change.frame(frame),
  };
}
