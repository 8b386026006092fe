// The starts of the recorded tests that run without their Python, by the name of the test's folder.
/** @import { PottsTissue } from "../../src/index.ts" */

/** @typedef {(tissue: PottsTissue) => void} Setup */

/**
 * @param {PottsTissue} tissue
 * @param {number[]} low
 * @param {number[]} sides
 */
function box(tissue, [x, y, z], [width, height, depth]) {
  return Array.from({ length: width * height * depth }, (_, i) =>
    Number(tissue.siteAt(x + (i % width), y + (Math.floor(i / width) % height), z + Math.floor(i / (width * height)))),
  );
}

/** @type {Setup} */
function middleCell(tissue) {
  const low = tissue.size.map((length) => (length > 1 ? Math.round(length / 2) : 0));
  tissue.createCell(
    tissue.types[1],
    box(
      tissue,
      low,
      tissue.size.map((length) => Math.min(3, length)),
    ),
  );
}

/** @type {Record<string, Setup>} */
export const SETUPS = {
  DiffusionSolverFE_bc_secr: middleCell,
  DiffusionSolverFE_bc_secr_3D: middleCell,
  DiffusionSolverFE_bc_secr_hex_3D: middleCell,
};
