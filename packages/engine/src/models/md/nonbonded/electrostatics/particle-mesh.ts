// The reciprocal part of the Ewald sum by smooth particle-mesh Ewald (Essmann et al. 1995), for charges in any box:
// E = (1/2πV) Σ B(m) exp(−π² m²/α²)/m² |S(m)|², where S is the transform of the charges, spread on a mesh by B-splines,
// and B undoes that spreading. Forces and virial are the exact derivatives of this E.
import { FourierMesh, type Kernel, meshSide } from "@simpipe/compute";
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
import { addVolumeTerm, netChargeOf, tallyBackground } from "./lab-moments.ts";
import type { LabMoments, Screening } from "./method.ts";

/** Of the B-splines, as in the kernel. */
const ORDER = 6;
/** The mesh's error in the forces goes as (α h)^ORDER, for the spacing h. This factor makes it about the cutoff's. */
const SPACING_FACTOR = 2.25;
/** A plane's sums are its energy and six entries of a symmetric tensor. These are the tensor's, by rows. */
const TENSOR_SUMS = [1, 4, 5, 4, 2, 6, 5, 6, 3];
const SUMS_PER_PLANE = 7;

type MeshKernel =
  | "placeCharges"
  | "spreadCharges"
  | "fillInfluence"
  | "sumEnergies"
  | "applyInfluence"
  | "padRows"
  | "addMeshForces"
  | "interpolate"
  | "weighByStress";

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
  readonly fourier: FourierMesh;
  readonly sides: Int32Array;
  readonly moduli: Float64Array;
  /** What multiplies each frequency of the charges to give the potential's, in kcal/(mol e²). */
  readonly influence: Float64Array;
  readonly sums: Float64Array;
}

/** Every rank spreads its own charges, and transforms the sum of all ranks' meshes. */
export class ParticleMesh implements ForceTerm {
  private readonly context: ForceContext;
  private readonly screening: Screening;
  private readonly kernels: Record<MeshKernel, Kernel>;
  /** This rank's atoms that have a charge, and those charges. */
  private readonly charged: Int32Array;
  private readonly charges: Float64Array;
  private readonly moments: LabMoments;
  private netCharge: number;
  /** At each of those atoms, if any charge fluctuates. */
  private readonly potentials: Float64Array;
  private readonly firsts: Int32Array;
  private readonly splines: Float64Array;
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
    this.charged = heap.copyI32(charged);
    this.charges = heap.copyF64(charged.map((atom) => charges[atom]));
    this.moments = moments;
    this.netCharge = netChargeOf(context, charges);
    this.potentials = heap.f64(fluctuating ? charged.length : 0);
    this.firsts = heap.i32(3 * charged.length);
    this.splines = heap.f64(3 * 2 * ORDER * charged.length);
    this.reciprocal = heap.f64(9);
    this.width = (Math.PI / screening.alpha) ** 2;
  }

  compute(box: Box, report?: ForceReport): void {
    const { kernels, charged, charges, reciprocal, firsts, splines } = this;
    const { atoms, world, pool } = this.context;
    const mesh = this.meshFor(box);
    const { fourier, sides, influence } = mesh;
    const count = charged.length;
    const { fluctuating } = this.moments;
    if (fluctuating) this.followCharges();
    kernels.placeCharges(count, charged, atoms.position, reciprocal, sides, firsts, splines);
    kernels.spreadCharges(count, charges, sides, firsts, splines, fourier.values);
    world.sum(fourier.values);
    fourier.forward();
    // The energy belongs to all ranks at once, so the first reports it.
    if (report && world.rank === 0) this.addTotals(mesh, box, report);
    kernels.applyInfluence(influence.length / 2, influence, fourier.spectrum);
    const spectrum = report?.tally && pool.heap.copyF64(fourier.spectrum);
    this.transformBack(mesh);
    kernels.addMeshForces(count, charged, charges, reciprocal, sides, firsts, splines, fourier.values, atoms.force);
    if (fluctuating) this.addPotentials(mesh, box, fluctuating.gradient);
    if (!report?.tally || !spectrum) return;
    if (report.tally.request.probes) this.tallyProbes(mesh, report.tally);
    this.tallyCharges(mesh, spectrum, report.tally);
    pool.heap.release(spectrum);
    tallyBackground(this.moments.charges, this.backgroundPotential(box), report.tally);
  }

  private backgroundPotential(box: Box): number {
    return (-Math.PI * COULOMB_KCAL_A * this.netCharge) / (boxVolume(box) * this.screening.alpha ** 2);
  }

  private followCharges(): void {
    const { charged, charges, moments } = this;
    for (let n = 0; n < charged.length; n++) charges[n] = moments.charges[charged[n]];
    this.netCharge = netChargeOf(this.context, charges);
  }

  private addPotentials({ fourier, sides }: Mesh, box: Box, gradient: Float64Array): void {
    const { charged, potentials } = this;
    const background = this.backgroundPotential(box);
    this.kernels.interpolate(charged.length, sides, this.firsts, this.splines, fourier.values, potentials);
    for (let n = 0; n < charged.length; n++) gradient[charged[n]] += potentials[n] + background;
  }

  private transformBack({ fourier, sides }: Mesh): void {
    fourier.back();
    this.kernels.padRows(sides[0] * sides[1], sides[2], fourier.values);
  }

  /** The potential and the field that the mesh holds, at every atom. */
  private tallyProbes({ fourier, sides }: Mesh, tally: Tally): void {
    const { kernels, reciprocal } = this;
    const { heap } = this.context.pool;
    const { count, position } = this.context.atoms;
    const all = heap.copyI32(Array.from({ length: count }, (_, atom) => atom));
    const firsts = heap.i32(3 * count);
    const [units, splines, potential, field] = [1, 3 * 2 * ORDER, 1, 3].map((width) => heap.f64(width * count));
    kernels.placeCharges(count, all, position, reciprocal, sides, firsts, splines);
    kernels.interpolate(count, sides, firsts, splines, fourier.values, potential);
    kernels.addMeshForces(count, all, units.fill(1), reciprocal, sides, firsts, splines, fourier.values, field.fill(0));
    for (let atom = 0; atom < count; atom++) tally.addProbe(atom, potential[atom], vectorAt(field, atom));
    for (const array of [all, firsts, units, splines, potential, field]) heap.release(array);
  }

  /** A charge's energy is q φ/2. Each entry of its virial takes one more transform of the potential's `spectrum`. */
  private tallyCharges(mesh: Mesh, spectrum: Float64Array, tally: Tally): void {
    const { kernels, charged, charges, firsts, splines } = this;
    const { fourier, sides } = mesh;
    const { heap } = this.context.pool;
    const values = heap.f64(charged.length);
    const forEachShare = (add: (atom: number, share: number) => void): void => {
      kernels.interpolate(charged.length, sides, firsts, splines, fourier.values, values);
      for (let n = 0; n < charged.length; n++) add(charged[n], (charges[n] * values[n]) / 2);
    };
    forEachShare((atom, energy) => tally.addVolumeTerm(atom, energy));
    const rows = tally.request.virial || tally.request.flux ? 3 : 0;
    for (let row = 0; row < rows; row++) {
      for (let column = row; column < 3; column++) {
        kernels.weighByStress(sides, this.reciprocal, this.width, row, column, spectrum, fourier.spectrum);
        this.transformBack(mesh);
        forEachShare((atom, share) => {
          tally.addPairVirial(atom, 3 * row + column, -share);
          if (row !== column) tally.addPairVirial(atom, 3 * column + row, -share);
        });
      }
    }
    heap.release(values);
  }

  private addTotals({ fourier, sides, influence, sums }: Mesh, box: Box, report: ForceReport): void {
    this.kernels.sumEnergies(sides, this.reciprocal, this.width, influence, fourier.spectrum, sums);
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
    this.kernels.fillInfluence(mesh.sides, reciprocal, mesh.moduli, factor, this.width, mesh.influence);
    this.fitted = { box: [...box], mesh };
    return mesh;
  }

  private resized(old: Mesh | undefined, sides: Vec3): Mesh {
    if (old?.sides.every((side, axis) => side === sides[axis])) return old;
    const { pool } = this.context;
    const { heap } = pool;
    if (old) {
      old.fourier.release();
      for (const array of [old.sides, old.moduli, old.influence, old.sums]) heap.release(array);
    }
    const planes = sides[0] / 2 + 1;
    return {
      fourier: new FourierMesh(pool, sides, ORDER),
      sides: heap.copyI32(sides),
      moduli: heap.copyF64(sides.flatMap(splineModuli)),
      influence: heap.f64(planes * sides[1] * sides[2]),
      sums: heap.f64(SUMS_PER_PLANE * planes),
    };
  }
}
