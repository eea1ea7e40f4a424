import { namedInput } from "../store/json_file.ts";
import type { Given } from "./flags.ts";

/** Puts a name that can be read again and again in the place of each of the first `count` operands. */
export async function prepareInputs({ operands }: Given, count: number): Promise<void> {
  if (operands.length === 0) operands.push(".");
  for (const [index, path] of operands.slice(0, count).entries()) operands[index] = await namedInput(path);
}
