export const HIDDEN = "<hidden>";

const SECRET_NAME =
  /pass(?!ive|through)|pwd|secret|token|cred|auth|key(?!map|board|table)|sig(?:nature)?$|(?:^|[^a-z])(?:sas|psk|pin)$|pw$|cookie|session|bearer|private/i;

/** Each pattern of `scrubValue` needs one of these. Compiling those costs a rank more than this look does. */
const MAY_HOLD_SECRET = /[@?]|A[KS]IA|eyJ|_\w{20}|Bearer/;

/** Whether a setting of this name may hold a secret. Errs towards yes. */
export function isSecretName(name: string): boolean {
  return SECRET_NAME.test(name);
}

/** Hides the credentials and the query of every URL, `user:password@host`, and tokens of well-known shapes. */
function scrubValue(text: string): string {
  if (!MAY_HOLD_SECRET.test(text)) return text;
  return text
    .replace(/(:\/\/)\S*@/g, `$1${HIDDEN}@`)
    .replace(/(:\/\/[^\s?]*\?)\S+/g, `$1${HIDDEN}`)
    .replace(
      /(^|[\s=,/])[^\s=,/:@]+[:%](?!\/)[^\s@]*[^\s@:]@(?!tcp|o2ib|kfi|gni|efa|lo\b)(?:[^\s,]*@)?/g,
      `$1${HIDDEN}@`,
    )
    .replace(/\b(?:A[KS]IA[0-9A-Z]{16}|eyJ[\w-]{10,}\.[\w.-]+|(?:gh[pousr]|hf)_\w{20,})|(?<=\bBearer )\S+/g, HIDDEN);
}

/**
 * Hides secrets in text made of `name=value` settings. `ends` holds the characters at which a value ends, as in a
 * regular expression's character class: a comma in mount options, white space on a command line.
 */
export function scrubSettings(text: string, ends = "\\s"): string {
  if (!text.includes("=")) return scrubValue(text);
  let scrubbed = "", copied = 0;
  for (const setting of text.matchAll(/(?<![\w.-])[\w.-]+=/g)) {
    if (setting.index < copied || !isSecretName(setting[0].slice(0, -1))) continue;
    // CIFS writes a comma in a password twice.
    const value = new RegExp(`"[^"]*"?|'[^']*'?|(?:,,|[^${ends}])*`, "y");
    const start = value.lastIndex = setting.index + setting[0].length;
    scrubbed += text.slice(copied, start) + HIDDEN;
    copied = start + (value.exec(text)?.[0].length ?? 0);
  }
  return scrubValue(scrubbed + text.slice(copied));
}

/** curl, smbclient and their kin take a user and a password in one word. */
const USER_FLAGS = String.raw`-[a-zA-Z]{0,4}[uU]|--(?:[\w-]*user(?:name)?|login)`;
const USER_FLAG = new RegExp(`^(?:${USER_FLAGS})$`);
const LOGIN = new RegExp(String.raw`(?<![^\s"'])((?:${USER_FLAGS})(?:\s+|=)|-[uU](?=\w))("[^"]*"|'[^']*'|\S+)`, "g");

/** `1000:1000` is a container's user and group, and `https://` begins a URL. */
function withoutPassword(login: string): string {
  if (/^\d+:\d+$|^-/.test(login)) return login;
  return login.replace(/^([^:%]*[:%])(?!\/\/).+/s, (_, user) => user + HIDDEN + (/^["']/.exec(login)?.[0] ?? ""));
}

/** The same within shell text, and the values of HTTP headers that carry a secret. */
function hideLogins(text: string): string {
  return text.replace(LOGIN, (_, flag, login) => flag + withoutPassword(login))
    .replace(/(\bsshpass\s+-p\s*)("[^"]*"|'[^']*'|\S+)/g, `$1${HIDDEN}`)
    .replace(
      /((?:^|["'])(?:[\w-]*Authorization|Cookie|X-[\w-]*(?:Key|Token)): *(?:Basic |Bearer )?)[^"']+/gi,
      `$1${HIDDEN}`,
    );
}

/** A command as it may be saved: `--token X`, `KEY=X` and credentials in URLs are hidden, also inside `sh -c` text. */
export function scrubCommand(words: readonly string[]): string[] {
  return words.map((word, index) => {
    const previous = words[index - 1] ?? "";
    if (/^--?[\w.-]+$/.test(previous) && isSecretName(previous) && !word.startsWith("-")) return HIDDEN;
    // The password of `-u USER:PASSWORD` may hold spaces where it is a word of its own.
    if (USER_FLAG.test(previous)) return scrubValue(withoutPassword(word));
    if (previous === "-p" && /(?:^|\/)sshpass$/.test(words[index - 2] ?? "")) return HIDDEN;
    // In `--password=two words` the shell has already ended the value.
    return scrubSettings(hideFlagValues(hideLogins(word)), /^--?[\w.-]+=/.test(word) ? "\\0" : "\\s");
  });
}

/** The kernel's command line, whose words after `--` are flags for init. */
export function scrubKernelLine(text: string): string {
  return scrubSettings(hideFlagValues(text));
}

/** A variable's value, which may hold flags, settings or JSON. */
export function scrubVariable(value: string): string {
  return scrubSettings(hideFlagValues(value), "\\s;&");
}

/** Hides `"token": X` and `--token X`. The value of another flag may be a quoted command with flags of its own. */
function hideFlagValues(text: string): string {
  return text.replace(
    /((["'])([\w.-]+)\2\s*:\s*)("(?:[^"\\]|\\.)*"?|'[^']*'?|[^\s,{}[]+)/g,
    (member, front, _, name) => isSecretName(name) ? front + HIDDEN : member,
  ).replace(
    /(?<![^\s"'])(--?[\w.-]+)(\s+)(?!-)("[^"]*"|'[^']*'|\S+)/g,
    (_, flag, space, value) => flag + space + (isSecretName(flag) ? HIDDEN : hideFlagValues(value)),
  );
}
