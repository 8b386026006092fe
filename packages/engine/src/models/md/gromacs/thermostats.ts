// From an .mdp's temperature coupling, annealing and removal of drift to the engine's keywords and groups.
import { describePlace, quote, sum, warn } from "@simpipe/core";
import type { Assignment } from "../../../settings.ts";
import type { AtomGroup, BathGroup } from "../description.ts";
import type { Groups } from "./groups.ts";
import type { Mdp } from "./mdp.ts";
import { PS } from "./units.ts";

type Schedule = Pick<BathGroup, "temperatures" | "period">;

export interface Thermostats {
  readonly keywords: readonly Assignment[];
  /** Absent where one thermostat holds the whole system. */
  readonly bathGroups?: readonly BathGroup[];
  /** Of the first group at the start, in K. A barostat takes it for the system's. */
  readonly temperature: number;
}

function methodOf(mdp: Mdp): string | undefined {
  if (mdp.get("integrator") === "sd") return "langevin";
  const method = mdp.get("tcoupl");
  if (method === "no") return undefined;
  if (method === "nose-hoover") return "nose_hoover";
  if (method !== "v-rescale") {
    warn(
      `${describePlace(mdp.placeOf("tcoupl"))}: Berendsen's thermostat runs as v-rescale, which relaxes as fast and has the right fluctuations.`,
    );
  }
  return "velocity_rescaling";
}

function schedulesOf(mdp: Mdp, count: number): Schedule[] {
  const constants = mdp
    .list("ref-t", count, "the groups of tc-grps")
    .map((value) => ({ temperatures: { times: [0], values: [value] } }));
  if (mdp.get("annealing").every((kind) => /^n/i.test(kind))) return constants;
  const kinds = mdp.list("annealing", count, "the groups of tc-grps");
  const counts = mdp.list("annealing-npoints", count, "the groups of tc-grps");
  const allTimes = mdp.list("annealing-time", sum(counts), "the points of annealing-npoints");
  const allValues = mdp.list("annealing-temp", sum(counts), "the points of annealing-npoints");
  return kinds.map((kind, group) => {
    if (!/^(no|single|periodic)$/i.test(kind))
      throw mdp.refusal("annealing", `annealing cannot be ${quote(kind)}`, "Write no, single or periodic.");
    if (/^no$/i.test(kind)) return constants[group];
    const first = sum(counts.slice(0, group));
    const times = allTimes.slice(first, first + counts[group]).map((time) => time * PS);
    const last = times[times.length - 1];
    if (times.length < 2 || times[0] < 0 || !(last > 0) || times.some((time, k) => time < times[k - 1])) {
      throw mdp.refusal(
        "annealing-time",
        `the times of group ${group + 1} do not rise`,
        "Give two or more, from 0 on.",
      );
    }
    const temperatures = { times, values: allValues.slice(first, first + counts[group]) };
    return { temperatures, period: /^periodic$/i.test(kind) ? last : undefined };
  });
}

function targetKeywords(mdp: Mdp, { temperatures: { times, values }, period }: Schedule): Assignment[] {
  const constant = mdp.keyword("targetTemp", values[0], "ref-t");
  if (times.length === 1) return [constant];
  return [
    constant,
    mdp.keyword("temperatureRamp", times.flatMap((time, k) => [time, values[k]]).join(), "annealing-temp"),
    mdp.keyword("repeatTemperatureRamp", period !== undefined, "annealing"),
  ];
}

/** Undefined if no group is coupled. */
export function thermostatsOf(mdp: Mdp, all: Groups): Thermostats | undefined {
  const method = methodOf(mdp);
  if (method === undefined) return undefined;
  const { groups, rest } = all.listedIn(mdp, "tc-grps");
  if (rest.length > 0) {
    throw mdp.refusal(
      "tc-grps",
      `${rest.length} atoms, from atom ${rest[0] + 1} on, are in no group of tc-grps`,
      "List groups that cover the system, such as System, or Protein non-Protein.",
    );
  }
  const taus = mdp.list("tau-t", groups.length, "the groups of tc-grps");
  const schedules = schedulesOf(mdp, groups.length);
  // For Nosé and Hoover, tau-t is the period of the oscillation.
  const perTau = method === "nose_hoover" ? PS / (2 * Math.PI) : PS;
  const coupled = groups
    .map((group, k) => ({ ...group, ...schedules[k], tau: taus[k] * perTau }))
    .filter(({ tau }) => tau >= 0);
  if (coupled.length === 0) return undefined;
  if (coupled.some(({ tau }) => tau < mdp.get("dt") * PS)) {
    throw mdp.refusal("tau-t", "tau-t is too short for the time step", "It is in ps. Write -1 to leave a group alone.");
  }
  const coldest = Math.min(...coupled.flatMap(({ temperatures }) => temperatures.values));
  if (coldest < 0 || (coldest === 0 && method === "nose_hoover"))
    throw mdp.refusal("ref-t", `a temperature is ${coldest} K`, "It must be above 0.");
  const [first] = coupled;
  return {
    keywords: [
      mdp.keyword("thermostat", method, "tcoupl"),
      mdp.keyword("tauThermostat", first.tau, "tau-t"),
      mdp.keyword("useHalfStepTemperature", mdp.get("integrator") !== "md-vv", "integrator"),
      ...targetKeywords(mdp, first),
    ],
    bathGroups: groups.length > 1 ? coupled : undefined,
    temperature: first.temperatures.values[0],
  };
}

/** Atoms in none of the groups form one more. */
export function driftRemovalOf(mdp: Mdp, all: Groups): { keywords: Assignment[]; driftGroups?: AtomGroup[] } {
  if (mdp.get("comm-mode") === "None" || mdp.get("nstcomm") === 0) {
    return { keywords: [mdp.keyword("conserveLinearMomentum", false, "comm-mode")] };
  }
  const keywords = [mdp.keyword("driftTime", mdp.get("nstcomm") * mdp.get("dt") * PS, "nstcomm")];
  const { groups, rest } = all.listedIn(mdp, "comm-grps");
  const driftGroups = rest.length > 0 ? [...groups, { name: "rest", atoms: rest }] : groups;
  return { keywords, driftGroups: driftGroups.length > 1 ? driftGroups : undefined };
}
