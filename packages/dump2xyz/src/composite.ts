import {
  type Frame,
  type Header,
  isStop,
  moleculeNumbers,
  NO_OBJECTS,
  NO_ROTATION,
  orientationOf,
  positionsOf,
  residuesOf,
  rotate,
  stuntDoublesOf,
  type Trajectory,
  withRigidBonds,
} from "@simpipe/core";
import { hierarchyAmong, type Sites, withReplay } from "@simpipe/io";
import { bondsOf, gather, layoutOfObjects, remembered, type SiteLayout } from "./layout.ts";
import type { ConversionOptions, Visit } from "./visitor.ts";
import { visitors } from "./visitors/index.ts";

function positionsIn({ all, kinds, kind, source }: SiteLayout, frame: Frame): Float64Array {
  const position = positionsOf(all, frame, source);
  if (!kinds.some(({ offset }) => offset)) return position;
  let orientation = NO_ROTATION;
  for (let site = 0; site < kind.length; site++) {
    const { offset } = kinds[kind[site]];
    if (source[site] !== source[site - 1]) orientation = orientationOf(all, frame, source[site]);
    if (!offset) continue;
    const turned = rotate(orientation, offset);
    for (let axis = 0; axis < 3; axis++) position[3 * site + axis] += turned[axis];
  }
  return position;
}

/** Molecules are worth a column only where some have more than one site. */
function connectivityOf(layout: SiteLayout, frame: Frame): Pick<Sites, "molecule" | "residue" | "bonds" | "hierarchy"> {
  const { all, kinds, source } = layout;
  const isComposite = kinds.some(({ from, offset }) => offset || (from.template?.atoms.length ?? 1) > 1);
  const isNumbered = all.topology.components.length === 0 && all.molecule !== all.object;
  return {
    molecule: isComposite || isNumbered ? gather(moleculeNumbers(all, frame), source) : undefined,
    residue: all.topology.hierarchy && gather(residuesOf(all).residue, source),
    hierarchy: hierarchyAmong(all, source),
    bonds: bondsOf(layout, frame),
  };
}

/** All the visitors that the options ask for, as one. */
function compose(header: Header, options: ConversionOptions): Required<Visit> & { readonly surveys: boolean } {
  const visits = visitors().flatMap((visitor) => visitor.start(options, header) ?? []);
  return {
    surveys: visits.some((visit) => visit.survey),
    arrange: (first, frame) => visits.reduce((layout, visit) => visit.arrange?.(layout, frame) ?? layout, first),
    survey(layout, frame) {
      for (const visit of visits) visit.survey?.(layout, frame);
    },
    place: (first, layout, frame) =>
      visits.reduce((sites, visit) => visit.place?.(sites, layout, frame) ?? sites, first),
  };
}

/** Turns each frame into the sites that a viewer should show, and awaits `use` with them. */
export async function visitSites(
  trajectory: Trajectory,
  options: ConversionOptions,
  use: (sites: Sites) => void | Promise<void>,
): Promise<void> {
  const header = withRigidBonds(trajectory.header);
  const composite = compose(header, options);
  const objectsOf = remembered(layoutOfObjects);
  const connectivity = remembered(connectivityOf);
  const layoutOf = (frame: Frame): SiteLayout =>
    composite.arrange(objectsOf(stuntDoublesOf(header.topology, frame)), frame);

  async function convert(frames: AsyncIterable<Frame>): Promise<void> {
    for await (const frame of frames) {
      const layout = layoutOf(frame);
      const { step, time, box, origin } = frame;
      const { kinds, kind } = layout;
      const sites = {
        step,
        time,
        box,
        origin,
        isStop: isStop(frame),
        kinds,
        kind,
        position: positionsIn(layout, frame),
        // Without links, bonds depend on the layout alone, and are worked out once.
        ...connectivity(layout, frame.columns.links ? frame : NO_OBJECTS),
      };
      await use(composite.place(sites, layout, frame));
    }
  }

  if (!composite.surveys) return convert(trajectory.frames);
  return withReplay(trajectory, options.reopen, async (replay) => {
    for await (const frame of replay()) composite.survey(layoutOf(frame), frame);
    await convert(replay());
  });
}
