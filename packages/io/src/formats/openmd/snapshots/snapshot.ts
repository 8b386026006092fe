// One <Snapshot> of an .omd, .eor or .dump file.
import { InputError, knownName, listNames, quote } from "@simpipe/core";
import { EndOfInput, peekLine } from "../../text/rows.ts";
import type { Scanner } from "../../text/scanner.ts";
import { checkedBox, numbersIn, type Snapshot } from "./frame-data.ts";
import { checkRowEnds, type Expected, FIELDS, ObjectColumns } from "./objects.ts";
import { readSiteData } from "./sites.ts";

/** With their numbers of values. SPFData is OpenMD's molecule in transit, which here starts again from its old place. */
const FRAME_DATA: Readonly<Record<string, number>> = { Time: 1, Hmat: 9, Thermostat: 2, Barostat: 9, SPFData: 5 };

/** `tag` is a name such as "Snapshot" or "/Snapshot". */
export function isTag(line: string, tag: string): boolean {
  return line.replace(/\s+/g, "").toLowerCase() === `<${tag.toLowerCase()}>`;
}

async function expectTag(scanner: Scanner, tag: string): Promise<void> {
  const line = await peekLine(scanner);
  if (!isTag(line, tag)) {
    throw new InputError(scanner.place, `expected <${tag}>, not ${quote(line)}`, "Put each tag on a line of its own.");
  }
  scanner.endLine();
}

async function readFrameData(scanner: Scanner): Promise<Omit<Snapshot, "columns">> {
  const values: Record<string, number[] | undefined> = {};
  await expectTag(scanner, "FrameData");
  for (let line = await peekLine(scanner); !isTag(line, "/FrameData"); line = await peekLine(scanner)) {
    const [given] = line.split(/[\s:]/, 1);
    const name = knownName(given, Object.keys(FRAME_DATA), "frame property", scanner.place);
    const numbers = numbersIn(line.slice(given.length).replace(":", " "), scanner.place, name, [FRAME_DATA[name]]);
    values[name] = numbers;
    if (name === "Hmat") checkedBox(numbers, scanner.place);
    scanner.endLine();
  }
  const { Time = [0], Hmat: box, Thermostat: thermostat, Barostat: barostat } = values;
  if (!box)
    throw new InputError(scanner.place, "the frame has no box", "Add Hmat: {{ x, 0, 0 }, { 0, y, 0 }, { 0, 0, z }}.");
  scanner.endLine();
  return { time: Time[0], box, ...(thermostat || barostat ? { state: { thermostat, barostat } } : {}) };
}

interface RowPlan {
  readonly fields: readonly { readonly values: Float64Array; readonly width: number; readonly label: string }[];
  readonly quaternion?: Float64Array;
}

function planFor(given: string, objects: ObjectColumns, { place }: Scanner): RowPlan {
  const letters = [...given.toLowerCase()];
  if (!letters.includes("p") || letters.some((letter) => !FIELDS[letter])) {
    const remedy = `They must include p, and be among ${listNames(Object.keys(FIELDS))}.`;
    throw new InputError(place, `the row's fields are ${quote(given)}`, remedy);
  }
  const fields = letters.map((letter) => {
    const [column, width] = FIELDS[letter];
    return { values: objects.column(letter), width, label: `a value of the ${column}` };
  });
  return { fields, quaternion: letters.includes("q") ? objects.column("q") : undefined };
}

/** Undefined on a tag. Looking for one only when the number fails keeps the search out of the other rows. */
function readIndex(scanner: Scanner): number | undefined {
  try {
    return scanner.number("the object's index");
  } catch (error) {
    if (scanner.seekInLine("<")) return undefined;
    throw error;
  }
}

/** Reads the rows that the scanner holds, without a string or a wait for each. True once it stands on a tag. */
function readRowsAtHand(scanner: Scanner, objects: ObjectColumns, plans: Map<string, RowPlan>): boolean {
  for (; scanner.hasLine; scanner.endLine()) {
    if (scanner.atLineEnd()) continue;
    const index = readIndex(scanner);
    if (index === undefined) return true;
    if (objects.startRow(index, scanner)) plans.clear();
    const letters = scanner.word();
    let plan = plans.get(letters);
    if (!plan) {
      plan = planFor(letters, objects, scanner);
      plans.set(letters, plan);
    }
    for (const { values, width, label } of plan.fields) scanner.numbers(values, width * index, width, label);
    checkRowEnds(scanner);
    objects.finishRow(index, plan.quaternion, scanner);
  }
  return false;
}

/** Starts on the <Snapshot> line. */
export async function readSnapshot(scanner: Scanner, expected: Expected): Promise<Snapshot> {
  await expectTag(scanner, "Snapshot");
  const frameData = await readFrameData(scanner);
  await expectTag(scanner, "StuntDoubles");
  const objects = new ObjectColumns(expected);
  const plans = new Map<string, RowPlan>();
  while (!readRowsAtHand(scanner, objects, plans)) if (!(await scanner.more())) throw new EndOfInput();
  const { place } = scanner;
  await expectTag(scanner, "/StuntDoubles");
  const columns = objects.finish(place);
  if (isTag(await peekLine(scanner), "SiteData")) {
    await readSiteData(scanner, columns, expected);
    await expectTag(scanner, "/SiteData");
  }
  await expectTag(scanner, "/Snapshot");
  return { ...frameData, columns };
}
