import { describePlace, type Frame, type Header, InputError, objectCount, type Trajectory, warn } from "@simpipe/core";
import type { TypeTable } from "../type-table.ts";
import { EndOfInput } from "./rows.ts";
import type { Scanner } from "./scanner.ts";

const MOST_EMPTY_FRAMES_AHEAD = 10_000;

/** What a text format has to supply. */
export interface FrameParser {
  /** Starts on a line that is not blank. Undefined if what is left is no frame. Throws `EndOfInput` inside one. */
  frame(): Promise<Frame | undefined>;
  /** Asked for after the first frame. */
  header(): Header;
  /** Of a format that names its types row by row. */
  readonly types?: TypeTable;
  /** After an error: moves to the start of a file that was appended to the stump of a frame, if that is the cause. */
  findNextFile?(): boolean;
  /** Fields have fixed places, so `frame` itself sees a number that is cut off. */
  readonly fixedWidth?: boolean;
}

/** Undefined where the input ends, be it inside a frame. */
async function nextWholeFrame(scanner: Scanner, parser: FrameParser, isFirst: boolean): Promise<Frame | undefined> {
  while (await scanner.moreText()) {
    try {
      const frame = await parser.frame();
      if (!scanner.cutInsideNumber || scanner.hasLine || parser.fixedWidth) return frame;
      const where = describePlace({ file: scanner.name, line: scanner.unterminatedLine });
      const outcome = isFirst
        ? "It is used as it stands."
        : "Only whole frames are used. If it is whole, add a newline.";
      warn(`${where}: the input seems to have ended early: its last number is short and has no newline. ${outcome}`);
      return isFirst ? frame : undefined;
    } catch (error) {
      if (!(error instanceof InputError || error instanceof EndOfInput)) throw error;
      const isCut = error instanceof EndOfInput || (!isFirst && error.place.line === (scanner.unterminatedLine ?? 0));
      if (!isCut && !(scanner.hasLine && parser.findNextFile?.())) throw error;
      if (isCut && isFirst) return undefined;
      const what = isCut
        ? "the input ended early, in the middle of a frame"
        : "a frame is cut off where the next starts";
      warn(`${describePlace(scanner.place)}: ${what}. Only whole frames are used.`);
      if (isCut) return undefined;
    }
  }
  return undefined;
}

/** Reads ahead to the first frame that has atoms, since these formats say only there what the system is. */
export async function wholeFrames(scanner: Scanner, parser: FrameParser): Promise<Trajectory> {
  let frame = await nextWholeFrame(scanner, parser, true);
  if (!frame) {
    throw new InputError(scanner.place, "the input ended early, before a whole frame", "Check how it was written.");
  }
  const empty: Frame[] = [];
  while (frame && objectCount(frame) === 0 && empty.length < MOST_EMPTY_FRAMES_AHEAD) {
    empty.push(frame);
    frame = await nextWholeFrame(scanner, parser, false);
  }
  const { types } = parser;
  const header = types ? { ...parser.header(), typesMayGrow: true } : parser.header();
  const withLateTypes = (bare: Frame): Frame =>
    types && types.atomTypes !== header.topology.atomTypes ? { ...bare, atomTypes: types.atomTypes } : bare;
  async function* frames(): AsyncGenerator<Frame> {
    try {
      yield* empty.splice(0);
      for (; frame; frame = await nextWholeFrame(scanner, parser, false)) yield withLateTypes(frame);
    } finally {
      await scanner.close();
    }
  }
  return { name: scanner.name, header, frames: frames() };
}
