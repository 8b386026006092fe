// AssemblyScript: between objects and their atoms, in a system with rigid bodies. A free atom is a body of one member.
// For each object, `members` holds three integers: its molecule's first atom, and its first and end row in the tables
// `siteAtoms` (the atom's index in the molecule) and `sites` (its place and its orientation in the body frame).
import { f64At, i32At, shareStart } from "../../../../../compute/src/memory.as";
import { addToVector, FORWARD, multiplyInto, quaternionOf, setVector, vectorOf, xOf, yOf, zOf } from "./vectors.as";

const SITE_BYTES: usize = 56;

/** Sets the atoms' positions and, unless `atomQuaternion` is 0, their orientations. */
export function placeAtoms(
  part: i32,
  parts: i32,
  count: i32,
  members: usize,
  siteAtoms: usize,
  sites: usize,
  position: usize,
  quaternion: usize,
  atomPosition: usize,
  atomQuaternion: usize,
): void {
  const end = shareStart(part + 1, parts, count);
  for (let object = shareStart(part, parts, count); object < end; object++) {
    const centre = vectorOf(position, object);
    const q = quaternionOf(quaternion, object);
    const w = f64At(q, 0);
    const x = f64At(q, 1);
    const y = f64At(q, 2);
    const z = f64At(q, 3);
    const xx = 1 - 2 * (y * y + z * z);
    const yy = 1 - 2 * (x * x + z * z);
    const zz = 1 - 2 * (x * x + y * y);
    const xy = 2 * (x * y - w * z);
    const yx = 2 * (x * y + w * z);
    const xz = 2 * (x * z + w * y);
    const zx = 2 * (x * z - w * y);
    const yz = 2 * (y * z - w * x);
    const zy = 2 * (y * z + w * x);
    const firstAtom = i32At(members, 3 * object);
    for (let row = i32At(members, 3 * object + 1), last = i32At(members, 3 * object + 2); row < last; row++) {
      const atom = firstAtom + i32At(siteAtoms, row);
      const site = sites + usize(row) * SITE_BYTES;
      setVector(
        vectorOf(atomPosition, atom),
        xOf(centre) + (xx * xOf(site) + xy * yOf(site) + xz * zOf(site)),
        yOf(centre) + (yx * xOf(site) + yy * yOf(site) + yz * zOf(site)),
        zOf(centre) + (zx * xOf(site) + zy * yOf(site) + zz * zOf(site)),
      );
      if (atomQuaternion) multiplyInto(quaternionOf(atomQuaternion, atom), q, site + 24, FORWARD);
    }
  }
}

/** F = Σ f and τ = Σ (d × f + t), for members at d from the centre. `atomTorque` may be 0. */
export function gatherForces(
  part: i32,
  parts: i32,
  count: i32,
  members: usize,
  siteAtoms: usize,
  position: usize,
  force: usize,
  torque: usize,
  atomPosition: usize,
  atomForce: usize,
  atomTorque: usize,
): void {
  const end = shareStart(part + 1, parts, count);
  for (let object = shareStart(part, parts, count); object < end; object++) {
    const centre = vectorOf(position, object);
    const firstAtom = i32At(members, 3 * object);
    let fx: f64 = 0;
    let fy: f64 = 0;
    let fz: f64 = 0;
    let tx: f64 = 0;
    let ty: f64 = 0;
    let tz: f64 = 0;
    for (let row = i32At(members, 3 * object + 1), last = i32At(members, 3 * object + 2); row < last; row++) {
      const atom = firstAtom + i32At(siteAtoms, row);
      const r = vectorOf(atomPosition, atom);
      const f = vectorOf(atomForce, atom);
      const dx = xOf(r) - xOf(centre);
      const dy = yOf(r) - yOf(centre);
      const dz = zOf(r) - zOf(centre);
      fx += xOf(f);
      fy += yOf(f);
      fz += zOf(f);
      tx += dy * zOf(f) - dz * yOf(f);
      ty += dz * xOf(f) - dx * zOf(f);
      tz += dx * yOf(f) - dy * xOf(f);
      if (!atomTorque) continue;
      tx += xOf(vectorOf(atomTorque, atom));
      ty += yOf(vectorOf(atomTorque, atom));
      tz += zOf(vectorOf(atomTorque, atom));
    }
    setVector(vectorOf(force, object), fx, fy, fz);
    setVector(vectorOf(torque, object), tx, ty, tz);
  }
}

/** Adds Σ d ⊗ f over members, by rows, to this part's 16 `sums`: what the atoms' virial has beyond the objects'. */
export function memberVirial(
  part: i32,
  parts: i32,
  count: i32,
  members: usize,
  siteAtoms: usize,
  position: usize,
  atomPosition: usize,
  atomForce: usize,
  sums: usize,
): void {
  const own = sums + (usize(part) << 7);
  const end = shareStart(part + 1, parts, count);
  for (let object = shareStart(part, parts, count); object < end; object++) {
    for (let row = i32At(members, 3 * object + 1), last = i32At(members, 3 * object + 2); row < last; row++) {
      const atom = i32At(members, 3 * object) + i32At(siteAtoms, row);
      const f = vectorOf(atomForce, atom);
      for (let axis = 0; axis < 3; axis++) {
        const d = f64At(atomPosition, 3 * atom + axis) - f64At(position, 3 * object + axis);
        inline.always(addToVector(vectorOf(own, axis), d * xOf(f), d * yOf(f), d * zOf(f)));
      }
    }
  }
}
