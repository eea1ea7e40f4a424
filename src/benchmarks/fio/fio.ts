// fio's JSON, normal and terse output, also as a client of several servers.
import type { BenchmarkClaim } from "../../model/records.generated.ts";
import { claimOfAppended, type During } from "../claim.ts";
import { invocationsInJson } from "./json.ts";
import { invocationsInNormal } from "./normal.ts";
import { invocationsInTerse, TERSE_ROW } from "./terse.ts";

export function parseFio(text: string, during?: During): BenchmarkClaim | undefined {
  if (text.includes('"fio version"')) return claimOfAppended("fio", invocationsInJson(text), during);
  if (TERSE_ROW.test(text)) return claimOfAppended("fio", invocationsInTerse(text), during);
  if (/^\s*Run status group \d+/m.test(text)) return claimOfAppended("fio", invocationsInNormal(text, during), during);
  return undefined;
}
