// What the Python of CompuCell3D's recorded tests does before the first step, by the name of the test's folder.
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

/**
 * @param {PottsTissue} tissue
 * @param {string} module
 * @param {number[][]} byType The module's values in order, for the cells of each type but the medium.
 */
function setValues(tissue, module, byType) {
  const names = tissue.cellValues.filter((name) => name.startsWith(module));
  for (const cell of tissue.cells()) {
    for (const [i, value] of byType[tissue.types.indexOf(cell.type) - 1].entries()) cell.set(names[i], value);
  }
}

/** @type {Setup} */
const products = (tissue) => setValues(tissue, "ContactLocalProduct", [[20], [30]]);
/** @type {Setup} */
const connected = (tissue) => setValues(tissue, "ConnectivityGlobal", [[1], [1]]);

/** @type {Record<string, Setup>} */
export const SETUPS = {
  DiffusionSolverFE_bc_secr: middleCell,
  DiffusionSolverFE_bc_secr_3D: middleCell,
  DiffusionSolverFE_bc_secr_hex_3D: middleCell,
  // The Python of AdhesionFlexPython needs none: CompuCell3D puts the XML's densities back at the first attempt.
  ChemotaxisCompartment(tissue) {
    const cells = ["A", "B", "C"].map((type, i) =>
      tissue.createCell(type, box(tissue, [60 - 20 * i, 50, 0], [20, 10, 1])),
    );
    for (const cell of cells) tissue.setCluster(cell, 1);
    for (const site of box(tissue, [20, 0, 0], [55, tissue.size[1], 1]))
      tissue.field("FGF").set(site, tissue.coordinates(site)[0]);
  },
  ContactLocalProductExample: products,
  ContactLocalProductExampleCustomFunction: products,
  ContactMultiCad: (tissue) =>
    setValues(tissue, "ContactMultiCad", [
      [20, 10],
      [30, 15],
    ]),
  FocalPointPlasticityAnchorsPython(tissue) {
    const cell = tissue.cell(5);
    if (cell) tissue.link(cell, [1, 1, 0], { lambda: 20, targetLength: 30, maxLength: 1000 });
  },
  chemotaxis_by_cell_id(tissue) {
    const [cell] = tissue.cells("Macrophage");
    cell.set("Chemotaxis.ATTR.Lambda", 30);
    for (const type of tissue.types)
      cell.set(`Chemotaxis.ATTR.Towards.${type}`, ["Medium", "Bacterium"].includes(type));
  },
  connectivity_elongation_fast: connected,
  connectivity_global_fast_python(tissue) {
    for (const cell of tissue.cells()) if (cell.id < 100) cell.set("ConnectivityGlobal.ConnectivityOn", true);
  },
  elongationFlexTest(tissue) {
    connected(tissue);
    for (const cell of tissue.cells())
      Object.assign(cell, { lambdaLength: 20, targetLength: cell.type === tissue.types[1] ? 20 : 30 });
  },
};
