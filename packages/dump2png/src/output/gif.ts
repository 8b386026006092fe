// An animated GIF is the images of still GIFs in a row, each with its still's colour table as a local one.
// sharp would need all frames in memory to make one.
import type { ByteSink } from "@simpipe/io";
import type { Film } from "./film.ts";

const SCREEN_END = 13;
const DESCRIPTOR_BYTES = 10;
const EXTENSION = 0x21;
const GRAPHIC_CONTROL = 0xf9;
const TRAILER = 0x3b;
const HAS_TABLE = 0x80;
const TABLE_SIZE = 0x07;
const HAS_TRANSPARENCY = 0x01;
const CLEAR_AFTERWARDS = 0x08;
const LOOP_FOR_EVER = Buffer.from("\x21\xff\x0bNETSCAPE2.0\x03\x01\0\0\0", "latin1");

function afterSubBlocks(gif: Buffer, start: number): number {
  let at = start;
  while (gif[at]) at += gif[at] + 1;
  return at + 1;
}

function frameOf(still: Buffer, centiseconds: number): Buffer {
  const screenFlags = still[10];
  const tableEnd = SCREEN_END + (screenFlags & HAS_TABLE ? 6 << (screenFlags & TABLE_SIZE) : 0);
  const control = Buffer.of(EXTENSION, GRAPHIC_CONTROL, 4, CLEAR_AFTERWARDS, 0, 0, 0, 0);
  control.writeUInt16LE(centiseconds, 4);
  let at = tableEnd;
  for (; still[at] === EXTENSION; at = afterSubBlocks(still, at + 2)) {
    if (still[at + 1] !== GRAPHIC_CONTROL) continue;
    control[3] |= still[at + 3] & HAS_TRANSPARENCY;
    control[6] = still[at + 6];
  }
  const imageFlags = still[at + DESCRIPTOR_BYTES - 1];
  if (imageFlags & HAS_TABLE) return Buffer.concat([control, still.subarray(at, -1)]);
  return Buffer.concat([
    control,
    still.subarray(at, at + DESCRIPTOR_BYTES - 1),
    Buffer.of(imageFlags | HAS_TABLE | (screenFlags & TABLE_SIZE)),
    still.subarray(SCREEN_END, tableEnd),
    still.subarray(at + DESCRIPTOR_BYTES, -1),
  ]);
}

export async function writeAnimatedGif(sink: ByteSink, { stills, width, height, fps }: Film): Promise<void> {
  const screen = Buffer.alloc(SCREEN_END);
  screen.write("GIF89a");
  screen.writeUInt16LE(width, 6);
  screen.writeUInt16LE(height, 8);
  await sink.write(Buffer.concat([screen, LOOP_FOR_EVER]));
  for await (const still of stills) await sink.write(frameOf(still, Math.round(100 / fps)));
  await sink.write(Buffer.of(TRAILER));
}
