/** Bondi's van der Waals radii, in Å. */
const RADII = new Map(
  Object.entries({ H: 1.2, C: 1.7, N: 1.55, O: 1.52, F: 1.47, P: 1.8, S: 1.8, Cl: 1.75, Se: 1.9, Br: 1.85, I: 1.98 }),
);

export function vanDerWaalsRadius(element: string): number | undefined {
  return RADII.get(element);
}
