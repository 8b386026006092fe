// A system's state from the atoms of a structure in any format: rigid bodies are fitted to their members.
import {
  add,
  boxCentre,
  conjugate,
  cross,
  type Frame,
  findElement,
  freeAtoms,
  type Header,
  InputError,
  integrableObjectCount,
  type MoleculeTemplate,
  minimumImageOf,
  norm,
  type Place,
  type Quaternion,
  quaternionAt,
  quote,
  rotate,
  STICKY_WATER_ATOMS,
  scale,
  subtract,
  sum,
  type Topology,
  type Vec3,
  vectorAt,
  warn,
  weightedMean,
  ZERO,
} from "@simpipe/core";
import { type Sites, sitesOf } from "@simpipe/io";
import { fittedRotation } from "../restraints/best-fit.ts";

/** In Å: an atom that a fit moves by more than the first gets a warning, and by more than the second is refused. */
const POOR_FIT = 0.1;
const NO_FIT = 0.5;
const UNKNOWN = "X";

/** An atom that the structure is to have for a molecule. */
interface Slot {
  /** The molecule's atom that it is, or is part of. */
  readonly atom: number;
  readonly element: string;
  readonly mass: number;
  /** Its integrable object, within the molecule, and its place in that object's frame. */
  readonly object: number;
  readonly site: Vec3;
}

/** How a structure may have a molecule: with or without its massless sites, and a sticky water as one atom or three. */
interface Layout {
  readonly massless: boolean;
  readonly wholeWaters: boolean;
}

const LAYOUTS: readonly Layout[] = [
  { massless: true, wholeWaters: false },
  { massless: false, wholeWaters: false },
  { massless: false, wholeWaters: true },
];

function slotsOf(template: MoleculeTemplate, { atomTypes }: Topology, layout: Layout): Slot[] {
  const free = freeAtoms(template);
  const objects = new Map(free.map((atom, object) => [atom, { object, site: ZERO }]));
  template.rigidBodies.forEach(({ members, sites }, body) => {
    for (const [k, atom] of members.entries()) objects.set(atom, { object: free.length + body, site: sites[k] });
  });
  return template.atoms.flatMap(({ type }, atom): Slot[] => {
    const { element, mass = 0, sticky } = atomTypes[type];
    const { object, site } = objects.get(atom) as Pick<Slot, "object" | "site">;
    const isMember = object >= free.length;
    if (sticky && layout.wholeWaters && !isMember) {
      return STICKY_WATER_ATOMS.map((part) => ({ ...part, atom, object, mass: findElement(part.element)?.mass ?? 0 }));
    }
    return mass === 0 && isMember && !layout.massless ? [] : [{ atom, element, mass, object, site }];
  });
}

/** The slots of each molecule template, and the structure's atoms that fill them one after another. */
function matchedLayout(topology: Topology, sites: Sites, place: Place): { slots: Slot[][]; atoms: number[] } {
  const every = [...sites.kind.keys()];
  const real = every.filter((atom) => sites.kinds[sites.kind[atom]].element !== UNKNOWN);
  const choices = LAYOUTS.map((layout) => {
    const slots = topology.molecules.map((template) => slotsOf(template, topology, layout));
    return {
      layout,
      slots,
      count: sum(topology.components.map(({ molecule, count }) => count * slots[molecule].length)),
    };
  });
  for (const atoms of [every, real]) {
    const found = choices.find(({ layout, count }) => count === atoms.length && (atoms === every || !layout.massless));
    if (found) return { slots: found.slots, atoms };
  }
  const contents = topology.components.map(({ molecule, count }) => `${count} ${topology.molecules[molecule].name}`);
  const problem = `it has ${every.length} atoms, but the input's molecules (${contents.join(", ")}) have ${choices[0].count}`;
  throw new InputError(place, problem, "Correct nMol in the input; --set nMol=… does that for a lone component.");
}

/** The structure's atom for each slot. Those of a molecule that is one rigid body may come in any order of elements. */
function inOrderOfSlots(
  slots: readonly Slot[],
  atoms: readonly number[],
  sites: Sites,
  name: string,
  place: Place,
): number[] {
  const elementOf = (atom: number): string => sites.kinds[sites.kind[atom]].element;
  const fits = (atom: number, { element }: Slot): boolean =>
    elementOf(atom) === element || [elementOf(atom), element].includes(UNKNOWN);
  const misfit = slots.findIndex((slot, k) => !fits(atoms[k], slot));
  if (misfit < 0) return [...atoms];
  const left = [...atoms];
  const isOneBody = slots.every(({ object }) => object === 0);
  const sorted = slots.flatMap(({ element }) => {
    const k = left.findIndex((atom) => elementOf(atom) === element);
    return k < 0 ? [] : left.splice(k, 1);
  });
  if (isOneBody && left.length === 0) return sorted;
  throw new InputError(
    place,
    `its atom ${atoms[misfit] + 1} is ${elementOf(atoms[misfit])}, where the input has ${slots[misfit].element} in ${quote(name)}`,
    "List the components in the structure's order, and each molecule's atoms too.",
  );
}

/** Pairs of a slot and an earlier one near it, along the bonds where there are any. The first slot has none. */
function mendingOrder(slots: readonly Slot[], { bonds }: MoleculeTemplate): [slot: number, anchor: number][] {
  const slotOf = new Map(slots.map(({ atom }, k) => [atom, k]));
  const links = slots.map((): number[] => []);
  const firstOfObject = new Map(slots.map(({ object }, k) => [object, k] as const).reverse());
  const pairs = [
    ...slots.map(({ object }, k) => [k, firstOfObject.get(object)]),
    ...bonds.map((bond) => bond.map((atom) => slotOf.get(atom))),
  ];
  for (const [a, b] of pairs.reverse()) {
    if (a === undefined || b === undefined) continue;
    links[a].push(b);
    links[b].push(a);
  }
  const anchors = new Map<number, number>();
  for (const start of slots.keys()) {
    if (anchors.has(start)) continue;
    anchors.set(start, Math.max(0, start - 1));
    const reached = [start];
    for (const slot of reached) {
      for (const next of links[slot].filter((each) => !anchors.has(each))) {
        anchors.set(next, slot);
        reached.push(next);
      }
    }
  }
  return [...anchors].slice(1);
}

interface Fit {
  readonly centre: Vec3;
  readonly turn: Quaternion;
  /** How far it moves the atom that it moves most, in Å. */
  readonly misfit: number;
}

/** By least squares, weighted by mass. */
function fitOf(slots: readonly Slot[], points: readonly Vec3[]): Fit {
  const masses = slots.map(({ mass }) => mass);
  const centre = weightedMean(points, masses);
  const offsets = points.map((point) => subtract(point, centre));
  const turn = fittedRotation(
    slots.map(({ site, mass }) => scale(site, mass)),
    offsets,
  );
  const misfit = slots.reduce((most, { site }, k) => Math.max(most, norm(subtract(rotate(turn, site), offsets[k]))), 0);
  return { centre, turn, misfit };
}

/** Whether a frame of the one has just the objects of the other, as a dump of the same system does. */
function hasSameObjects(a: Topology, b: Topology): boolean {
  const key = ({ components, molecules, atomTypes }: Topology): string =>
    JSON.stringify(
      components.map(({ molecule, count }) => {
        const { atoms, rigidBodies } = molecules[molecule];
        return [
          count,
          atoms.map(({ type }) => atomTypes[type].name),
          rigidBodies.map(({ members, sites }) => [members, sites]),
        ];
      }),
    );
  return key(a) === key(b);
}

function reportMisfit(misfit: number, name: string, place: Place): void {
  const problem = `an atom of ${quote(name)} is ${misfit.toFixed(2)} Å from where its rigid body has it`;
  if (misfit > NO_FIT)
    throw new InputError(place, problem, "Check the order of the atoms, and the molecule's definition.");
  if (misfit > POOR_FIT) warn(`${place.file}: ${problem}, and is moved there.`);
}

/** The columns of the system's objects, with the box's centre at the origin. `velocity` is there if the structure has it. */
export function fittedColumns(
  topology: Topology,
  { header, frame }: { header: Header; frame: Frame },
  place: Place,
): Frame["columns"] {
  const middle = boxCentre(frame);
  if (hasSameObjects(topology, header.topology)) {
    return { ...frame.columns, position: Float64Array.from(frame.columns.position, (x, i) => x - middle[i % 3]) };
  }
  const sites = sitesOf(header, frame);
  const given = (name: string): ArrayLike<number> | undefined =>
    sites.columns?.find((each) => each.name === name)?.values;
  const [velocities, orientations] = [given("velocity"), given("quaternion")];
  const { slots: slotLists, atoms } = matchedLayout(topology, sites, place);
  const toImage = frame.box && header.periodic?.includes(true) !== false ? minimumImageOf(frame.box) : undefined;
  const [position, velocity, angularMomentum, quaternion] = [3, 3, 3, 4].map(
    (width) => new Float64Array(width * integrableObjectCount(topology)),
  );
  let worst = { misfit: 0, name: "" };
  let nextAtom = 0;
  let row = 0;

  /** The object of this row, from the structure's atoms `own`, which lie at `points`. */
  function setObject(
    template: MoleculeTemplate,
    slots: readonly Slot[],
    own: readonly number[],
    points: readonly Vec3[],
  ): void {
    const speeds = own.map((atom) => (velocities ? vectorAt(velocities, atom) : ZERO));
    const directional = slots
      .map(({ atom }) => topology.atomTypes[template.atoms[atom].type])
      .find(({ inertia }) => inertia);
    if (directional && slots.length < 3) {
      if (!orientations || slots.length > 1) {
        const problem = `it does not say how each ${directional.name} of ${quote(template.name)} is turned`;
        throw new InputError(place, problem, "Use a format that has orientations, such as a dump or an .omd.");
      }
      quaternion.set(quaternionAt(orientations, own[0]), 4 * row);
    }
    if (slots.length === 1) {
      position.set(subtract(points[0], middle), 3 * row);
      velocity.set(speeds[0], 3 * row);
      return;
    }
    const { centre, turn, misfit } = fitOf(slots, points);
    if (misfit > worst.misfit) worst = { misfit, name: template.name };
    const spin = slots.map(({ mass }, k) => scale(cross(subtract(points[k], centre), speeds[k]), mass)).reduce(add);
    position.set(subtract(centre, middle), 3 * row);
    velocity.set(
      weightedMean(
        speeds,
        slots.map(({ mass }) => mass),
      ),
      3 * row,
    );
    quaternion.set(turn, 4 * row);
    angularMomentum.set(rotate(conjugate(turn), spin), 3 * row);
  }

  for (const { molecule, count } of topology.components) {
    const template = topology.molecules[molecule];
    const slots = slotLists[molecule];
    const order = mendingOrder(slots, template);
    const objects: number[][] = [];
    for (const [k, { object }] of slots.entries()) objects[object] = [...(objects[object] ?? []), k];
    for (let copy = 0; copy < count; copy++, nextAtom += slots.length) {
      const own = inOrderOfSlots(slots, atoms.slice(nextAtom, nextAtom + slots.length), sites, template.name, place);
      const points = own.map((atom) => vectorAt(sites.position, atom));
      for (const [slot, anchor] of order) {
        const step = [...subtract(points[slot], points[anchor])];
        toImage?.(step);
        points[slot] = add(points[anchor], vectorAt(step, 0));
      }
      for (const members of objects) {
        const pick = <Item>(items: readonly Item[]): Item[] => members.map((k) => items[k]);
        setObject(template, pick(slots), pick(own), pick(points));
        row++;
      }
    }
  }
  reportMisfit(worst.misfit, worst.name, place);
  return { position, quaternion, ...(velocities && { velocity, angularMomentum }) };
}
