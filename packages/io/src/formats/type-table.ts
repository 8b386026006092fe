import { type AtomType, type Column, guessElement } from "@simpipe/core";
import { symbolOf } from "./atom-names.ts";

/** For a field that is meant to hold an element: AR is argon there, and only a name such as OW needs a guess. */
export function elementOfSymbol(text: string): string {
  return symbolOf(text) ?? guessElement([text]);
}

/** The value that a column has for every atom of a type, if there is one. */
export type SharedValue = (column: Column | undefined) => number | undefined;

/** The atom types of a format that names them row by row. A frame that brings a new one gives a new list. */
export class TypeTable {
  atomTypes: readonly AtomType[] = [];
  private readonly indices = new Map<string | number, number>();
  private last: Int32Array | undefined;

  /**
   * The `type` column for atoms that `codes` tell apart. `keyOf` gives what a code stands for in every frame.
   * New types join in the order of their keys, so that the order of the rows does not matter.
   */
  column(
    codes: Int32Array | Float64Array,
    keyOf: (code: number) => string | number,
    describe: (atom: number, shared: SharedValue) => AtomType,
  ): Int32Array {
    const type = new Int32Array(codes.length);
    if (this.lookUp(codes, keyOf, type)) return this.shared(type);
    const unknown = new Map<string | number, number[]>();
    type.forEach((index, atom) => {
      const key = keyOf(codes[atom]);
      if (index < 0 && !unknown.has(key)) unknown.set(key, []);
      unknown.get(key)?.push(atom);
    });
    const added: AtomType[] = [];
    for (const [key, atoms] of [...unknown].sort(([a], [b]) => (a < b ? -1 : 1))) {
      const [first] = atoms;
      const shared: SharedValue = (column) =>
        column && atoms.every((atom) => column[atom] === column[first]) ? column[first] : undefined;
      this.indices.set(key, this.indices.size);
      added.push(describe(first, shared));
    }
    this.atomTypes = [...this.atomTypes, ...added];
    this.lookUp(codes, keyOf, type);
    return type;
  }

  /** Frames with the same types share their column, so that what compares them sees that at once. */
  private shared(type: Int32Array): Int32Array {
    if (!this.last || Buffer.compare(new Uint8Array(type.buffer), new Uint8Array(this.last.buffer)) !== 0)
      this.last = type;
    return this.last;
  }

  /** Fills `type`, with −1 for a new type. True if there is none. */
  private lookUp(codes: ArrayLike<number>, keyOf: (code: number) => string | number, type: Int32Array): boolean {
    let areKnown = true;
    // Atoms of one type mostly come in long runs.
    for (let first = 0, end = 0; first < codes.length; first = end) {
      const code = codes[first];
      const index = this.indices.get(keyOf(code)) ?? -1;
      do type[end++] = index;
      while (end < codes.length && codes[end] === code);
      areKnown &&= index >= 0;
    }
    return areKnown;
  }
}
