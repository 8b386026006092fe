import { sourceOf } from "../../../bytes/source.ts";
import { readTrajectory } from "../../../trajectory.ts";

export const FORCE_FIELD = `! A test of every section
begin Options
  Name "Sample"
  EnergyUnitScaling 2
  DistanceUnitScaling 10
  MetallicEnergyUnitScaling 3
  BondForceConstantScaling 2
  DistanceMixingRule Geometric
  vdW-14-scale 0.5
end Options
begin BaseAtomTypes
  C 12 // carbon
  H 1
  Rod 40
  M 100
end BaseAtomTypes
begin AtomTypes
  CT C
  CT3 CT 15
end AtomTypes
begin DirectionalAtomTypes
  Rod 5 5 0
end DirectionalAtomTypes
begin LennardJonesAtomTypes
  C 0.1 0.3
  CT3 0.2 0.4
end LennardJonesAtomTypes
begin ChargeAtomTypes
  CT -0.25
end ChargeAtomTypes
begin MultipoleAtomTypes
  Rod dq 90 90 0 1.5 1 2 -3
end MultipoleAtomTypes
begin GayBerneAtomTypes
  Rod 0.3 0.9 0.5 0.5 0.1 1
end GayBerneAtomTypes
begin StickyAtomTypes
  Rod 0.07 3 3 0.2 0.3 0.25 0.4
end StickyAtomTypes
begin SCAtomTypes
  M 0.01 30 8 10 0.4
end SCAtomTypes
begin EAMAtomTypes
  M ZhouRose 0.28 1.5 20 9 5 0.2 0.3 0.35 0.75 -3
end EAMAtomTypes
begin PolarizableAtomTypes
  H 0.4
end PolarizableAtomTypes
begin BondTypes
  C C Harmonic 1.5 100
  C Rod Polynomial 2 2 50 4 10
end BondTypes
begin BendTypes
  X CT X Cosine 110 60
end BendTypes
begin TorsionTypes
  X C C X Charmm 0.2 3 0 0.1 2 180
end TorsionTypes
begin InversionTypes
  C X X X AmberImproper 1.1
end InversionTypes
begin NonBondedInteractions
  C M ShiftedMorse 0.3 0.5 15
  H M Buckingham Traditional 100 30 7
  H H InversePowerSeries 4 -1e-3
end NonBondedInteractions
`;

export const METADATA = `#ifndef SAMPLE
#define SAMPLE
molecule{
  name = "mixed"; /* a rigid pair,
  a bead and a rod */
  atom[0]{ type = "C"; position(0, 0, 1); }
  atom[1]{ type = "H"; position(0, 0, 14); charge(0.25); }
  atom[3]{ type = "Rod"; position(4, 0, 0); orientation(0, 90, 0); }
  atom[2]{ type = "CT3"; position(2, 0, 0); }
  rigidBody[0]{ members(0, 1); }
  bond{ members(0, 2); Morse(1.5, 80, 2); }
  bond{ members(2, 3); }
  bend{ members(2, 3); ghostVectorSource = 3; GhostBend(90, 10); }
  inversion{ center(2); satellites(0, 1, 3); }
  cutoffGroup{ members(0, 1); }
  constraint{ members(2, 3); constrainedDistance = 2; }
}
#endif
component{ type = "mixed"; nMol = 1; }
forceField = "Sample";
dt = 2; // fs
uniformField = (0, -1e-2, 3);
zconstraint{ molIndex = 0; kRatio = 0.5; }
`;

const snapshot = (time: number) => `  <Snapshot>
    <FrameData>
        Time: ${time}
        Hmat: {{ 20, 0, 0 }, { 3, 21, 0 }, { 1, 2, 22 }}
  Thermostat: 0.001 , 0.5
    </FrameData>
    <StuntDoubles>
         2    pvqj 7 8 9 0.7 0.8 0.9 0 0 2 0 0.1 0.2 0.3
         0      pv ${time} 2 3 1.0D-3 2e-3 -3e-3
         1   pvqju 4 5 6 0.4 0.5 0.6 1 0 0 0 1 2 0 -1.25
    </StuntDoubles>
    <SiteData>
         2 0 s 1.5
    </SiteData>
  </Snapshot>
`;

export const dumpOf = (times: number[], metadata = METADATA) =>
  `<OpenMD version=2>\n  <MetaData>\n${metadata}  </MetaData>\n${times.map(snapshot).join("")}</OpenMD>\n`;

export const oopseFrame = (time: number) => `2
${time};\t20\t0\t0;\t3\t21\t0;\t1\t2\t22;\t0.001\t0.5\t;0 0 0; 0 0 0; 0 0 0;
Ar\t${time}\t2\t3\t0.1\t0.2\t0.3\t0.0\t0.0\t0.0\t0.0\t0.0\t0.0\t0.0
Ne\t4\t5\t6\t0.4\t0.5\t0.6\t0.0\t0.0\t0.0\t0.0\t0.0\t0.0\t0.0
`;

export async function readAll(content: string | Buffer, path?: string) {
  async function* chunks() {
    const bytes = Buffer.from(content);
    for (let at = 0; at < bytes.length; at += 97) yield bytes.subarray(at, at + 97);
  }
  const { header, frames } = await readTrajectory(await sourceOf(chunks(), path ?? "stdin", path));
  const all = [];
  for await (const frame of frames) all.push(frame);
  return { header, frames: all };
}
