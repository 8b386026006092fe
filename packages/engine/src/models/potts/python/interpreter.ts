// A Python process, and blocking messages to and from it. python/cc3d/_engine/channel.py is the other end.
import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeSync, writevSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError, quote, RunError, sum } from "@simpipe/core";
import { installedPath } from "@simpipe/host";

/** On the wire: the length of the JSON in four bytes, the JSON of `[body, lengths]`, and then the arrays. */
export interface Message<Body> {
  readonly body: Body;
  readonly arrays: readonly ArrayBuffer[];
}

const OLDEST = [3, 9];
/** Node can make no pipe that blocks, so Python does, and thereby shows that it works. */
const MAKE_PIPES = `import os, sys
if sys.version_info < (${OLDEST}): sys.exit("it is version %d.%d" % sys.version_info[:2])
for path in sys.argv[1:]: os.mkfifo(path)`;

/** Opening one end of a named pipe waits for the other, unless a third handle has both. */
function openEnds(path: string): [read: number, write: number] {
  const both = openSync(path, "r+");
  const ends: [number, number] = [openSync(path, "r"), openSync(path, "w")];
  closeSync(both);
  return ends;
}

function makePipes(command: string, script: string): [read: number, write: number][] {
  const folder = mkdtempSync(join(tmpdir(), "simpipe-python-"));
  try {
    const paths = ["down", "up"].map((name) => join(folder, name));
    const { status, error, stderr } = spawnSync(command, ["-c", MAKE_PIPES, ...paths], { encoding: "utf8" });
    if (status === 0) return paths.map(openEnds);
    const isAbsent = (error as NodeJS.ErrnoException | undefined)?.code === "ENOENT";
    const cause = isAbsent ? "was not found" : `does not work: ${error?.message ?? stderr.trim().split("\n").at(-1)}`;
    throw new InputError(
      { file: script },
      `the project needs Python, and ${quote(command)} ${cause}`,
      `Install Python ${OLDEST.join(".")} or later, or name its program in SIMPIPE_PYTHON.`,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export class Interpreter {
  private readonly child: ChildProcess;
  private readonly input: number;
  private readonly output: number;
  private isOpen = true;
  private readonly closeAtExit = (): void => this.close();

  /** Python prints to our stderr. Its stdin is never written: it leaves when that closes, as it does if we are killed. */
  constructor(script: string) {
    const command = process.env.SIMPIPE_PYTHON || "python3";
    const [[theirInput, output], [input, theirOutput]] = makePipes(command, script);
    this.child = spawn(command, ["-u", installedPath("python", "run_project.py")], {
      stdio: ["pipe", 2, 2, theirInput, theirOutput],
    });
    // A failure to start shows as the end of its output.
    this.child.on("error", () => {});
    closeSync(theirInput);
    closeSync(theirOutput);
    this.input = input;
    this.output = output;
    process.once("exit", this.closeAtExit);
  }

  send(body: unknown, arrays: readonly ArrayBufferView[] = []): void {
    const json = Buffer.from(JSON.stringify([body, arrays.map(({ byteLength }) => byteLength)]));
    const length = Buffer.allocUnsafe(4);
    length.writeUInt32LE(json.length);
    const views = arrays.map(({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength));
    const pieces = [length, json, ...views];
    try {
      const written = writevSync(this.output, pieces);
      // A signal may cut a long write short.
      const isWhole = written === sum(pieces.map((piece) => piece.length));
      const rest = isWhole ? Buffer.alloc(0) : Buffer.concat(pieces).subarray(written);
      for (let at = 0; at < rest.length; ) at += writeSync(this.output, rest, at);
    } catch {
      throw this.vanished();
    }
  }

  receive<Body>(): Message<Body> {
    const length = Buffer.from(this.read(4)).readUInt32LE();
    const [body, lengths]: [Body, number[]] = JSON.parse(Buffer.from(this.read(length)).toString());
    return { body, arrays: lengths.map((each) => this.read(each)) };
  }

  /** Waits until Python has left, so that the files it wrote are whole. */
  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    process.off("exit", this.closeAtExit);
    closeSync(this.output);
    this.child.stdin?.destroy();
    const rest = Buffer.alloc(4096);
    while (readSync(this.input, rest) > 0);
    closeSync(this.input);
  }

  private read(length: number): ArrayBuffer {
    const bytes = new Uint8Array(length);
    for (let at = 0; at < length; ) {
      const count = readSync(this.input, bytes, at, length - at, null);
      if (count === 0) throw this.vanished();
      at += count;
    }
    return bytes.buffer;
  }

  private vanished(): RunError {
    return new RunError("Python ended in the midst of the run", "It was killed, or one of its modules crashed.");
  }
}
