import type { Model } from "../../model.ts";

export declare const model: Model;
