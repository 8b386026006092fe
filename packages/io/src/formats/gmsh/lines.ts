import { InputError, LIMITS, type Place, parseInteger, parseNumber, quote } from "@simpipe/core";

const SAVE_AGAIN = "Export the mesh from Gmsh again, or copy the whole file.";

/** Walks over the lines of a mesh that are not blank, and knows in which section it is. */
export class MeshLines {
  /** The words of the present line. */
  words: string[] = [];
  section = "";
  private readonly text: string;
  private readonly file: string;
  private offset = 0;
  private line = 0;

  constructor(text: string, file: string) {
    this.text = text;
    this.file = file;
  }

  get place(): Place {
    return { file: this.file, line: this.line };
  }

  /** False at the end of the file. */
  next(): boolean {
    while (this.offset < this.text.length) {
      const newline = this.text.indexOf("\n", this.offset);
      const end = newline < 0 ? this.text.length : newline;
      const content = this.text.slice(this.offset, end).trim();
      this.offset = end + 1;
      this.line += 1;
      if (content.length > LIMITS.lineBytes) throw this.fault(`the line is longer than ${LIMITS.lineBytes / 1e6} MB`);
      if (!content) continue;
      this.words = content.split(/\s+/);
      return true;
    }
    return false;
  }

  /** Moves to the next line of the section's data. Some line follows it, since the section has yet to end. */
  nextRow(): void {
    if (!this.next() || this.offset > this.text.length) throw this.cutOff();
    if (this.words[0].startsWith("$")) throw this.fault(`${this.section} has fewer entries than its count says`);
  }

  endSection(): void {
    if (!this.next()) throw this.cutOff();
    if (this.isSectionEnd()) return;
    if (this.offset > this.text.length) throw this.cutOff();
    throw this.fault(`${this.section} should end here by its count, but goes on with ${quote(this.words.join(" "))}`);
  }

  skipSection(): void {
    do {
      if (!this.next()) throw this.cutOff();
    } while (!this.isSectionEnd());
  }

  number(column: number, what: string): number {
    return parseNumber(this.words[column], this.place, what);
  }

  /** A count, a type or an id. */
  whole(column: number, what: string, max = 2 ** 31 - 1): number {
    const value = parseInteger(this.words[column], this.place, what);
    if (value >= 0 && value <= max) return value;
    throw this.fault(`${what} is ${value}, outside 0 to ${max}`);
  }

  fault(problem: string): InputError {
    return new InputError(this.place, problem, SAVE_AGAIN);
  }

  private isSectionEnd(): boolean {
    return this.words[0].toLowerCase() === `$end${this.section.slice(1).toLowerCase()}`;
  }

  private cutOff(): InputError {
    return this.fault(`the mesh is cut off: it ends inside ${quote(this.section)}`);
  }
}
