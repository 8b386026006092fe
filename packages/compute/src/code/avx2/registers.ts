// Gives each value one home for its whole life: a register, or else a slot of the stack. Nearly every instruction can
// take an operand from memory, so the values that are used least for the time that they live lose little there.
import { type Instruction, readsOf, type Value } from "../instructions.ts";
import { type Operand, RSP } from "./assembler.ts";

/** A loop is taken to run this many times. */
const TURNS = 8;
export const SLOT_BYTES = 32;

/** Instruction n reads at the moment 2n, and writes at 2n + 1. */
interface Life {
  readonly value: Value;
  readonly start: number;
  end: number;
  /** How often it is read or written. */
  uses: number;
  /** Its lanes are read one by one, which is quickest from memory. */
  needsSlot: boolean;
  /** The operands that it is made from. Taking over the register of one saves a move. */
  readonly sources: readonly Value[];
}

export interface Allocation {
  readonly homes: ReadonlyMap<Value, Operand>;
  readonly slots: number;
}

/** In the order of their starts, with the weighted time up to each moment. */
function livesOf(instructions: readonly Instruction[]): { lives: Life[]; elapsed: number[] } {
  const lives = new Map<Value, Life>();
  const elapsed = [0];
  const loops: number[] = [];
  for (const [n, instruction] of instructions.entries()) {
    const { op, target, operands } = instruction;
    if (op === "loop") loops.push(2 * n);
    const weight = TURNS ** loops.length;
    elapsed.push(elapsed[2 * n] + weight, elapsed[2 * n] + 2 * weight);
    const touch = (value: Value, moment: number): void => {
      const life = lives.get(value) as Life;
      life.end = moment;
      life.uses += weight;
    };
    for (const value of readsOf(instruction)) touch(value, 2 * n);
    if (op === "laneWord" || op === "spreadLane") (lives.get(operands[0]) as Life).needsSlot = true;
    if (target && !lives.has(target))
      lives.set(target, { value: target, start: 2 * n + 1, end: 0, uses: 0, needsSlot: false, sources: operands });
    if (target) touch(target, 2 * n + 1);
    if (op !== "again") continue;
    // What a loop takes from outside must last through all its turns.
    const top = loops.pop() as number;
    for (const life of lives.values()) if (life.start < top && life.end > top) life.end = 2 * n + 1;
  }
  return { lives: [...lives.values()], elapsed };
}

/** The busiest lives that never need more than `count` registers at once. */
function chooseForRegisters(lives: readonly Life[], elapsed: readonly number[], count: number): Set<Life> {
  const busyness = ({ uses, start, end }: Life): number => uses / (elapsed[end + 1] - elapsed[start]);
  const taken = new Uint8Array(elapsed.length);
  const hasRoom = ({ start, end }: Life): boolean => {
    for (let moment = start; moment <= end; moment++) if (taken[moment] === count) return false;
    return true;
  };
  const chosen = new Set<Life>();
  for (const life of lives.toSorted((a, b) => busyness(b) - busyness(a))) {
    if (life.needsSlot || !hasRoom(life)) continue;
    for (let moment = life.start; moment <= life.end; moment++) taken[moment]++;
    chosen.add(life);
  }
  return chosen;
}

export function allocate(
  instructions: readonly Instruction[],
  integerRegisters: readonly number[],
  vectorRegisters: readonly number[],
): Allocation {
  const { lives, elapsed } = livesOf(instructions);
  const homes = new Map<Value, Operand>();
  const slotTakenUntil: number[] = [];
  for (const isVector of [false, true]) {
    const own = lives.filter(({ value }) => (value.kind === "vector") === isVector);
    const registers = isVector ? vectorRegisters : integerRegisters;
    const chosen = chooseForRegisters(own, elapsed, registers.length);
    const takenUntil = new Map(registers.map((register): [Operand | undefined, number] => [register, -1]));
    for (const life of own.filter((each) => chosen.has(each))) {
      const wishes = life.sources.filter(({ kind }) => kind === life.value.kind).map((source) => homes.get(source));
      const isFree = (home: Operand | undefined): boolean => (takenUntil.get(home) ?? Infinity) < life.start;
      const register = (wishes.find(isFree) ?? registers.find(isFree)) as number;
      takenUntil.set(register, life.end);
      homes.set(life.value, register);
    }
  }
  for (const { value, start, end } of lives) {
    if (homes.has(value)) continue;
    const free = slotTakenUntil.findIndex((moment) => moment < start);
    const slot = free < 0 ? slotTakenUntil.length : free;
    slotTakenUntil[slot] = end;
    homes.set(value, { base: RSP, offset: SLOT_BYTES * slot });
  }
  return { homes, slots: slotTakenUntil.length };
}
