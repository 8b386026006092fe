import type { View } from "../../view.ts";
import { linksView } from "./links.ts";
import { microscopeView } from "./microscope.ts";

export const actinViews: readonly View[] = [microscopeView, linksView];
