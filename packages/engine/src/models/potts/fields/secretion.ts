import type { Site } from "../api.ts";
import { indexOfName, type Section } from "../input/section.ts";
import type { Lattice } from "../lattice.ts";
import type { PottsState, Rules } from "../rules.ts";
import type { LatticeField } from "./fields.ts";

/** What happens at each site of one type. */
interface TypeSecretion {
  /** NaN: the concentration is free. */
  readonly fixed: number;
  readonly rate: number;
  readonly maxUptake: number;
  readonly relativeUptake: number;
}

/** `rate` is added at each site of `type` that has a face with another owner of one of the `partners` types. */
interface ContactSecretion {
  readonly type: number;
  readonly partners: readonly number[];
  readonly rate: number;
}

export interface Secretion {
  readonly byType: readonly TypeSecretion[];
  readonly onContact: readonly ContactSecretion[];
}

function acts({ fixed, rate, relativeUptake }: TypeSecretion): boolean {
  return !Number.isNaN(fixed) || rate !== 0 || relativeUptake !== 0;
}

function readOnContact(entry: Section, { types }: Rules): ContactSecretion {
  const type = entry.typeIn("Type", types);
  const own = entry.under(types[type].name).under(entry.label("SecreteOnContactWith").text);
  const partners = own.typeList("SecreteOnContactWith", types);
  return { type, partners, rate: own.requiredNumber("SecretionOnContact") };
}

/** Absent if it does nothing. */
export function readSecretion(section: Section, rules: Rules): Secretion | undefined {
  const [constants, rates, uptakes] = ["ConstantConcentration", "Secretion", "Uptake"].map((name) =>
    section.byType(name, "Type", rules.types),
  );
  for (const uptake of uptakes) uptake.refuse("MichaelisMentenCoef");
  const byType = rules.types.map((_, type) => ({
    fixed: constants[type].number("ConstantConcentration", undefined) ?? Number.NaN,
    rate: rates[type].entryNumber("Secretion"),
    maxUptake: uptakes[type].entryNumber("MaxUptake", 0, { min: 0 }),
    relativeUptake: uptakes[type].entryNumber("RelativeUptakeRate", 0, { min: 0 }),
  }));
  const onContact = section.children("SecretionOnContact").map((entry) => readOnContact(entry, rules));
  return byType.some(acts) || onContact.length ? { byType, onContact } : undefined;
}

function sitesInContact({ grid, owners, cells: { types } }: Lattice, { type, partners }: ContactSecretion): Site[] {
  const sites: Site[] = [];
  const touches = (site: Site): boolean =>
    grid.faceOffsets.some(
      (step) => owners[site + step] !== owners[site] && partners.includes(types[owners[site + step]]),
    );
  for (const start of grid.rowStarts) {
    for (let site = start; site < start + grid.size[0]; site++) {
      if (types[owners[site]] === type && touches(site)) sites.push(site);
    }
  }
  return sites;
}

/** Prepares to secrete `share` of the amounts, any number of times, while the cells stay where they are. */
export function secreter(
  { lattice }: PottsState,
  field: LatticeField,
  { byType, onContact }: Secretion,
  siteTypes: Uint8Array,
  share: number,
): () => void {
  // In the order of layout.as.ts.
  const rows = byType.flatMap((row) => [
    row.fixed,
    share * row.rate,
    share * row.maxUptake,
    share * row.relativeUptake,
    Number(acts(row)),
  ]);
  const table = lattice.tables.f64("secretion", rows).byteOffset;
  const contacts = onContact.map((rule) => ({ amount: share * rule.rate, sites: sitesInContact(lattice, rule) }));
  return () => {
    const { values } = field;
    lattice.kernel.secrete(values.byteOffset, siteTypes.byteOffset, table);
    for (const { amount, sites } of contacts) for (const site of sites) values[site] += amount;
  };
}

/** It secretes in the midst of a step's attempts, and the whole amounts each time. */
export function readSecretionPlugin(section: Section, rules: Rules): void {
  const frequency = section.frequency();
  for (const entry of section.children("Field")) {
    const name = rules.fieldNames[indexOfName(entry.label("Name"), rules.fieldNames, "field")];
    const own = entry.named(`Secretion.${name}`);
    const times = 1 + own.number("ExtraTimesPerMC", 0, { whole: true, min: 0, max: 10_000 });
    const secretion = readSecretion(own, rules);
    if (!secretion) continue;
    const run = (state: PottsState): void =>
      secreter(state, state.fields.named(name), secretion, state.fields.siteTypes(), 1)();
    rules.interludes.push({ frequency, times, run });
  }
}
