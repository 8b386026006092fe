import {
  add,
  type Box,
  boxOrigin,
  type Column,
  type Frame,
  freeAtoms,
  LIMITS,
  latticeVectors,
  objectCount,
  pickRows,
  RunError,
  requireColumn,
  scale,
  type Topology,
  UsageError,
  type Vec3,
} from "@simpipe/core";
import { objectColumns } from "@simpipe/io";
import type { Transform } from "./transform.ts";

/** With z running fastest. */
function imageShifts(box: Box, counts: readonly number[]): Vec3[] {
  return latticeVectors(box).reduce(
    (shifts: Vec3[], vector, axis) =>
      shifts.flatMap((shift) => Array.from({ length: counts[axis] }, (_, n) => add(shift, scale(vector, n)))),
    [[0, 0, 0]],
  );
}

/** The numbers of objects in the stretches that stay together: each molecule, or without templates each atom. */
function stretchesOf({ components, molecules, hierarchy }: Topology, frame: Frame): { size: number; count: number }[] {
  if (hierarchy && components.length > 0) return [{ size: objectCount(frame), count: 1 }];
  if (components.length === 0) return [{ size: 1, count: objectCount(frame) }];
  return components.map(({ molecule, count }) => {
    const template = molecules[molecule];
    return { size: freeAtoms(template).length + template.rigidBodies.length, count };
  });
}

/** For each row of the result, the row that it copies and the image that it belongs to. */
function copiesOf(topology: Topology, frame: Frame, images: number): { rows: Int32Array; image: Int32Array } {
  const rows = new Int32Array(images * objectCount(frame));
  const image = new Int32Array(rows.length);
  let first = 0;
  let next = 0;
  for (const { size, count } of stretchesOf(topology, frame)) {
    for (let stretch = 0; stretch < count; stretch++, first += size) {
      for (let k = 0; k < images * size; k++, next++) {
        rows[next] = first + (k % size);
        image[next] = Math.floor(k / size);
      }
    }
  }
  return { rows, image };
}

/** Each image has the links of the original among its own objects. */
function linksOfImages(links: Column, rows: Int32Array, image: Int32Array, images: number): Int32Array {
  const placeOf = new Int32Array(rows.length);
  for (let place = 0; place < rows.length; place++) placeOf[images * rows[place] + image[place]] = place;
  return new Int32Array(images * links.length).map(
    (_, n) => placeOf[images * links[n % links.length] + Math.floor(n / links.length)],
  );
}

/** Numbers that tell objects or molecules apart go on counting in each image. */
function countedOn(column: Column, rows: Int32Array, image: Int32Array): Int32Array {
  let stride = 0;
  for (const value of column) stride = Math.max(stride, value + 1);
  return rows.map((row, place) => column[row] + stride * image[place]);
}

function checkSize(images: number, objects: number): void {
  if (images * Math.max(10, objects) <= LIMITS.objects) return;
  throw new UsageError(`${images} images would pass the limit of ${LIMITS.objects} sites`, "Repeat less.");
}

function replicate(topology: Topology, frame: Frame, counts: readonly number[]): Frame {
  const { box, step } = frame;
  if (!box) throw new RunError(`the frame at step ${step} has no box to repeat`, "Leave --repeat out.");
  const images = counts[0] * counts[1] * counts[2];
  checkSize(images, objectCount(frame));
  const shifts = imageShifts(box, counts);
  const { rows, image } = copiesOf(topology, frame, images);
  const position = pickRows(requireColumn(frame, "position"), rows, 3);
  for (let place = 0; place < rows.length; place++) {
    for (let axis = 0; axis < 3; axis++) position[3 * place + axis] += shifts[image[place]][axis];
  }
  const { type, id, molecule, links } = frame.columns;
  const copied = objectColumns(frame).map(({ name, values, width }) => [name, pickRows(values, rows, width)]);
  const columns = {
    position,
    ...Object.fromEntries(copied),
    ...(type && { type: pickRows(type, rows) }),
    ...(id && { id: countedOn(id, rows, image) }),
    ...(molecule && { molecule: countedOn(molecule, rows, image) }),
    ...(links && { links: linksOfImages(links, rows, image, images) }),
  };
  const larger = box.map((value, i) => value * counts[Math.floor(i / 3)]);
  return { ...frame, state: undefined, box: larger, origin: boxOrigin(frame), columns };
}

function replicatedTopology({ atomTypes, molecules, components, hierarchy }: Topology, images: number): Topology {
  if (!hierarchy || components.length === 0) {
    return { atomTypes, molecules, components: components.map((each) => ({ ...each, count: images * each.count })) };
  }
  const atoms = hierarchy.atomNames.length;
  checkSize(images, atoms);
  const copies = Array.from({ length: images }, (_, image) => image);
  const residues = copies.flatMap((image) =>
    hierarchy.residues.map((residue) => ({ ...residue, firstAtom: residue.firstAtom + image * atoms })),
  );
  const repeated = { ...hierarchy, residues, atomNames: copies.flatMap(() => hierarchy.atomNames) };
  return { atomTypes, molecules, components: copies.flatMap(() => components), hierarchy: repeated };
}

/**
 * `counts` boxes along each lattice vector. As in OpenMD, each molecule or lone atom is followed by its images. Where
 * there are residues, box follows box, so that chains stay in one piece.
 */
export function replicating(counts: readonly number[]): Transform {
  return (header) => {
    const images = counts[0] * counts[1] * counts[2];
    return {
      header: { ...header, topology: replicatedTopology(header.topology, images), settings: {} },
      apply: (frame) => replicate(header.topology, frame, counts),
    };
  };
}
