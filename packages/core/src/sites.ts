// Values that each atom has of its own, also inside a rigid body: a fluctuating charge, a field, an energy.
import { type Frame, objectCount, requireColumn } from "./frame.ts";
import type { StuntDoubles } from "./stunt-doubles.ts";

const OF_MEMBERS = "OfMembers";

/** The column that holds `name` for the members of rigid bodies. Each object has room for those of the largest body. */
export function membersColumn(name: string): string {
  return name + OF_MEMBERS;
}

export function isMembersColumn(name: string): boolean {
  return name.endsWith(OF_MEMBERS);
}

/** The column `name` for each of the StuntDoubles `indices`. A member without a value of its own has its body's. */
export function siteValuesOf(all: StuntDoubles, frame: Frame, name: string, indices: ArrayLike<number>): Float64Array {
  const column = requireColumn(frame, name);
  const ofMembers = frame.columns[membersColumn(name)];
  const width = column.length / objectCount(frame) || 0;
  const room = (ofMembers?.length ?? 0) / objectCount(frame);
  const places = all.kinds.map(({ member, template, body, indexInMolecule }) =>
    ofMembers && member && template ? template.rigidBodies[body].members.indexOf(indexInMolecule) : -1,
  );
  const values = new Float64Array(width * indices.length);
  for (let n = 0; n < indices.length; n++) {
    const row = all.object[indices[n]];
    const place = places[all.kind[indices[n]]];
    for (let k = 0; k < width; k++) {
      values[width * n + k] = place < 0 ? column[width * row + k] : ofMembers[room * row + width * place + k];
    }
  }
  return values;
}

/** The fixed charge and the frame's fluctuating one. A rigid body has the sum of its members'. */
export function chargesOf(all: StuntDoubles, frame: Frame, indices: ArrayLike<number>): Float64Array {
  const stored = all.topology.components.length === 0 ? frame.columns.charge : undefined;
  const fixed = Float64Array.from(indices, (index) => (stored ? stored[index] : all.kinds[all.kind[index]].charge));
  if (!frame.columns.fluctuatingCharge) return fixed;
  const fluctuating = siteValuesOf(all, frame, "fluctuatingCharge", indices);
  const ofMembers = frame.columns[membersColumn("fluctuatingCharge")];
  const room = (ofMembers?.length ?? 0) / objectCount(frame);
  return fixed.map((charge, n) => {
    if (all.kinds[all.kind[indices[n]]].atomType >= 0) return charge + fluctuating[n];
    let total = charge;
    for (let place = 0; place < room; place++) total += ofMembers[room * all.object[indices[n]] + place];
    return total;
  });
}
