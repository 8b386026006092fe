import { readSecretionPlugin } from "../fields/secretion.ts";
import { readFastSolver, readFlexibleSolver, readScalingSolver } from "../fields/solvers.ts";
import type { Section } from "../input/section.ts";
import type { Rules } from "../rules.ts";
import { readChemotaxis } from "./chemotaxis.ts";
import { readConnectivity } from "./connectivity.ts";
import { readSurface, readVolume } from "./constraints.ts";
import { readContact } from "./contact.ts";
import { readExternalPotential } from "./external-potential.ts";
import { readBlobInitializer, readPifInitializer, readUniformInitializer } from "./initializers.ts";
import { readLengthConstraint } from "./length.ts";
import { readMitosis } from "./mitosis.ts";

/** A Plugin or a Steppable of the XML. */
export interface Module {
  /** Its parameters go under the first. */
  readonly names: readonly string[];
  read?(section: Section, rules: Rules): void;
}

/** They ask CompuCell3D to keep what a cell here always has. */
const TRACKERS = [
  ...["CenterOfMass", "NeighborTracker", "VolumeTracker", "MomentOfInertia"],
  ...["PixelTracker", "BoundaryPixelTracker", "GlobalBoundaryPixelTracker", "PlayerSettings"],
];

export const MODULES: readonly Module[] = [
  { names: ["CellType"] },
  { names: ["SurfaceTracker"] },
  { names: ["Volume", "VolumeFlex", "VolumeLocalFlex", "VolumeEnergy"], read: readVolume },
  { names: ["Surface", "SurfaceFlex", "SurfaceLocalFlex", "SurfaceEnergy"], read: readSurface },
  { names: ["Contact"], read: readContact },
  { names: ["Chemotaxis"], read: readChemotaxis },
  { names: ["ExternalPotential", "ExternalPotentialLocalFlex"], read: readExternalPotential },
  { names: ["LengthConstraint", "LengthConstraintLocalFlex"], read: readLengthConstraint },
  { names: ["Connectivity"], read: readConnectivity },
  { names: ["Mitosis"], read: readMitosis },
  { names: ["Secretion"], read: readSecretionPlugin },
  { names: ["BlobInitializer"], read: readBlobInitializer },
  { names: ["UniformInitializer"], read: readUniformInitializer },
  { names: ["PIFInitializer"], read: readPifInitializer },
  { names: ["DiffusionSolverFE"], read: readScalingSolver },
  { names: ["FlexibleDiffusionSolverFE"], read: readFlexibleSolver },
  { names: ["FastDiffusionSolver2DFE"], read: readFastSolver },
  ...TRACKERS.map((name) => ({ names: [name], read: (section: Section) => section.skip() })),
];
