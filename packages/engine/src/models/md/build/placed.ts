// The molecules of a state, each with the shape that it has there.
import {
  type Box,
  type Frame,
  freeAtoms,
  NO_ROTATION,
  orientationOf,
  positionsOf,
  stuntDoublesOf,
  subtract,
  sum,
  type Topology,
  type Vec3,
  vectorAt,
  weightedMean,
} from "@simpipe/core";
import { type Arrangement, flattened } from "./arrangement.ts";
import { type Shape, spheresOf } from "./shapes.ts";

export function arrangementOf(topology: Topology, frame: Frame): Arrangement {
  const all = stuntDoublesOf(topology, frame);
  const position = positionsOf(all, frame, Int32Array.from(all.kind.keys()));
  const molecules: Shape[] = [];
  const centres: Vec3[] = [];
  let first = 0;
  for (const { molecule, count } of topology.components) {
    const template = topology.molecules[molecule];
    const types = template.atoms.map(({ type }) => topology.atomTypes[type]);
    const masses = types.map(({ mass = 0 }) => mass);
    // Its integrable objects, among its atoms and then its rigid bodies.
    const moving = [...freeAtoms(template), ...template.rigidBodies.map((_, body) => types.length + body)];
    for (let copy = 0; copy < count; copy++) {
      const start = first;
      const centre = weightedMean(
        types.map((_, atom) => vectorAt(position, start + atom)),
        masses,
      );
      const offset = (k: number): Vec3 => subtract(vectorAt(position, start + k), centre);
      const turns = (k: number): boolean => all.kinds[all.kind[start + k]].directional;
      molecules.push({
        mass: sum(masses),
        objects: moving.map((k) => ({
          at: offset(k),
          orientation: turns(k) ? orientationOf(all, frame, start + k) : undefined,
        })),
        atoms: types.map((_, atom) => offset(atom)),
        spheres: types.flatMap((type, atom) => spheresOf(type, offset(atom), orientationOf(all, frame, start + atom))),
      });
      centres.push(centre);
      first += types.length + template.rigidBodies.length;
    }
  }
  return {
    box: frame.box as Box,
    molecules,
    centres: flattened(centres.length, 3, (m) => centres[m]),
    orientations: flattened(centres.length, 4, () => NO_ROTATION),
  };
}
