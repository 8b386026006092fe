// A file of settings: lines of `key = value`, or GraphNet's C header with its `#define`s and conditions.
import { InputError, type Place, quote, tryFlag, tryNumber } from "@simpipe/core";
import type { Assignment } from "../../settings.ts";

/** Any other line that starts with # is a comment, and so is one with a space after the #. */
const DIRECTIVE = /^#(define|undef|if|ifdef|ifndef|elif|else|endif|include)\b(.*)$/i;

/** The text after a key, without its quotes, a comment or a closing semicolon. */
function valueText(rest: string): string {
  const [, quoted] = /^"([^"]*)"\s*(?:$|;|#|\/\/)/.exec(rest) ?? [];
  if (quoted !== undefined) return quoted;
  const bare = rest
    .split(/#|(?:^|[\s;])\/\//, 1)[0]
    .trim()
    .replace(/;$/, "");
  // C may put a number in brackets, and give its type by a suffix.
  const [, number = ""] = /^\(?\s*(\S+?)[ful]{0,3}\s*\)?$/i.exec(bare) ?? [];
  return tryNumber(number) === undefined ? bare : number;
}

/** C's block comments become blanks, so that lines keep their numbers. */
function withoutBlockComments(text: string): string {
  return text.replace(/^#(?![a-z]).*|"[^"\n]*"|\/\/.*|(?<=^|\s)\/\*[\s\S]*?(?:\*\/|$(?![\s\S]))/gm, (found) =>
    found.startsWith("/*") ? found.replace(/[^\n]/g, " ") : found,
  );
}

interface Branch {
  readonly place: Place;
  readonly isActive: boolean;
  /** This branch or an earlier one of its #if holds, or the whole #if is skipped. */
  readonly isSettled: boolean;
}

class Conditions {
  readonly defined = new Map<string, string>();
  private readonly open: Branch[] = [];

  get isActive(): boolean {
    return this.open.at(-1)?.isActive ?? true;
  }

  /** Takes #if, #ifdef, #ifndef, #elif, #else and #endif. */
  obey(directive: string, argument: string, place: Place): void {
    let isSettled = !this.isActive;
    if (!directive.startsWith("if")) {
      const closed = this.open.pop();
      if (!closed) throw new InputError(place, `#${directive} follows no #if`, "Remove it.");
      if (directive === "endif") return;
      isSettled = closed.isSettled;
    }
    const isActive = !isSettled && this.holds(directive, argument, place);
    this.open.push({ place, isActive, isSettled: isSettled || isActive });
  }

  checkClosed(): void {
    if (this.open.length) throw new InputError(this.open[0].place, "this condition has no #endif", "Add one.");
  }

  private holds(directive: string, argument: string, place: Place): boolean {
    if (directive === "else") return true;
    if (directive.endsWith("def")) return this.defined.has(argument) === (directive === "ifdef");
    const [, not, asksDefined, name] = /^\(?\s*(!?)\s*(defined\b)?[\s(]*(\w+)[\s)]*$/.exec(argument) ?? [];
    if (name === undefined) {
      const remedy = "Write a name, !name or defined(name), or keep only the lines that apply.";
      throw new InputError(place, `the condition ${quote(argument)} is not understood`, remedy);
    }
    const text = this.defined.get(name) ?? name;
    const value = asksDefined ? this.defined.has(name) : (tryFlag(text) ?? (tryNumber(text) ?? 0) !== 0);
    return value !== (not === "!");
  }
}

/** `#` and `//` start comments. An include guard is no setting. */
export function parseSettingsFile(text: string, file: string): Assignment[] {
  const conditions = new Conditions();
  const assignments: Assignment[] = [];
  for (const [index, raw] of withoutBlockComments(text).split("\n").entries()) {
    const line = raw.trim();
    const place = { file, line: index + 1 };
    const [, word = "", rest = ""] = DIRECTIVE.exec(line) ?? [];
    const directive = word.toLowerCase();
    if (/^(if|el|end)/.test(directive)) conditions.obey(directive, valueText(rest.trim()), place);
    else if (!conditions.isActive || line === "" || (!directive && /^(#|\/\/)/.test(line))) continue;
    else if (directive === "include") {
      if (!rest.includes("<"))
        throw new InputError(place, "#include is not followed", "Copy that file's settings here.");
    } else if (directive === "undef") conditions.defined.delete(valueText(rest.trim()));
    else {
      const [head = "", defined, key = defined] = /^(?:#define\s+(\w+)(?:\s|$)|(\w+)\s*=)/i.exec(line) ?? [];
      if (!key)
        throw new InputError(place, `${quote(line)} is not a setting`, "Write key = value, or start it with #.");
      const value = valueText(line.slice(head.length).trim());
      conditions.defined.set(key, value);
      const isGuard = defined !== undefined && value === "" && /^_|_H(PP)?_*$/i.test(key);
      if (!isGuard) assignments.push({ key, text: value, place });
    }
  }
  conditions.checkClosed();
  return assignments;
}
