// AssemblyScript: ΔE of volume, surface and contact, when `gainer` takes `target` from `loser`.
// The medium's λ are 0. The loops have no branches, as which cell owns a neighbour cannot be predicted,
// and work on local copies of the variables, which V8 would otherwise read anew in each round.
import { f64At, i32At } from "../../../../../compute/src/memory.as";
import { LAMBDA_SURFACE, LAMBDA_VOLUME, SURFACE, TARGET_SURFACE, TARGET_VOLUME, VOLUME, WALL } from "./layout.as";
import {
  clusters,
  contactCount,
  contactEnergies,
  contactOffsets,
  contactStride,
  contactWeights,
  internalCount,
  internalEnergies,
  internalOffsets,
  internalWeights,
  owners,
  recordOf,
  surfaceCount,
  surfaceOffsets,
  surfaceScale,
  surfaceShare,
  types,
  volumeShare,
} from "./state.as";

/** λ(excess + change)² − λ·excess² */
function springChange(lambda: f64, excess: f64, change: f64): f64 {
  return lambda * change * (2 * excess + change);
}

function cellVolumeChange(record: usize, change: f64): f64 {
  return springChange(f64At(record, LAMBDA_VOLUME), f64At(record, VOLUME) - f64At(record, TARGET_VOLUME), change);
}

/** E = λ(V − V₀)² */
export function volumeChange(gainer: i32, loser: i32): f64 {
  return volumeShare * inline.always(cellVolumeChange(recordOf(gainer), 1) + cellVolumeChange(recordOf(loser), -1));
}

/** What the surface of `slot` gains with `site`: its foreign neighbours, less its own. */
export function surfaceGain(site: i32, slot: i32): i32 {
  const centre = owners + usize(4 * site);
  const offsets = surfaceOffsets;
  let gain = 0;
  for (let k = surfaceCount - 1; k >= 0; k--) {
    const neighbour = i32At(centre, i32At(offsets, k));
    gain += i32(neighbour !== WALL) - 2 * i32(neighbour === slot);
  }
  return gain;
}

function cellSurfaceChange(site: i32, slot: i32, sign: f64): f64 {
  const record = recordOf(slot);
  const lambda = f64At(record, LAMBDA_SURFACE);
  if (lambda === 0) return 0;
  const excess = surfaceScale * f64At(record, SURFACE) - f64At(record, TARGET_SURFACE);
  return springChange(lambda, excess, sign * surfaceScale * f64(surfaceGain(site, slot)));
}

/** E = λ(S − S₀)² */
export function surfaceChange(target: i32, gainer: i32, loser: i32): f64 {
  return surfaceShare * inline.always(cellSurfaceChange(target, gainer, 1) + cellSurfaceChange(target, loser, -1));
}

/** E = Σ J over neighbouring sites of different clusters. A row of J starts with a 0, at the wall's type of −1. */
export function contactChange(target: i32, gainer: i32, loser: i32): f64 {
  const gainerRow = contactEnergies + usize(i32At(types, gainer) * contactStride * 8);
  const loserRow = contactEnergies + usize(i32At(types, loser) * contactStride * 8);
  const gainerCluster = i32At(clusters, gainer);
  const loserCluster = i32At(clusters, loser);
  const centre = owners + usize(4 * target);
  const typeOf = types;
  const clusterOf = clusters;
  const offsets = contactOffsets;
  const weights = contactWeights;
  let change: f64 = 0;
  for (let k = contactCount - 1; k >= 0; k--) {
    const neighbour = i32At(centre, i32At(offsets, k));
    const column = usize(8 * i32At(typeOf, neighbour) + 8);
    const cluster = i32At(clusterOf, neighbour);
    const made = load<f64>(gainerRow + select<usize>(column, 0, cluster !== gainerCluster));
    const broken = load<f64>(loserRow + select<usize>(column, 0, cluster !== loserCluster));
    change += f64At(weights, k) * (made - broken);
  }
  return change;
}

/** E = Σ J over neighbouring sites of different cells of one cluster. J is laid out as Contact's is. */
export function internalChange(target: i32, gainer: i32, loser: i32): f64 {
  const gainerRow = internalEnergies + usize(i32At(types, gainer) * contactStride * 8);
  const loserRow = internalEnergies + usize(i32At(types, loser) * contactStride * 8);
  const gainerCluster = i32At(clusters, gainer);
  const loserCluster = i32At(clusters, loser);
  let change: f64 = 0;
  for (let k = internalCount - 1; k >= 0; k--) {
    const neighbour = i32At(owners, target + i32At(internalOffsets, k));
    const column = i32At(types, neighbour) + 1;
    const cluster = i32At(clusters, neighbour);
    const made = f64At(gainerRow, column * (i32(cluster === gainerCluster) & i32(neighbour !== gainer)));
    const broken = f64At(loserRow, column * (i32(cluster === loserCluster) & i32(neighbour !== loser)));
    change += f64At(internalWeights, k) * (made - broken);
  }
  return change;
}
