// The pairs within a rigid body are excluded by the body that each atom is in, and are never listed.
import { norm, orthogonalBox, subtract, sum } from "@simpipe/core";
import { expect, test } from "vitest";
import { molecules, rig, section } from "./testing/rig.ts";
import { COULOMB, lennardJones, overPairs } from "./testing/scalar-reference.ts";

const range = (count) => [...Array(count).keys()];
const box = orthogonalBox(26, 26, 26);
const CHARGES = { A: 0.3, B: -0.2, S: -0.1 };
// S is directional, and so of another species.
const frc =
  section("BaseAtomTypes", "A 12", "B 14", "S 16") +
  section("DirectionalAtomTypes", "S 1 1 1") +
  section("LennardJonesAtomTypes", "A 0.1 2.5", "B 0.1 2.5", "S 0.1 2.5") +
  section("ChargeAtomTypes", ...Object.entries(CHARGES).map((entry) => entry.join(" ")));
const ATOMS = range(27).map((k) => [
  "ABS"[Math.floor(k / 2) % 3],
  ...[1, 3, 9].map((stride) => 2.8 * (Math.floor(k / stride) % 3)),
]);
/** Two bodies whose atoms alternate, and every fifth atom is free. */
const bodyOf = (index) => (index % 5 === 4 ? undefined : index % 2);
const BODIES = [0, 1]
  .map(
    (body) =>
      `rigidBody[${body}]{ members(${range(27)
        .filter((k) => bodyOf(k) === body)
        .reverse()}); }`,
  )
  .join(" ");
const shareBody = (a, b) =>
  a.molecule === b.molecule && bodyOf(a.index) !== undefined && bodyOf(a.index) === bodyOf(b.index);

test.each([
  // The bodies are wider than this cutoff.
  ["cutoffMethod = pme;", 5, 1],
  [
    "cutoffMethod = hard; electrostaticSummationMethod = shifted_reaction_field; electrostaticScreeningMethod = undamped;",
    11,
    3,
  ],
])("bodies lose the direct terms of their own pairs and no others: %s", (keywords, cutoff, threads) => {
  const [rigid, loose] = [BODIES, ""].map((bodies) =>
    rig({ frc, omd: `${molecules("M", 3, ATOMS, bodies)} cutoffRadius = ${cutoff}; ${keywords}`, box }, { threads }),
  );
  const direct = (a, b, r) =>
    (r < cutoff ? lennardJones(0.1, 2.5)(r) : 0) + (COULOMB * CHARGES[a.name] * CHARGES[b.name]) / r;
  const { sites } = rigid;
  const lost = overPairs(sites, box, (a, b, r) => (shareBody(a, b) ? direct(a, b, r) : 0));
  const [kept, all] = [rigid.compute(), loose.compute(sites)];
  expect((all.energy - kept.energy) / lost).toBeCloseTo(1, 6);

  for (const [i, a] of sites.entries()) {
    const alongX = (b) => {
      const d = subtract(b.position, a.position);
      const r = norm(d);
      return (((direct(a, b, r + 1e-5) - direct(a, b, r - 1e-5)) / 2e-5) * d[0]) / r;
    };
    const partners = sites.filter((b) => b !== a && shareBody(a, b));
    expect(all.force[3 * i] - kept.force[3 * i]).toBeCloseTo(sum(partners.map(alongX)), 4);
  }
});
