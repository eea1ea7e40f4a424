// What identifies a site by its shape alone. All text here is in lower case.

const HEX_GROUP = "[0-9a-f]{1,4}";
const FULL_IPV6 = `(?:${HEX_GROUP}:){7}${HEX_GROUP}`;
const SHORTENED_IPV6 = `(?:${HEX_GROUP}:){1,7}(?::${HEX_GROUP}){0,6}:?(?<=::[0-9a-f:]*)`;
const IPV6_FROM_ZEROS = `:(?::${HEX_GROUP}){1,7}`;

const UUID = /(?<![0-9a-f])[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}/y;
const MACHINE_ID = /(?<![0-9a-f])[0-9a-f]{32}(?![0-9a-f])/y;
/** It holds the disk's serial number. */
const WORLD_WIDE_NAME = /(?<![0-9a-f])(?=\d*[a-f])[0-9a-f]{16,}/y;
/** It holds its owner's domain. */
const ISCSI_NAME = /iqn\.\d{4}-\d\d\.[\w.:-]+/y;
const MAC_ADDRESS = /(?<![0-9a-f])[0-9a-f]{2}(?:(?::[0-9a-f]{2}){5,19}|(?:-[0-9a-f]{2}){5,6})(?![0-9a-f])/y;
const INTERFACE_NAMED_AFTER_MAC = /(?<=(?:en|wl|ww)x)[0-9a-f]{12}(?![0-9a-f])/y;
const IPV4 = /(?<!\d|\d\.)\d{1,3}(?:\.\d{1,3}){3}(?!\d|\.\d)/y;
const IPV6 = new RegExp(`(?<![0-9a-z:])(?:${FULL_IPV6}|${SHORTENED_IPV6}|${IPV6_FROM_ZEROS})(?![0-9a-z]|\\.\\d)`, "y");
const HOST_RANGE = /[a-z0-9][\w.-]{0,63}(?:\[[\d,-]+\][\w.-]*)+/y;

/** In the order in which they are tried, each with the word for its stand-ins. */
const SHAPES = [
  ["id", UUID],
  ["id", MACHINE_ID],
  ["id", WORLD_WIDE_NAME],
  ["id", ISCSI_NAME],
  ["mac", MAC_ADDRESS],
  ["mac", INTERFACE_NAMED_AFTER_MAC],
  ["ip", IPV4],
  ["ip", IPV6],
  ["range", HOST_RANGE],
] as const;

/** The identifier that begins at a place in `text`, if one does. */
export function identifierAt(text: string, at: number): { kind: typeof SHAPES[number][0]; found: string } | undefined {
  for (const [kind, pattern] of SHAPES) {
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0];
    if (found) return { kind, found };
  }
  return undefined;
}
