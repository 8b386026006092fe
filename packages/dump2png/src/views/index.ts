import { type Header, suggest, UsageError } from "@simpipe/core";
import type { View } from "../view.ts";
import { linksView } from "./actin/links.ts";
import { microscopeView } from "./actin/microscope.ts";
import { atomsView } from "./atoms/index.ts";
import { chainsView } from "./chains.ts";
import { cellsView } from "./potts/index.ts";

export const VIEWS: readonly View[] = [atomsView, microscopeView, linksView, chainsView, cellsView];

/** The view of this name, or else the model's first. */
export function viewFor({ model }: Header, name?: string): View {
  if (name === undefined) return VIEWS.find((view) => view.model === model) ?? atomsView;
  const fitting = VIEWS.filter((view) => (view.model ?? model) === model);
  const view = fitting.find((each) => each.name === name);
  if (view) return view;
  const names = fitting.map((each) => each.name);
  throw new UsageError(`the ${model} model has no view "${name}"`, suggest(name, names));
}
