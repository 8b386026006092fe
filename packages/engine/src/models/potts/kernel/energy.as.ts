// AssemblyScript: ΔE of the three terms that nearly every model has, when `gainer` takes `target` from `loser`.
// The medium's λ are 0. The loops have no branches, as which cell owns a neighbour cannot be predicted.
import { f64At, i32At } from "../../../../../compute/src/memory.as";
import { LAMBDA_SURFACE, LAMBDA_VOLUME, SURFACE, TARGET_SURFACE, TARGET_VOLUME, VOLUME, WALL } from "./layout.as";
import {
  clusters,
  contactCount,
  contactEnergies,
  contactOffsets,
  contactStride,
  contactWeights,
  owners,
  recordOf,
  surfaceCount,
  surfaceOffsets,
  surfaceScale,
  types,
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
  return inline.always(cellVolumeChange(recordOf(gainer), 1) + cellVolumeChange(recordOf(loser), -1));
}

/** What the surface of `slot` gains with `site`: its foreign neighbours, less its own. */
export function surfaceGain(site: i32, slot: i32): i32 {
  let gain = 0;
  for (let k = 0; k < surfaceCount; k++) {
    const neighbour = i32At(owners, site + i32At(surfaceOffsets, k));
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
  return inline.always(cellSurfaceChange(target, gainer, 1) + cellSurfaceChange(target, loser, -1));
}

/** E = Σ J over neighbouring sites of different clusters. A row of J starts with a 0, at the wall's type of −1. */
export function contactChange(target: i32, gainer: i32, loser: i32): f64 {
  const gainerRow = contactEnergies + usize(i32At(types, gainer) * contactStride * 8);
  const loserRow = contactEnergies + usize(i32At(types, loser) * contactStride * 8);
  const gainerCluster = i32At(clusters, gainer);
  const loserCluster = i32At(clusters, loser);
  let change: f64 = 0;
  for (let k = 0; k < contactCount; k++) {
    const neighbour = i32At(owners, target + i32At(contactOffsets, k));
    const column = i32At(types, neighbour) + 1;
    const cluster = i32At(clusters, neighbour);
    const made = f64At(gainerRow, column & -i32(cluster !== gainerCluster));
    const broken = f64At(loserRow, column & -i32(cluster !== loserCluster));
    change += f64At(contactWeights, k) * (made - broken);
  }
  return change;
}
