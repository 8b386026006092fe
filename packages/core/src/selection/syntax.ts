import { InputError, type Place } from "../errors.ts";

export type Comparison = "<" | "<=" | "=" | "!=" | ">=" | ">";

/** The text of a selection, and where the user wrote it. */
export interface Source {
  readonly text: string;
  readonly place: Place;
}

/** `at` is an offset in the text. A set of the user's is one node that several others point to. */
export type Expression =
  | { readonly kind: "all" | "none" }
  | NameExpression
  | { readonly kind: "molecules"; readonly from: number; readonly to: number }
  | CompareExpression
  | LabelExpression
  | HullExpression
  | { readonly kind: "resid"; readonly ranges: readonly { readonly first: number; readonly last: number }[] }
  | { readonly kind: "class"; readonly name: ClassName }
  | { readonly kind: "same"; readonly group: "residue" | "molecule"; readonly operands: readonly [Expression] }
  | { readonly kind: "bonded"; readonly operands: readonly [Expression] }
  | { readonly kind: "within"; readonly distance: number; readonly operands: readonly [Expression] }
  | { readonly kind: "not"; readonly operands: readonly [Expression] }
  | { readonly kind: "and" | "or"; readonly operands: readonly Expression[] };

export interface NameExpression {
  readonly kind: "name";
  readonly name: string;
  /** Quoted, so that dots and wildcards stand for themselves. */
  readonly literal: boolean;
  readonly at: number;
}

export interface HullExpression {
  readonly kind: "hull";
  /** Absent for the convex hull. */
  readonly alpha?: number;
  /** What it is the hull of, if not of everything. */
  readonly operands: readonly [] | readonly [Expression];
  readonly at: number;
}

export const LABEL_FIELDS = ["name", "element", "resname", "chain", "segid"] as const;
export type LabelField = (typeof LABEL_FIELDS)[number];

export const CLASS_NAMES = ["protein", "backbone", "water", "ions"] as const;
export type ClassName = (typeof CLASS_NAMES)[number];

export interface Pattern {
  readonly text: string;
  /** Quoted, so that wildcards stand for themselves. */
  readonly literal: boolean;
}

export interface LabelExpression {
  readonly kind: "label";
  readonly field: LabelField;
  readonly patterns: readonly Pattern[];
}

export interface CompareExpression {
  readonly kind: "compare";
  readonly property: string;
  readonly comparison: Comparison;
  readonly value: number;
  readonly at: number;
}

export function operandsOf(node: Expression): readonly Expression[] {
  return "operands" in node ? node.operands : [];
}

/** Each node once, after its operands. */
export function nodesOf(root: Expression): Expression[] {
  const nodes = new Set<Expression>();
  const visit = (node: Expression): void => {
    if (nodes.has(node)) return;
    operandsOf(node).forEach(visit);
    nodes.add(node);
  };
  visit(root);
  return [...nodes];
}

const CONTEXT = 40;

/** An error that shows the text around offset `at`, with a caret under it. */
export function errorAt({ text, place }: Source, at: number, problem: string, remedy: string): InputError {
  const start = Math.max(0, at - CONTEXT);
  const excerpt = text.slice(start, at + CONTEXT).replace(/[\s\p{Cc}]/gu, " ");
  return new InputError(place, `column ${at + 1}: ${problem}\n    ${excerpt}\n    ${" ".repeat(at - start)}^`, remedy);
}
