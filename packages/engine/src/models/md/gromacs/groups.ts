// The groups of atoms that an .mdp names: those of an index file, or else those that GROMACS makes by default.
import {
  classTest,
  type Frame,
  quote,
  residueOfAtoms,
  sameName,
  stuntDoublesOf,
  suggest,
  type Topology,
} from "@simpipe/core";
import type { IndexGroup } from "@simpipe/io";
import type { AtomGroup } from "../description.ts";
import type { Mdp, MdpName } from "./mdp.ts";

/** An index group as a dump stores it: the first and the end of each run of atoms. */
export interface StoredGroup {
  readonly name: string;
  readonly runs: readonly number[];
}

export function storedGroup({ name, atoms }: IndexGroup): StoredGroup {
  const runs: number[] = [];
  for (const atom of [...new Set(atoms)].sort((a, b) => a - b)) {
    if (runs.at(-1) === atom) runs[runs.length - 1] = atom + 1;
    else runs.push(atom, atom + 1);
  }
  return { name, runs };
}

function atomsIn({ runs }: StoredGroup): Int32Array {
  const atoms: number[] = [];
  for (let k = 0; k < runs.length; k += 2) for (let atom = runs[k]; atom < runs[k + 1]; atom++) atoms.push(atom);
  return Int32Array.from(atoms);
}

type Test = (atom: number) => boolean;

function defaultGroups(topology: Topology, frame: Frame): Map<string, Test> {
  const { hierarchy } = topology as Required<Topology>;
  const { atomNames, residues } = hierarchy;
  const residueOf = residueOfAtoms(hierarchy);
  const residueName = (atom: number): string => residues[residueOf[atom]].name;
  const all = stuntDoublesOf(topology, frame);
  const [protein, water, ion] = (["protein", "water", "ions"] as const).map((name) => classTest(name, all));
  const dna: Test = (atom) => /^D[ACGT][35N]?$/.test(residueName(atom));
  const rna: Test = (atom) => /^R?[ACGU][35N]?$/.test(residueName(atom));
  const isHydrogen: Test = (atom) => /^\d*H/i.test(atomNames[atom]);
  const named =
    (pattern: RegExp): Test =>
    (atom) =>
      protein(atom) && pattern.test(atomNames[atom]);
  const mainChainH = named(/^(N|CA|C|O|O1|O2|OC1|OC2|OT|OXT|H1|H2|H3|H|HN)$/);
  const groups = new Map<string, Test>([
    ["System", () => true],
    ["Protein", protein],
    ["Protein-H", (atom) => protein(atom) && !isHydrogen(atom)],
    ["C-alpha", named(/^CA$/)],
    ["Backbone", named(/^(N|CA|C)$/)],
    ["MainChain", named(/^(N|CA|C|O|O1|O2|OC1|OC2|OT|OXT)$/)],
    ["MainChain+Cb", named(/^(N|CA|CB|C|O|O1|O2|OC1|OC2|OT|OXT)$/)],
    ["MainChain+H", mainChainH],
    ["SideChain", (atom) => protein(atom) && !mainChainH(atom)],
    ["SideChain-H", (atom) => protein(atom) && !mainChainH(atom) && !isHydrogen(atom)],
    ["non-Protein", (atom) => !protein(atom)],
    ["DNA", dna],
    ["RNA", rna],
    ["Water", water],
    ["non-Water", (atom) => !water(atom)],
    ["Ion", ion],
    ["Water_and_ions", (atom) => water(atom) || ion(atom)],
    ["Other", (atom) => ![protein, dna, rna, water, ion].some((test) => test(atom))],
  ]);
  for (const { name, firstAtom } of residues) {
    if (!protein(firstAtom) && !groups.has(name)) groups.set(name, (atom) => residueName(atom) === name);
  }
  return groups;
}

export class Groups {
  readonly atomCount: number;
  private readonly topology: Topology;
  private readonly frame: Frame;
  private readonly index?: readonly StoredGroup[];
  private defaults?: Map<string, Test>;

  constructor(topology: Topology, frame: Frame, index?: readonly StoredGroup[]) {
    this.topology = topology;
    this.frame = frame;
    this.index = index;
    this.atomCount = frame.columns.position.length / 3;
  }

  /** Those that an option lists, which may not overlap, and the atoms that are left. */
  listedIn(mdp: Mdp, option: MdpName & `${string}-grps`): { groups: AtomGroup[]; rest: Int32Array } {
    const owner = new Int32Array(this.atomCount).fill(-1);
    const names = mdp.get(option);
    const groups = names.map((name, k) => {
      const atoms = this.find(name);
      if (atoms.length === 0)
        throw mdp.refusal(option, `there is no group ${quote(name)}, or it is empty`, this.remedy(name));
      const shared = atoms.find((atom) => owner[atom] >= 0);
      if (shared !== undefined) {
        throw mdp.refusal(
          option,
          `atom ${shared + 1} is in both ${names[owner[shared]]} and ${name}`,
          "List groups that do not overlap.",
        );
      }
      for (const atom of atoms) owner[atom] = k;
      return { name, atoms };
    });
    return { groups, rest: this.where((atom) => owner[atom] < 0) };
  }

  private where(test: Test): Int32Array {
    return new Int32Array(this.atomCount).map((_, atom) => atom).filter(test);
  }

  private defaultTests(): Map<string, Test> {
    this.defaults ??= defaultGroups(this.topology, this.frame);
    return this.defaults;
  }

  private find(name: string): Int32Array {
    const listed = this.index?.find((group) => sameName(group.name, name));
    if (listed) return atomsIn(listed);
    if (sameName(name, "System")) return this.where(() => true);
    const [, test] = [...this.defaultTests()].find(([each]) => sameName(each, name)) ?? [];
    return test ? this.where(test) : new Int32Array(0);
  }

  private remedy(name: string): string {
    const filled = [...this.defaultTests()].filter(([, test]) => this.where(test).length > 0).map(([each]) => each);
    const known = [...(this.index ?? []).map((group) => group.name), ...filled];
    return `${suggest(name, known)}${this.index ? "" : " --index names a file with other groups."}`;
  }
}
