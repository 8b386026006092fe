"""Prints what MDAnalysis finds in each file that stdin names, a line of JSON each. For ../public-files.ts."""
import json
import sys
from typing import Any

import MDAnalysis
import numpy
from MDAnalysis.coordinates.core import reader
from MDAnalysis.topology.core import get_parser_for

SAMPLES = 40


def sample(values: Any) -> list[Any]:
    return [values[k * (len(values) - 1) // (SAMPLES - 1)] for k in range(SAMPLES)]


def topology_of(path: str, kind: str) -> dict[str, Any]:
    with get_parser_for(path, format=kind)(path) as parser:
        atoms = MDAnalysis.Universe(parser.parse()).atoms
    found = {"atoms": len(atoms), "residues": len(atoms.residues), "bonds": len(getattr(atoms, "bonds", []))}
    return found | {key: sample(getattr(atoms, key).tolist()) for key in ("names", "masses", "charges")}


def trajectory_of(path: str, kind: str) -> dict[str, Any]:
    needs_atoms = kind in ("DATA", "GSD", "RESTRT")
    frames = MDAnalysis.Universe(path, format=kind, topology_format=kind).trajectory if needs_atoms else reader(path, format=kind)
    for last in frames:
        found = {
            "frames": last.frame + 1,
            "atoms": last.n_atoms,
            "positions": numpy.ravel(sample(last.positions)).tolist() if last.has_positions else None,
            "velocities": numpy.ravel(sample(last.velocities)).tolist() if last.has_velocities else None,
            "cell": None if last.dimensions is None else last.dimensions.tolist(),
            "time": float(last.time),
        }
    return found


for line in sys.stdin:
    name, file_kind, is_topology = json.loads(line)
    try:
        text = json.dumps((topology_of if is_topology else trajectory_of)(name, file_kind), allow_nan=False)
    except Exception as error:
        text = json.dumps({"error": str(error)[:100]})
    print(text)
