import type { Vec3 } from "../vector.ts";

/** The molecule that a single-site water of the SSD family stands for: its atoms in the body frame, in Å, as in OpenMD. */
export const STICKY_WATER_ATOMS: readonly { readonly element: string; readonly site: Vec3 }[] = [
  { element: "H", site: [0, -0.75695, 0.5206] },
  { element: "H", site: [0, 0.75695, 0.5206] },
  { element: "O", site: [0, 0, -0.0654] },
];
