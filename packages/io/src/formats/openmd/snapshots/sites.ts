// The <SiteData> of a snapshot: what each atom has of its own, such as a fluctuating charge or an electric field.
import { type Column, InputError, listNames, membersColumn, quote } from "@simpipe/core";
import { EndOfInput } from "../../text/rows.ts";
import type { Scanner } from "../../text/scanner.ts";
import { checkRowEnds, type Expected, FIELDS } from "./objects.ts";

const SITE_FIELDS = [..."ucwgesd"];

class SiteColumns {
  private readonly columns: Record<string, Column>;
  private readonly count: number;
  private readonly members: Int32Array | undefined;
  private readonly mostMembers: number;

  constructor(columns: Record<string, Column>, { members }: Expected) {
    this.columns = columns;
    this.count = columns.position.length / 3;
    this.members = members;
    this.mostMembers = members?.reduce((a, b) => Math.max(a, b), 0) ?? 0;
  }

  /** A row is an object's index, then perhaps that of a site in it, then letters and their values. */
  readRow(scanner: Scanner): void {
    const object = scanner.number("the object's index");
    if (!(Number.isInteger(object) && object >= 0 && object < this.count)) {
      const problem = `there is site data for object ${object}, but the snapshot has objects 0 to ${this.count - 1}`;
      throw new InputError(scanner.place, problem, "Correct the index.");
    }
    if (scanner.atLineEnd()) return;
    const second = scanner.word();
    const site = /^\d+$/.test(second) ? Number(second) : undefined;
    if (site !== undefined && scanner.atLineEnd()) return;
    const letters = site === undefined ? second : scanner.word();
    const members = this.members?.[object] ?? 0;
    // Without the molecule's definition, there is no atom to give it to.
    if (site !== undefined && site >= Math.max(1, members)) return;
    for (const letter of letters) {
      if (!SITE_FIELDS.includes(letter)) {
        const remedy = `They must be among ${listNames(SITE_FIELDS)}.`;
        throw new InputError(scanner.place, `the site's fields are ${quote(letters)}`, remedy);
      }
      const [name, width] = FIELDS[letter];
      const own = this.column(name, width);
      if (site === undefined || members === 0) scanner.numbers(own, width * object, width, name);
      else {
        const ofMembers = this.column(membersColumn(name), width * this.mostMembers);
        scanner.numbers(ofMembers, width * (object * this.mostMembers + site), width, name);
      }
    }
    checkRowEnds(scanner);
  }

  private column(name: string, width: number): Float64Array {
    this.columns[name] ??= new Float64Array(width * this.count);
    return this.columns[name] as Float64Array;
  }
}

/** Starts on the <SiteData> line, and stops on the next tag. Adds to `columns`, where a value that is not given is 0. */
export async function readSiteData(
  scanner: Scanner,
  columns: Record<string, Column>,
  expected: Expected,
): Promise<void> {
  const sites = new SiteColumns(columns, expected);
  for (scanner.endLine(); ; scanner.endLine()) {
    if (!scanner.hasLine && !(await scanner.more())) throw new EndOfInput();
    if (scanner.atLineEnd()) continue;
    if (scanner.seekInLine("<")) return;
    sites.readRow(scanner);
  }
}
