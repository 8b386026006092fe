import { type Frame, warn } from "@simpipe/core";
import type { ByteSink } from "../../bytes/sink.ts";
import type { FrameWriter } from "../format.ts";

/** For a format that holds one state: the last frame that it is given. `check` may refuse a frame as it comes. */
export function lastFrameWriter(
  sink: ByteSink,
  writeFrame: (frame: Frame) => Promise<void>,
  check?: (frame: Frame) => void,
): FrameWriter {
  let last: Frame | undefined;
  let count = 0;
  return {
    async write(frame) {
      check?.(frame);
      last = frame;
      count = count + 1;
    },
    async close() {
      if (count > 1) warn(`${sink.name} holds one frame: the last of ${count}. Pick another with --to TIME.`);
      if (last) await writeFrame(last);
      await sink.close();
    },
  };
}
