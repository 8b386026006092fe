// The pieces that views draw with.
export type { Key, Legend } from "./annotations.ts";
export * from "./camera.ts";
export * from "./canvas.ts";
export * from "./color-scale.ts";
export * from "./colors.ts";
export * from "./faces.ts";
export * from "./rods.ts";
export type { Scene } from "./scene.ts";
export * from "./shading.ts";
export { drawEllipsoid, drawSphere, drawSpheres } from "./spheres.ts";
export { strokeLine } from "./strokes.ts";
