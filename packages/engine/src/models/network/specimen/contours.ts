// The contour length of each chain, and its sacrificial bonds.
import { InputError, type Place, Random, warn } from "@simpipe/core";
import { TAUT_STRETCH } from "../chain.ts";
import { type Network, spanOf } from "../network.ts";
import type { Settings } from "../settings.ts";

export type LinkKind = "mesh" | "periodic" | "longRange";

/** Where a link comes from: its kind, and a stream of random numbers that cracks elsewhere do not change. */
export type Origin = (link: number) => { readonly kind: LinkKind; readonly stream: number; readonly listed?: number };

/** Chains too short for their span may be this share, as the tail of the distribution. More is a fault of the input. */
const REDRAWN_SHARE = 0.01;
const MAX_DRAWS = 100;

/** Before weight scaling. */
function drawChain(kind: LinkKind, span: number, settings: Settings, random: Random): [contour: number, bonds: number] {
  const { L_MEAN, L_STD, SACBONDS, prestretch } = settings;
  if (kind === "longRange") return [span / prestretch, 0];
  const contour = L_MEAN + L_STD * (kind === "mesh" ? random.gaussian() : 2 * random.uniform() - 1);
  if (!SACBONDS) return [contour, 0];
  const bonds = 4 + random.below(3);
  return [contour - bonds * (0.08 + 0.02 * random.uniform()) * L_MEAN, bonds];
}

function tooShort(
  { specimen, links }: Network,
  link: number,
  /** Absent: its length was listed. */
  kind: LinkKind | undefined,
  settings: Settings,
  place: Place,
): InputError {
  const [a, b] = [0, 1].map((end) => specimen.ids[links.ends[2 * link + end]]);
  const rounded = (length: number): number => Number(length.toPrecision(4));
  const span = rounded(spanOf(links, link, specimen.start, specimen.period));
  const lengthen = settings.weight_goal
    ? `Raise weight_goal, which makes the mean contour length ${rounded(specimen.openLength)}`
    : "Raise L_MEAN";
  const otherwise = { mesh: "L_STD, or use a finer mesh", periodic: "pbc_gap", longRange: "prestretch" };
  return new InputError(
    place,
    `the chain from node ${a} to ${b} is too short for its span: its contour length is ` +
      `${rounded(links.contour[link])} µm, and its ends are ${span} µm apart`,
    kind ? `${lengthen}; or lower ${otherwise[kind]}.` : "List a longer one.",
  );
}

/** Fills in `contour` and `bonds`. Every length is multiplied by α, the specimen's `openLength` over L̄. */
export function drawContours(network: Network, originOf: Origin, settings: Settings, place: Place): void {
  const { specimen, links } = network;
  const scaling = specimen.openLength / settings.L_MEAN;
  const random = new Random(settings.seed);
  let redrawn = 0;
  for (let link = 0; link < links.contour.length; link++) {
    const { kind, stream, listed } = originOf(link);
    const span = spanOf(links, link, specimen.start, specimen.period);
    if (listed !== undefined) {
      links.contour[link] = listed;
      if (span < TAUT_STRETCH * listed) continue;
      throw tooShort(network, link, undefined, settings, { file: settings.edges ?? place.file });
    }
    random.reseed(settings.seed, stream);
    for (let draws = 1; ; draws++) {
      const [contour, bonds] = drawChain(kind, span, settings, random);
      links.contour[link] = scaling * contour;
      links.bonds[link] = bonds;
      if (span < TAUT_STRETCH * links.contour[link]) break;
      if (draws === 1) redrawn += 1;
      if (draws === MAX_DRAWS || redrawn > REDRAWN_SHARE * links.contour.length) {
        throw tooShort(network, link, kind, settings, place);
      }
    }
  }
  if (redrawn)
    warn(`${redrawn} of ${links.contour.length} chains were too short for their span, and were drawn again.`);
}
