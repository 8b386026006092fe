/** Two argon atoms 4 Å apart, under a force field that the test writes as Own.frc. */
export const DIMER = `<OpenMD version=2>
<MetaData>
molecule{ name = "Ar"; atom[0]{ type = "Ar"; } } component{ type = "Ar"; nMol = 2; }
forceField = "Own"; cutoffMethod = hard; cutoffRadius = 9; ensemble = NVE; dt = 1;
</MetaData>
<Snapshot>
<FrameData>
Time: 0
Hmat: {{ 20, 0, 0 }, { 0, 20, 0 }, { 0, 0, 20 }}
</FrameData>
<StuntDoubles>
0 pv 0 0 0 0 0 0
1 pv 4 0 0 0 0 0
</StuntDoubles>
</Snapshot>
</OpenMD>
`;
