// ΔE = λ·(f(c at the source) − f(c at the target)), so that λ > 0 climbs the gradient.
import type { LatticeCell } from "../cell.ts";
import { indexOfName, type Section } from "../input/section.ts";
import type { PottsState, Rules } from "../rules.ts";
import type { LatticeCopy } from "../term.ts";

/** f(c) = c / (base + slope·c + atCentre·c at the cell's centre), which covers the plain and the three scaled forms. */
interface Response {
  readonly lambda: number;
  readonly base: number;
  readonly slope: number;
  readonly atCentre: boolean;
  /** By the type on the other side of the copy. */
  readonly towards: readonly boolean[];
  readonly withinCluster: boolean;
}

type Algorithm = "merks" | "regular" | "reciprocated";

function readScaling(entry: Section): Pick<Response, "base" | "slope" | "atCentre"> {
  const [saturation, linear, logScaled] = ["SaturationCoef", "SaturationLinearCoef", "LogScaledCoef"].map((key) =>
    entry.number(key, undefined),
  );
  if (logScaled !== undefined) return { base: logScaled, slope: 0, atCentre: true };
  if (linear !== undefined) return { base: 1, slope: linear, atCentre: false };
  return { base: saturation ?? 1, slope: saturation === undefined ? 0 : 1, atCentre: false };
}

function readResponse(entry: Section, { types }: Rules): Response {
  entry.refuse("PowerCoef");
  const listed = entry.typeList(["ChemotactTowards", "ChemotactAtInterfaceWith"], types);
  return {
    lambda: entry.entryNumber("Lambda"),
    ...readScaling(entry),
    towards: types.map((_, type) => listed.length === 0 || listed.includes(type)),
    withinCluster: !entry.flag("DisallowChemotaxisBetweenCompartments"),
  };
}

/** ΔE in one field. */
function fieldChange(
  { fields, lattice: { grid } }: PottsState,
  name: string,
  responses: readonly Response[],
  algorithm: Algorithm,
): (copy: LatticeCopy) => number {
  const field = fields.named(name);
  const responds = (cell: LatticeCell | null, other: LatticeCell | null): cell is LatticeCell => {
    if (!cell) return false;
    const { lambda, towards, withinCluster } = responses[cell.typeIndex];
    return lambda !== 0 && towards[other?.typeIndex ?? 0] && (withinCluster || cell.cluster !== other?.cluster);
  };
  const change = (cell: LatticeCell, { source, target }: LatticeCopy): number => {
    const { lambda, base, slope, atCentre } = responses[cell.typeIndex];
    const scale = atCentre ? base + field.at(centreSite(cell) ?? target) : base;
    const from = field.at(source);
    const to = field.at(target);
    return lambda * (saturated(from, scale, slope) - saturated(to, scale, slope));
  };
  const centreSite = ({ centre: [x, y, z] }: LatticeCell): number | undefined =>
    grid.siteAt([Math.floor(x), Math.floor(y), Math.floor(z)]);
  return (copy) => {
    const { gainer, loser } = copy;
    const advances = responds(gainer, loser);
    const retreats = algorithm === "reciprocated" || (algorithm === "merks" && !advances);
    return (advances ? change(gainer, copy) : 0) + (retreats && responds(loser, gainer) ? change(loser, copy) : 0);
  };
}

export function readChemotaxis(section: Section, rules: Rules): void {
  const algorithm = section.choice("Algorithm", ["merks", "regular", "reciprocated"]);
  const chemicals = section.children("ChemicalField").map((chemical) => {
    const name = rules.fieldNames[indexOfName(chemical.label("Name"), rules.fieldNames, "field")];
    const entries = chemical.named(`Chemotaxis.${name}`).byType("ChemotaxisByType", "Type", rules.types);
    return { name, responses: entries.map((entry) => readResponse(entry, rules)) };
  });
  rules.terms.push((state) => {
    const changes = chemicals.map(({ name, responses }) => fieldChange(state, name, responses, algorithm));
    const change = (copy: LatticeCopy): number => {
      let sum = 0;
      for (let i = 0; i < changes.length; i++) sum += changes[i](copy);
      return sum;
    };
    return { name: "Chemotaxis", change };
  });
}

/** c / (s + k c). Where there is nothing there is no response, even if s is 0. */
function saturated(concentration: number, scale: number, slope: number): number {
  return concentration === 0 ? 0 : concentration / (scale + slope * concentration);
}
