// Benchmarks' output as it reaches a file: through a terminal, a web page or a spreadsheet.
import { isObject } from "../json/encode.ts";
import { Field } from "../json/field.ts";
import { decodeJson } from "../json/reader.ts";
import { known } from "../util/counter.ts";
import { attempt, ParseError } from "../util/errors.ts";
import type { During } from "./claim.ts";

/** Without colour codes, and with plain spaces and line ends. */
export function plainText(text: string): string {
  // deno-lint-ignore no-control-regex
  return text.replace(/\x1b\[[\d;?]*[a-zA-Z]/g, "").replace(/[\u00a0\u2007\u202f]/g, " ").replace(/\r\n?/g, "\n");
}

/** The whole JSON documents of some output. Both fio and IOR begin and end each in the first column. */
export function jsonDocumentsIn(text: string): Field[] {
  const whole = attempt(() => decodeJson(text));
  const parts = isObject(whole)
    ? [whole]
    : (text.match(/^\{(?:.*\}\s*$|[^]*?^\})/gm) ?? []).map((each) => attempt(() => decodeJson(each)));
  return parts.filter(isObject).map((each) => new Field(each, ""));
}

/** A cell that the benchmark wrote as a whole number. So a point before three digits can only be a spreadsheet's thousands. */
export function wholeNumberIn(cell: string | undefined, column: string): number {
  const text = (cell ?? "").replace(/^'/, "");
  if (/^\d*$/.test(text)) return Number(text);
  if (/^[1-9]\d{0,2}(?:[.,' \u2019]\d{2,3})*[.,' \u2019]\d{3}$/.test(text)) return Number(text.replace(/\D/g, ""));
  // 1E+00 is exact, and 1.05E+06 may have lost digits.
  const [, digits, fraction = "", exponent] = /^(\d)(?:[.,](\d+))?E\+(\d+)$/i.exec(text) ?? [];
  if (digits && fraction.length === Number(exponent)) return Number(digits + fraction);
  const withoutZeros = /^(.*\d)[.,]00?$/.exec(text)?.[1];
  if (withoutZeros) return wholeNumberIn(withoutZeros, column);
  throw new ParseError(
    `"${cell}" under ${column} is no whole number. A spreadsheet may have changed it; give the file as the benchmark wrote it.`,
  );
}

/** A local time, such as `Sun Dec 20 00:45:10 2026`, read as if it were UTC. */
export function localSecondsOf(text: string | null | undefined): number | null {
  return Date.parse(`${text?.trim()} UTC`) / 1000 || null;
}

/** The same as a moment, if the benchmark ran in the launch host's zone. */
export function momentOf(text: string | null | undefined, during: During | undefined): number | null {
  const seconds = localSecondsOf(text);
  return known(seconds) && during ? seconds * 1000 - during.offsetMs : null;
}
