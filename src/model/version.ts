/** The release of this program. */
export const VERSION: string = "1.2.0";

/** The newest `format_version` that this release reads, and the one it writes. */
export const FORMAT_VERSION = 1;
