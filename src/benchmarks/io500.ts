// IO500's result.txt, with the IOR output that lies beside it.
import type { Direction } from "../activity/evidence.ts";
import type { BenchmarkClaim } from "../model/records.generated.ts";
import { GIB } from "../util/units.ts";
import { claimOf, type Transfer } from "./claim.ts";
import { iorNodes, iorTransfers } from "./ior.ts";

/** `beside` gives the text of a file in the same directory, if it is there. */
export function parseIo500(text: string, beside: (name: string) => string | undefined): BenchmarkClaim | undefined {
  if (!/^\[run\]/m.test(text) || !/^\[ior-/m.test(text)) return undefined;
  let nodes: number | undefined;
  const transfers = text.split(/^(?=\[)/m).flatMap((section): Transfer[] => {
    const [, phase, direction] = /^\[(ior-[\w-]*(read|write))\]/.exec(section) ?? [];
    if (!phase) return [];
    const output = beside(`${phase}.txt`) ?? "", exact = iorTransfers(output);
    nodes ??= iorNodes(output);
    if (exact.length > 0) return exact;
    // The score is in GiB/s. Its time includes starting up, so this is a little too much for a very short phase.
    const [score, seconds] = ["score", "t_delta"].map((key) =>
      Number(new RegExp(`^${key} *= *([\\d.]+)`, "m").exec(section)?.[1] ?? 0)
    );
    return [{ direction: direction as Direction, bytes: score * GIB * seconds, seconds }];
  });
  return claimOf("IO500", transfers, nodes);
}
