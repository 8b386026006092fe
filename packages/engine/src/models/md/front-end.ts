// A front end turns the files of one program into a system and its settings. index.ts lists them.
import type { DataObject, Frame, Header, Options, Place, Topology } from "@simpipe/core";
import type { Companions } from "../../companions.ts";
import type { Assignment } from "../../settings.ts";
import type { SystemDescription } from "./description.ts";
import type { Settings } from "./settings.ts";

export interface MdInput {
  readonly description: SystemDescription;
  /** For the dump, in place of the description's: the same particles, with types that tell more of them apart. */
  readonly namedTopology?: Topology;
  readonly settings: Settings;
  /** Absent: the state is to be built from the keyword `density`. */
  readonly frame?: Frame;
  /** Its members of a dump's `settings`, from which `resume` makes the same input without any file. */
  readonly source: DataObject;
  /** The path of a file that the input names. `what` is its kind, for messages. */
  findFile(what: string, name: string, place: Place): string;
  /** Why a keyword of its own never has an effect. */
  whyIdle(key: string): string | undefined;
}

export interface Request {
  /** From --set. */
  readonly overrides: readonly Assignment[];
  /** From --topology, --coordinates, --reference and --index. `read` refuses those that it cannot apply. */
  readonly companions?: Companions;
  /** From `simpipe minimize`. Whatever asks for a minimization is then left out of `source`. */
  readonly minimize?: boolean;
  /** A new seed, the same on every rank, for an input that asks for one. Absent where no step will be taken. */
  drawSeed?(): number;
}

export interface FrontEnd {
  readonly keywords: Options;
  takesFile(path: string): boolean;
  takesDump(header: Header): boolean;
  read(path: string, request: Request): Promise<MdInput>;
  resume(header: Header, frame: Frame, request: Request): MdInput;
}
