export { pictureFlags } from "./flags.ts";
export { type PictureOptions, writePictures } from "./render.ts";
export { VIEWS } from "./views/index.ts";
