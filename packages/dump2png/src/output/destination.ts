import { UsageError } from "@simpipe/core";
import { AS_RESULT, formatByName, writeOutput } from "@simpipe/io";
import type { FrameChoice } from "../frame-source.ts";
import type { Film } from "./film.ts";
import { PICTURE_FORMATS, type PictureFormat } from "./formats.ts";

/** As in printf and ffmpeg: %d, or %04d for at least four digits. */
const NUMBER_SLOT = /%(?:0(\d))?d(?=[^/]*$)/;

export interface Destination {
  readonly format: PictureFormat;
  readonly choice: FrameChoice;
  readonly isAnimated: boolean;
  readonly firstFile: string;
  write(film: Film): Promise<void>;
}

function numbered(path: string, index: number): string {
  return path.replace(NUMBER_SLOT, (_, digits = "0") => String(index).padStart(Number(digits), "0"));
}

/** What a name asks for: a still, a numbered series or an animation. A bad name is refused now, before the work. */
export function destinationFor(path = "-", frame?: FrameChoice): Destination {
  const format = formatByName(PICTURE_FORMATS, path);
  const isSeries = NUMBER_SLOT.test(path);
  const choice = frame ?? (isSeries || format.animate ? "all" : "last");
  const animate = choice === "all" && !isSeries ? format.animate : undefined;
  if (choice === "all" && !isSeries && !animate && path !== "-") {
    throw new UsageError(`${path} cannot hold all frames`, "Name a .webp or .gif, or a series: frame-%04d.png.");
  }
  const firstIndex = typeof choice === "number" ? choice : 0;
  async function write(film: Film): Promise<void> {
    if (animate) return writeOutput(path, AS_RESULT, (sink) => animate(sink, film));
    let index = firstIndex;
    for await (const still of film.stills)
      await writeOutput(numbered(path, index++), AS_RESULT, (sink) => sink.write(still));
  }
  return { format, choice, isAnimated: animate !== undefined, firstFile: numbered(path, firstIndex), write };
}
