import { defineSeries, meanNotes } from "@simpipe/analysis";
import { nematicOrder, secondMoment, selectedVectors, vectorOptions } from "../vectors.ts";

export const p2 = defineSeries({
  name: "p2",
  aliases: ["p"],
  summary: "Nematic order parameter and director in each frame, of body z or of vectors from --sele1 to --sele2",
  group: "Order",
  definition:
    "Unit vectors u join --sele1 to --sele2 in order, or to the object --seleoffset places on, or are the body z of --sele1. P₂ is 1.5 times the largest magnitude among the eigenvalues of ⟨uu⟩ − I/3, and the director is its eigenvector. In two dimensions it is twice that of ⟨uu⟩ − I/2. There is a row for each frame, and the mean goes to stderr.",
  example: "water.ndjson --p2 --sele1 SPCE_RB_0",
  needs: "vectors",
  options: vectorOptions,
  measure(snapshot, settings) {
    const { vectors } = selectedVectors(snapshot, settings);
    return vectors.length ? nematicOrder(secondMoment(vectors), snapshot.header.dimensions ?? 3) : undefined;
  },
  table(time, orders) {
    const [order, ...director] = [0, 1, 2, 3].map((k) => orders.map((row) => row[k]));
    return {
      title: "Nematic order",
      axes: 1,
      columns: [
        time,
        { name: "p2", label: "P₂", values: order },
        ...director.map((values, k) => ({ name: `director_${"xyz"[k]}`, values })),
      ],
      notes: meanNotes("p2", order),
    };
  },
});
