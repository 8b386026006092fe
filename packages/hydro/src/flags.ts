import { threadsOption } from "@simpipe/cli";
import { option } from "@simpipe/core";
import { READ_OPTIONS } from "@simpipe/io";
import { DEFAULT_TEMPERATURE, DEFAULT_VISCOSITY } from "./hydro.ts";
import { HYDRO_MODELS } from "./models.ts";

const POSITIVE = { positive: true };
const models = HYDRO_MODELS.map(({ names, summary }) => `${names.join(" or ")}: ${summary}`);

/** `--elements` alone is OpenMD's name for --beads. With types it names elements, as in every command. */
export function withElementsFlag(words: readonly string[]): string[] {
  return words.map((word, k) => {
    if (word === "--elements" && /^[^-].*=[a-z]+$/i.test(words[k + 1] ?? "")) return "--typeElements";
    return word.replace(/^--elements=(?=.+=)/, "--typeElements=");
  });
}

export const flags = {
  input: option.text("Read this file and, without -o, write NAME.hydro, as OpenMD does", {
    aliases: ["i", "xyz", "x"],
  }),
  output: option.text("Write to this .hydro file, or to this prefix [default: stdout]", { aliases: ["o"] }),
  model: option.text(`${models.join("; ")} [default: by the body]`),
  viscosity: option.number(`In poise [default: the input's, or ${DEFAULT_VISCOSITY}]`, {
    bounds: POSITIVE,
    aliases: ["v"],
  }),
  temperature: option.number(`In K [default: the input's targetTemp, or ${DEFAULT_TEMPERATURE}]`, {
    bounds: POSITIVE,
    aliases: ["t"],
  }),
  beadSize: option.number("Spacing of the finest shell's beads, in Å [default: by the area]", {
    bounds: POSITIVE,
    aliases: ["s"],
  }),
  beads: option.boolean("Write the beads as XYZ: to stdout or -o x.xyz, or beside a .hydro file", {
    aliases: ["elements", "e"],
  }),
  topology: READ_OPTIONS.topology,
  box: READ_OPTIONS.box,
  units: READ_OPTIONS.units,
  typeElements: { ...READ_OPTIONS.elements, describe: "Or --elements with a value: elements by type, as in 1=O,2=H" },
  // Every utility takes it, so that a script can pass it to all. One thread serves here.
  threads: { ...threadsOption, hidden: true },
} as const;
