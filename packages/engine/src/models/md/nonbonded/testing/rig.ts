// The non-bonded terms on their own, for atoms that a test places by hand.
import { defaultBackend, KernelPool, SOLO } from "@simpipe/compute";
import { add, Random, rotate, sum, ZERO } from "@simpipe/core";
import { parseForceField, parseMetaData, systemOf, topologyOf } from "@simpipe/io";
import { onTestFinished } from "vitest";
import { describeSystem } from "../../openmd/describe.ts";
import { keywordsOf } from "../../openmd/settings.ts";
import { createNonbonded } from "../index.ts";

export const section = (name, ...lines) => `begin ${name}\n${lines.join("\n")}\nend ${name}\n`;

/** `count` molecules of the given atoms, each a type or [type, x, y, z]. */
export function molecules(name, count, atoms, more = "") {
  const atom = (each, k) => {
    const [type, ...position] = [each].flat();
    return `atom[${k}]{ type = "${type}"; position(${(position.length ? position.slice(0, 3) : ZERO).join(",")}); ${position[3] ?? ""} }`;
  };
  return `molecule{ name = "${name}"; ${atoms.map(atom).join(" ")} ${more} } component{ type = "${name}"; nMol = ${count}; }\n`;
}

/** Molecules on a jittered lattice, in random order and turned at random. */
function scatter(topology, box) {
  const random = new Random(7);
  const templates = topology.components.flatMap(({ molecule, count }) =>
    Array(count).fill(topology.molecules[molecule]),
  );
  const side = Math.ceil(Math.cbrt(templates.length));
  const free = [...Array(side ** 3).keys()];
  return templates.flatMap((template, molecule) => {
    const [cell] = free.splice(random.below(free.length), 1);
    const fraction = [1, side, side * side].map(
      (stride) => ((Math.floor(cell / stride) % side) + 0.12 * random.uniform()) / side,
    );
    const centre = [0, 1, 2].map((k) => sum(fraction.map((f, vector) => f * box[3 * vector + k])));
    const turn = random.orientation();
    return template.atoms.map((atom, index) => ({
      name: topology.atomTypes[atom.type].name,
      molecule,
      index,
      position: add(centre, rotate(turn, atom.position)),
      quaternion: turn,
    }));
  });
}

export function rig(
  { frc, omd, box, periodic = true, version = 2 },
  { precision = "double", threads = 1, backend = defaultBackend() } = {},
) {
  const metadata = { ...parseMetaData(omd, { file: "test.omd", line: 1 }), version };
  const system = systemOf(metadata, parseForceField(frc, "test.frc"));
  const topology = topologyOf(system);
  const pool = new KernelPool(threads, backend);
  onTestFinished(() => pool.close());
  const sites = scatter(topology, box);
  const [position, force, quaternion, torque] = [3, 3, 4, 3].map((width) => pool.heap.f64(width * sites.length));
  const template = Int32Array.from(topology.components.flatMap(({ molecule, count }) => Array(count).fill(molecule)));
  const firstAtom = Int32Array.from([...sites.keys()].filter((atom) => sites[atom].index === 0).concat(sites.length));
  const atoms = { count: sites.length, position, force, quaternion, torque };
  const context = {
    pool,
    world: SOLO,
    precision,
    topology,
    periodic,
    atoms,
    molecules: { count: template.length, template, firstAtom },
  };
  const term = createNonbonded(context, describeSystem(system, topology, "corrected"), keywordsOf(system, topology));

  function compute(placed = sites, inBox = box, report = { energies: {}, virial: new Float64Array(9) }) {
    position.set(placed.flatMap((site) => site.position));
    quaternion.set(placed.flatMap((site) => site.quaternion));
    force.fill(0);
    torque.fill(0);
    term.addAtomForces(inBox, report || undefined);
    return {
      energy: sum(Object.values(report.energies ?? {})),
      force: [...force],
      torque: [...torque],
      virial: report.virial,
    };
  }
  return { sites, term: term.lists, compute };
}
