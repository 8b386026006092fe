// A mesh of one size, and the ways between it and points in the box.
import {
  type Communicator,
  FourierMesh,
  type Kernel,
  type KernelPool,
  type Precision,
  type RealArray,
  realArray,
} from "@simpipe/compute";
import type { Vec3 } from "@simpipe/core";
import { generateInterpolation, generateSpreading, ORDER, PADDING } from "./mesh-splines.ts";

type KernelName = "placePoints" | "clearPlanes" | "foldRows" | "padRows" | "addMeshForces" | "takePotentials";

/** Charges at some of this rank's atoms, and where those lie on the mesh. See mesh-splines.ts. */
export class MeshPoints {
  readonly count: number;
  readonly atoms: Int32Array;
  readonly charges: Float64Array;
  readonly firsts: Int32Array;
  readonly records: RealArray;
  /** Zero between uses. */
  readonly results: RealArray;
  private readonly pool: KernelPool;

  constructor(pool: KernelPool, precision: Precision, atoms: readonly number[], charges: readonly number[]) {
    const { heap } = pool;
    this.pool = pool;
    this.count = atoms.length;
    this.atoms = heap.copyI32(atoms);
    this.charges = heap.copyF64(charges);
    this.firsts = heap.i32(4 * this.count);
    [this.records, this.results] = [0, 1].map(() => realArray(heap, precision, 4 * this.count));
  }

  release(): void {
    for (const array of [this.atoms, this.charges, this.firsts, this.records, this.results])
      this.pool.heap.release(array);
  }
}

export class ChargeMesh {
  readonly fourier: FourierMesh;
  /** What the kernels of particle-mesh.kernel.as.ts know of it. */
  readonly layout: Int32Array;
  private readonly pool: KernelPool;
  private readonly precision: Precision;
  private readonly kernels: Record<KernelName, Kernel>;
  private readonly planes: Int32Array;
  private readonly rows: Int32Array;
  private readonly sparePlanes: Uint8Array;
  private readonly partTables: Int32Array;
  /** For the sum over ranks. */
  private exchanged?: Float64Array;

  constructor(pool: KernelPool, precision: Precision, sides: Vec3) {
    const { heap, threads } = pool;
    const [nx, ny] = sides;
    this.pool = pool;
    this.precision = precision;
    this.kernels = pool.load("particle-mesh");
    this.fourier = new FourierMesh(pool, precision, sides, PADDING);
    const { values, valueRow, spectrum, spectrumRow } = this.fourier;
    const rowBytes = valueRow * values.BYTES_PER_ELEMENT;
    this.layout = heap.copyI32([...sides, valueRow, spectrumRow, spectrum.length / 2, Number(precision === "double")]);
    const around = (side: number): number[] => Array.from({ length: side + ORDER }, (_, k) => k % side);
    const planeAt = (x: number): number => values.byteOffset + x * ny * rowBytes;
    this.planes = heap.copyI32(around(nx).map(planeAt));
    this.rows = heap.copyI32(around(ny).map((y) => y * rowBytes));
    this.sparePlanes = heap.u8(threads * ny * rowBytes);
    const tablesOf = (_: unknown, part: number): number[] => {
      const isOwn = (x: number): boolean =>
        Math.floor((nx * part) / threads) <= x && x < Math.floor((nx * (part + 1)) / threads);
      const spare = this.sparePlanes.byteOffset + part * ny * rowBytes;
      const reaches = (first: number): boolean => Array.from({ length: ORDER }, (_, a) => (first + a) % nx).some(isOwn);
      return [...around(nx).map((x) => (isOwn(x) ? planeAt(x) : spare)), ...around(nx).map((x) => Number(reaches(x)))];
    };
    this.partTables = heap.copyI32(Array.from({ length: threads }, tablesOf).flat());
  }

  /** `reciprocal` holds a*, b* and c*. */
  place(
    { count, atoms, charges, firsts, records }: MeshPoints,
    position: Float64Array,
    reciprocal: Float64Array,
  ): void {
    this.kernels.placePoints(count, atoms, charges, position, reciprocal, this.layout, firsts, records);
  }

  /** Leaves the spectrum of all ranks' charges. */
  spread({ count, firsts, records }: MeshPoints, world: Communicator): void {
    const { pool, precision, kernels, layout, fourier } = this;
    const { values } = fourier;
    const spreading = pool.generated(`spreading ${precision}`, () => generateSpreading(pool, precision));
    kernels.clearPlanes(layout, values);
    spreading(count, firsts, records, this.partTables, this.rows, this.planes.byteLength);
    kernels.foldRows(layout, values);
    if (values instanceof Float64Array) world.sum(values);
    else if (world.size > 1) {
      this.exchanged ??= new Float64Array(values.length);
      this.exchanged.set(values);
      world.sum(this.exchanged);
      values.set(this.exchanged);
    }
    fourier.forward();
  }

  /** From the spectrum to values that can be interpolated. */
  transformBack(): void {
    this.fourier.back();
    this.kernels.padRows(this.layout, this.fourier.values);
  }

  /** F = −q ∇φ, on the points' atoms. */
  addForces(points: MeshPoints, reciprocal: Float64Array, force: Float64Array): void {
    const { count, atoms, charges, results } = points;
    this.interpolate(points, "slopes");
    this.kernels.addMeshForces(count, atoms, charges, reciprocal, this.layout, results, force);
  }

  /** φ at each point. `potentials` lies in the heap. */
  findPotentials(points: MeshPoints, potentials: Float64Array): void {
    this.interpolate(points, "potential");
    this.kernels.takePotentials(points.count, this.layout, points.results, potentials);
  }

  release(): void {
    this.fourier.release();
    for (const array of [this.layout, this.planes, this.rows, this.sparePlanes, this.partTables])
      this.pool.heap.release(array);
  }

  private interpolate({ count, firsts, records, results }: MeshPoints, what: "potential" | "slopes"): void {
    const { pool, precision } = this;
    const kernel = pool.generated(`interpolation ${precision} ${what}`, () =>
      generateInterpolation(pool, precision, what),
    );
    kernel(count, firsts, records, this.planes, this.rows, results);
  }
}
