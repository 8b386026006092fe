import { type Trajectory, UsageError } from "@simpipe/core";
import { loadSharp } from "@simpipe/tables";
import { type CameraAngles, type Canvas, orientationFrom } from "./draw/index.ts";
import { type FrameChoice, type FrameSourceOptions, withFrameSource } from "./frame-source.ts";
import { destinationFor } from "./output/destination.ts";
import type { PictureFormat } from "./output/formats.ts";
import { createPage, drawPage, type PageOptions } from "./page.ts";
import type { View, ViewSettings } from "./view.ts";
import { viewFor } from "./views/index.ts";

const STILL_SIDE = 1100;
const FILM_SIDE = 720;
const SHARED_SETTINGS: readonly (keyof ViewSettings)[] = ["selection", "color", "colormap", "range", "camera", "zoom"];

export interface PictureOptions extends Omit<ViewSettings, "camera">, PageOptions, Pick<FrameSourceOptions, "reopen"> {
  /** A .png or .jpg, an animated .webp or .gif, or a series such as frame-%04d.png. Absent: PNG on stdout. */
  readonly output?: string;
  /** Absent: all for an animation or a series, and otherwise the last. */
  readonly frame?: FrameChoice;
  /** Absent: the view's own. */
  readonly camera?: CameraAngles;
  /** Absent: the model's own. */
  readonly view?: string;
  /** The view's own flags, by name. */
  readonly viewOptions?: Readonly<Record<string, unknown>>;
  readonly fps?: number;
  /** Above 1, pictures are compressed while the next are drawn. */
  readonly threads?: number;
  onProgress?(pictures: number): void;
}

function refuseUnused(view: View, options: PictureOptions): void {
  const shared = SHARED_SETTINGS.filter((name) => options[name] !== undefined);
  const own = Object.keys(options.viewOptions ?? {}).filter((name) => options.viewOptions?.[name] !== undefined);
  const heeded = [...view.uses, ...Object.keys(view.options)];
  const unused = [...shared, ...own].find((name) => !heeded.includes(name));
  if (unused) throw new UsageError(`the ${view.name} view has no --${unused}`, `It takes --${heeded.join(", --")}.`);
}

/** Takes a copy of the pixels before it returns, so that the canvas is free for the next frame. */
async function encode({ pixels, width, height, transparent }: Canvas, format: PictureFormat): Promise<Buffer> {
  const copy = pixels.slice();
  const sharp = await loadSharp();
  const image = sharp(copy, { raw: { width, height, channels: 4 }, limitInputPixels: false });
  return format.encode(transparent ? image : image.removeAlpha()).toBuffer();
}

/** Draws a trajectory's frames, with one camera and one colour scale for all. Returns how many it drew. */
export async function writePictures(trajectory: Trajectory, options: PictureOptions = {}): Promise<number> {
  const { format, choice, isAnimated, write } = destinationFor(options.output, options.frame);
  const { fps = 15, threads = 1, reopen } = options;
  const view = viewFor(trajectory.header, options.view);
  refuseUnused(view, options);
  const needsHistory = view.needsHistory?.(options.viewOptions ?? {});
  return withFrameSource(trajectory, { choice, needsHistory, reopen }, async (source) => {
    const camera = options.camera && orientationFrom(...options.camera);
    const painter = await view.prepare(source, { ...options, camera }, options.viewOptions ?? {});
    const page = createPage(painter, options, isAnimated ? FILM_SIDE : STILL_SIDE);
    let count = 0;
    async function* stills(): AsyncGenerator<Buffer> {
      const pending: Promise<Buffer>[] = [];
      for await (const frame of source.frames()) {
        await drawPage(page, painter, frame, source.header);
        const still = encode(page.canvas, format);
        // A failure is thrown when this picture's turn comes.
        still.catch(() => {});
        pending.push(still);
        count++;
        options.onProgress?.(count);
        if (pending.length >= Math.min(threads, 4)) yield* pending.splice(0, 1);
      }
      yield* pending;
    }
    await write({ stills: stills(), width: page.canvas.width, height: page.canvas.height, fps });
    return count;
  });
}
