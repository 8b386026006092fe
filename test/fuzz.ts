// Damages a valid file in the ways that editors, transfers and typing do, to see that a parser fails cleanly.
import { SimpipeError, setWarningHandler } from "@simpipe/core";
import fc from "fast-check";

const FRAGMENTS = [
  ...[
    "",
    " ",
    "\n",
    "\0",
    "-",
    "-1",
    "0",
    "1e999",
    "99999999999",
    "1,5",
    "NaN",
    "null",
    "é",
    "__proto__",
    "constructor",
  ],
  ..."{}[]()<>\"';:,.=#/*&\\",
];

function damage(text: string, [kind, where, length, fragment]: [number, number, number, string]) {
  const at = where % (text.length + 1);
  if (kind === 0) return text.slice(0, at);
  if (kind === 1) return text.slice(0, at) + fragment + text.slice(at + length);
  const pieces = text.split(kind <= 3 ? /(?<=\n)/ : /(?<=[\s,:=(;])(?=\S)/);
  const index = where % pieces.length;
  const replacement = [[], [pieces[index], pieces[index]], [pieces[index].replace(/[\w.+-]+/, fragment)]];
  return pieces.toSpliced(index, 1, ...replacement[Math.min(kind - 2, 2)]).join("");
}

function damaged(sample: string) {
  const anywhere = fc.noBias(fc.nat(1e6));
  const edit = fc.tuple(fc.noBias(fc.nat(6)), anywhere, fc.nat(8), fc.constantFrom(...FRAGMENTS));
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) => edits.reduce(damage, sample));
}

/** Passes if `parse` accepts each damaged copy of `sample`, or refuses it with a message for the user. */
export async function fuzz(sample: string, parse: (text: string) => unknown) {
  await parse(sample);
  const handler = setWarningHandler(() => {});
  const parsesOrRefuses = async (text: string) => {
    try {
      await parse(text);
    } catch (error) {
      if (!(error instanceof SimpipeError)) throw error;
    }
  };
  await fc.assert(fc.asyncProperty(damaged(sample), parsesOrRefuses)).finally(() => setWarningHandler(handler));
}
