import { snapshotLines } from "../render/inventory.ts";
import { checkCluster } from "../rules/check_cluster.ts";
import { encodeCluster, type Gathered } from "../store/gathered.ts";
import { saveFile } from "../store/save_file.ts";
import { OutputError } from "../util/errors.ts";
import { interruptible } from "./interrupt.ts";
import { print, printLines, say, screen } from "./output.ts";

/** Writes a file whole or not at all, also under Ctrl-C. The path "-" is standard output. */
export async function writeOutput(path: string, content: () => Iterable<string>, patienceMs?: number): Promise<void> {
  if (path === "-") return void print(content());
  await interruptible((signal) => saveFile(path, content, { signal, patienceMs }));
  say(`wrote ${path}`);
}

/** Saves a cluster and prints it. What was collected is still shown if it cannot be saved. */
export async function publish(gathered: Gathered, output: string, asJson: boolean, patienceMs?: number): Promise<void> {
  const { cluster } = gathered, verification = checkCluster(cluster).conclude();
  function content(): Iterable<string> {
    return encodeCluster(gathered, verification.findings);
  }
  const fault = await writeOutput(output, content, patienceMs).catch((error) => error);
  if (fault && !(fault instanceof OutputError)) throw fault;
  if (asJson && output !== "-") print(content());
  else if (output !== "-") printLines(snapshotLines(screen(), cluster, verification));
  if (fault) throw new OutputError(`${fault.message}. Name a place that you can write with --dir or --output.`);
}
