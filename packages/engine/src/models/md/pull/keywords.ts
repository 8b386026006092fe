import { option } from "@simpipe/core";
import { DURATION, type Section } from "../settings.ts";
import { vectorOption } from "../vector-option.ts";

export const PULL_KEYWORDS = {
  pullTime: option.number("Time between rows of the series pull; by default statusTime", DURATION),
} as const;

export const PULL_BLOCK = {
  selection1: option.text("The atoms from whose centre of mass the coordinate runs"),
  selection2: option.text("The atoms to whose centre of mass it runs"),
  axes: option.choice("The coordinate is the distance along these; by default xyz", [
    "xyz",
    "xy",
    "xz",
    "yz",
    "x",
    "y",
    "z",
  ]),
  direction: vectorOption("In place of axes: the coordinate is the separation along this, with its sign"),
  springConstant: option.number("k, in ½ k (coordinate − target)²", { unit: "kcal/(mol Å²)", bounds: { min: 0 } }),
  target: option.number("Where the spring is at rest", { unit: "Å" }),
  speed: option.number("That point starts at the coordinate and moves at this speed, up to any target", {
    unit: "Å/fs",
  }),
  force: option.number("A constant force, which raises the coordinate", { unit: "kcal/(mol Å)", default: 0 }),
} as const;

export type PullBlock = Section<typeof PULL_BLOCK>;
