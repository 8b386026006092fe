import type { View } from "../../view.ts";

export const networkViews: readonly View[] = [];
