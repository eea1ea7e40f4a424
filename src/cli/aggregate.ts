import { dirname, join } from "node:path";
import { aggregateRanks } from "../rank/aggregate.ts";
import { detectFormat } from "../store/detect_format.ts";
import { isDirectory } from "../store/find_results.ts";
import { attempt, InputError } from "../util/errors.ts";
import { EXPECTATION_FLAGS, readExpectations } from "./expectation_flags.ts";
import { type Command, type Given, JSON_FLAG } from "./flags.ts";
import { TERMINAL } from "./output.ts";
import { publish } from "./publish.ts";

export const command: Command = {
  usage: "[DIR...] [flags]",
  about: "Merges rank files into cluster_info.json, also ones carried over from directories that are not shared. " +
    "A file that cannot be used is named and skipped. No rank file is changed.",
  flags: [
    { name: "output", aliases: ["-o"], value: "FILE", help: "default: cluster_info.json in the first DIR" },
    { name: "launch-id", value: "ID", help: "the launch to merge; default: the newest" },
    { name: "all-launches", help: "merge every launch, keeping each machine's newest record" },
    JSON_FLAG,
    ...EXPECTATION_FLAGS,
  ],
  examples: [
    "mpirun -np 4 ./collector --no-aggregate && ./collector aggregate .",
    "./collector aggregate from-n1 from-n2 --output cluster_info.json",
  ],
  operands: [0, Infinity],
  inputs: Infinity,
  run: aggregate,
};

async function aggregate(given: Given): Promise<number> {
  given.forbid("all-launches", ["launch-id"], "the second picks one");
  const [first] = given.operands, output = given.text("output");
  if (output && attempt(() => detectFormat(output).shape) === "rank") {
    throw new InputError(`--output: ${output} is a rank's file, and those are never changed. Name another.`);
  }
  using gathered = await aggregateRanks(given.operands, {
    launchId: given.text("launch-id"),
    allLaunches: given.has("all-launches"),
    expectations: await readExpectations(given),
    listener: TERMINAL,
  });
  // A result among the rank files would be taken for one of them.
  const place = (isDirectory(first) ? first : dirname(first)).replace(/(^|[\\/])ranks(?:[\\/][^\\/]*){0,3}$/, "$1");
  await publish(gathered, output ?? join(place, "cluster_info.json"), given.has("json"));
  return 0;
}
