import { expect, test } from "vitest";
import { fuzz } from "../../../../../test/fuzz.ts";
import { read } from "../testing/memory.ts";

const TAGS =
  "type_symbol label_atom_id label_alt_id label_comp_id label_asym_id auth_asym_id auth_seq_id Cartn_x Cartn_y Cartn_z";
const model = (n: number) =>
  `O "O5'" B DA A X 7 ${n} 2 3 ${n}\nO "O5'" C DA A X 7 9 9 9 ${n}\nCA CA . CA B X 8\n4 5 6 ${n}\n`;
const CIF = `# A comment
data_TEST
_struct.title
;loop_
_atom_site.Cartn_x
;
_cell.length_a 10 _cell.length_b 20 _cell.length_c 30.0(2)
_cell.angle_alpha 90 _cell.angle_beta 90 _cell.angle_gamma 90
loop_
${`${TAGS} pdbx_PDB_model_num`.replace(/\w+ ?/g, "_atom_site.$&\n")}${model(1)}${model(2)}`;

test("models are frames, with the author's names and one alternative location", async () => {
  const { header, frames, positions } = await read(CIF);
  expect(header.topology.atomTypes).toEqual([
    { name: "O5'", element: "O" },
    { name: "CA", element: "Ca" },
  ]);
  expect(header.topology.hierarchy.chains).toEqual([{ name: "X", segment: 0 }]);
  expect([positions[1], frames[1].box]).toEqual([
    [2, 2, 3, 4, 5, 6],
    [10, 0, 0, 0, 20, 0, 0, 0, 30],
  ]);
});

test("a model that is cut off is left out, and a crystal's CIF is named", async () => {
  const { frames, warnings } = await read(CIF.slice(0, -6));
  expect([frames.length, warnings]).toEqual([1, [expect.stringContaining("ended early")]]);
  await expect(read("data_x\nloop_\n_atom_site_fract_x\n0.5\n")).rejects.toThrow("CIF of crystals");
});

test("damaged mmCIF is read or refused", () => fuzz(CIF, read));
