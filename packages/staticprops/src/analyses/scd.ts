import type { Snapshot } from "@simpipe/analysis";
import { addStates, defineAnalysis, joiningVectors, NothingSelected } from "@simpipe/analysis";
import {
  cross,
  norm,
  normalize,
  option,
  quote,
  suggest,
  type Topology,
  UsageError,
  type ValuesOf,
  vectorAt,
} from "@simpipe/core";

const INDEX = { whole: true, min: 0 };
const options = {
  sele1: option.selection("The first atom of each three"),
  sele2: option.selection("The middle atom"),
  sele3: option.selection("The last atom of each three, for --scd"),
  molname: option.text("The molecule whose chain --scd follows"),
  begin: option.number("The index of the chain's first atom in the molecule", { bounds: INDEX }),
  end: option.number("The index of the chain's last atom", { bounds: INDEX }),
};

/** Three selections, of the atoms a, b and c. */
interface Segment {
  readonly index: number;
  readonly atoms: readonly string[];
}

function chainSegments({ molecules }: Topology, molname: string, begin: number, end: number): Segment[] {
  const template = molecules.find(({ name }) => name === molname);
  if (!template) {
    const names = molecules.map(({ name }) => name);
    throw new UsageError(`no molecule is named ${quote(molname)}`, suggest(molname, names));
  }
  if (end < begin + 2 || end >= template.atoms.length) {
    const remedy = `Give three atoms or more, among ${molname}'s 0 to ${template.atoms.length - 1}.`;
    throw new UsageError(`--begin ${begin} and --end ${end} are not the ends of a chain`, remedy);
  }
  return Array.from({ length: end - begin - 1 }, (_, k) => ({
    index: begin + k,
    atoms: [0, 1, 2].map((step) => `${molname}.${begin + k + step}`),
  }));
}

function segmentsOf(
  { sele1, sele2, sele3, molname, begin, end }: ValuesOf<typeof options>,
  topology: Topology,
): Segment[] {
  const selections = [sele1, sele2, sele3].filter((text) => text !== undefined);
  if (selections.length === 3 && (molname ?? begin ?? end) === undefined) return [{ index: 0, atoms: selections }];
  if (selections.length === 0 && molname !== undefined && begin !== undefined && end !== undefined) {
    return chainSegments(topology, molname, begin, end);
  }
  throw new UsageError(
    "--scd needs three atoms in a row",
    "Give either --sele1, --sele2 and --sele3, or --molname, --begin and --end.",
  );
}

/** ⟨⅔ S_xx + ⅓ S_yy⟩, where S_kk = (3 cos²θ_k − 1)/2 against the box's z, z ∥ c − a and x ∥ (b − a) × z. */
function segmentOrder(snapshot: Snapshot, { atoms }: Segment): number {
  const [a, b, c] = atoms.map(snapshot.select);
  const toMiddle = joiningVectors(snapshot, a, b, "--sele1 and --sele2");
  const toLast = joiningVectors(snapshot, a, c, "--sele1 and --sele3");
  let total = 0;
  let count = 0;
  for (let n = 0; n < a.length; n++) {
    const z = normalize(vectorAt(toLast, n));
    const x = normalize(cross(vectorAt(toMiddle, n), z));
    // Three atoms in a line span no plane.
    if (norm(x) === 0) continue;
    total += x[2] ** 2 + 0.5 * cross(z, x)[2] ** 2 - 0.5;
    count += 1;
  }
  return total / count;
}

export const scd = defineAnalysis({
  name: "scd",
  aliases: ["s"],
  summary: "Deuterium order parameter along a chain",
  group: "Order",
  definition:
    "For atoms a, b and c, z lies along c − a and x along (b − a) × z. S_CD = ⅔ S_xx + ⅓ S_yy against the box's z. Give --sele1, --sele2 and --sele3 for one row, or --molname, --begin and --end for a row for each index of a; --end is the last atom used.",
  example: "butane.ndjson --scd --molname butane --begin 0 --end 3",
  options,
  settle: (values, { header }) => ({ ...values, segments: segmentsOf(values, header.topology) }),
  start: ({ segments }) => ({ totals: new Float64Array(segments.length), frames: 0 }),
  accumulate(state, snapshot, { segments }) {
    const orders = Float64Array.from(segments, (segment) => segmentOrder(snapshot, segment));
    if (orders.some(Number.isNaN)) return;
    state.totals = addStates(state.totals, orders);
    state.frames += 1;
  },
  merge: addStates,
  finish({ totals, frames }, { segments }) {
    if (frames === 0) throw new NothingSelected("three atoms that span a plane");
    return {
      title: "Deuterium order parameter",
      axes: 1,
      columns: [
        { name: "index", label: "first atom of the three", values: segments.map(({ index }) => index) },
        { name: "scd", label: "S_CD", values: totals.map((total) => total / frames) },
      ],
      notes: { "frames used": frames },
    };
  },
});
