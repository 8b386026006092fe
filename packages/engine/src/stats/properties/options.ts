import { option, type ValuesOf } from "@simpipe/core";

/** The flags that go with --property. */
export const PROPERTY_OPTIONS = {
  ensemble: option.text("The run's ensemble, where its file does not say, as a .stat does not"),
  molecules: option.number("For heat-capacity: how many there are [default: those of the dump]", {
    bounds: { whole: true, min: 1 },
  }),
  axis: option.choice("For surface-tension: the normal [default: the run's privilegedAxis]", ["x", "y", "z"]),
  area: option.length("For surface-tension: the box's cross-section in Å² [default: that of the dump]"),
  interfaces: option.number("For surface-tension: how many there are [default: 2]", {
    bounds: { whole: true, min: 1 },
  }),
  "q-factor": option.number("For dielectric: Neumann's Q, 1 for conducting boundaries [default: by the method]"),
  "fit-from": option.number("For viscosity and the conductivities: the first lag of the plateau [default: found]", {
    bounds: { min: 0 },
  }),
  "fit-to": option.length("The last lag of that plateau [default: twice the first]"),
} as const;

export type PropertyOptions = Partial<ValuesOf<typeof PROPERTY_OPTIONS>> & {
  /** Absent: the end of the equilibration is detected. */
  readonly from?: number;
  readonly to?: number;
  readonly step?: number;
  readonly blocks?: number;
};
