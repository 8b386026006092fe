import { findDeclared, isTaskWorker, simpleSettings, type Weighted, withErrorBars } from "@simpipe/analysis";
import { RunError, sum, type Trajectory, UsageError, warn } from "@simpipe/core";
import type { Table } from "@simpipe/tables";
import type { Correlation, Curves, Settings } from "./correlation.ts";
import { withDiffusionFigure } from "./fit-figure.ts";
import { checkDimensions } from "./motion/options.ts";
import { accumulate, type CorrelateOptions, givenSettings } from "./pass/accumulate.ts";
import { registry } from "./registry.ts";
import { curvesOf, type Sums } from "./sums/sums.ts";

export function findCorrelation(name: string): Correlation {
  return findDeclared(registry.list(), name, "correlation");
}

/** The table of each group of molecules that adds something to the correlation. */
function groupTables(curves: Curves, correlation: Correlation, settings: Settings): Weighted<Table>[] {
  const adding = curves.groups.filter(({ means }) => means.some((curve) => curve.some((value) => Math.abs(value) > 0)));
  return adding.map((group) => ({
    value: correlation.table({ ...curves, ...group }, settings),
    weight: sum(group.pairs.subarray(0, group.pairs.length / curves.time.length)),
  }));
}

/** The table, from the sums over all the objects. */
export async function finish(sums: Sums, correlation: Correlation, options: CorrelateOptions): Promise<Table> {
  const given = givenSettings(correlation, options);
  const settings = { ...given, ...sums.settled };
  const recipe = correlation.recipe(settings);
  const { objects, lacking, frames } = sums;
  const { needs } = recipe.observable;
  const remedy = "Change --sele1. simpipe info lists what can be selected.";
  if (objects === 0 && lacking) {
    throw new RunError(`none of the selected objects has any ${needs?.what}`, needs?.remedy ?? remedy);
  }
  if (objects === 0) {
    throw new RunError(
      recipe.chosen ? `no frame has any ${recipe.chosen}` : "the selection is empty in every frame",
      remedy,
    );
  }
  checkDimensions(sums.moving ?? "", settings);
  if (lacking) warn(`${lacking} of the selected objects have no ${needs?.what}, and were left out.`);
  const curves = curvesOf(sums, recipe);
  if (curves.time.length === 0) {
    throw new RunError(
      `--${correlation.name} finds no ${recipe.chosen ?? "object"} to follow from one time to another`,
      remedy,
    );
  }
  const plain = correlation.table(curves, settings);
  const { tcorr, tsep, nstart, selectionMode } = options;
  const summing = Object.entries(given).filter(([name]) => !correlation.tableOptions?.includes(name));
  const made = simpleSettings({
    sele1: given.sele1,
    ...Object.fromEntries(summing),
    tcorr,
    tsep,
    nstart,
    selectionMode,
  });
  const notes = { ...made, frames, objects, ...plain.notes, ...correlation.results?.(curves, settings) };
  const { length, time } = curves.units;
  const lengths = { rcut: length, OOcut: length, OHcut: length };
  const noteUnits = { ...lengths, lifetime: time, tcorr: time, tsep: time, ...plain.figure?.noteUnits };
  // The whole selection counts as one object, which would mislead in a caption.
  const told = recipe.subjects === "system" ? ["objects"] : [];
  const table = withDiffusionFigure({ ...plain, notes, figure: { ...plain.figure, noteUnits, told } });
  if (!options.errors) return table;
  return withErrorBars(table, groupTables(curves, correlation, settings), "groups", "molecules");
}

/** A time correlation of a trajectory, such as "rcorr", as the table that `dynamicprops` writes. */
export async function correlate(
  trajectory: Trajectory,
  correlation: string | Correlation,
  options: CorrelateOptions = {},
): Promise<Table> {
  if (isTaskWorker()) {
    const remedy = "Each thread imports that module, so move the correlation into a file of its own.";
    throw new UsageError("the module of a correlation calls correlate itself", remedy);
  }
  const chosen = typeof correlation === "string" ? findCorrelation(correlation) : correlation;
  return finish(await accumulate(trajectory, chosen, options), chosen, options);
}
