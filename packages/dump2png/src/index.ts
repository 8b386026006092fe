export { orientationFrom } from "./draw/index.ts";
export { type PictureOptions, writePictures } from "./render.ts";
