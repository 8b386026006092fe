// Small files in other programs' text formats.

export const GRO = `Ions t=   1.10000 step= 550
    2
    7ALA     CA    1   0.125-100.500   1.000  0.5000 -1.0000  0.0000
    8CA      CA    2   1.000   2.000   3.000  0.0000  0.0000  0.0000
   3.00000   4.00000   5.00000   0.00000   0.00000   1.00000   0.00000   0.50000  -0.25000
`;

const opening = (scale: string) => `salt\n${scale}\n2 0 0\n1 2 0\n0 0 2\nNa_pv Cl\n1 1\n`;
const configuration = (n: number) => `Direct configuration= ${n}\n0.0 0.0 0.0\n0.5 0.5 0.25\n`;
export const POSCAR = `${opening("-64")}Selective dynamics\nCartesian\n0 0 0 T T F\n1 0.5 0 F F F\n\n0.01 0 0\n0.0 0 0\n`;
export const XDATCAR = opening("1") + configuration(1) + configuration(2) + opening("1 2 4") + configuration(3);

const TAGS =
  "type_symbol label_atom_id label_alt_id label_comp_id label_asym_id auth_asym_id auth_seq_id Cartn_x Cartn_y Cartn_z";
const model = (n: number) =>
  `O "O5'" B DA A X 7 ${n} 2 3 ${n}\nO "O5'" C DA A X 7 9 9 9 ${n}\nCA CA . CA B X 8\n4 5 6 ${n}\n`;
export const CIF = `# A comment
data_TEST
_struct.title
;loop_
_atom_site.Cartn_x
;
_cell.length_a 10 _cell.length_b 20 _cell.length_c 30.0(2)
_cell.angle_alpha 90 _cell.angle_beta 90 _cell.angle_gamma 90
loop_
${`${TAGS} pdbx_PDB_model_num`.replace(/\w+ ?/g, "_atom_site.$&\n")}${model(1)}${model(2)}`;

export const LAMMPS_DATA = `LAMMPS data file via write_data, timestep = 40, units = real

2 atoms
2 atom types
1 bonds
1 bond types
-1 9 xlo xhi
0 10 ylo yhi
0 10 zlo zhi
2 0 0 xy xz yz

Masses

1 15.999 # OW
2 1.008

Pair Coeffs # lj/cut

1 0.1 3.1
2 0 0

Atoms # full

7 1 2 0.4 1 2 3 0 1 0
3 1 1 -0.4 4 5 6 0 0 0

Velocities

7 0.5 0 0
3 0 0 0

Bonds

1 1 7 3
`;

const FRAME = `   1.000-100.500   3.000   4.000   5.000   6.000   7.000   8.000   9.000  10.000
  11.000  12.000
  30.000  30.000  30.000
`;
export const MDCRD = `\n${FRAME}${FRAME}`;
export const RESTART_POSITIONS =
  "\n    2  0.1100000E+01\n   1.0000000-200.0000000   3.0000000   4.0000000   5.0000000   6.0000000\n";
export const RESTART_VELOCITIES = "   1.0000000   0.0000000   0.0000000   0.0000000   0.0000000   0.0000000\n";
export const RESTART_BOX = "  20.0000000  30.0000000  40.0000000  90.0000000  90.0000000  90.0000000\n";
