// Prints a snapshot's <SiteData>: a row for each object, and one for each member of a rigid body.
import { type Frame, membersColumn, objectCount } from "@simpipe/core";
import { FIELDS } from "./objects.ts";

const LETTERS = [..."ucwgesd"];

/** `members` counts those of each object. Empty if the frame has no such column. */
export function siteDataOf(frame: Frame, members: ArrayLike<number>): string {
  const { columns } = frame;
  const count = objectCount(frame);
  const letters = LETTERS.filter((letter) => columns[FIELDS[letter][0]]?.length === FIELDS[letter][1] * count);
  if (letters.length === 0) return "";
  const ofMembers = letters.filter((letter) => columns[membersColumn(FIELDS[letter][0])]);
  const row = (head: string, own: readonly string[], object: number, member?: number): string => {
    const values = own.flatMap((letter) => {
      const [name, width] = FIELDS[letter];
      const column = columns[member === undefined ? name : membersColumn(name)];
      const start = (column.length / count) * object + width * (member ?? 0);
      return Array.from(column.subarray(start, start + width), (value) => value.toExponential(9));
    });
    return `${head.padEnd(18)}${own.join("").padStart(7)} ${values.join(" ")}\n`;
  };
  const rows: string[] = [];
  for (let object = 0; object < count; object++) {
    const index = String(object).padStart(10);
    rows.push(row(index, letters, object));
    for (let member = 0; ofMembers.length > 0 && member < members[object]; member++) {
      rows.push(row(`${index} ${member}`, ofMembers, object, member));
    }
  }
  return `    <SiteData>\n${rows.join("")}    </SiteData>\n`;
}
