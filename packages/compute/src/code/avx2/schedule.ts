// Orders instructions so that independent chains of arithmetic alternate. A processor finds that order by itself only
// within a short stretch of code, and a pair's potential is a chain of about that length.
import { type Instruction, isControl, type Op, readsOf, type Value } from "../instructions.ts";

/** In cycles, about as on any processor with AVX2. */
const LATENCIES: Partial<Record<Op, number>> = {
  add: 3,
  subtract: 3,
  multiply: 4,
  multiplyAdd: 4,
  multiplySubtract: 4,
  fromWords: 4,
  divide: 11,
  sqrt: 14,
  loadInteger: 4,
  load: 7,
  loadBlocks: 8,
  broadcast: 7,
  laneWord: 8,
};
const USUAL_LATENCY = 2;
const INSTRUCTIONS_PER_CYCLE = 2;
/** How far ahead an instruction is looked for. */
const WINDOW = 100;
/** No instruction is brought forward if that would keep more of its kind of values alive than this. */
const MOST_VECTORS = 16;
const MOST_INTEGERS = 8;

interface Task {
  readonly instruction: Instruction;
  /** Without repeats, and only those that are made in this stretch. */
  readonly reads: readonly Value[];
  readonly followers: Task[];
  /** How many of those that it follows are yet to be placed. */
  waitsFor: number;
  /** The cycle by which they have ended. */
  readyAt: number;
}

/** Each follows what writes its operands, what uses the value that it replaces, and the last ordered one. */
function tasksOf(instructions: readonly Instruction[]): Task[] {
  const writers = new Map<Value, Task>();
  const readers = new Map<Value, Task[]>();
  let lastOrdered: Task | undefined;
  return instructions.map((instruction) => {
    const { target, isOrdered } = instruction;
    const all = [...new Set(readsOf(instruction))];
    const reads = all.filter((value) => writers.has(value) && !value.isVariable);
    const task: Task = { instruction, reads, followers: [], waitsFor: 0, readyAt: 0 };
    const earlier = all.map((value) => writers.get(value));
    if (target) earlier.push(writers.get(target), ...(readers.get(target) ?? []));
    if (isOrdered) earlier.push(lastOrdered);
    for (const other of earlier) {
      if (!other) continue;
      other.followers.push(task);
      task.waitsFor++;
    }
    for (const value of all) {
      if (!readers.has(value)) readers.set(value, []);
      readers.get(value)?.push(task);
    }
    if (target) writers.set(target, task);
    if (isOrdered) lastOrdered = task;
    return task;
  });
}

/** List scheduling of code without branches: at each cycle, the first instruction whose operands are ready. */
function scheduleStretch(instructions: readonly Instruction[], order: Instruction[]): void {
  const pending = tasksOf(instructions);
  const usesLeft = new Map<Value, number>();
  for (const { reads } of pending) for (const value of reads) usesLeft.set(value, (usesLeft.get(value) ?? 0) + 1);
  const alive = { vector: 0, integer: 0 };
  const fileOf = ({ kind }: Value): keyof typeof alive => (kind === "vector" ? "vector" : "integer");
  const fits = ({ instruction: { target }, reads }: Task): boolean =>
    !target ||
    target.isVariable ||
    alive[fileOf(target)] < (target.kind === "vector" ? MOST_VECTORS : MOST_INTEGERS) ||
    reads.some((value) => fileOf(value) === fileOf(target) && usesLeft.get(value) === 1);

  for (let cycle = 0; pending.length > 0; cycle += 1 / INSTRUCTIONS_PER_CYCLE) {
    let best = 0;
    for (let k = 1; k < Math.min(WINDOW, pending.length) && pending[best].readyAt > cycle; k++) {
      const task = pending[k];
      if (task.waitsFor === 0 && task.readyAt < pending[best].readyAt && fits(task)) best = k;
    }
    const [{ instruction, reads, followers, readyAt }] = pending.splice(best, 1);
    order.push(instruction);
    cycle = Math.max(cycle, readyAt);
    const { target, op } = instruction;
    const endsAt = target ? cycle + (LATENCIES[op] ?? USUAL_LATENCY) : cycle;
    for (const follower of followers) {
      follower.waitsFor--;
      follower.readyAt = Math.max(follower.readyAt, endsAt);
    }
    if (target && !target.isVariable) alive[fileOf(target)]++;
    for (const value of reads) {
      usesLeft.set(value, (usesLeft.get(value) as number) - 1);
      if (usesLeft.get(value) === 0) alive[fileOf(value)]--;
    }
  }
}

/** Only the innermost loops are worth it. */
export function scheduled(instructions: readonly Instruction[]): Instruction[] {
  const order: Instruction[] = [];
  let start = 0;
  for (const [end, instruction] of instructions.entries()) {
    if (!isControl(instruction)) continue;
    const stretch = instructions.slice(start, end);
    if (instruction.op === "again") scheduleStretch(stretch, order);
    else for (const each of stretch) order.push(each);
    order.push(instruction);
    start = end + 1;
  }
  return order.concat(instructions.slice(start));
}
