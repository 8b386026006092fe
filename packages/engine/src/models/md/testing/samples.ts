// Small molecular inputs for tests, as the text of their files.
import { Random } from "@simpipe/core";

export const ARGON = { mass: 39.948, epsilon: 0.2381, sigma: 3.405 };

const FORCE_FIELD = `
begin BaseAtomTypes
Ar ${ARGON.mass}
P 12
N 16
C 14
D 20
G 100
Q 56
Au 197
QH 1
QO 16
QX 12
Ma 108
Mb 197
end BaseAtomTypes
begin DirectionalAtomTypes
D 8 8 0
G 400 400 0
Q 24 24 0
end DirectionalAtomTypes
begin LennardJonesAtomTypes
Ar ${ARGON.epsilon} ${ARGON.sigma}
P 0.1 2.4
N 0.15 2.8
C 0.1 2.6
D 0.2 3
QO 0.2 3.1
QX 0.1 2.8
end LennardJonesAtomTypes
begin ChargeAtomTypes
P 0.2
N -0.2
QX 0.1
end ChargeAtomTypes
begin MultipoleAtomTypes
D d 0 0 0 1.5
Q q 0 0 0 0 0 0.960640942
end MultipoleAtomTypes
begin GayBerneAtomTypes
G 3 9 0.5 0.5 0.1 1
end GayBerneAtomTypes
begin BondTypes
C Ar Harmonic 1.5 10
C C Harmonic 1.5 10
QO QX Harmonic 1.5 200
end BondTypes
begin BendTypes
Ar C C Harmonic 140 2
C C C Harmonic 120 20
end BendTypes
begin TorsionTypes
C C C C Trappe 0 0.7 -0.1 1.5
end TorsionTypes
begin SCAtomTypes
Au 0.18 53.6 8 11 4.07
end SCAtomTypes
begin EAMAtomTypes
Ma ZhouRose 2.9 1.1 14 9 4.9 6.4 9.7 0.34 0.75 -20
Mb ZhouRose 2.8 1.5 20 9.5 5.1 5.3 8.2 0.36 0.75 -30
end EAMAtomTypes
begin FluctuatingChargeAtomTypes
QH 400 Hardness 0 353 1 0.9
QO 900 Hardness 50 372 2 1.63
QX 600 Hardness 30 300 2 1.1
Ma 900 EAMPoly 1.5 1 250 2 200 3 40 4 900
Mb 1200 DREAM2 2 1.5 1 290 2 220 4 700
end FluctuatingChargeAtomTypes
`;

const atoms = (...sites: [string, ...number[]][]) =>
  sites.map(([type, ...at], k) => `atom[${k}]{ type = "${type}"; position(${at.join(", ")}); }`).join(" ");
const held = (a: number, b: number) =>
  `constraint{ members(${a}, ${b}); constrainedDistance = 1.5; printConstraintForce = true; }`;
const fixed = (a: number, b: number) => `bond{ members(${a}, ${b}); } ${held(a, b)}`;
const CORNERS = [
  [0, 0, 0],
  [1, 1, 0],
  [1, 0, 1],
  [0, 1, 1],
];

/** Each molecule's definition, and where its objects lie. `turns` says that they have orientations. */
const MOLECULES = {
  argon: { body: atoms(["Ar", 0, 0, 0]), objects: [[0, 0, 0]], turns: false },
  cation: { body: atoms(["P", 0, 0, 0]), objects: [[0, 0, 0]], turns: false },
  /** A rigid body whose frame is not its principal one. */
  hook: {
    body: `${atoms(["P", 0, 0, 0], ["N", 1, 0.4, 0], ["C", 0.9, 1, 0.8])} rigidBody[0]{ members(0, 1, 2); }`,
    objects: [[0, 0, 0]],
    turns: true,
  },
  /** A linear body along no axis. */
  rod: {
    body: `${atoms(["P", 0, 0, 0], ["N", 0.8, 0.5, 0.6])} rigidBody[0]{ members(0, 1); }`,
    objects: [[0, 0, 0]],
    turns: true,
  },
  dipole: {
    body: 'atom[0]{ type = "D"; position(0, 0, 0); orientation(0, 0, 0); }',
    objects: [[0, 0, 0]],
    turns: true,
  },
  quadrupole: {
    body: 'atom[0]{ type = "Q"; position(0, 0, 0); orientation(0, 0, 0); }',
    objects: [[0, 0, 0]],
    turns: true,
  },
  /** Charges with the mass, the inertia and the moment of `quadrupole`. */
  triad: {
    body: `${atoms(["P", 0, 0, 1], ["N", 0, 0, 0], ["N", 0, 0, 0], ["P", 0, 0, -1])} rigidBody[0]{ members(0, 1, 2, 3); }`,
    objects: [[0, 0, 0]],
    turns: true,
  },
  ellipsoid: {
    body: 'atom[0]{ type = "G"; position(0, 0, 0); orientation(0, 0, 0); }',
    objects: [[0, 0, 0]],
    turns: true,
  },
  /** Three atoms with two fixed distances. */
  hinge: {
    body: `${atoms(["C", 0, 0, 0], ["Ar", 1.5, 0, 0], ["C", 0, 1.5, 0])} ${fixed(0, 1)} ${fixed(0, 2)}`,
    objects: [
      [0, 0, 0],
      [1.5, 0, 0],
      [-1.2, 0.9, 0],
    ],
    turns: false,
  },
  /** Four atoms with bonds, bends and a torsion. */
  chain: {
    body: `${atoms(["C", 0, 0, 0], ["C", 1.5, 0, 0], ["C", 2, 1.4, 0], ["C", 2.6, 1.8, 1.3])}
      bond{ members(0, 1); } bond{ members(1, 2); } bond{ members(2, 3); }`,
    objects: [
      [0, 0, 0],
      [1.5, 0, 0],
      [2, 1.4, 0],
      [2.6, 1.8, 1.3],
    ],
    turns: false,
  },
  gold: { body: atoms(["Au", 0, 0, 0]), objects: [[0, 0, 0]], turns: false },
  pair: {
    body: `${atoms(["C", 0, 0, 0], ["C", 1.5, 0, 0])} ${fixed(0, 1)}`,
    objects: [
      [0, 0, 0],
      [1.5, 0, 0],
    ],
    turns: false,
  },
  spring: {
    body: `${atoms(["C", 0, 0, 0], ["C", 1.5, 0, 0])} bond{ members(0, 1); }`,
    objects: [
      [0, 0, 0],
      [2, 0, 0],
    ],
    turns: false,
  },
  tetrahedron: {
    body: `${atoms(["P", 0, 0, 0], ["N", 1, 1, 0], ["C", 1, 0, 1], ["Ar", 0, 1, 1])}
      ${held(0, 1)} ${held(2, 3)} ${held(0, 2)} ${held(1, 3)} ${held(3, 0)} ${held(1, 2)}`,
    objects: CORNERS,
    turns: false,
  },
  /** This and the next three have fluctuating charges. It alone keeps their sum. */
  polar: {
    body: `${atoms(["QO", 0, 0, 0], ["QH", 0, 0.8, 0.6], ["QH", 0, -0.8, 0.6])} rigidBody[0]{ members(0, 1, 2); }
      constrainTotalCharge = true;`,
    objects: [[0, 0, 0]],
    turns: true,
  },
  donor: {
    body: `${atoms(["QO", 0, 0, 0], ["QX", 1.5, 0, 0])} bond{ members(0, 1); }`,
    objects: [
      [0, 0, 0],
      [1.5, 0, 0],
    ],
    turns: false,
  },
  metalA: { body: atoms(["Ma", 0, 0, 0]), objects: [[0, 0, 0]], turns: false },
  metalB: { body: atoms(["Mb", 0, 0, 0]), objects: [[0, 0, 0]], turns: false },
  /** Four atoms that nothing holds together. */
  cloud: {
    body: atoms(["P", 0, 0, 0], ["N", 3, 0, 0], ["C", 0, 3, 0], ["Ar", 0, 0, 3]),
    objects: [
      [0, 0, 0],
      [3, 0, 0],
      [0, 3, 0],
      [0, 0, 3],
    ],
    turns: false,
  },
};

export interface Sample {
  readonly counts: Partial<Record<keyof typeof MOLECULES, number>>;
  /** Of the cubic lattice that the molecules start near, in Å. */
  readonly spacing?: number;
  /** The molecules' places, instead of that lattice. */
  readonly places?: readonly (readonly number[])[];
  /** Adds to each lattice vector this share of the one before. */
  readonly skew?: number;
  readonly seed?: number;
  /** They follow the default keywords, and so win. */
  readonly keywords?: string;
  /** A default keyword that is left out. */
  readonly without?: string;
  /** More sections of the force field. */
  readonly forceField?: string;
}

const DEFAULTS = `forceField = "Test"; ensemble = NVE; dt = 2; targetTemp = 150; tempSet = true; bondedTerms = "corrected";
cutoffMethod = "switched"; switchingFunctionType = "fifth_order_polynomial"; cutoffRadius = 5.5; switchingRadius = 3.5;
tauThermostat = 100; targetPressure = 500; tauBarostat = 2000; surfaceTension = 0.01; viscosity = 0.0005;`;

export function omdOf({ counts, spacing = 4.4, places, skew = 0, seed = 1, keywords = "", without }: Sample) {
  const random = new Random(seed);
  const names = Object.keys(counts) as (keyof typeof MOLECULES)[];
  const molecules = names.flatMap((name) => new Array(counts[name]).fill(MOLECULES[name]));
  const side = Math.max(3, Math.ceil(Math.cbrt(molecules.length) - 1e-9));
  const length = side * spacing;
  const lines = molecules.flatMap(({ objects, turns }, m) => {
    const [x, y, z] = [m % side, Math.floor(m / side) % side, Math.floor(m / side ** 2)].map((n) => n * spacing);
    const place = places?.[m] ?? [x + skew * y, y + skew * z, z].map((value) => value + 0.3 * random.uniform());
    return objects.map((offset: number[]) => {
      const state = `${place.map((value, axis) => value + offset[axis]).join(" ")} 0 0 0`;
      return turns ? `pvqj ${state} ${random.orientation().join(" ")} 0 0 0` : `pv ${state}`;
    });
  });
  return `<OpenMD version=2>
<MetaData>
${names.map((name) => `molecule{ name = "${name}"; ${MOLECULES[name].body} }`).join("\n")}
${names.map((name, k) => `component{ type = "${name}"; nMol = ${counts[name]}; region = ${k}; }`).join("\n")}
${without ? DEFAULTS.replace(new RegExp(`${without} = [^;]*;`), "") : DEFAULTS}
${keywords}
</MetaData>
<Snapshot>
<FrameData>
Time: 500
Hmat: {{ ${length}, 0, 0 }, { ${skew * length}, ${length}, 0 }, { 0, ${skew * length}, ${length} }}
Thermostat: 0.001 , 0.5
</FrameData>
<StuntDoubles>
${lines.map((line, index) => `${index} ${line}`).join("\n")}
</StuntDoubles>
</Snapshot>
</OpenMD>
`;
}

/** The hook's resistance, with coupling and a centre of its own. It is positive definite, but no real body's. */
export const HOOK_HYDRO = JSON.stringify({
  "OpenMD-Hydro": [
    {
      name: "hook_RB_0",
      viscosity: 0.0005,
      centerOfResistance: [0.3, -0.2, 0.1],
      resistanceTensor: [
        [300, 20, 0, 30, 0, 10],
        [20, 400, 0, 0, -20, 0],
        [0, 0, 500, 10, 0, 40],
        [30, 0, 10, 600, 50, 0],
        [0, -20, 0, 50, 700, 0],
        [10, 0, 40, 0, 0, 800],
      ],
    },
  ],
});

/** `main.omd`, and the files that it may refer to. The reference is the same system in another state. */
export function filesOf(sample: Sample) {
  return {
    "main.omd": omdOf(sample),
    "reference.omd": omdOf({ ...sample, seed: 99, keywords: "" }),
    "Test.frc": FORCE_FIELD + (sample.forceField ?? ""),
    "hook.hydro": HOOK_HYDRO,
  };
}

const MIXTURE = { argon: 9, hook: 6, rod: 6, dipole: 6 };
const OPEN = "usePeriodicBoundaryConditions = false;";
const LANGEVIN = 'ensemble = LD; HydroPropFile = "hook.hydro";';
export const RESTRAINTS = `useRestraints = true; Restraint_file = "reference.omd";
restraint{ restraintType = "object"; objectSelection = "select hook_RB_0"; displacementSpringConstant = 2;
  displacementYSpringConstant = 1; absoluteSpringConstant = 0.1; absolutePositionZ = 3; twistSpringConstant = 0.3;
  swingXSpringConstant = 0.2; swingYSpringConstant = 0.4; restrainedSwingXAngle = 20; restrainedTwistAngle = -30; }`;

/** Between them they use every feature that has a state or a sum over ranks. */
export const FEATURES: Record<string, Sample> = {
  "NVE of atoms": { counts: { argon: 27 } },
  "NVT with resets": {
    counts: MIXTURE,
    keywords: "ensemble = NVT; resetTime = 14; useInitialExtendedSystemState = true;",
  },
  "NPTi with RATTLE": { counts: { hinge: 26, hook: 1 }, spacing: 5.6, keywords: "ensemble = NPTi;" },
  "NPTf in a skewed box": { counts: MIXTURE, skew: 0.15, keywords: "ensemble = NPTf;" },
  "the mesh and the tail in a changing box": {
    counts: { argon: 6, cation: 3, hook: 9, rod: 9 },
    skew: 0.15,
    keywords: `ensemble = NPTf; cutoffMethod = pme; useLongRangeCorrections = true;
      printBox = true; accumulateBoxDipole = true; printCurrent = true;
      accumulateBoxQuadrupole = true; printTaggedPairDistance = true; taggedAtomPair = (1, 20);`,
  },
  "velocity and cell rescaling": {
    counts: MIXTURE,
    keywords: "ensemble = NPTsz; thermostat = velocity_rescaling; barostat = cell_rescaling;",
  },
  "NPTi with a Langevin thermostat": {
    counts: { argon: 9, hook: 9, hinge: 9 },
    spacing: 5.6,
    keywords: "ensemble = NPTi; thermostat = langevin;",
  },
  "ramps of temperature and pressure": {
    counts: MIXTURE,
    keywords: `ensemble = NPTi; thermostat = langevin; temperatureRamp = (0, 100, 10, 300, 24, 100);
      repeatTemperatureRamp = true; pressureRamp = (4, 1, 50, 500);`,
  },
  "each atom's energy and stress": {
    counts: { cation: 3, hook: 9, hinge: 9, rod: 6 },
    spacing: 5.6,
    keywords: `ensemble = NPTi; cutoffMethod = pme; useLongRangeCorrections = true; potentialSelection = "select N";
      outputParticlePotential = true; outputParticleStress = true; outputElectricField = true; printHeatFlux = true;`,
  },
  "pulling in a changing box": {
    counts: { argon: 24, hook: 1, hinge: 2 },
    spacing: 5.6,
    keywords: `ensemble = NPTi; pullTime = 4;
      pull{ selection1 = "select N"; selection2 = "select 0"; springConstant = 2; target = 4; speed = 0.01; }
      pull{ selection1 = "select 1"; selection2 = "select hook"; direction = (1, 0, 2); springConstant = 3; speed = -0.01; force = 0.5; }`,
  },
  "heat and shear by VSS": {
    counts: { argon: 20, hook: 22, hinge: 22 },
    spacing: 5.6,
    keywords: `RNEMD{ useRNEMD = true; fluxType = "KE+Px"; kineticFlux = 1e-6; momentumFlux = 1e-6; exchangeTime = 4;
      selectionA = "select wrappedz > 0 && wrappedz < 7"; slabWidth = 7; slabBcenter = -6; outputBins = 4; outputTime = 24;
      outputFields = "Z|TEMPERATURE|ACTIVITY|ELECTROSTATICPOTENTIAL"; }`,
  },
  "swaps of RNEMD": {
    counts: MIXTURE,
    keywords: `RNEMD{ useRNEMD = true; method = Swap; fluxType = KE; kineticFlux = 1e-4; exchangeTime = 4; slabWidth = 4;
      slabBcenter = 4.5; }`,
  },
  "a particle flux": {
    counts: { argon: 18, hook: 9 },
    spacing: 9,
    keywords: `RNEMD{ useRNEMD = true; method = SPF; fluxType = Particle; particleFlux = 3e-5; exchangeTime = 2; slabWidth = 8;
      slabBcenter = 9; }`,
  },
  "NPrT in a field": { counts: MIXTURE, keywords: "ensemble = NPrT; uniformField = (0.1, 0, 0.2);" },
  "Langevin dynamics": { counts: { argon: 9, hook: 9, hinge: 9 }, spacing: 5.6, keywords: LANGEVIN },
  "tempSet without a box": { counts: MIXTURE, keywords: "thermalTime = 10; usePeriodicBoundaryConditions = false;" },
  "steered z-constraints": {
    counts: { hinge: 2, argon: 25 },
    spacing: 5.6,
    keywords: `zconstraint{ molIndex = 1; cantVel = 0.01; } zconstraint{ molIndex = 4; kRatio = 9000; cantVel = 0.01; }
      zconsTime = 4; zconsGap = 0.05; zconsFixtime = 8; zconsUsingSMD = true;`,
  },
  "thermodynamic integration": {
    counts: { hook: 20, cloud: 1 },
    spacing: 7,
    keywords: `${RESTRAINTS} restraint{ restraintType = "molecular"; molIndex = 20; twistSpringConstant = 3; }
      useThermodynamicIntegration = true; thermodynamicIntegrationLambda = 0.6; thermodynamicIntegrationK = 2;`,
  },
  "the Langevin hull": {
    counts: { argon: 9, hook: 9, hinge: 9 },
    spacing: 5.6,
    keywords: `${OPEN} ensemble = LangevinHull; pressureRamp = (0, 500, 50, 2000);`,
  },
  "RNEMD to an alpha hull": {
    counts: MIXTURE,
    keywords: `${OPEN} ensemble = LangevinHull; HULL_Method = AlphaShape; alpha = 4.2;
      RNEMD{ useRNEMD = true; fluxType = KE; kineticFlux = 1e-6; exchangeTime = 4; selectionA = "select not same molecule as hull"; }`,
  },
  "the Langevin piston": { counts: MIXTURE, keywords: "ensemble = LangevinPiston; langevinPistonDrag = 0.01;" },
  "beads in a shear flow": {
    counts: { chain: 4, argon: 4 },
    spacing: 7,
    keywords: `${OPEN} ensemble = LHD; skipIntermolecularForces = true; velocityField{ useVelocityField = true;
      strainRate = 1e-4; strainDirection1 = (1, 0, 0); strainDirection2 = (0, 1, 0); vorticity = (0, 0, -1e-4); }`,
  },
  "a spherical boundary": {
    counts: { argon: 9, hook: 9, hinge: 9 },
    spacing: 5.6,
    keywords: `${LANGEVIN} useSphericalBoundaryConditions = true; langevinBufferRadius = 9; frozenBufferRadius = 14;`,
  },
  "light, a magnetic field and a gradient": {
    counts: { cation: 3, hook: 9, hinge: 9, dipole: 6 },
    spacing: 5.6,
    keywords: `magneticField = (1e3, 0, 2e3); uniformGradientStrength = 0.01; uniformGradientDirection1 = (1, 0, 1);
      uniformGradientDirection2 = (0, 1, 1); outputParticlePotential = true; outputParticleStress = true;
      light{ useLight = true; intensity = 1e11; polarization = "+"; wavelength = 2e4; propagationDirection = (1, 2, 0); }`,
  },
  "fluctuating charges on the mesh, without their columns": {
    counts: { polar: 20, donor: 7 },
    keywords: `ensemble = NPTi; dt = 0.5; cutoffMethod = pme; outputFluctuatingCharges = false;
      flucQ{ propagator = Langevin; targetTemp = 5; dragCoefficient = 20; }`,
  },
  "readjusting metals in regions": {
    counts: { metalA: 14, metalB: 13 },
    spacing: 3.7,
    keywords: "dt = 0.5; flucQ{ propagator = NVT; targetTemp = 1; constrainRegions = true; }",
  },
  "charges at their lowest energy": { counts: { polar: 4, donor: 2 }, keywords: "flucQ{ propagator = Minimizer; }" },
  "minimization with charges": { counts: { polar: 4, donor: 3 }, keywords: "minimizer{ useMinimizer = true; }" },
  minimization: {
    counts: { hinge: 9, hook: 9, dipole: 9 },
    spacing: 5.6,
    keywords: "minimizer{ useMinimizer = true; }",
  },
};
