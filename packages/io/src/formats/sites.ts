import type { Box, Header, Hierarchy, Vec3 } from "@simpipe/core";

/** What many sites have in common. */
export interface SiteKind {
  /** A symbol of the periodic table, or "X". */
  readonly element: string;
  /** The type's name, such as O_SPCE. */
  readonly name: string;
  /** The type's number, where the source numbers its types. */
  readonly number?: number;
  /** The name of the molecule that it belongs to. */
  readonly residue?: string;
}

export interface SiteColumn {
  /** A frame's own names (`velocity`, `force`, `quaternion`, `charge`, `id`) become each format's. */
  readonly name: string;
  /** `width` values a site. An integer array is written without decimals. */
  readonly values: ArrayLike<number>;
  readonly width: number;
}

/** A frame as viewers want it: points in the lab frame, with no rigid bodies left. */
export interface Sites {
  readonly step: number;
  readonly time: number;
  readonly box: Box | null;
  /** The corner that the lattice vectors start from. Absent: the box is centred on the origin. */
  readonly origin?: Vec3;
  /** A run began or ended here, perhaps between two of its regular frames. */
  readonly isStop?: boolean;
  /** Three values a site. */
  readonly position: Float64Array;
  readonly kinds: readonly SiteKind[];
  /** For each site: its index in `kinds`. */
  readonly kind: Int32Array;
  /** …and the index of its molecule. Absent: each is its own. */
  readonly molecule?: Int32Array;
  /** …and of its residue, which numbers them where `hierarchy` no longer fits the sites. Absent: its molecule's. */
  readonly residue?: Int32Array;
  /** What the source calls the sites and their residues. */
  readonly hierarchy?: Hierarchy;
  /** Pairs of indices of sites. */
  readonly bonds?: Int32Array;
  readonly columns?: readonly SiteColumn[];
}

/** What holds for all the sites of a file. A trajectory's header will do. */
export type SitesHeader = Pick<Header, "units" | "periodic" | "wrapped"> & Partial<Pick<Header, "model">>;

export interface SiteWriter {
  /** The arrays may be used again once it has resolved. */
  write(sites: Sites): Promise<void>;
  /** Closes the sink too. */
  close(): Promise<void>;
}
