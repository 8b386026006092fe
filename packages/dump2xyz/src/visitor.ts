import type { Frame, Header, Options } from "@simpipe/core";
import type { Reopen, Sites } from "@simpipe/io";
import { remembered, type SiteLayout } from "./layout.ts";

/** Named as the flags are, which are OpenMD's. docs/dump2xyz.md describes them. */
export interface ConversionOptions {
  readonly rigidbody?: boolean;
  readonly gb?: boolean;
  /** Leaves the water out. */
  readonly water?: boolean;
  readonly selection?: string;
  readonly originsele?: string;
  readonly refsele?: string;
  readonly periodicBox?: boolean;
  /** With `periodicBox`: wraps whole molecules. */
  readonly whole?: boolean;
  readonly repeatX?: number;
  readonly repeatY?: number;
  readonly repeatZ?: number;
  readonly watertype?: boolean;
  readonly basetype?: boolean;
  readonly zconstraint?: boolean;
  readonly charges?: boolean;
  readonly vectors?: boolean;
  readonly velocities?: boolean;
  readonly forces?: boolean;
  readonly efield?: boolean;
  readonly globalID?: boolean;
  readonly column?: readonly string[];
  readonly pad?: boolean;
  /** As after `-i x.dump` alone: OpenMD's sites and names, in its layout of XYZ. */
  readonly openmdLayout?: boolean;
  /** Reads the same trajectory again. Without it, `pad` keeps the frames in a temporary file. */
  readonly reopen?: Reopen;
}

/** What a visitor does to one trajectory. Every `arrange` of a frame runs before its first `place`. */
export interface Visit {
  /** Changes which sites there are. Give the same object back while the input is the same, and later work is saved. */
  arrange?(layout: SiteLayout, frame: Frame): SiteLayout;
  /** Asks for a first pass over all frames, and sees each one's final layout. */
  survey?(layout: SiteLayout, frame: Frame): void;
  /** Moves the sites, or adds columns. It may change `sites.position` in place. */
  place?(sites: Sites, layout: SiteLayout, frame: Frame): Sites;
}

export interface Visitor {
  readonly name: string;
  /** The higher goes first. From 300 down, sites no longer match the layout one to one. */
  readonly priority: number;
  /** The command-line flags that it heeds. */
  readonly flags?: Options;
  /** Undefined if the options do not ask for it. */
  start(options: ConversionOptions, header: Header): Visit | undefined;
}

/** A visit that changes the layout in a way that does not depend on the frame, and so does that only once. */
export function rearranging(change: (layout: SiteLayout) => SiteLayout): Visit {
  const changed = remembered(change);
  return { arrange: (layout) => changed(layout) };
}
