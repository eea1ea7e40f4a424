// The script's function that reads a launcher's variables, made from the program's own list of launchers.
import { FAMILIES, type Family } from "../../src/rank/identity.ts";

/** Shell text for the first of some variables that is set. */
function firstOf(names: string[]): string {
  return names.reduceRight((rest, name) => `\${${name}:-${rest}}`, "");
}

function tryOf({ rank, size, localRank, firstRank = 0, needsSize, isSetByWrappers }: Family): string {
  const local = localRank && !isSetByWrappers ? [localRank] : [];
  const values = [rank, size, local].map((names) => `"${firstOf(names)}"`).join(" ");
  return `${needsSize ? `{ [ -n "${firstOf(size)}" ] && ` : ""}_c_take_rank ${values} ${firstRank}${
    needsSize ? "; }" : ""
  }`;
}

export const IDENTIFY_FUNCTION =
  `# Sets _c_rank, _c_size and _c_local from the first launcher whose variables are there.
_c_identify() {
  _c_rank='' _c_size='' _c_local=''
  ${FAMILIES.map(tryOf).join(" ||\n    ")}
}
`;
