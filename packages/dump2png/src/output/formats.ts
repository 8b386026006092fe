import type { ByteSink } from "@simpipe/io";
import type { Sharp } from "sharp";
import type { Film } from "./film.ts";
import { writeAnimatedGif } from "./gif.ts";
import { writeAnimatedWebp } from "./webp.ts";

export interface PictureFormat {
  readonly extensions: readonly string[];
  encode(image: Sharp): Sharp;
  /** Present in a format that can hold a film. */
  animate?(sink: ByteSink, film: Film): Promise<void>;
}

export const PICTURE_FORMATS: readonly PictureFormat[] = [
  { extensions: [".png"], encode: (image) => image.png({ adaptiveFiltering: true, compressionLevel: 4 }) },
  { extensions: [".jpg", ".jpeg"], encode: (image) => image.jpeg({ quality: 92, chromaSubsampling: "4:4:4" }) },
  { extensions: [".webp"], encode: (image) => image.webp({ quality: 85, effort: 2 }), animate: writeAnimatedWebp },
  { extensions: [".gif"], encode: (image) => image.gif({ effort: 1, dither: 0 }), animate: writeAnimatedGif },
];
