import { quote, RunError, suggest, type Vec3 } from "@simpipe/core";
import type { Cell, CellParameters, Link, Site } from "./api.ts";
import type { Grid } from "./grid.ts";
import * as layout from "./kernel/layout.as.ts";
import type { LatticeRules } from "./lattice-rules.ts";
import { refuseWrites } from "./read-only.ts";

export type CellParameter = keyof CellParameters;

/** Where each stands in a cell's record, and the module that the XML must have for it to act. */
export const CELL_PARAMETERS: Readonly<Record<CellParameter, readonly [index: number, module?: string]>> = {
  targetVolume: [layout.TARGET_VOLUME],
  lambdaVolume: [layout.LAMBDA_VOLUME],
  targetSurface: [layout.TARGET_SURFACE],
  lambdaSurface: [layout.LAMBDA_SURFACE],
  fluctuationAmplitude: [layout.FLUCTUATION],
  targetLength: [layout.TARGET_LENGTH, "LengthConstraint"],
  minorTargetLength: [layout.MINOR_TARGET_LENGTH, "LengthConstraint"],
  lambdaLength: [layout.LAMBDA_LENGTH, "LengthConstraint"],
  lambdaVecX: [layout.LAMBDA_VECTOR, "ExternalPotential"],
  lambdaVecY: [layout.LAMBDA_VECTOR + 1, "ExternalPotential"],
  lambdaVecZ: [layout.LAMBDA_VECTOR + 2, "ExternalPotential"],
};
export const CELL_PARAMETER_NAMES = Object.keys(CELL_PARAMETERS) as CellParameter[];

/** What a cell needs of the lattice that it lies on. */
export interface CellHost {
  readonly grid: Grid;
  readonly owners: Int32Array;
  readonly rules: LatticeRules;
  readonly cells: {
    readonly attributes: Readonly<Record<string, number>>;
    readonly records: Float64Array;
    readonly values: Float64Array;
    readonly bySlot: readonly (LatticeCell | null)[];
    refresh(cell: LatticeCell): void;
  };
  linksOf(cell: LatticeCell): Link[];
  /** After its type has changed. */
  retyped(cell: LatticeCell): void;
  cellTypeNamed(name: string): number;
  neighboursOf(cell: LatticeCell): Map<LatticeCell | null, number>;
}

/** The parameters become accessors at the end of this file. */
const WithParameters = class {} as new () => CellParameters;

/** A handle on a slot of the kernels' memory. */
export class LatticeCell extends WithParameters implements Cell {
  /** The parameters that were assigned to this cell. */
  readonly own: Partial<CellParameters> = {};
  /** The same for the modules' parameters. */
  readonly ownValues = new Map<string, number>();
  typeIndex: number;
  clusterId: number;
  slot: number;
  readonly #id: number;
  readonly #attributes: Record<string, number>;
  readonly #lattice: CellHost;

  constructor(lattice: CellHost, slot: number, id: number, cluster: number, typeIndex: number) {
    super();
    this.#lattice = lattice;
    this.slot = slot;
    this.#id = id;
    this.clusterId = cluster;
    this.typeIndex = typeIndex;
    this.#attributes = Object.seal({ ...lattice.cells.attributes });
    // A misspelt parameter is then an error, and not a new property.
    Object.seal(this);
  }

  /** A number of its record. */
  read(index: number): number {
    return this.#lattice.cells.records[this.slot * layout.RECORD_LENGTH + index];
  }

  assign(name: CellParameter, value: number): void {
    const { cells, rules } = this.#lattice;
    const [index, module] = CELL_PARAMETERS[name];
    if (!Number.isFinite(value)) throw new RunError(`cell.${name} cannot be ${value}`, "Assign a finite number.");
    if (module && !rules.modules.has(module)) {
      throw new RunError(`cell.${name} would have no effect`, `Add <Plugin Name="${module}"/> to the XML.`);
    }
    this.own[name] = value;
    cells.records[this.slot * layout.RECORD_LENGTH + index] = value;
  }

  /** The module's parameter at this place in the rules' list. */
  value(index: number): number {
    const { cells, rules } = this.#lattice;
    return cells.values[this.slot * rules.cellValues.length + index];
  }

  get(name: string): number {
    return this.value(this.#indexOf(name));
  }

  set(name: string, value: number | boolean | undefined): void {
    this.#indexOf(name);
    if (value === undefined) this.ownValues.delete(name);
    else if (typeof value === "boolean" || Number.isFinite(value)) this.ownValues.set(name, Number(value));
    else throw new RunError(`a cell's ${name} cannot be ${value}`, "Give a finite number.");
    this.#lattice.cells.refresh(this);
  }

  #indexOf(name: string): number {
    const names = this.#lattice.rules.cellValues.map((value) => value.name);
    if (names.includes(name)) return names.indexOf(name);
    const remedy = names.length ? suggest(String(name), names) : "Add its module to the XML.";
    throw new RunError(`a cell has no parameter ${quote(String(name))}`, remedy);
  }

  links(): Link[] {
    return this.#lattice.linksOf(this);
  }

  get id(): number {
    return this.#id;
  }

  get cluster(): number {
    return this.clusterId;
  }

  get attributes(): Record<string, number> {
    return this.#attributes;
  }

  get type(): string {
    return this.#lattice.rules.types[this.typeIndex].name;
  }

  set type(name: string) {
    this.typeIndex = this.#lattice.cellTypeNamed(name);
    this.#lattice.retyped(this);
  }

  get alive(): boolean {
    return this.slot !== layout.GRAVE;
  }

  get volume(): number {
    return this.read(layout.VOLUME);
  }

  get surface(): number {
    return this.read(layout.SURFACE) * this.#lattice.grid.faceArea;
  }

  get centre(): Vec3 {
    return Object.freeze([this.centreAlong(0), this.centreAlong(1), this.centreAlong(2)]) as Vec3;
  }

  centreAlong(axis: number): number {
    return (this.read(layout.MOMENTS + axis) / this.volume) * this.#lattice.grid.units[axis];
  }

  /** In the lattice's order. They are found in a box about the centre, which doubles until it holds them all. */
  sites(): Site[] {
    const { grid, owners } = this.#lattice;
    const found: Site[] = [];
    for (let radius = Math.ceil(this.volume ** (1 / grid.axes.length)); found.length < this.volume; radius *= 2) {
      const [xs, ys, zs] = grid.coordinatesNear(this.centre).map((middle, axis) => grid.span(axis, middle, radius));
      found.length = 0;
      for (const z of zs) {
        for (const y of ys) {
          const row = grid.index(0, y, z);
          for (const x of xs) if (owners[row + x] === this.slot) found.push(row + x);
        }
      }
    }
    return found;
  }

  neighbours(): Map<Cell | null, number> {
    return this.#lattice.neighboursOf(this);
  }
}

/** Checks a cell that a plugin hands over. */
export function living(cell: Cell): LatticeCell {
  if (cell instanceof LatticeCell && cell.alive) return cell;
  throw new RunError("that is not a living cell", "Check cell.alive first.");
}

for (const name of CELL_PARAMETER_NAMES) {
  const [index] = CELL_PARAMETERS[name];
  Object.defineProperty(LatticeCell.prototype, name, {
    get(this: LatticeCell): number {
      return this.read(index);
    },
    set(this: LatticeCell, value: number): void {
      this.assign(name, value);
    },
  });
}

refuseWrites(LatticeCell.prototype, "cell", ["id", "cluster", "attributes", "alive", "volume", "surface", "centre"]);
