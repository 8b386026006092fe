/** The files that simpipe refuses, or reads otherwise than MDAnalysis 2.4 does, on purpose. */
export const EXPLAINED: readonly (readonly [file: RegExp, reason: string])[] = [
  [/(gmx_v?|dummy_|interactions-)([345]\.|2016)|^(adk_oplsaa|cobrotoxin)\.tpr$/, "it is older than GROMACS 2018"],
  [
    /^(dummy|extra-interactions).*\.tpr$/,
    "MDAnalysis counts restraints and other terms that GROMACS takes for no chemical bond",
  ],
  [/^(atom|box|timestep)-.*\.lammpstrj$|^extended-bad-properties\.xyz$/, "it is damaged on purpose"],
  [
    /^extended\.xyz$/,
    "the one in bad/ is damaged on purpose, and the other's atoms change, which MDAnalysis cannot follow",
  ],
  [/^(lysozyme|frame0|two_water_gro_multiframe)\.gro$/, "MDAnalysis reads only the first frame of a GRO file"],
  [/^(1bcu|19hc|4E43|1ncw|4BFQ|4ZUO|6A22)\.pdb/, "MDAnalysis keeps every alternative location as an atom"],
  [/^(frame0|1vii_sustiva_water)\.pdb/, "MDAnalysis misses a cell that stands before the first model alone"],
  [/^(cryst_then_model|model_then_cryst)\.pdb\./, "it is a tar archive"],
  [
    /^cell_shapes(_d)?\.trr$/,
    "the last frame has no box (see gmx dump), and MDAnalysis keeps that of the frame before",
  ],
  [
    /^triclinic-octane-vectors\.dcd$/,
    "CHARMM wrote a matrix, which gives n-octane's published cell; MDAnalysis takes it for cosines",
  ],
  [/wat\.lammpstrj/, "MDAnalysis takes the box's corner off scaled coordinates that never had it"],
  [/^4d-dynamic\.dcd$/, "MDAnalysis reads zeros, which the file does not hold"],
  [/^nacl\.lammpstrj$/, "its rows have no ids, and MDAnalysis puts them in another order"],
];
