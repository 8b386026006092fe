import {
  add,
  bodyDipoleOf,
  chargesOf,
  cross,
  type Frame,
  fluctuatingDipoleOf,
  membersColumn,
  norm,
  objectCount,
  option,
  orientationOf,
  pickRows,
  RunError,
  requireColumn,
  rotate,
  siteValuesOf,
  suggest,
  type Vec3,
  vectorAt,
  velocitiesOf,
  ZERO,
} from "@simpipe/core";
import type { SiteColumn } from "@simpipe/io";
import { gather, type LayoutKind, remembered, type SiteLayout } from "../layout.ts";
import type { ConversionOptions, Visitor } from "../visitor.ts";

type ColumnMaker = (layout: SiteLayout, frame: Frame) => SiteColumn;

function isFirstOfSource({ source }: SiteLayout, site: number): boolean {
  return source[site] !== source[site - 1];
}

/** Where several sites stand for one atom, the first has its charge. A rigid body's is with its members. */
function charges(layout: SiteLayout, frame: Frame): SiteColumn {
  const { all, kinds, kind, source } = layout;
  const present = frame.columns.fluctuatingCharge && chargesOf(all, frame, source);
  const values = new Float64Array(kind.length).map((_, site) => {
    const { from } = kinds[kind[site]];
    if (from.atomType < 0 || !isFirstOfSource(layout, site)) return 0;
    return present?.[site] ?? frame.columns.charge?.[all.object[source[site]]] ?? from.charge;
  });
  return { name: "charge", values, width: 1 };
}

/** In the StuntDouble's own frame: an ellipsoid's unit axis, or else the dipole in Debye of a site at its centre. */
function ownVector({ all }: SiteLayout, { from, offset }: LayoutKind): Vec3 | undefined {
  if (all.topology.atomTypes[from.atomType]?.ellipsoid) return [0, 0, 1];
  const dipole = bodyDipoleOf(all, from);
  return offset || norm(dipole) === 0 ? undefined : dipole;
}

function vectors(layout: SiteLayout, frame: Frame): SiteColumn {
  const { all, kinds, kind, source } = layout;
  const own = kinds.map((each) => ownVector(layout, each));
  const values = new Float64Array(3 * kind.length);
  kind.forEach((k, site) => {
    const induced = kinds[k].offset ? ZERO : fluctuatingDipoleOf(all, frame, source[site]);
    const vector = induced === ZERO ? own[k] : add(own[k] ?? ZERO, induced);
    if (vector) values.set(rotate(orientationOf(all, frame, source[site]), vector), 3 * site);
  });
  return { name: "vector", values, width: 3 };
}

/** A site off a directional atom's centre moves at v + ω × r, with ω = J/I about each body axis. */
function velocities({ all, kinds, kind, source }: SiteLayout, frame: Frame): SiteColumn {
  const values = velocitiesOf(all, frame, source);
  kind.forEach((k, site) => {
    const { offset, from } = kinds[k];
    const inertia = offset && !from.member && all.topology.atomTypes[from.atomType]?.inertia;
    if (!offset || !inertia) return;
    const momentum = vectorAt(requireColumn(frame, "angularMomentum"), all.object[source[site]]);
    const rate = (axis: number): number => (inertia[axis] > 0 ? momentum[axis] / inertia[axis] : 0);
    const turning = rotate(orientationOf(all, frame, source[site]), cross([rate(0), rate(1), rate(2)], offset));
    values.set(add(vectorAt(values, site), turning), 3 * site);
  });
  return { name: "velocity", values, width: 3 };
}

/** Each site has the value of the object that moves it, unless the members of rigid bodies have their own. */
function stored(name: string, remedy?: string): ColumnMaker {
  return ({ all, source }, frame) => {
    const column = Object.hasOwn(frame.columns, name) ? frame.columns[name] : undefined;
    const width = column?.length ? column.length / objectCount(frame) : 1;
    if (!column || !Number.isInteger(width)) {
      const problem = `the frame at step ${frame.step} has no "${name}" for each object`;
      throw new RunError(problem, remedy ?? suggest(name, Object.keys(frame.columns)));
    }
    const values = frame.columns[membersColumn(name)]
      ? siteValuesOf(all, frame, name, source)
      : pickRows(column, gather(all.object, source), width);
    return { name, values, width };
  };
}

/** A dump has one force for a whole rigid body. Its first site gets it, so that the sum over sites is right. */
function forces(layout: SiteLayout, frame: Frame): SiteColumn {
  const column = stored("force", "Run with --set outputForceVector=true.")(layout, frame);
  const object = gather(layout.all.object, layout.source);
  const values = Float64Array.from(column.values).map((value, i) => {
    const site = Math.floor(i / column.width);
    return object[site] === object[site - 1] ? 0 : value;
  });
  return { ...column, values };
}

/** OpenMD counts all atoms from 0, and then all rigid bodies. */
const globalIndices = remembered(({ all, source }: SiteLayout): Int32Array => {
  const isAtom = all.kind.map((k) => Number(all.kinds[k].atomType >= 0));
  const next = [isAtom.reduce((atoms, one) => atoms + one, 0), 0];
  const indices = isAtom.map((which) => next[which]++);
  return gather(indices, source);
});

function ids(layout: SiteLayout, frame: Frame): SiteColumn {
  const values = frame.columns.id ? Int32Array.from(stored("id")(layout, frame).values) : globalIndices(layout);
  return { name: "id", values, width: 1 };
}

/** In OpenMD's order. */
const MAKERS: readonly (readonly [keyof ConversionOptions, ColumnMaker])[] = [
  ["charges", charges],
  ["vectors", vectors],
  ["velocities", velocities],
  ["forces", forces],
  ["efield", stored("electricField", "dump2xyz does not compute fields. Leave --efield out.")],
  ["globalID", ids],
];

export const columns: Visitor = {
  name: "further columns",
  priority: 550,
  flags: {
    charges: option.boolean("Add charges", { aliases: ["c"] }),
    vectors: option.boolean("Add dipoles, and the axes of ellipsoids", { aliases: ["u"] }),
    velocities: option.boolean("Add velocities", { aliases: ["v"] }),
    forces: option.boolean("Add forces, if the trajectory stores them", { aliases: ["f"] }),
    efield: option.boolean("Add the electric field, if the trajectory stores it", { aliases: ["e"] }),
    globalID: option.boolean("Add each atom's index or id", { aliases: ["g"] }),
    column: option.list("Add any column of the trajectory"),
  },
  start(options) {
    const flagged = MAKERS.filter(([flag]) => options[flag]).map(([, make]) => make);
    const makers = [...flagged, ...[...new Set(options.column)].map((name) => stored(name))];
    return { place: (sites, layout, frame) => ({ ...sites, columns: makers.map((make) => make(layout, frame)) }) };
  },
};
