/** The base of every error that this library raises on purpose. `cause` holds the underlying error, if any. */
export class CollectorError extends Error {
  /** The name of the error's class. */
  override name = "CollectorError";
}

/** The platform or kernel does not offer what was asked for. */
export class NotSupportedError extends CollectorError {
  /** The name of the error's class. */
  override name = "NotSupportedError";
}

/** The source exists, but this user may not read it. */
export class PermissionDeniedError extends CollectorError {
  /** The name of the error's class. */
  override name = "PermissionDeniedError";
}

/** The process has exited, or its pid now belongs to another one. */
export class ProcessNotRunningError extends CollectorError {
  /** The name of the error's class. */
  override name = "ProcessNotRunningError";
}

/** A source did not answer before its deadline. */
export class TimedOutError extends CollectorError {
  /** The name of the error's class. */
  override name = "TimedOutError";
}

/** A source was read, but its content is malformed. */
export class ParseError extends CollectorError {
  /** The name of the error's class. */
  override name = "ParseError";
}

/** An argument, option or path cannot be used as given. */
export class InputError extends CollectorError {
  /** The name of the error's class. */
  override name = "InputError";
}

/** Nothing could be collected, or the result could not be written. */
export class OutputError extends CollectorError {
  /** The name of the error's class. */
  override name = "OutputError";
}

/** The cause of an error in plain words, without the runtime's "(os error 2): open '...'" tail. */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (error instanceof CollectorError) return error.message;
  return error.message.replace(/ \(os error \d+\).*/s, "").replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase());
}

/** The result of a system call, or undefined if it fails. */
export function attempt<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}
