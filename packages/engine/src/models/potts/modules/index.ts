import { readBoxWatcher } from "../fields/box-watcher.ts";
import { readKernelSolver } from "../fields/convolution.ts";
import { readSolverCaller } from "../fields/declaration.ts";
import { readFiniteVolumeSolver } from "../fields/finite-volumes.ts";
import { readSecretionPlugin } from "../fields/secretion.ts";
import {
  readAlternatingSolver,
  readFastSolver,
  readFlexibleSolver,
  readImplicitReactionSolver,
  readReactionSolver,
  readScalingSolver,
} from "../fields/solvers.ts";
import { readFlatSteadySolver, readSteadySolver } from "../fields/steady-state.ts";
import type { Section } from "../input/section.ts";
import type { Rules } from "../rules.ts";
import { readAdhesionFlex, readContactLocalProduct, readContactMultiCad } from "./adhesion.ts";
import { readChemotaxis } from "./chemotaxis.ts";
import { readClusterSurface } from "./cluster-surface.ts";
import { readConnectivity, readConnectivityGlobal } from "./connectivity.ts";
import { readSurface, readVolume } from "./constraints.ts";
import { readContact, readContactCompartment, readContactInternal } from "./contact.ts";
import { readCurvature } from "./curvature.ts";
import { readElasticity, readElasticityTracker } from "./elasticity.ts";
import { readExternalPotential } from "./external-potential.ts";
import { readFocalPoints } from "./focal-points.ts";
import { readBlobInitializer, readPifInitializer, readUniformInitializer } from "./initializers.ts";
import { readLengthConstraint } from "./length.ts";
import { readMitosis } from "./mitosis.ts";
import { readRandomBlobInitializer, readRandomFieldInitializer } from "./random-initializers.ts";
import { readPolygonInitializer, readTubeInitializer } from "./shaped-initializers.ts";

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
  ...["BoundaryMonitor", "CellTypeMonitor"],
];

export const MODULES: readonly Module[] = [
  { names: ["CellType"] },
  { names: ["SurfaceTracker"] },
  { names: ["Volume", "VolumeFlex", "VolumeLocalFlex", "VolumeEnergy"], read: readVolume },
  { names: ["Surface", "SurfaceFlex", "SurfaceLocalFlex", "SurfaceEnergy"], read: readSurface },
  { names: ["Contact"], read: readContact },
  { names: ["ContactLocalFlex"], read: readContact },
  { names: ["ContactInternal"], read: readContactInternal },
  { names: ["ContactCompartment"], read: readContactCompartment },
  { names: ["ClusterSurface"], read: readClusterSurface },
  { names: ["ClusterSurfaceTracker"] },
  { names: ["ContactLocalProduct"], read: readContactLocalProduct },
  { names: ["ContactMultiCad"], read: readContactMultiCad },
  { names: ["AdhesionFlex"], read: readAdhesionFlex },
  { names: ["FocalPointPlasticity"], read: readFocalPoints },
  { names: ["Elasticity", "ElasticityEnergy"], read: readElasticity },
  { names: ["ElasticityTracker"], read: readElasticityTracker },
  { names: ["Curvature"], read: readCurvature },
  { names: ["ConnectivityGlobal"], read: readConnectivityGlobal },
  { names: ["Chemotaxis"], read: readChemotaxis },
  { names: ["ExternalPotential", "ExternalPotentialLocalFlex"], read: readExternalPotential },
  { names: ["LengthConstraint", "LengthConstraintLocalFlex"], read: readLengthConstraint },
  { names: ["Connectivity"], read: readConnectivity },
  { names: ["Mitosis"], read: readMitosis },
  { names: ["Secretion"], read: readSecretionPlugin },
  { names: ["BlobInitializer"], read: readBlobInitializer },
  { names: ["UniformInitializer"], read: readUniformInitializer },
  { names: ["PIFInitializer"], read: readPifInitializer },
  { names: ["RandomFieldInitializer"], read: readRandomFieldInitializer },
  { names: ["RandomBlobInitializer"], read: readRandomBlobInitializer },
  { names: ["PolygonInitializer"], read: readPolygonInitializer },
  { names: ["TubeInitializer"], read: readTubeInitializer },
  { names: ["DiffusionSolverFE"], read: readScalingSolver },
  { names: ["DiffusionSolverFE_OpenCL"], read: readScalingSolver },
  { names: ["ReactionDiffusionSolverFE"], read: readReactionSolver },
  { names: ["ReactionDiffusionSolverFE_OpenCL_Implicit"], read: readImplicitReactionSolver },
  { names: ["ReactionDiffusionSolverFVM"], read: readFiniteVolumeSolver },
  { names: ["SteadyStateDiffusionSolver"], read: readSteadySolver },
  { names: ["SteadyStateDiffusionSolver2D"], read: readFlatSteadySolver },
  { names: ["KernelDiffusionSolver"], read: readKernelSolver },
  { names: ["FlexibleDiffusionSolverADE"], read: readAlternatingSolver },
  { names: ["PDESolverCaller"], read: readSolverCaller },
  { names: ["BoxWatcher"], read: readBoxWatcher },
  { names: ["FlexibleDiffusionSolverFE"], read: readFlexibleSolver },
  { names: ["FastDiffusionSolver2DFE"], read: readFastSolver },
  ...TRACKERS.map((name) => ({ names: [name], read: (section: Section) => section.skip() })),
];
