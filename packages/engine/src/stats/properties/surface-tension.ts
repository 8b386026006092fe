import { cross, latticeVectors, norm } from "@simpipe/core";
import { type Property, type Run, refusal, type Variable, wrongEnsemble } from "./property.ts";

const M2_PER_A2 = 1e-20;

/** Of the box across the normal, in m². */
function areaOf(run: Run, axis: string): Variable {
  const { box, conditions, options } = run;
  const { barostat } = run.ensemble();
  const isFixed = !barostat || (barostat === "height" && axis === (conditions?.axis ?? axis));
  if (!isFixed) {
    if (options.area === undefined && axis === (conditions?.axis ?? axis)) return run.stat("area");
    const remedy = `Leave --area out, and run with --set printBox=true --set privilegedAxis=${axis}.`;
    throw wrongEnsemble(run, `in which the area across ${axis} changes`, remedy);
  }
  const [a, b] = box ? latticeVectors(box).toSpliced("xyz".indexOf(axis), 1) : [];
  const area = options.area ?? (box ? norm(cross(a, b)) : undefined);
  if (area !== undefined) return () => M2_PER_A2 * area;
  throw refusal(run, "it does not hold the box", "Give --area, the cross-section in Å².");
}

/** Kirkwood and Buff: γ = ⟨L (P_normal − P_tangential)⟩ / n, for n flat interfaces in a box of height L = V/A. */
export const surfaceTension: Property = {
  name: "surface-tension",
  symbol: "γ",
  unit: "mN/m",
  flags: ["axis", "area", "interfaces"],
  formula(run) {
    const { barostat } = run.ensemble();
    if (barostat && barostat !== "height" && barostat !== "size") {
      throw wrongEnsemble(run, "whose barostat sets the tension", "Run NVT, or NPAT for two liquids or a membrane.");
    }
    const { axis = run.conditions?.axis ?? "z", interfaces = 2 } = run.options;
    const pressureAlong = (each: string): Variable => run.stat(`pressure${each.repeat(2).toUpperCase()}`);
    const [normal, first, second] = [axis, ..."xyz".replace(axis, "")].map(pressureAlong);
    const [volume, area] = [run.stat("volume"), areaOf(run, axis)];
    const tension: Variable = (row) => (volume(row) / area(row)) * (normal(row) - (first(row) + second(row)) / 2);
    return {
      title: "Surface tension",
      method: `From the pressure tensor, for ${interfaces} flat interfaces across ${axis}, without a tail correction`,
      variables: { tension },
      value: ({ mean }) => (1000 * mean("tension")) / interfaces,
    };
  },
};
