import { statSync } from "node:fs";
import { InputError, quote, SimpipeError, warn } from "@simpipe/core";
import { extensionOf, parseXml, readText } from "@simpipe/io";
import type { Assignment } from "../../settings.ts";
import type { Steering } from "./steering.ts";

/** Lines of `name = value`, with the names that `--set` takes. `#` starts a comment. */
export function parseAssignments(text: string, file: string): Assignment[] {
  return text.split("\n").flatMap((line, index) => {
    const content = line.split("#", 1)[0].trim();
    const place = { file, line: index + 1 };
    const equals = content.indexOf("=");
    if (equals > 0) return [{ key: content.slice(0, equals).trim(), text: content.slice(equals + 1).trim(), place }];
    if (content) throw new InputError(place, `${quote(content)} assigns nothing`, "Write name = value.");
    return [];
  });
}

/** A file whose edits steer the run: a list of assignments, or the model's XML or a copy of it. */
export class SteeringFile {
  private readonly path: string;
  private readonly steering: Steering;
  private version = "";
  /** What the XML said when it was last obeyed. Only what differs from that counts as an edit. */
  private values?: ReturnType<Steering["valuesIn"]>;

  constructor(path: string, steering: Steering) {
    this.path = path;
    this.steering = steering;
    if (!statSync(path, { throwIfNoEntry: false }))
      warn(`${path} does not exist yet. It will steer the run when it does.`);
  }

  /** Hands over the assignments if the file has changed. A slip in it must not end a long run, so it only warns. */
  poll(obey: (assignments: readonly Assignment[]) => void): void {
    const status = statSync(this.path, { throwIfNoEntry: false });
    const version = status ? `${status.mtimeMs} ${status.size} ${status.ino}` : this.version;
    if (version === this.version) return;
    this.version = version;
    try {
      const text = readText(this.path);
      if (extensionOf(this.path) === ".xml") this.obeyXml(text, obey);
      else obey(parseAssignments(text, this.path));
    } catch (error) {
      if (!(error instanceof SimpipeError)) throw error;
      warn(`${error.message}\n  The run goes on as it was.`);
    }
  }

  private obeyXml(text: string, obey: (assignments: readonly Assignment[]) => void): void {
    const { steering, path: file } = this;
    const earlier = this.values ?? steering.valuesIn(steering.document);
    const values = steering.valuesIn({ ...steering.document, file, root: parseXml(text, file) });
    const edits = [...values].filter(([name, value]) => value !== earlier.get(name));
    obey(edits.map(([key, value]) => ({ key, text: String(value ?? ""), place: { file } })));
    this.values = values;
  }
}
