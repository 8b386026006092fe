import { it } from "vitest";
import { fuzz } from "../../../../test/fuzz.ts";
import { compileSelection } from "../index.ts";
import { lipidFrame, lipids } from "./testing/systems.ts";

it("a damaged selection is read or refused", () =>
  fuzz(
    'define head PO4 or "Na+"; select (within(2.5, head) && !DMPC.DMPC_RB_?.C[A-Z]*) | wrappedz >= -1.5, 0 to 2',
    (text) => compileSelection(text, lipids).select(lipidFrame()),
  ));
