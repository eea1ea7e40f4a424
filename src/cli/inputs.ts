import { namedInput } from "../store/json_file.ts";
import { attempt } from "../util/errors.ts";
import type { Command, Given } from "./flags.ts";

/** Puts a name that can be read again and again in the place of each operand that the command reads. */
export async function prepareInputs({ operands }: Given, { inputs, isLaterOperand }: Command): Promise<void> {
  const [first] = operands;
  const lacksPath = first === undefined || (isLaterOperand?.(first) && !attempt(() => Deno.lstatSync(first)));
  if (lacksPath) operands.unshift(".");
  for (const [index, path] of operands.slice(0, inputs).entries()) operands[index] = await namedInput(path);
}
