export { type PictureOptions, writePictures } from "./render.ts";
