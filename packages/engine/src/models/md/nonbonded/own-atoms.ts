import type { ForceContext } from "../force-term.ts";

/** Fills `into` with a value for each of this rank's atoms that depends only on its place in its template. */
export function perAtom<Values extends Float64Array | Int32Array>(
  { topology, molecules }: ForceContext,
  into: Values,
  valueFor: (template: number, atom: number) => number,
): Values {
  const values = topology.molecules.map(({ atoms }, template) => atoms.map((_, atom) => valueFor(template, atom)));
  for (let molecule = 0; molecule < molecules.count; molecule++) {
    const own = values[molecules.template[molecule]];
    for (let atom = 0; atom < own.length; atom++) into[molecules.firstAtom[molecule] + atom] = own[atom];
  }
  return into;
}
