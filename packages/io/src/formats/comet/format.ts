import type { Format } from "../format.ts";

export const cometFormat: Format = {
  name: "comet",
  summary: "Comet's parameters",
  extensions: [],
  inputExtensions: [".ini"],
  carries: [],
};
