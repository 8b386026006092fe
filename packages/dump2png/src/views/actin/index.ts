import type { View } from "../../view.ts";

export const actinViews: readonly View[] = [];
