// OOPSE's .in, .eor and .dump files of 2006. A frame is a count, a line "time; a; b; c; χ ∫χ; η", and then a row for
// each object: its name, position, velocity, quaternion and angular momentum.
import { readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "@simpipe/core";
import { extensionOf, withExtension } from "../../../bytes/paths.ts";
import { readText } from "../../../bytes/text.ts";
import { EndOfInput, parseAtomCount, peekLine } from "../../text/rows.ts";
import type { Scanner } from "../../text/scanner.ts";
import { checkedBox, numbersIn, type Snapshot } from "./frame-data.ts";
import { checkRowEnds, type Expected, FIELDS, ObjectColumns } from "./objects.ts";

const ROW_FIELDS = [..."pvqj"];

/** `names` receives the first word of each row. */
export async function readOopseFrame(scanner: Scanner, expected: Expected, names?: string[]): Promise<Snapshot> {
  const { place } = scanner;
  const count = parseAtomCount(await peekLine(scanner), scanner);
  if (count !== (expected.count ?? count)) {
    const problem = `the frame has ${count} objects, but the components make ${expected.count}`;
    throw new InputError(place, problem, "Correct nMol in the .md file. A rigid body is one object.");
  }
  scanner.endLine();
  const line = await peekLine(scanner);
  const [time, ...rest] = numbersIn(line, scanner.place, "the line of time and box", [10, 12, 21]);
  const box = checkedBox(rest.slice(0, 9), scanner.place);
  const state = { thermostat: rest.slice(9, 11), barostat: rest.length > 11 ? rest.slice(11) : undefined };
  const objects = new ObjectColumns(expected);
  for (let index = 0; index < count; index++) {
    scanner.endLine();
    if ((!scanner.hasLine || scanner.atLineEnd()) && !(await scanner.moreText())) throw new EndOfInput();
    objects.startRow(index, scanner);
    const name = scanner.word();
    names?.push(name);
    for (const letter of ROW_FIELDS) {
      const [column, width] = FIELDS[letter];
      scanner.numbers(objects.column(letter), width * index, width, column);
    }
    checkRowEnds(scanner);
    objects.finishRow(index, objects.column("q"), scanner);
  }
  scanner.endLine();
  return { time, box, ...(rest.length > 9 ? { state } : {}), columns: objects.finish(place) };
}

/** The .md file beside a file of frames: the one of the same name, or else one whose initialConfig names it. */
export function findOopseMetaData(path: string): string | undefined {
  const folder = dirname(path);
  const candidates = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => !entry.isDirectory() && extensionOf(entry.name) === ".md")
    .map(({ name }) => join(folder, name));
  const namesIt = (candidate: string): boolean => {
    const named = /^\s*initialConfig\s*=\s*"([^"]*)"/im.exec(readText(candidate))?.[1];
    return named !== undefined && basename(named) === basename(path);
  };
  return candidates.find((each) => basename(each) === basename(withExtension(path, ".md"))) ?? candidates.find(namesIt);
}
