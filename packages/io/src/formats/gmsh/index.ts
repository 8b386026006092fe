export { type GmshMesh, parseGmsh } from "./read.ts";
