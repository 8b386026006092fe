import { kindOf, warn } from "@simpipe/core";
import type { OpenMdSettings } from "@simpipe/io";
import type { Snapshot } from "./snapshot.ts";

/** A temperature needs the degrees of freedom, and only an .omd says which bonds are held fixed. */
export function warnOfUnknownConstraints({ header, frame, all, select }: Snapshot, selection: string): void {
  if ((header.settings as Partial<OpenMdSettings>).system?.metadata) return;
  const hasBonds = (index: number): boolean => Boolean(kindOf(all, index).template?.bonds.length);
  if (!frame.columns.links?.length && !select(selection).some(hasBonds)) return;
  warn(
    "this trajectory does not say which bonds are constrained, so none counts as such. If some are, the temperature is too low: by a third for rigid water.",
  );
}
