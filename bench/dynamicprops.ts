// The mean square displacement of a 10,976-atom melt over 200 frames, beside MDAnalysis with NumPy's FFT on the same
// LAMMPS dump; and that dump converted.
import { inScratch, printTable, race } from "./measure.ts";
import { lj } from "./systems.ts";

const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";
const files = lj(200, 14);
const RECORD = `${files["in.lammps"]}reset_timestep 0\ndump 1 all custom 5 melt.lammpstrj id type xu yu zu\nrun 995\n`;
/** Prints the value at the lag of one frame. */
const PEER = `import MDAnalysis, numpy
x = MDAnalysis.Universe("melt.lammpstrj", format="LAMMPSDUMP").trajectory.timeseries(order="fac").astype(float)
frames, atoms = x.shape[:2]
products = numpy.fft.irfft((abs(numpy.fft.rfft(x, 2 * frames, axis=0)) ** 2).sum((1, 2)))
squares = (x * x).sum((1, 2))
print((squares[1:].sum() + squares[:-1].sum() - 2 * products[1]) / (atoms * (frames - 1)))
`;

await inScratch({ ...files, "record.lammps": RECORD, "peer.py": PEER }, ({ measure }) => {
  measure("lmp -in record.lammps -log none");
  const seconds = race(measure, {
    peer: `${PYTHON} -W ignore peer.py > peer.txt`,
    ours: "dynamicprops melt.lammpstrj --rcorr --threads 1 -o ours.csv",
    xyz: "dump2xyz melt.lammpstrj > /dev/null",
    dump: "simpipe convert melt.lammpstrj > /dev/null",
  });
  const number = (line: string): number => Number(measure(line).stdout);
  printTable("Mean square displacement of a LAMMPS dump", [
    {
      "MDAnalysis (s)": seconds.peer,
      "msd, × MDAnalysis": seconds.peer / seconds.ours,
      "first lag, over MDAnalysis's": (number("sed -n 3p ours.csv | cut -d, -f2") / number("cat peer.txt")).toFixed(5),
      "to XYZ (s)": seconds.xyz,
      "to a dump (s)": seconds.dump,
    },
  ]);
});
