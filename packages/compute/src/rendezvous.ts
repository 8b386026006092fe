// How the threads of a KernelPool meet: on atomics in one small shared buffer, never by messages.

/** Slots of the control array, a cache line apart. */
const LINE = 16;
const ROUND = 0;
const SLEEPERS = LINE;
const PENDING = 2 * LINE;
const FAILED = 3 * LINE;
const CLAIMS = 4 * LINE;
export const MAX_ARGUMENTS = 40;
/** A few tenths of a millisecond: longer than the usual gap between two kernels, and far shorter than a time slice. */
const SPINS = 40_000;

export type KernelFunction = (...args: number[]) => number | undefined;

export class Rendezvous {
  readonly buffer: SharedArrayBuffer;
  readonly parts: number;
  /** The kernel's number, the count of its arguments, and the arguments. */
  private readonly call: Float64Array;
  readonly results: Float64Array;
  private readonly control: Int32Array;

  constructor(parts: number, buffer?: SharedArrayBuffer) {
    const controlBytes = 4 * (CLAIMS + LINE * parts);
    this.parts = parts;
    this.buffer = buffer ?? new SharedArrayBuffer(controlBytes + 8 * (2 + MAX_ARGUMENTS + parts));
    this.control = new Int32Array(this.buffer, 0, controlBytes / 4);
    this.call = new Float64Array(this.buffer, controlBytes, 2 + MAX_ARGUMENTS);
    this.results = new Float64Array(this.buffer, controlBytes + this.call.byteLength, parts);
  }

  get failed(): boolean {
    return Atomics.load(this.control, FAILED) !== 0;
  }

  /** Announces a call of every part, and returns the number of this round. */
  publish(kernel: number, args: readonly number[]): number {
    const { call, control } = this;
    call[0] = kernel;
    call[1] = args.length;
    for (let i = 0; i < args.length; i++) call[2 + i] = args[i];
    Atomics.store(control, PENDING, this.parts);
    const round = (Atomics.add(control, ROUND, 1) + 1) | 0;
    this.wake(ROUND);
    return round;
  }

  /**
   * Runs a part unless another thread has taken it. A part's result does not depend on who runs it, so a worker that is
   * still starting, or has lost its core, holds nobody up.
   */
  attempt(part: number, round: number, kernelOf: (kernel: number) => KernelFunction): void {
    const { call, control } = this;
    const unclaimed = (round - 1) | 0;
    if (Atomics.compareExchange(control, CLAIMS + LINE * part, unclaimed, round) !== unclaimed) return;
    const args = [part, this.parts];
    for (let i = 0; i < call[1]; i++) args.push(call[2 + i]);
    this.results[part] = kernelOf(call[0])(...args) ?? 0;
    if (Atomics.sub(control, PENDING, 1) === 1) this.wake(PENDING);
  }

  awaitParts(): void {
    for (let left = Atomics.load(this.control, PENDING); left > 0 && !this.failed; )
      left = this.awaitChange(PENDING, left);
  }

  awaitRoundAfter(round: number): number {
    return this.awaitChange(ROUND, round);
  }

  fail(): void {
    Atomics.store(this.control, FAILED, 1);
    Atomics.store(this.control, PENDING, 0);
    Atomics.notify(this.control, PENDING);
  }

  private wake(slot: number): void {
    if (Atomics.load(this.control, SLEEPERS) > 0) Atomics.notify(this.control, slot);
  }

  private awaitChange(slot: number, from: number): number {
    const { control } = this;
    for (let spin = 0; Atomics.load(control, slot) === from; spin++) {
      if (spin < SPINS) continue;
      Atomics.add(control, SLEEPERS, 1);
      Atomics.wait(control, slot, from);
      Atomics.sub(control, SLEEPERS, 1);
    }
    return Atomics.load(control, slot);
  }
}
