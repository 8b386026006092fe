import { dot, isOrthogonal, latticeVectors, norm, normalize, RADIANS_PER_DEGREE, type Vec3 } from "@simpipe/core";
import type { Selectable, Span, Survey } from "./survey.ts";

const LABEL_WIDTH = 14;
const LINE_WIDTH = 100;

const shown = (value: number): string => String(Number.isInteger(value) ? value : Number(value.toPrecision(7)));
const withUnit = (text: string, unit?: string): string => (unit ? `${text} ${unit}` : text);

function spanText([least, most]: Span): string {
  return shown(least) === shown(most) ? shown(least) : `${shown(least)} to ${shown(most)}`;
}

function timeItems({ times, intervals, units }: Survey): string[] {
  if (!times) return [];
  const isEven = intervals && shown(intervals[0]) === shown(intervals[1]);
  const spacing = intervals && `${isEven ? "every" : "unevenly, at intervals of"} ${spanText(intervals)}`;
  return [withUnit(spanText(times), units.time), ...(spacing ? [spacing] : [])];
}

function angleText(u: Vec3, v: Vec3): string {
  return `${(Math.acos(dot(normalize(u), normalize(v))) / RADIANS_PER_DEGREE).toFixed(2)}°`;
}

function boxItems({ box, boxChanges, periodic = [true, true, true], units, wrapped }: Survey): string[] {
  if (!box) return ["none"];
  const [a, b, c] = latticeVectors(box);
  const angles = [angleText(b, c), angleText(a, c), angleText(a, b)];
  const axes = ["x", "y", "z"].filter((_, axis) => periodic[axis]);
  return [
    withUnit([a, b, c].map((vector) => shown(norm(vector))).join(" × "), units.length),
    ...(isOrthogonal(box) ? [] : [`angles ${angles.join(" ")}`]),
    axes.length ? `periodic in ${axes.join(" ")}` : "not periodic",
    ...(boxChanges ? ["changing"] : []),
    ...(wrapped ? ["positions may be wrapped"] : []),
  ];
}

function runItems({ run, end }: Survey): string[] {
  if (!run) return [];
  return [
    end ?? "ended early",
    `simpipe ${run.version}`,
    `${run.precision} precision`,
    ...(run.backend ? [`${run.backend} back end`] : []),
    `threads: ${run.threads}`,
  ];
}

/** Items joined by commas, on as many lines as they need. */
function paragraph([label, items]: readonly [string, readonly string[]]): string[] {
  const lines: string[] = [];
  items.forEach((item, k) => {
    // A file must not be able to send commands to the terminal.
    const text = `${item.replace(/\p{Cc}/gu, "?")}${k + 1 < items.length ? "," : ""}`;
    if (lines.length && lines[lines.length - 1].length + text.length < LINE_WIDTH)
      lines[lines.length - 1] += ` ${text}`;
    else lines.push((lines.length ? "" : label).padEnd(LABEL_WIDTH) + text);
  });
  return lines;
}

export function surveyText(file: string, format: string, survey: Survey): string {
  const { model, dimensions, frames, steps, objects, events, joinedMolecules, summary = {} } = survey;
  const counted = ({ name, count }: Selectable): string => `${name} (${count})`;
  const typeName = ({ name, number }: Survey["atomTypes"][number]): string =>
    number === undefined ? name : `${name === String(number) ? "" : `${name} or `}type = ${number}`;
  const rows: [string, readonly string[]][] = [
    ["File", [file, format]],
    ["Model", dimensions === 2 ? [model, "in two dimensions"] : [model]],
    ["Run", runItems(survey)],
    ["Frames", steps ? [String(frames), `steps ${spanText(steps)}`] : ["0"]],
    ["Time", timeItems(survey)],
    ["Objects", objects ? [spanText(objects)] : []],
    ["Box", boxItems(survey)],
    ["Columns", survey.columns],
    ["Stats", survey.stats],
    ["Series", survey.series],
    ["Events", Object.entries(events).map(([name, count]) => counted({ name, count }))],
    [
      "Summary",
      Object.entries(summary).map(([name, value]) => `${name} ${typeof value === "number" ? shown(value) : value}`),
    ],
    ["Molecules", joinedMolecules ? [String(joinedMolecules)] : survey.molecules.map(counted)],
    ["Residues", joinedMolecules ? survey.molecules.map(counted) : []],
    ["Rigid bodies", survey.rigidBodies.map(counted)],
    ["Types", survey.atomTypes.map((type) => counted({ ...type, name: typeName(type) }))],
  ];
  return `${rows.flatMap(paragraph).join("\n")}\n`;
}
