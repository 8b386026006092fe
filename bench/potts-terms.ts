// The speed of the Potts model with each common term, as a share of that of plain sorting. The goal is a half.
// A rate is in user CPU time, and comes from the difference between a run and one of no steps.
// Usage: npx tsx bench/potts-terms.ts [REGEX]
import { inScratch } from "./measure.ts";

const STEPS = 8000;
const ROUNDS = 2;

const plugin = (name: string, inside: string): string => `<Plugin Name="${name}">${inside}</Plugin>`;
const forTypes = (entry: (type: string) => string): string => entry("A") + entry("B");
const spring = (a: string, b: string): string =>
  `<Parameters Type1="${a}" Type2="${b}"><Lambda>10</Lambda><ActivationEnergy>-50</ActivationEnergy>
   <TargetDistance>7</TargetDistance><MaxDistance>20</MaxDistance><MaxNumberOfJunctions>2</MaxNumberOfJunctions></Parameters>`;

/** The links are those of CompuCell3D's demo. The field stands still, so that only the term is timed. */
const TERMS: Record<string, string> = {
  Chemotaxis: `${plugin("Chemotaxis", `<ChemicalField Name="F">${forTypes((type) => `<ChemotaxisByType Type="${type}" Lambda="1" SaturationCoef="1"/>`)}</ChemicalField>`)}
    <Steppable Type="DiffusionSolverFE"><DiffusionField Name="F"><DiffusionData>
    <InitialConcentrationExpression>x</InitialConcentrationExpression></DiffusionData></DiffusionField></Steppable>`,
  FocalPointPlasticity: plugin("FocalPointPlasticity", spring("A", "A") + spring("A", "B")),
  Elasticity:
    plugin(
      "ElasticityTracker",
      forTypes((type) => `<IncludeType>${type}</IncludeType>`),
    ) +
    plugin("Elasticity", "<LambdaElasticity>10</LambdaElasticity><TargetLengthElasticity>5</TargetLengthElasticity>"),
  Surface: plugin("Surface", "<TargetSurface>24</TargetSurface><LambdaSurface>0.1</LambdaSurface>"),
  ExternalPotential: plugin("ExternalPotential", '<Lambda x="0.01" y="0" z="0"/>'),
  LengthConstraint: plugin(
    "LengthConstraint",
    forTypes((type) => `<LengthEnergyParameters CellType="${type}" TargetLength="6" LambdaLength="1"/>`),
  ),
  Connectivity: plugin("Connectivity", ""),
  ConnectivityGlobal: plugin(
    "ConnectivityGlobal",
    forTypes((type) => `<ConnectivityOn Type="${type}"/>`),
  ),
  ContactInternal: plugin("ContactInternal", '<Energy Type1="A" Type2="B">1</Energy><NeighborOrder>2</NeighborOrder>'),
};

const CONTACT = { "A A": 2, "A B": 11, "B B": 16, "A Medium": 16, "B Medium": 16 };

function sortingWith(term: string): string {
  const energies = Object.entries(CONTACT).map(([pair, energy]) => {
    const [a, b] = pair.split(" ");
    return `<Energy Type1="${a}" Type2="${b}">${energy}</Energy>`;
  });
  return `<CompuCell3D>
    <Potts><Dimensions x="100" y="100" z="1"/><Temperature>10</Temperature><NeighborOrder>2</NeighborOrder>
      <RandomSeed>1</RandomSeed><FrameInterval>1000000</FrameInterval></Potts>
    ${plugin(
      "CellType",
      forTypes((type) => `<CellType TypeName="${type}"/>`),
    )}
    ${plugin("Volume", "<TargetVolume>25</TargetVolume><LambdaVolume>2</LambdaVolume>")}
    ${plugin("Contact", `${energies.join("")}<NeighborOrder>2</NeighborOrder>`)}
    ${term}
    <Steppable Type="BlobInitializer"><Region><Radius>40</Radius><Width>5</Width><Types>A,B</Types></Region></Steppable>
  </CompuCell3D>`;
}

const chosen = Object.entries(TERMS).filter(([name]) => new RegExp(process.argv[2] ?? "").test(name));
const models = Object.fromEntries([["plain", ""], ...chosen].map(([name, term]) => [`${name}.xml`, sortingWith(term)]));

await inScratch(models, ({ measure }) => {
  const userSeconds = (name: string, steps: number): number =>
    Number(
      measure(`TIMEFORMAT=%U; { time simpipe run ${name}.xml --quiet --steps ${steps} > /dev/null; } 2>&1`).stdout,
    );
  const best = (name: string, steps: number): number =>
    Math.min(...Array.from({ length: ROUNDS }, () => userSeconds(name, steps)));
  const idle = best("plain", 0);
  const rateOf = (name: string): number => STEPS / (best(name, STEPS) - idle);
  const plain = rateOf("plain");
  console.log(`Plain sorting, 100²: ${plain.toFixed(0)} steps a second of user CPU time.`);
  for (const [name] of chosen) console.log(`With ${name}: ${(rateOf(name) / plain).toFixed(2)} of that (goal 0.5).`);
});
