// A Python process, and blocking messages to and from it. python/cc3d/_engine/channel.py is the other end.
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeSync, writevSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError, quote, RunError, type SimpipeError, sum } from "@simpipe/core";
import { installedPath } from "@simpipe/host";

/** On the wire: the length of the JSON in four bytes, the JSON of `[body, lengths]`, and then the arrays. */
export interface Message<Body> {
  readonly body: Body;
  readonly arrays: readonly ArrayBuffer[];
}

/** python/run_project.py checks it. */
const OLDEST = "3.9";
/** Most messages fit, and then take one read. */
const INBOX_BYTES = 1 << 16;

/** Opening one end of a named pipe waits for the other, unless a third handle has both. */
function openEnds(path: string): [read: number, write: number] {
  const both = openSync(path, "r+");
  const ends: [number, number] = [openSync(path, "r"), openSync(path, "w")];
  closeSync(both);
  return ends;
}

/** Node can make no pipe that blocks. `command -p` finds the system's mkfifo whatever the PATH is. */
function makePipes(): [read: number, write: number][] {
  let folder: string | undefined;
  try {
    folder = mkdtempSync(join(tmpdir(), "simpipe-python-"));
    const paths = [join(folder, "down"), join(folder, "up")];
    execFileSync("/bin/sh", ["-c", 'command -p mkfifo "$@"', "sh", ...paths], { stdio: "pipe" });
    return paths.map(openEnds);
  } catch (error) {
    const cause = (error as Error).message.trim().split("\n").at(-1);
    throw new RunError(`no pipe to Python can be made in ${tmpdir()}: ${cause}`, "Name another folder in TMPDIR.");
  } finally {
    if (folder) rmSync(folder, { recursive: true });
  }
}

export class Interpreter {
  private readonly child: ChildProcess;
  private readonly input: number;
  private readonly output: number;
  private readonly script: string;
  private readonly command = process.env.SIMPIPE_PYTHON || "python3";
  private readonly inbox = Buffer.allocUnsafe(INBOX_BYTES);
  /** The part of the inbox that has yet to be taken. */
  private readonly unread = { start: 0, end: 0 };
  private hasAnswered = false;
  private isOpen = true;
  private readonly closeAtExit = (): void => this.close();

  /** Python prints to our stderr. Its stdin is never written: it leaves when that closes, as it does if we are killed. */
  constructor(script: string) {
    const [[theirInput, output], [input, theirOutput]] = makePipes();
    this.script = script;
    this.child = spawn(this.command, ["-u", installedPath("python", "run_project.py")], {
      stdio: ["pipe", 2, 2, theirInput, theirOutput],
    });
    // A failure to start shows as the end of its output.
    this.child.on("error", () => {});
    closeSync(theirInput);
    closeSync(theirOutput);
    this.input = input;
    this.output = output;
    process.once("exit", this.closeAtExit);
    try {
      // Its first message comes before the project's script, and shows that it works.
      this.receive();
    } catch (error) {
      this.close();
      throw error;
    }
    this.hasAnswered = true;
  }

  send(body: unknown, arrays: readonly ArrayBufferView[] = []): void {
    const lengths = arrays.map(({ byteLength }) => byteLength);
    const head = Buffer.from(`    ${JSON.stringify([body, lengths])}`);
    head.writeUInt32LE(head.length - 4);
    try {
      const written = writevSync(this.output, [head, ...arrays] as Uint8Array[]);
      // A signal may cut a long write short.
      if (written < head.length + sum(lengths)) this.sendRest([head, ...arrays], written);
    } catch {
      throw this.vanished();
    }
  }

  receive<Body>(): Message<Body> {
    const length = this.read(4).readUInt32LE();
    const [body, lengths]: [Body, number[]] = JSON.parse(this.read(length).toString());
    return { body, arrays: lengths.map((each) => new Uint8Array(this.read(each)).buffer) };
  }

  /** Waits until Python has left, so that the files it wrote are whole. */
  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    process.off("exit", this.closeAtExit);
    closeSync(this.output);
    this.child.stdin?.destroy();
    while (readSync(this.input, this.inbox) > 0);
    closeSync(this.input);
  }

  private sendRest(pieces: readonly ArrayBufferView[], written: number): void {
    const bytes = Buffer.concat(
      pieces.map((piece) => new Uint8Array(piece.buffer, piece.byteOffset, piece.byteLength)),
    );
    for (let at = written; at < bytes.length; ) at += writeSync(this.output, bytes, at);
  }

  /** The bytes may be a part of the inbox, and so last only until the next read. */
  private read(length: number): Buffer {
    const { inbox, unread } = this;
    if (length > 0 && unread.start === unread.end) {
      unread.start = 0;
      unread.end = this.readSome(inbox, 0);
    }
    const first = inbox.subarray(unread.start, Math.min(unread.start + length, unread.end));
    unread.start += first.length;
    if (first.length === length) return first;
    const bytes = Buffer.allocUnsafe(length);
    for (let at = first.copy(bytes); at < length; ) at += this.readSome(bytes, at);
    return bytes;
  }

  private readSome(bytes: Buffer, at: number): number {
    const count = readSync(this.input, bytes, at, bytes.length - at, null);
    if (count === 0) throw this.vanished();
    return count;
  }

  private vanished(): SimpipeError {
    if (this.hasAnswered) {
      return new RunError("Python ended in the midst of the run", "It was killed, or one of its modules crashed.");
    }
    const cause = this.child.pid === undefined ? "was not found, or is no program" : "does not work";
    return new InputError(
      { file: this.script },
      `the project needs Python, and ${quote(this.command)} ${cause}`,
      `Install Python ${OLDEST} or later, or name its program in SIMPIPE_PYTHON.`,
    );
  }
}
