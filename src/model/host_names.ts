/** Equal for two records of one machine. */
export function machineKey(hostname: string, bootId: string | null | undefined): string {
  return `${hostname}\0${bootId ?? ""}`;
}

export function isAddress(name: string): boolean {
  return /^[\d.]+$|:/.test(name);
}

/** The host of `user@host`, in lower case. */
export function withoutUser(name: string): string {
  return name.replace(/^.*@/, "").toLowerCase();
}

/** A host name without its domain. An address stays whole. */
export function shortName(name: string): string {
  return isAddress(name) ? name : name.split(".")[0];
}

/** The requested names that no host answers to; none if some host goes by another name, as then nobody can tell. */
export function unanswered(requested: readonly string[], hostnames: readonly string[]): string[] {
  const [asked, found] = [requested, hostnames].map((names) =>
    new Set(names.map((name) => shortName(name).toLowerCase()))
  );
  return found.isSubsetOf(asked) ? requested.filter((name) => !found.has(shortName(name).toLowerCase())) : [];
}
