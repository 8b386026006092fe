import { KernelPool } from "@simpipe/compute";
import { Random, type Vec3, ZERO } from "@simpipe/core";
import type { BackendName, Precision } from "../../model.ts";
import { Bead } from "./bead.ts";
import { Finder } from "./finder.ts";
import { Links } from "./links.ts";
import type { Mechanics } from "./mechanics.ts";
import { Nodes } from "./nodes.ts";
import type { Parameters } from "./parameters.ts";
import { PlainMechanics } from "./plain-mechanics.ts";
import { SimdMechanics } from "./simd-mechanics.ts";
import type { TrackPoint } from "./track.ts";

/** The bead and its network: all the state of a run. */
export interface Comet {
  readonly parameters: Parameters;
  readonly pool: KernelPool;
  readonly random: Random;
  readonly bead: Bead;
  readonly nodes: Nodes;
  readonly links: Links;
  readonly finder: Finder;
  readonly mechanics: Mechanics;
  step: number;
  track: TrackPoint[];
  /** The steps in a row that a link has been overloaded, by the ids of its nodes. */
  overloadedFor: Map<string, number>;
  /** The birthplace of all nodes, in the pattern that has only one. */
  spot?: Vec3;
}

/** A bare bead at the origin. */
export function createComet(
  parameters: Parameters,
  precision: Precision,
  threads: number,
  backend?: BackendName,
): Comet {
  const pool = new KernelPool(threads, backend);
  const nodes = new Nodes(pool.heap, precision);
  const links = new Links(pool.heap, parameters, precision);
  return {
    parameters,
    pool,
    random: new Random(parameters.RAND_SEED),
    bead: new Bead(parameters),
    nodes,
    links,
    finder: new Finder(pool),
    mechanics: new (precision === "double" ? PlainMechanics : SimdMechanics)(pool, parameters, nodes, links),
    step: 0,
    track: [{ step: 0, position: ZERO }],
    overloadedFor: new Map(),
  };
}
