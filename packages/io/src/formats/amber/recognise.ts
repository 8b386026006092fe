import { startsWith } from "../text/recognise.ts";

export const startsPrmtop = startsWith(/^\s*%(?:VERSION|FLAG)\s/);
