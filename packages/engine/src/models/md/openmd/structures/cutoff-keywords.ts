// The cutoff, the electrostatics and the tail of a built file: those that its force field was parametrised with.
import { type Box, boxWidths, warn } from "@simpipe/core";
import { findKeyword, type OpenMdSystem, topologyOf } from "@simpipe/io";
import type { Extent } from "../../build/arrangement.ts";
import { hasElectrostatics } from "../../description.ts";
import { furthestReach } from "../nonbonded.ts";

export type KeywordValues = Readonly<Record<string, string | number | boolean | undefined>>;

/** The keywords that this file decides on together. */
export const CUTOFF_KEYWORD =
  /^(cutoff(Radius|Method)|switchingRadius|electrostatic\w+Method|dampingAlpha|useLongRangeCorrections|useSurfaceTerm|useSlabGeometry)$/i;

/** In Å: the cutoffs that the rigid and sticky waters and TraPPE were fitted with. */
const WATER_CUTOFF = 9;
const TRAPPE_CUTOFF = 14;
/** In Å: for charges of unknown origin, and the least where no tail can make up for a short one. */
const LONG_CUTOFF = 12;
/** In 1/Å. Fennell and Gezelter's choice for that cutoff. */
const DAMPING = 0.2;
/** In distances between neighbours. Zhou's functions have died away there, between fcc's fifth and sixth shells. */
const ZHOU_REACH = 2.35;
const BUILT_IN_WATER = /^((O|H|EP)_(SPC|TIP)[\w-]*|Na\+|K\+|Cl-)$/;

function usualCutoff(system: OpenMdSystem, isCharged: boolean, extent: Extent): number {
  const { atomTypes, file } = system.forceField;
  const reach = furthestReach(system.forceField);
  if (atomTypes.some(({ sticky }) => sticky))
    return atomTypes.every(({ sticky }) => sticky) ? WATER_CUTOFF : LONG_CUTOFF;
  const spacings = atomTypes.flatMap(({ eam }) => (eam && "parameters" in eam ? eam.parameters.re : []));
  if (!isCharged && spacings.length === atomTypes.length)
    return Math.ceil(10 * ZHOU_REACH * Math.max(...spacings)) / 10;
  if (!isCharged && atomTypes.every(({ eam, suttonChen }) => eam || suttonChen)) return reach;
  if (!isCharged && atomTypes.every(({ gayBerne }) => gayBerne)) {
    // The well of two ellipsoids is about as wide as they are thin, also where they meet end to end.
    const ranges = atomTypes.flatMap(({ gayBerne: shape }) =>
      shape ? Math.max(shape.l, shape.d) + 1.2 * Math.min(shape.l, shape.d) : [],
    );
    return Math.round(Math.max(...ranges));
  }
  if (/TraPPE[^/\\]*$/i.test(file)) return TRAPPE_CUTOFF;
  if (extent === "bulk" && atomTypes.every(({ name }) => BUILT_IN_WATER.test(name))) return WATER_CUTOFF;
  return Math.ceil(isCharged || extent !== "bulk" ? Math.max(LONG_CUTOFF, reach) : 1.2 * reach);
}

/** The usual cutoff, or a shorter one where that does not fit the box. */
function fittingCutoff({ forceField }: OpenMdSystem, usual: number, box: Box): number {
  const width = Math.min(...boxWidths(box));
  // A metal's potential ends at its cutoff, and jumps at a shorter one. Other cutoffs leave a barostat some room.
  const isMetal = forceField.atomTypes.some(({ eam, suttonChen }) => eam || suttonChen);
  if (usual <= (isMetal ? 0.5 + 1e-13 : 0.48) * width) return usual;
  const fitting = Number((0.48 * width).toPrecision(3));
  const jumps = forceField.atomTypes.some(
    ({ suttonChen, eam }) => (suttonChen && fitting < 2 * suttonChen.alpha) || (eam && "cutoff" in eam),
  );
  if (jumps || fitting < 0.75 * usual) {
    const consequence = jumps ? " The metal's energy jumps there: use a larger box." : "";
    warn(
      `the box is small, so cutoffRadius is ${fitting} Å in place of the usual ${usual.toFixed(1)} Å.${consequence}`,
    );
  }
  return fitting;
}

function methodOf(
  { forceField: { atomTypes } }: OpenMdSystem,
  isCharged: boolean,
  extent: Extent,
  radius: number,
): KeywordValues {
  const switchedFrom = (share: number): KeywordValues => ({
    cutoffMethod: "switched",
    switchingRadius: Number((share * radius).toPrecision(3)),
  });
  if (atomTypes.some(({ sticky }) => sticky)) {
    const hasField = atomTypes.some(({ name }) => name === "SSD_RF");
    return {
      ...switchedFrom(0.85),
      electrostaticSummationMethod: hasField ? "reaction_field" : undefined,
      electrostaticScreeningMethod: "undamped",
      useLongRangeCorrections: false,
    };
  }
  if (atomTypes.some(({ gayBerne }) => gayBerne)) {
    const charges = { electrostaticSummationMethod: "shifted_force", dampingAlpha: DAMPING };
    return { ...switchedFrom(0.93), ...(isCharged && charges), useLongRangeCorrections: false };
  }
  const isMetal = atomTypes.every(({ eam, suttonChen }) => eam || suttonChen);
  if (isMetal && !isCharged) return {};
  const tail = { useLongRangeCorrections: extent === "bulk" };
  // The shift changes no force, and the tail gives its energy back.
  if (!isCharged) return { cutoffMethod: "shifted_potential", ...tail };
  if (extent === "open" || atomTypes.some(({ dipole, quadrupole }) => dipole || quadrupole)) {
    return { cutoffMethod: "shifted_force", dampingAlpha: DAMPING, ...tail };
  }
  return { cutoffMethod: "pme", ...tail, ...(extent === "slab" && { useSurfaceTerm: true, useSlabGeometry: true }) };
}

/** A cutoffRadius among the system's own keywords is kept. */
export function cutoffKeywords(system: OpenMdSystem, box: Box, extent: Extent): KeywordValues {
  const isCharged = hasElectrostatics({ topology: topologyOf(system), nonbonded: system.forceField });
  const given = findKeyword(system.metadata.keywords, "cutoffRadius");
  const usual = Number(usualCutoff(system, isCharged, extent).toPrecision(12));
  const radius = given ? Number(given.text) : extent === "open" ? usual : fittingCutoff(system, usual, box);
  return { cutoffRadius: radius || undefined, ...methodOf(system, isCharged, extent, radius) };
}
