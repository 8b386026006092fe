import { type Header, UsageError } from "@simpipe/core";
import type { Keyword, OpenMdSettings } from "@simpipe/io";
import type { RunInput } from "./inputs.ts";
import { type Run, type RunOptions, startRun } from "./run.ts";

/** Without the switch that asks for minimization, so that running the result gives dynamics. */
function readyToRun(header: Header): Header {
  const { system } = header.settings as unknown as OpenMdSettings;
  const isKept = ({ key }: Keyword): boolean => !/^(use)?minimizer$/i.test(key);
  const keywords = system.metadata.keywords.filter(isKept);
  const blocks = system.metadata.blocks
    .map((block) => ({ ...block, keywords: block.keywords.filter(isKept) }))
    .filter((block) => block.keywords.length > 0);
  const settings = { ...header.settings, system: { ...system, metadata: { ...system.metadata, keywords, blocks } } };
  return { ...header, settings: settings as unknown as Header["settings"] };
}

/** Like `startRun`, but minimizes the energy of a molecular input or dump, by default in double precision. */
export async function startMinimization(input: RunInput, options: RunOptions = {}, inPlace = false): Promise<Run> {
  const model = input.ending ? input.ending.header.model : input.model.name;
  if (model !== "md") {
    throw new UsageError(`the ${model} model has no minimizer`, "Give a molecular input, such as an .omd.");
  }
  const switchedOn = { key: "minimizer.useMinimizer", text: "true", place: { file: "simpipe minimize" } };
  const overrides = [...(options.overrides ?? []), switchedOn];
  const run = await startRun(input, { ...options, overrides, precision: options.precision ?? "double" }, inPlace);
  return { ...run, header: readyToRun(run.header) };
}
