import {
  centred,
  common,
  defineSettledSeries,
  groupOf,
  meanOuterProduct,
  seriesTable,
  warnIfScattered,
  wholePositions,
} from "@simpipe/analysis";

/**
 * From the eigenvalues λ₁ ≥ λ₂ ≥ λ₃ of ⟨r ⊗ r⟩: Rg² = Σ λ, the asphericity λ₁ − (λ₂ + λ₃)/2, and the relative shape
 * anisotropy (3 Σ λ² / Rg⁴ − 1)/2, which is 0 for a sphere and 1 for a rod.
 */
function shapeOf([a, b, c]: readonly number[]): number[] {
  const squared = a + b + c;
  const anisotropy = squared === 0 ? 0 : ((3 * (a * a + b * b + c * c)) / squared ** 2 - 1) / 2;
  return [Math.sqrt(squared), a, b, c, a - (b + c) / 2, anisotropy];
}

export const gyration = defineSettledSeries({
  name: "gyration",
  summary: "Radius of gyration and shape, weighted by mass",
  group: "Size and shape",
  definition:
    "From the eigenvalues λ₁ ≥ λ₂ ≥ λ₃ of the mass-weighted ⟨r ⊗ r⟩ of the whole selection: Rg² = Σλ, the asphericity is λ₁ − (λ₂ + λ₃)/2, and the anisotropy (3Σλ²/Rg⁴ − 1)/2.",
  example: "butane.ndjson --gyration --sele1 0",
  needs: "mass",
  options: { sele1: common.sele1 },
  settle(options, first) {
    warnIfScattered("--gyration", first, first.select(options.sele1));
    return options;
  },
  measure(snapshot, { sele1 }) {
    const group = groupOf(snapshot, sele1);
    if (!group) return undefined;
    const offsets = centred(wholePositions(snapshot, group.indices), group.weights);
    return meanOuterProduct(offsets, offsets, group.weights);
  },
  async table(time, rows, { units: { length } }) {
    const { Matrix, SingularValueDecomposition } = await import("ml-matrix");
    // The tensor has no negative eigenvalue, so its singular values are its eigenvalues, the largest first.
    const shapes = rows.map((tensor) =>
      shapeOf(new SingularValueDecomposition(Matrix.from1DArray(3, 3, tensor)).diagonal),
    );
    const areas = ["lambda1", "lambda2", "lambda3", "asphericity"].map((name) => ({
      name,
      unit: length && `${length}²`,
    }));
    const radius = { name: "rg", label: "radius of gyration", unit: length };
    return seriesTable("Radius of gyration", time, shapes, [radius, ...areas, { name: "anisotropy" }], 1);
  },
});
