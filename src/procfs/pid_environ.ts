// Format: https://man7.org/linux/man-pages/man5/proc_pid_environ.5.html

/** The strings of /proc/PID/cmdline or environ. */
export function parseNulList(text: string): string[] {
  return text ? text.replace(/\0$/, "").split("\0") : [];
}

/** The variables of /proc/PID/environ. */
export function parsePidEnviron(text: string): Record<string, string> {
  return Object.fromEntries(
    parseNulList(text).flatMap((entry) => {
      const equals = entry.indexOf("=");
      return equals > 0 ? [[entry.slice(0, equals), entry.slice(equals + 1)]] : [];
    }),
  );
}
