// Cells grow as fast as they are fed, divide when they have doubled, and shrink away when they starve.
//   simpipe run growth.xml --plugin growth.mjs -o growth.ndjson

function grow(cell, tissue) {
  const food = tissue.field("Nutrient").at(tissue.siteAt(...cell.centre));
  if (food < tissue.get("starvation")) cell.type = "Dying";
  cell.targetVolume += tissue.get("growthRate") * food;
  if (cell.volume < tissue.get("divisionVolume")) return;
  // The new half inherits whatever the cell has when it divides.
  cell.targetVolume /= 2;
  cell.attributes.generation += 1;
  tissue.divide(cell);
}

/** @type {import("simpipe").PottsPlugin} */
export default {
  // Each can be changed with --set, as in --set growthRate=0.2
  parameters: { growthRate: 0.15, divisionVolume: 50, starvation: 0.2, shrinkRate: 0.25 },
  attributes: { generation: 0 },
  steppables: [
    {
      step(tissue) {
        for (const cell of tissue.cells("Growing")) grow(cell, tissue);
        for (const cell of tissue.cells("Dying")) {
          cell.targetVolume = Math.max(0, cell.targetVolume - tissue.get("shrinkRate"));
        }
      },
    },
  ],
  stats: (tissue) => ({
    lastGeneration: tissue.cells().reduce((last, cell) => Math.max(last, cell.attributes.generation), 0),
  }),
};
