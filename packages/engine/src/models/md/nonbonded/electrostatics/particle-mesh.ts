// The reciprocal part of the Ewald sum by smooth particle-mesh Ewald (Essmann et al. 1995), for charges in any box:
// E = (1/2πV) Σ B(m) exp(−π² m²/α²)/m² |S(m)|², where S is the transform of the charges, spread on a mesh by B-splines,
// and B undoes that spreading. Forces and virial are the exact derivatives of this E.
import { type Kernel, meshSide, type RealArray, realArray } from "@simpipe/compute";
import {
  type Box,
  boxVolume,
  COULOMB_KCAL_A,
  latticeVectors,
  norm,
  reciprocalVectors,
  type Vec3,
  vectorAt,
} from "@simpipe/core";
import type { ForceContext, ForceReport, ForceTerm } from "../../force-term.ts";
import type { Tally } from "../../tally.ts";
import { ChargeMesh, MeshPoints } from "./charge-mesh.ts";
import { addVolumeTerm, netChargeOf, tallyBackground } from "./lab-moments.ts";
import { ORDER } from "./mesh-splines.ts";
import type { LabMoments, Screening } from "./method.ts";

/** The mesh's error in the forces goes as (α h)^ORDER, for the spacing h. This factor makes it about the cutoff's. */
const SPACING_FACTOR = 2.25;
/** A plane's sums are its energy and six entries of a symmetric tensor. These are the tensor's, by rows. */
const TENSOR_SUMS = [1, 4, 5, 4, 2, 6, 5, 6, 3];
const SUMS_PER_PLANE = 7;

type MeshKernel = "fillInfluence" | "sumEnergies" | "applyInfluence" | "weighByStress";

/** The points along each lattice vector. They follow from the present box alone, so a continued run finds the same. */
function meshSides(box: Box, { alpha, tolerance }: Pick<Screening, "alpha" | "tolerance">): Vec3 {
  const spacing = (SPACING_FACTOR * tolerance ** (1 / ORDER)) / alpha;
  const sides = latticeVectors(box).map((vector) => meshSide(Math.max(ORDER, norm(vector) / spacing)));
  return vectorAt(sides, 0);
}

/** |Σⱼ M₆(j) exp(2πi jk/side)|⁻² for each k. The highest frequency is left out, since its sign is undefined. */
function splineModuli(side: number): number[] {
  return Array.from({ length: side }, (_, k) => {
    const angle = (2 * Math.PI * k) / side;
    return 2 * k === side ? 0 : (120 / (66 + 52 * Math.cos(angle) + 2 * Math.cos(2 * angle))) ** 2;
  });
}

/** All that depends on the number of points. */
interface Mesh {
  readonly grid: ChargeMesh;
  readonly moduli: Float64Array;
  /** What multiplies each frequency of the charges to give the potential's, in kcal/(mol e²). */
  readonly influence: RealArray;
  readonly sums: Float64Array;
}

/** Every rank spreads its own charges, and transforms the sum of all ranks' meshes. */
export class ParticleMesh implements ForceTerm {
  private readonly context: ForceContext;
  private readonly screening: Screening;
  private readonly kernels: Record<MeshKernel, Kernel>;
  /** This rank's atoms that have a charge. */
  private readonly charged: MeshPoints;
  private readonly moments: LabMoments;
  private netCharge: number;
  /** At each of those atoms, if any charge fluctuates. */
  private readonly potentials: Float64Array;
  private readonly reciprocal: Float64Array;
  /** π²/α², in Å². */
  private readonly width: number;
  private fitted?: { readonly box: Box; readonly mesh: Mesh };

  constructor(context: ForceContext, moments: LabMoments, screening: Screening) {
    const { heap } = context.pool;
    const { charges, fluctuating } = moments;
    const varying = new Set(fluctuating?.atoms);
    const charged = [...charges.keys()].filter((atom) => charges[atom] !== 0 || varying.has(atom));
    this.context = context;
    this.screening = screening;
    this.kernels = context.pool.load("particle-mesh");
    this.charged = new MeshPoints(
      context.pool,
      context.precision,
      charged,
      charged.map((atom) => charges[atom]),
    );
    this.moments = moments;
    this.netCharge = netChargeOf(context, charges);
    this.potentials = heap.f64(fluctuating ? charged.length : 0);
    this.reciprocal = heap.f64(9);
    this.width = (Math.PI / screening.alpha) ** 2;
  }

  compute(box: Box, report?: ForceReport): void {
    const { charged, reciprocal } = this;
    const { atoms, world, pool, precision } = this.context;
    const mesh = this.meshFor(box);
    const { grid, influence } = mesh;
    const { spectrum } = grid.fourier;
    const { fluctuating } = this.moments;
    if (fluctuating) this.followCharges();
    grid.place(charged, atoms.position, reciprocal);
    grid.spread(charged, world);
    // The energy belongs to all ranks at once, so the first reports it.
    if (report && world.rank === 0) this.addTotals(mesh, box, report);
    this.kernels.applyInfluence(grid.layout, influence, spectrum);
    const ofPotential = report?.tally && realArray(pool.heap, precision, spectrum.length);
    ofPotential?.set(spectrum);
    grid.transformBack();
    grid.addForces(charged, reciprocal, atoms.force);
    if (fluctuating) this.addPotentials(grid, box, fluctuating.gradient);
    if (!report?.tally || !ofPotential) return;
    if (report.tally.request.probes) this.tallyProbes(grid, report.tally);
    this.tallyCharges(grid, ofPotential, report.tally);
    pool.heap.release(ofPotential);
    tallyBackground(this.moments.charges, this.backgroundPotential(box), report.tally);
  }

  private backgroundPotential(box: Box): number {
    return (-Math.PI * COULOMB_KCAL_A * this.netCharge) / (boxVolume(box) * this.screening.alpha ** 2);
  }

  private followCharges(): void {
    const { count, atoms, charges } = this.charged;
    for (let n = 0; n < count; n++) charges[n] = this.moments.charges[atoms[n]];
    this.netCharge = netChargeOf(this.context, charges);
  }

  private addPotentials(grid: ChargeMesh, box: Box, gradient: Float64Array): void {
    const { charged, potentials } = this;
    const background = this.backgroundPotential(box);
    grid.findPotentials(charged, potentials);
    for (let n = 0; n < charged.count; n++) gradient[charged.atoms[n]] += potentials[n] + background;
  }

  /** The potential and the field that the mesh holds, at every atom. */
  private tallyProbes(grid: ChargeMesh, tally: Tally): void {
    const { pool, precision } = this.context;
    const { count, position } = this.context.atoms;
    const probes = new MeshPoints(pool, precision, [...Array(count).keys()], Array(count).fill(1));
    const [potential, field] = [1, 3].map((width) => pool.heap.f64(width * count));
    grid.place(probes, position, this.reciprocal);
    grid.findPotentials(probes, potential);
    grid.addForces(probes, this.reciprocal, field);
    for (let atom = 0; atom < count; atom++) tally.addProbe(atom, potential[atom], vectorAt(field, atom));
    probes.release();
    for (const array of [potential, field]) pool.heap.release(array);
  }

  /** A charge's energy is q φ/2. Each entry of its virial takes one more transform of the potential's `spectrum`. */
  private tallyCharges(grid: ChargeMesh, spectrum: RealArray, tally: Tally): void {
    const { kernels, charged } = this;
    const { heap } = this.context.pool;
    const values = heap.f64(charged.count);
    const forEachShare = (add: (atom: number, share: number) => void): void => {
      grid.findPotentials(charged, values);
      for (let n = 0; n < charged.count; n++) add(charged.atoms[n], (charged.charges[n] * values[n]) / 2);
    };
    forEachShare((atom, energy) => tally.addVolumeTerm(atom, energy));
    const rows = tally.request.virial || tally.request.flux ? 3 : 0;
    for (let row = 0; row < rows; row++) {
      for (let column = row; column < 3; column++) {
        kernels.weighByStress(grid.layout, this.reciprocal, this.width, row, column, spectrum, grid.fourier.spectrum);
        grid.transformBack();
        forEachShare((atom, share) => {
          tally.addPairVirial(atom, 3 * row + column, -share);
          if (row !== column) tally.addPairVirial(atom, 3 * column + row, -share);
        });
      }
    }
    heap.release(values);
  }

  private addTotals({ grid, influence, sums }: Mesh, box: Box, report: ForceReport): void {
    this.kernels.sumEnergies(grid.layout, this.reciprocal, this.width, influence, grid.fourier.spectrum, sums);
    const totals = new Float64Array(SUMS_PER_PLANE);
    for (let i = 0; i < sums.length; i++) totals[i % SUMS_PER_PLANE] += sums[i];
    // A uniform background neutralises a charged box.
    const background =
      (-Math.PI * COULOMB_KCAL_A * this.netCharge ** 2) / (2 * boxVolume(box) * this.screening.alpha ** 2);
    const energy = totals[0] + background;
    report.energies.electrostaticPotential += energy;
    addVolumeTerm(report.virial, energy);
    for (const [k, entry] of TENSOR_SUMS.entries()) report.virial[k] -= totals[entry];
  }

  private meshFor(box: Box): Mesh {
    const { fitted, reciprocal } = this;
    if (fitted?.box.every((value, k) => value === box[k])) return fitted.mesh;
    const mesh = this.resized(fitted?.mesh, meshSides(box, this.screening));
    reciprocal.set(reciprocalVectors(box).flat());
    const factor = COULOMB_KCAL_A / (Math.PI * boxVolume(box));
    this.kernels.fillInfluence(mesh.grid.layout, reciprocal, mesh.moduli, factor, this.width, mesh.influence);
    this.fitted = { box: [...box], mesh };
    return mesh;
  }

  private resized(old: Mesh | undefined, sides: Vec3): Mesh {
    if (old?.grid.fourier.sides.every((side, axis) => side === sides[axis])) return old;
    const { pool, precision } = this.context;
    const { heap } = pool;
    if (old) {
      old.grid.release();
      for (const array of [old.moduli, old.influence, old.sums]) heap.release(array);
    }
    const grid = new ChargeMesh(pool, precision, sides);
    return {
      grid,
      moduli: heap.copyF64(sides.flatMap(splineModuli)),
      influence: realArray(heap, precision, grid.fourier.spectrum.length / 2),
      sums: heap.f64(SUMS_PER_PLANE * (sides[0] / 2 + 1)),
    };
  }
}
