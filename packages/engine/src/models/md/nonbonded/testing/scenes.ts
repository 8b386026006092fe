// Small systems that between them use every potential and method, most with a scalar reference for their energy.
import { add, conjugate, minimumImageOf, norm, orthogonalBox, rotate, scale, subtract } from "@simpipe/core";
import { molecules, section } from "./rig.ts";
import * as reference from "./scalar-reference.ts";

const CUBE = orthogonalBox(16, 16.5, 17);
const SKEWED = [17, 0, 0, 3, 16.5, 0, -2, 2.5, 16];
const CUTOFF = 7;
const cutoff = (method, more = "") => `cutoffMethod = "${method}"; cutoffRadius = ${CUTOFF}; ${more}`;
const masses = (...names) => section("BaseAtomTypes", ...names.map((name, k) => `${name} ${10 + 3 * k}`));
const atoms = (counts) =>
  Object.entries(counts)
    .map(([name, count]) => molecules(name, count, [name]))
    .join("");
const within = (visit) => (sites, box) =>
  reference.overPairs(sites, box, (a, b, r, d) => (r < CUTOFF ? visit(a, b, r, d) : 0));
const key = (a, b) => [a.name, b.name].sort().join("");

const LJ = { A: [0.24, 3.4], B: [0.1, 3] };
const LJ_TYPES = section("LennardJonesAtomTypes", "A 0.24 3.4", "B 0.1 3");
const mixed = (a, b) =>
  reference.lennardJones(Math.sqrt(LJ[a.name][0] * LJ[b.name][0]), (LJ[a.name][1] + LJ[b.name][1]) / 2);
const mixture = (keywords, truncate, more = {}) => ({
  frc: masses("A", "B") + LJ_TYPES,
  omd: atoms({ A: 35, B: 25 }) + keywords,
  box: CUBE,
  energy: within((a, b, r) => truncate(mixed(a, b))(r)),
  ...more,
});

const EXPLICIT = {
  AA: ["A A ShiftedMorse 3.6 0.25 1.3", (r) => 0.25 * ((1 - Math.exp(-1.3 * (r - 3.6))) ** 2 - 1)],
  AB: ["A B RepulsiveMorse 3.1 0.4 1.1", (r) => 0.4 * Math.exp(-2.2 * (r - 3.1))],
  AC: ["A C RepulsivePower 3 0.2 9", (r) => 0.2 * (3 / r) ** 9],
  AD: ["A D Mie 3.2 0.3 9 6", (r) => 6.75 * 0.3 * ((3.2 / r) ** 9 - (3.2 / r) ** 6)],
  BB: ["B B Mie 3.3 0.2 12 6", reference.lennardJones(0.2, 3.3)],
  BC: ["B C Buckingham Traditional 9000 2.8 400", (r) => 9000 * Math.exp(-2.8 * r) - 400 / r ** 6],
  BD: [
    "B D Buckingham Modified 9000 2.8 400 2.9 0.01",
    (r) => 9000 * Math.exp(-2.8 * r) - 400 / r ** 6 + 0.04 * ((2.9 / r) ** 30 - (2.9 / r) ** 6),
  ],
  CC: ["C C LennardJones 3.1 0.3", reference.lennardJones(0.3, 3.1)],
  CD: ["C D InversePowerSeries 4 -20 9 30000", (r) => 30000 / r ** 9 - 20 / r ** 4],
};

const WATER_CHARGES = { O: -0.8, H: 0.4, Na: 1, Cl: -1 };
const WATER_TYPES =
  masses("O", "H", "Na", "Cl") +
  section("LennardJonesAtomTypes", "O 0.15 3.1") +
  section("ChargeAtomTypes", ...Object.entries(WATER_CHARGES).map((entry) => entry.join(" ")));
const water = (count, more = "") =>
  molecules(
    "W",
    count,
    [
      ["O", 0, 0, 0],
      ["H", 0, 0.8, 0.58],
      ["H", 0, -0.8, 0.58],
    ],
    `rigidBody[0]{ members(0, 1, 2); } ${more}`,
  );
const damped = (r) => reference.erfc(0.2 * r) / r;

/** Damped shifted force, with the self energy of the ions; that of a neutral rigid molecule is zero. */
function brine(count, box) {
  const [coulomb, oxygens] = [damped, reference.lennardJones(0.15, 3.1)].map((v) => reference.shiftedForce(v, CUTOFF));
  const pairs = within((a, b, r) => {
    if (a.molecule === b.molecule) return 0;
    return (
      reference.COULOMB * WATER_CHARGES[a.name] * WATER_CHARGES[b.name] * coulomb(r) +
      (key(a, b) === "OO" ? oxygens(r) : 0)
    );
  });
  return {
    frc: WATER_TYPES,
    omd: water(count) + atoms({ Na: 3, Cl: 3 }) + cutoff("shifted_force", "dampingAlpha = 0.2;"),
    box,
    energy: (sites, inBox) => pairs(sites, inBox) - 6 * reference.COULOMB * (0.2 / Math.sqrt(Math.PI) + damped(CUTOFF)),
  };
}

/** Charges meet by 1/r + k r², shifted at the cutoff, and within a molecule by k r² alone. The constant is OpenMD's. */
function waterInDielectric(count) {
  const k = (80 - 1) / ((2 * 80 + 1) * CUTOFF ** 3);
  const coulomb = (r) => 1 / r + k * r * r;
  const pairs = within((a, b, r) => {
    const charges = reference.COULOMB * WATER_CHARGES[a.name] * WATER_CHARGES[b.name];
    if (a.molecule === b.molecule) return charges * k * r * r;
    return charges * (coulomb(r) - coulomb(CUTOFF)) + (key(a, b) === "OO" ? reference.lennardJones(0.15, 3.1)(r) : 0);
  });
  const constant = (-0.5 * k * reference.COULOMB * count * (WATER_CHARGES.O ** 2 + 2 * WATER_CHARGES.H ** 2)) / CUTOFF;
  return {
    frc: WATER_TYPES,
    omd: water(count) + cutoff("hard", "electrostaticSummationMethod = reaction_field; dampingAlpha = 0;"),
    box: CUBE,
    energy: (sites, box) => pairs(sites, box) + constant,
  };
}

/** Whole molecules are switched off by the distance between their centres of mass. */
function groupedWater(count) {
  const centreOf = (sites, { molecule }) =>
    sites
      .slice(3 * molecule, 3 * molecule + 3)
      .map((site) => scale(site.position, (site.index ? 13 : 10) / 36))
      .reduce(add);
  const energy = (sites, box) =>
    reference.overPairs(sites, box, (a, b, r) => {
      const between = [...subtract(centreOf(sites, a), centreOf(sites, b))];
      minimumImageOf(box)(between);
      const bare =
        (reference.COULOMB * WATER_CHARGES[a.name] * WATER_CHARGES[b.name]) / r +
        (key(a, b) === "OO" ? reference.lennardJones(0.15, 3.1)(r) : 0);
      return a.molecule === b.molecule ? 0 : bare * reference.cubicSwitch(norm(between), 5, CUTOFF);
    });
  const keywords = cutoff("switched", "switchingRadius = 5; dampingAlpha = 0;");
  return {
    frc: WATER_TYPES,
    omd: water(count, "cutoffGroup{ members(0, 1, 2); }") + keywords,
    box: orthogonalBox(18, 18, 18),
    energy,
  };
}

const MOMENTS = {
  P: { charge: 0.4 },
  M: { charge: -0.4 },
  D: { dipole: 1.9 },
  Q: { charge: 0.1, dipole: 1.1, quadrupole: [-1.7, 1.8, 0.4] },
};
/** The energy of two sites' moments, as close charges under the law f(r), at a distance along their separation. */
const momentsAlong = (f) => (a, b, r, d) => (distance) =>
  reference.betweenCharges(
    reference.asCharges(MOMENTS[a.name], a, 0.02),
    reference.asCharges(MOMENTS[b.name], b, 0.02),
    scale(d, distance / r),
    f,
  );
/** Without damping, only a charge has an energy with its image on the cutoff sphere. */
const SQUARED_CHARGES = 18 * 0.4 ** 2 + 20 * 0.1 ** 2;
const CHARGE_TIMES_TRACE = (20 * 0.1 * 0.5) / 4.80320471;
const truncatedMultipoles = (truncate, f, selfEnergy) => {
  const pairs = within((a, b, r, d) => truncate(momentsAlong(f)(a, b, r, d))(r));
  return { tolerance: 1e-4, energy: (sites, box) => pairs(sites, box) + reference.COULOMB * selfEnergy };
};
/** Of a dielectric of 80: Coulomb's law gains k r². */
const FIELD = 79 / (161 * CUTOFF ** 3);
const SQUARED_DIPOLES = (20 * (1.9 ** 2 + 1.1 ** 2)) / 4.80320471 ** 2;
const multipoles = (keywords, more = {}) => ({
  frc:
    masses("P", "M", "D", "Q") +
    section("DirectionalAtomTypes", "D 1 1 0", "Q 1 2 3") +
    section("ChargeAtomTypes", "P 0.4", "M -0.4", "Q 0.1") +
    section("MultipoleAtomTypes", "D d 0 0 0 1.9", "Q dq 0 0 0 1.1 -1.7 1.8 0.4"),
  omd: atoms({ P: 8, M: 10, D: 20, Q: 20 }) + keywords,
  box: SKEWED,
  ...more,
});

const SSD = { w0: 0.07715, v0: 3.9, v0p: 3.7, rl: 2.4, ru: 3.8, rlp: 2.75, rup: 3.35 };
const ROD = { d: 2, l: 3.6, epsS: 0.8, epsE: 0.2 };
const RODS =
  masses("R", "A") + section("DirectionalAtomTypes", "R 9 9 0") + section("GayBerneAtomTypes", "R 2 3.6 0.8 0.8 0.2 1");

const SUTTON_CHEN = {
  A: { epsilon: 0.18, c: 53.6, m: 8, n: 11, alpha: 3.3 },
  B: { epsilon: 0.09, c: 96.5, m: 6, n: 10, alpha: 3.1 },
};
const scMean = (a, b, name) => (SUTTON_CHEN[a.name][name] + SUTTON_CHEN[b.name][name]) / 2;
const scTerm = (a, b, r, power) =>
  r < 2 * scMean(a, b, "alpha") ? (scMean(a, b, "alpha") / r) ** scMean(a, b, power) : 0;
const suttonChen = {
  pair: (a, b, r) =>
    Math.sqrt(SUTTON_CHEN[a.name].epsilon * SUTTON_CHEN[b.name].epsilon) *
    Math.max(0, scTerm(a, b, r, "n") - 0.5 ** scMean(a, b, "n")),
  density: (a, b, r) => scTerm(a, b, r, "m"),
  embedding: ({ name }, rho) => -SUTTON_CHEN[name].c * SUTTON_CHEN[name].epsilon * Math.sqrt(rho),
};

// Made-up metals whose densities stay on the first, cubic piece of F.
const ZHOU = { A: { re: 2.9, fe: 1.5 }, B: { re: 2.6, fe: 1.1 } };
const zhouTerm = ({ name }, r, rate, onset) =>
  Math.exp(-rate * (r / ZHOU[name].re - 1)) / (1 + (r / ZHOU[name].re - onset) ** 20);
const zhouDensity = (site, r) => ZHOU[site.name].fe * zhouTerm(site, r, 4.5, 0.7);
const zhouShare = (a, b, r) =>
  (zhouDensity(b, r) / zhouDensity(a, r)) * (5 * zhouTerm(a, r, 9, 0.35) - 8 * zhouTerm(a, r, 4.5, 0.7));
const zhou = {
  pair: (a, b, r) => (zhouShare(a, b, r) + zhouShare(b, a, r)) / 2,
  density: (from, _, r) => zhouDensity(from, r),
  embedding: (_, rho) => [-60, -12, 30, -18].reduce((total, c, k) => total + c * (rho / 85 - 1) ** k, 0),
};

const CHAIN_CHARGES = [0.3, -0.1, 0, 0, -0.2];
const chains = (keywords) => ({
  frc:
    section("Options", "vdW-14-scale 0.5", "electrostatic-14-scale 0.8") +
    masses("A") +
    section("LennardJonesAtomTypes", "A 0.1 2") +
    section("BondTypes", "A A Harmonic 1 0") +
    section("BendTypes", "A A A Harmonic 90 0") +
    section("TorsionTypes", "A A A A Opls 0 0 0"),
  omd:
    molecules(
      "C",
      8,
      CHAIN_CHARGES.map((q, k) => ["A", 0.8 * (k % 2), 0.1 * k * k, 1.2 * k, `charge(${q});`]),
      [0, 1, 2, 3].map((k) => `bond{ members(${k}, ${k + 1}); }`).join(" "),
    ) + keywords,
  box: CUBE,
});

export const SCENES = {
  "a hard cutoff": mixture(cutoff("hard"), (v) => v),
  "a shifted potential in a skewed box": mixture(
    cutoff("shifted_potential"),
    (v) => reference.shiftedPotential(v, CUTOFF),
    {
      box: SKEWED,
    },
  ),
  "a shifted force": mixture(cutoff("shifted_force"), (v) => reference.shiftedForce(v, CUTOFF)),
  "a cubic switch": mixture(cutoff("switched"), (v) => (r) => v(r) * reference.cubicSwitch(r, 0.85 * CUTOFF, CUTOFF)),
  "a fifth-order switch without a box": mixture(
    cutoff("switched", "switchingRadius = 4; switchingFunctionType = fifth_order_polynomial;"),
    (v) => (r) => v(r) * reference.fifthOrderSwitch(r, 4, CUTOFF),
    { periodic: false },
  ),
  "explicit pair forms": {
    frc:
      masses("A", "B", "C", "D") +
      LJ_TYPES +
      section("NonBondedInteractions", ...Object.values(EXPLICIT).map(([line]) => line)),
    omd: atoms({ A: 15, B: 15, C: 15, D: 15 }) + cutoff("shifted_force"),
    box: CUBE,
    energy: within((a, b, r) => reference.shiftedForce(EXPLICIT[key(a, b)]?.[1] ?? (() => 0), CUTOFF)(r)),
  },
  "a few waters, atom by atom": brine(20, CUBE),
  "waters as clusters in a narrow box": brine(50, orthogonalBox(14.1, 15, 16)),
  "waters as clusters in a wide skewed box": brine(
    50,
    SKEWED.map((length) => 1.2 * length),
  ),
  "cutoff groups, atom by atom": groupedWater(27),
  "cutoff groups as clusters": groupedWater(40),
  "water in a reaction field": waterInDielectric(40),
  "bare multipoles": multipoles(cutoff("hard", "dampingAlpha = 0;"), {
    tolerance: 1e-4,
    energy: within((a, b, _, d) =>
      reference.betweenCharges(
        reference.asCharges(MOMENTS[a.name], a, 0.02),
        reference.asCharges(MOMENTS[b.name], b, 0.02),
        d,
      ),
    ),
  }),
  "undamped multipoles with a shifted potential": multipoles(
    cutoff("shifted_potential", "dampingAlpha = 0;"),
    truncatedMultipoles((v) => reference.shiftedPotential(v, CUTOFF), undefined, -SQUARED_CHARGES / CUTOFF),
  ),
  "multipoles with a shifted force": multipoles(cutoff("shifted_force"), { heldBy: "fading" }),
  "Taylor-shifted multipoles": multipoles(cutoff("taylor_shifted"), { heldBy: "fading" }),
  "multipoles in a reaction field": multipoles(
    cutoff("hard", "electrostaticSummationMethod = reaction_field; dampingAlpha = 0;"),
    truncatedMultipoles(
      (v) => reference.shiftedPotential(v, CUTOFF),
      (r) => 1 / r + FIELD * r * r,
      -FIELD * ((0.5 * SQUARED_CHARGES) / CUTOFF + SQUARED_DIPOLES - 2 * CHARGE_TIMES_TRACE),
    ),
  ),
  "multipoles by Ewald, with the surface term": multipoles(cutoff("ewald_full", "useSurfaceTerm = true;"), {
    heldBy: "damping",
  }),
  "multipoles in a slab": multipoles(
    cutoff("ewald_full", "useSurfaceTerm = true; useSlabGeometry = true; privilegedAxis = y;"),
    { heldBy: "damping" },
  ),
  "sticky water": {
    frc:
      masses("S") +
      section("DirectionalAtomTypes", "S 1.8 0.6 1.2") +
      section("StickyAtomTypes", `S ${Object.values(SSD).join(" ")}`),
    omd: `${atoms({ S: 120 })}cutoffRadius = 7;`,
    box: orthogonalBox(14.5, 15, 16),
    energy: within((a, b, r, d) => reference.sticky(SSD, a, b, r, d)),
  },
  "the sticky power potential": {
    frc:
      masses("S") +
      section("DirectionalAtomTypes", "S 1.8 0.6 1.2") +
      section("StickyPowerAtomTypes", `S ${Object.values(SSD).join(" ")}`),
    omd: `${atoms({ S: 120 })}cutoffRadius = 7;`,
    box: orthogonalBox(14.5, 15, 16),
    energy: within((a, b, r, d) => reference.stickyPower(SSD, a, b, r, d)),
  },
  "like ellipsoids": {
    frc: RODS,
    omd: atoms({ R: 60 }) + cutoff("hard"),
    box: CUBE,
    energy: within((a, b, r, d) => reference.gayBerne(ROD, a, b, r, d)),
  },
  "ellipsoids among spheres": {
    frc: section("Options", "GayBerneMu 1.3", "GayBerneNu 2.1") + RODS + section("LennardJonesAtomTypes", "A 0.2 3"),
    omd: atoms({ R: 30, A: 30 }) + cutoff("switched"),
    box: SKEWED,
    energy: within((a, b, r, d) => {
      const [first, second] = [a, b].map((site) => (site.name === "R" ? ROD : reference.sphere(0.2, 3)));
      return (
        reference.unlikeGayBerne(first, second, a, b, r, d, 1.3, 2.1) * reference.cubicSwitch(r, 0.85 * CUTOFF, CUTOFF)
      );
    }),
  },
  "water on a metal": {
    frc:
      masses("S", "A") +
      section("DirectionalAtomTypes", "S 1.8 0.6 1.2") +
      section("NonBondedInteractions", "A S MAW 2.9 0.7 0.8 0.3 0.2"),
    omd: atoms({ S: 25, A: 35 }) + cutoff("shifted_force"),
    box: CUBE,
    energy: within((a, b, r, d) => {
      if (a.name === b.name) return 0;
      const [x, , z] =
        a.name === "S" ? rotate(conjugate(a.quaternion), d) : rotate(conjugate(b.quaternion), scale(d, -1));
      const morse = (s) => 0.7 * (Math.exp(-1.6 * (s - 2.9)) - 2 * Math.exp(-0.8 * (s - 2.9)));
      return reference.shiftedForce(morse, CUTOFF)(r) * ((0.3 * x * x) / r ** 2 + (0.2 * z) / r + 0.7);
    }),
  },
  "a Sutton-Chen alloy": {
    frc:
      masses("A", "B") +
      section(
        "SCAtomTypes",
        ...Object.entries(SUTTON_CHEN).map(([name, p]) => `${name} ${Object.values(p).join(" ")}`),
      ),
    omd: `${atoms({ A: 70, B: 50 })}cutoffRadius = 7;`,
    box: SKEWED,
    energy: (sites, box) => reference.embeddedAtoms(sites, box, CUTOFF, suttonChen),
  },
  "a Zhou alloy": {
    frc:
      masses("A", "B") +
      section(
        "EAMAtomTypes",
        ...Object.entries(ZHOU).map(
          ([name, { re, fe }]) => `${name} Zhou FCC ${re} ${fe} 100 9 4.5 5 8 0.35 0.7 -60 -12 30 -18 -61 0 30 0 1 -61`,
        ),
      ),
    omd: `${atoms({ A: 70, B: 50 })}cutoffRadius = 7;`,
    box: CUBE,
    energy: (sites, box) => reference.embeddedAtoms(sites, box, CUTOFF, zhou),
  },
  "chains with scaled 1-4 pairs and charges of their own": {
    ...chains(cutoff("hard", "dampingAlpha = 0;")),
    energy: within((a, b, r) => {
      const bonds = a.molecule === b.molecule ? b.index - a.index : 9;
      const [vdw, coulomb] = bonds < 3 ? [0, 0] : bonds === 3 ? [0.5, 0.8] : [1, 1];
      return (
        vdw * reference.lennardJones(0.1, 2)(r) +
        (coulomb * reference.COULOMB * CHAIN_CHARGES[a.index] * CHAIN_CHARGES[b.index]) / r
      );
    }),
  },
  "chains on the mesh": { ...chains(cutoff("pme", "ewaldTolerance = 1e-7;")), heldBy: "damping" },
  "chains by Ewald": { ...chains(cutoff("ewald_full")), heldBy: "damping" },
};
