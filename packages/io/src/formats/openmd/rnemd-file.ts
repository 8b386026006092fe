// OpenMD's .rnemd file, from the report in a frame's state. Its scripts find each figure by the words before it.
import type { Frame, RnemdAmounts, RnemdColumn, RnemdReport, Vec3 } from "@simpipe/core";

const RULE = "#".repeat(55);

const printed = (value: number | null): string => (value === null ? "nan" : String(Number(value.toPrecision(8))));
const oneLine = (text: string): string => text.replace(/[\r\n]/g, " ");

function amountLines(
  title: string,
  amounts: RnemdAmounts,
  factor: number,
  isFlux: boolean,
  isCurrent: boolean,
): string[] {
  const vector = (values: Vec3): string => `[ ${values.map((value) => printed(factor * value)).join(", ")} ]`;
  const per = isFlux ? "/A^2/fs" : "";
  const lines = [
    ["kinetic", printed(factor * amounts.energy), `kcal/mol${per}`],
    ["momentum", vector(amounts.momentum), isFlux ? "amu/A/fs^2" : "amu*A/fs"],
    ["angular momentum", vector(amounts.angularMomentum), isFlux ? "amu/fs^2" : "amu*A^2/fs"],
    [
      isCurrent ? "current density" : "particle",
      printed(factor * amounts.particles),
      (isCurrent ? "electrons" : "particles") + per,
    ],
  ];
  return [`# ${title}:`, ...lines.map(([name, value, unit]) => `#  ${name.padStart(16)} = ${value} (${unit})`)];
}

function headingOf({ title, unit, parts, means }: RnemdColumn): string {
  const rest = parts ? `(${oneLine(parts.join("\t"))}\t)\t` : "\t".repeat(means[0].length - 1);
  return `\t${title}(${unit})${rest}`;
}

/** Undefined for a run without RNEMD. A bin that never held an object is left out. */
export function rnemdFileOf({ state }: Frame): string | undefined {
  const { report } = (state?.rnemd ?? {}) as { report?: RnemdReport };
  if (!report) return undefined;
  const { coordinate, exchangeTime, duration, area, target, delivered, columns } = report;
  const isCurrent = report.fluxType === "CurrentDensity";
  const bins = [...(columns[0]?.means.keys() ?? [])].filter((bin) =>
    columns.every(({ means }) => !means[bin].includes(null)),
  );
  const table = (name: "means" | "intervals", start: string): string[] =>
    bins.map((bin) => [start, ...columns.flatMap((column) => column[name][bin].map(printed))].join("\t"));
  return [
    RULE,
    "# RNEMD {",
    `#    exchangeMethod  = "${report.method}";`,
    `#    fluxType  = "${report.fluxType}";`,
    ...(coordinate === "r" ? [] : [`#    privilegedAxis = ${coordinate};`]),
    `#    exchangeTime = ${printed(exchangeTime)};`,
    ...Object.entries(report.selections).map(([name, text]) => `#    ${name} = "${oneLine(text)}";`),
    "# }",
    RULE,
    "# RNEMD report:",
    `#      running time = ${printed(duration)} fs`,
    ...amountLines("Target flux", target, 1, true, isCurrent),
    ...amountLines("Target one-time exchanges", target, area * exchangeTime, false, isCurrent),
    ...amountLines("Actual exchange totals", delivered, 1, false, isCurrent),
    ...amountLines("Actual flux", delivered, duration > 0 ? 1 / (area * duration) : 0, true, isCurrent),
    "# Exchange statistics:",
    `#               attempted = ${report.trials}`,
    `#                  failed = ${report.failures}`,
    RULE,
    `#${columns.map(headingOf).join("")}`,
    ...table("means", ""),
    RULE,
    "# 95% confidence intervals in those quantities follow:",
    RULE,
    ...table("intervals", "#"),
    "",
  ].join("\n");
}
