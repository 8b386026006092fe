import { type Frame, InputError, warn } from "@simpipe/core";
import { EndOfInput } from "./text/rows.ts";

/** `next` gives undefined at the end, and throws `EndOfInput` inside a frame. The first frame is read at once. */
export async function framesUntilCut(
  reader: { readonly name: string; close(): Promise<void> },
  next: () => Promise<Frame | undefined>,
): Promise<{ first: Frame; frames: AsyncIterable<Frame> }> {
  const first = await next().catch(async (error: unknown) => {
    if (error instanceof EndOfInput) return undefined;
    await reader.close();
    throw error;
  });
  if (!first) {
    await reader.close();
    const problem = "the input ended early, before a whole frame";
    throw new InputError({ file: reader.name }, problem, "Check how it was written.");
  }
  async function* frames(): AsyncGenerator<Frame> {
    try {
      for (let frame = first; frame; frame = await next()) yield frame;
    } catch (error) {
      if (!(error instanceof EndOfInput)) throw error;
      warn(`${reader.name}: the input ended early, in the middle of a frame. Only whole frames are used.`);
    } finally {
      await reader.close();
    }
  }
  return { first, frames: frames() };
}
