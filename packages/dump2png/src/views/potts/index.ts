import type { View } from "../../view.ts";

export const pottsViews: readonly View[] = [];
