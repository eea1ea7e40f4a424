// Format: https://man7.org/linux/man-pages/man5/passwd.5.html

/** User names by uid, from /etc/passwd. */
export function parsePasswd(text: string): Map<number, string> {
  const names = new Map<number, string>();
  for (const line of text.split("\n")) {
    const [name, , uid = ""] = line.split(":");
    if (/^\d+$/.test(uid) && !names.has(Number(uid))) names.set(Number(uid), name);
  }
  return names;
}
