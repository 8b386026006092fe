// Races the Potts model against a literal program on cell sorting, and measures its memory on a 256³ lattice.
// A rate comes from the difference between a run and one of no steps, so that start-up is left out of both.
import { join } from "node:path";
import { type DumpFrame, inScratch, race } from "./measure.ts";
import type { SortingModel } from "./potts-literal.ts";

const SHARED = {
  width: 5,
  temperature: 10,
  lambdaVolume: 2,
  contact: [
    [0, 16, 16],
    [16, 2, 11],
    [16, 11, 16],
  ],
};
const CASES = {
  "2D, 100²": { ...SHARED, size: [100, 100, 1], radius: 40, targetVolume: 25, steps: 20000, goal: 3 },
  "3D, 50³": { ...SHARED, size: [50, 50, 50], radius: 20, targetVolume: 125, steps: 1000, goal: 2 },
  "3D, 100³": { ...SHARED, size: [100, 100, 100], radius: 40, targetVolume: 125, steps: 100, goal: 2 },
};
const LARGE = { ...SHARED, size: [256, 256, 256], radius: 100, targetVolume: 125, steps: 10 };
const TYPES = ["Medium", "A", "B"];

function xmlOf({
  size: [x, y, z],
  radius,
  width,
  temperature,
  targetVolume,
  lambdaVolume,
  contact,
}: SortingModel): string {
  const energies = contact.flatMap((row, a) =>
    row.map((energy, b) => `<Energy Type1="${TYPES[a]}" Type2="${TYPES[b]}">${energy}</Energy>`),
  );
  return `<CompuCell3D>
    <Potts>
      <Dimensions x="${x}" y="${y}" z="${z}"/><Temperature>${temperature}</Temperature><NeighborOrder>2</NeighborOrder>
      <FrameInterval>1000000</FrameInterval>
    </Potts>
    <Plugin Name="CellType">${TYPES.map((name, id) => `<CellType TypeId="${id}" TypeName="${name}"/>`).join("")}</Plugin>
    <Plugin Name="Volume"><TargetVolume>${targetVolume}</TargetVolume><LambdaVolume>${lambdaVolume}</LambdaVolume></Plugin>
    <Plugin Name="Contact">${energies.join("")}<NeighborOrder>2</NeighborOrder></Plugin>
    <Steppable Type="BlobInitializer">
      <Region><Radius>${radius}</Radius><Width>${width}</Width><Types>A,B</Types></Region>
    </Steppable>
  </CompuCell3D>`;
}

const LITERAL = `node --import "${import.meta.resolve("tsx")}" "${join(import.meta.dirname, "potts-literal.ts")}"`;
const ours = (steps: number): string => `simpipe run model.xml --steps ${steps} | tail -n 1`;
const literal = (model: SortingModel, steps: number): string => `${LITERAL} '${JSON.stringify({ ...model, steps })}'`;

for (const [name, model] of Object.entries(CASES)) {
  await inScratch({ "model.xml": xmlOf(model) }, ({ measure }) => {
    const { steps, goal } = model;
    const lines = {
      ours: ours(steps),
      oursIdle: ours(0),
      literal: literal(model, steps),
      literalIdle: literal(model, 0),
    };
    const best = race(measure, lines);
    const [rate, literalRate] = ["ours", "literal"].map((who) => steps / (best[who] - best[`${who}Idle`]));
    const volumes = [lines.ours, lines.literal].map((line) => {
      const { stats }: Pick<DumpFrame, "stats"> = JSON.parse(measure(line).stdout);
      return stats.meanVolume.toFixed(1);
    });
    console.log(
      `${name}: ${rate.toFixed(0)} steps/s, literal ${literalRate.toFixed(0)}: ${(rate / literalRate).toFixed(2)} times ` +
        `(goal ${goal}). Mean volumes ${volumes.join(" and ")}.`,
    );
  });
}

await inScratch({ "model.xml": xmlOf(LARGE) }, ({ measure }) => {
  const { seconds, megabytes } = measure(`simpipe run model.xml --steps ${LARGE.steps} > /dev/null`);
  const perSite = (megabytes * 2 ** 20) / 256 ** 3;
  console.log(
    `3D, 256³: ${LARGE.steps} steps and two frames in ${seconds.toFixed(1)} s; ` +
      `the whole process peaks at ${megabytes.toFixed(0)} MB, or ${perSite.toFixed(1)} bytes a site.`,
  );
});
