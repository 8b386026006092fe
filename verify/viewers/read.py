"""Prints as JSON what one program finds in some files: read.py PROGRAM FILE…  For ../viewers.ts. In Å and fs."""
import json
import os
import re
import subprocess
import sys
from typing import Any

import MDAnalysis
from MDAnalysis.lib.mdamath import triclinic_vectors

Reading = dict[str, Any]
TIMED = (".xtc", ".trr", ".nc")


def run(*words: str, text: str = "") -> str:
    return subprocess.run(words, input=text, capture_output=True, text=True, check=True).stdout


def beside(path: str, extension: str) -> str:
    return os.path.splitext(path)[0] + extension


def vectors_of(cell: list[float]) -> list[float]:
    return triclinic_vectors(cell).ravel().tolist()


def with_ase(path: str) -> Reading:
    import ase.io

    if path.endswith(".data"):
        frames = [ase.io.read(path, format="lammps-data", style="full", units="real")]
    else:
        frames = ase.io.read(path, ":", format="lammps-dump-text" if path.endswith(".lammpstrj") else None)
    found = {"positions": [each.positions.ravel().tolist() for each in frames], "box": frames[-1].cell.array.ravel().tolist()}
    if path.endswith(".xyz"):
        found["times"] = [float(each.info["Time"]) for each in frames]
    # Some versions take the number of a data file's type for its atomic number.
    return found if path.endswith(".data") else found | {"elements": frames[-1].get_chemical_symbols()}


def with_mdanalysis(path: str) -> Reading:
    extension = os.path.splitext(path)[1]
    names = {".dcd": "convert.psf", ".xyz": path, ".data": path}.get(extension, beside(path, ".pdb"))
    universe = MDAnalysis.Universe(names, path)
    found: Reading = {"positions": [step.positions.ravel().tolist() for step in universe.trajectory]}
    if hasattr(universe.atoms, "elements"):
        found["elements"] = list(universe.atoms.elements)
    if extension != ".xyz":
        found |= {"box": universe.trajectory[-1].triclinic_dimensions.ravel().tolist(), "bonds": len(universe.bonds)}
    if extension in (".dcd", *TIMED):
        found["times"] = [1000 * float(step.time) for step in universe.trajectory]
    return found


def with_gromacs(path: str) -> Reading:
    run("gmx", "-nobackup", "trjconv", "-f", path, "-o", "gromacs.trr")
    frames = re.split(r" frame \d+:", run("gmx", "dump", "-f", "gromacs.trr"))[1:]

    def lengths(name: str, frame: str) -> list[float]:
        return [10 * float(each) for row in re.findall(rf"\s{name}\[.*\{{(.*)\}}", frame) for each in row.split(",")]

    times = [1000 * float(re.findall(r"time=\s*(\S+)", frame)[0]) for frame in frames]
    return {"positions": [lengths("x", frame) for frame in frames], "box": lengths("box", frames[-1]), "times": times}


def with_cpptraj(path: str) -> Reading:
    names = path if path.endswith(".pdb") else "convert.psf"
    reading = f"trajin {path} namdcell" if path.endswith(".dcd") else f"trajin {path}"
    # MDAnalysis, which reads the result, needs times.
    timing = "" if path.endswith(TIMED) else "time time0 0 dt 1"
    told = run("cpptraj", text=f"parm {names} nobondsearch\nparminfo\n{reading}\n{timing}\ntrajout cpptraj.nc\nrun\n")
    steps = MDAnalysis.coordinates.TRJ.NCDFReader("cpptraj.nc")
    found = {
        "positions": [step.positions.ravel().tolist() for step in steps],
        "box": steps[-1].triclinic_dimensions.ravel().tolist(),
        "bonds": int(re.findall(r"(\d+) bonds \(", told)[0]),
    }
    return found | ({"times": [1000 * float(step.time) for step in steps]} if path.endswith(TIMED) else {})


VMD_SCRIPT = """
mol new %s waitfor all autobonds off
%s
set all [atomselect top all]
puts "FOUND elements [$all get element]"
puts "FOUND bonds [expr [llength [join [$all getbonds]]] / 2]"
puts "FOUND cell [molinfo top get {a b c alpha beta gamma}]"
for {set k 0} {$k < [molinfo top get numframes]} {incr k} {
  $all frame $k
  puts "FOUND positions [join [$all get {x y z}]]"
}
quit
"""


def with_vmd(path: str) -> Reading:
    stands_alone = path.endswith((".pdb", ".xyz", ".lammpstrj", ".gro"))
    loading = (path, "") if stands_alone else ("convert.psf", f"mol addfile {path} waitfor all")
    with open("vmd.tcl", "w") as script:
        script.write(VMD_SCRIPT % loading)
    told = run("vmd", "-dispdev", "text", "-e", "vmd.tcl")

    def rows(what: str) -> list[list[str]]:
        return [row.split() for row in re.findall(f"FOUND {what} (.*)", told)]

    found: Reading = {"positions": [[float(x) for x in row] for row in rows("positions")]}
    if not path.endswith(".xyz"):
        found["box"] = vectors_of([float(x) for x in rows("cell")[0]])
    if path.endswith((".pdb", ".xyz")):
        found["elements"] = rows("elements")[0]
    if path.endswith(".pdb") or not stands_alone:
        found["bonds"] = int(rows("bonds")[0][0])
    return found


def with_lammps(path: str) -> Reading:
    script = f"units real\natom_style full\nread_data {path}\nwrite_dump all custom lammps.dump id xu yu zu modify sort id format float %.6f\n"
    told = run("lmp", "-log", "none", text=script)
    with open("lammps.dump") as dump:
        rows = dump.read().split("zu\n")[1].splitlines()
    return {"positions": [[float(x) for row in rows for x in row.split()[1:]]], "bonds": int(re.findall(r"(\d+) bonds", told)[0])}


def reading(program: str, path: str) -> Reading:
    try:
        return globals()[f"with_{program}"](path)
    except Exception as error:
        return {"error": f"{error!r} {getattr(error, 'stderr', '')[-400:]}"}


print(json.dumps({path: reading(sys.argv[1], path) for path in sys.argv[2:]}))
