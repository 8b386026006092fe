import { type Communicator, SOLO } from "./communicator.ts";
import { type Mpi, written } from "./library.ts";
import type { Operation, Traffic } from "./traffic.ts";

/** MPI counts in 32 bits, so long byte strings travel in pieces. */
const PIECE_BYTES = 1 << 30;
const TAG = 0;

function piecesOf(bytes: Uint8Array): Uint8Array[] {
  const length = Math.ceil(bytes.length / PIECE_BYTES);
  return Array.from({ length }, (_, i) => bytes.subarray(i * PIECE_BYTES, (i + 1) * PIECE_BYTES));
}

/** A Communicator on an MPI communicator. */
export class MpiCommunicator implements Communicator {
  readonly rank: number;
  readonly size: number;
  private readonly mpi: Mpi;
  private readonly handle: number;
  private readonly traffic: Traffic;
  private readonly counts: Int32Array;
  private readonly starts: Int32Array;
  /** What the other ranks have for this one's stretch, one after another. */
  private received = new Float64Array(1);

  constructor(mpi: Mpi, handle: number, traffic: Traffic) {
    this.mpi = mpi;
    this.handle = handle;
    this.traffic = traffic;
    this.rank = written((rank) => mpi.Comm_rank(handle, rank));
    this.size = written((size) => mpi.Comm_size(handle, size));
    this.counts = new Int32Array(this.size);
    this.starts = new Int32Array(this.size + 1);
  }

  sum(values: Float64Array): void {
    this.reduce("sum", this.mpi.SUM, values);
  }

  max(values: Float64Array): void {
    this.reduce("max", this.mpi.MAX, values);
  }

  allGather(own: Float64Array, all: Float64Array, counts: readonly number[]): void {
    const { mpi } = this;
    this.layOut(own, all, counts);
    all.set(own, this.starts[this.rank]);
    mpi.Allgatherv(mpi.IN_PLACE, 0, mpi.DOUBLE, all, this.counts, this.starts, mpi.DOUBLE, this.handle);
    this.count("allGather", own.byteLength * (this.size - 1));
  }

  /** MPI_Reduce_scatter would copy all the values several times. This sends each once. */
  reduceScatter(all: Float64Array, own: Float64Array, counts: readonly number[]): void {
    const { mpi, rank, size, starts } = this;
    const { length } = own;
    this.layOut(own, all, counts);
    if (this.received.length < size * length) this.received = new Float64Array(size * length);
    const { received } = this;
    const lengths = this.counts.map((_, other) => (other === rank ? 0 : length));
    const places = this.counts.map((_, other) => other * length);
    this.counts[rank] = 0;
    mpi.Alltoallv(all, this.counts, starts, mpi.DOUBLE, received, lengths, places, mpi.DOUBLE, this.handle);
    own.set(all.subarray(starts[rank], starts[rank + 1]));
    for (let other = 0; other < size; other++) {
      for (let i = 0; i < lengths[other]; i++) own[i] += received[places[other] + i];
    }
    this.count("reduceScatter", 8 * (starts[size] - length));
  }

  gather(bytes: Uint8Array): Uint8Array[] {
    this.count("gather", this.rank === 0 ? 0 : bytes.length);
    if (this.rank === 0) return Array.from({ length: this.size }, (_, rank) => (rank ? this.receive(rank) : bytes));
    for (const piece of [Float64Array.of(bytes.length), ...piecesOf(bytes)]) {
      this.mpi.Send(piece, piece.byteLength, this.mpi.BYTE, 0, TAG, this.handle);
    }
    return [];
  }

  broadcast(bytes: Uint8Array): Uint8Array {
    const { mpi } = this;
    const length = Float64Array.of(bytes.length);
    mpi.Bcast(length, 1, mpi.DOUBLE, 0, this.handle);
    const shared = this.rank === 0 ? bytes : new Uint8Array(length[0]);
    for (const piece of piecesOf(shared)) mpi.Bcast(piece, piece.length, mpi.BYTE, 0, this.handle);
    this.count("broadcast", this.rank === 0 ? bytes.length * (this.size - 1) : 0);
    return shared;
  }

  split(colour: number): Communicator {
    const handle = written((result) => this.mpi.Comm_split(this.handle, colour, this.rank, result));
    const part = new MpiCommunicator(this.mpi, handle, this.traffic);
    return part.size > 1 ? part : SOLO;
  }

  private reduce(name: Operation, operation: number, values: Float64Array): void {
    const { mpi, size } = this;
    if (values.length) mpi.Allreduce(mpi.IN_PLACE, values, values.length, mpi.DOUBLE, operation, this.handle);
    // A reduce-scatter and then an all-gather, which is the least that can be sent.
    this.count(name, (2 * values.byteLength * (size - 1)) / size);
  }

  private receive(rank: number): Uint8Array {
    const { mpi, handle } = this;
    const length = new Float64Array(1);
    mpi.Recv(length, length.byteLength, mpi.BYTE, rank, TAG, handle, mpi.STATUS_IGNORE);
    const bytes = new Uint8Array(length[0]);
    for (const piece of piecesOf(bytes)) mpi.Recv(piece, piece.length, mpi.BYTE, rank, TAG, handle, mpi.STATUS_IGNORE);
    return bytes;
  }

  /** C trusts the counts, so a wrong one would overwrite memory. */
  private layOut(own: Float64Array, all: Float64Array, counts: readonly number[]): void {
    const { rank, size, starts } = this;
    for (let i = 0; i < size; i++) {
      this.counts[i] = counts[i];
      starts[i + 1] = starts[i] + counts[i];
    }
    if (counts.length !== size || counts[rank] !== own.length || starts[size] > all.length) {
      throw new Error(
        `counts ${counts} do not fit arrays of ${own.length} and ${all.length} on rank ${rank} of ${size}`,
      );
    }
  }

  private count(operation: Operation, bytes: number): void {
    this.traffic[operation].calls += 1;
    this.traffic[operation].bytes += bytes;
  }
}
