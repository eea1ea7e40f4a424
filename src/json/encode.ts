import { unicodeEscape } from "../util/text.ts";

const { rawJSON } = JSON as unknown as { rawJSON(text: string): unknown };

/** JSON with exact integers of any size. Controls that JSON allows but a terminal obeys are escaped too. */
export function encodeJson(value: unknown, indent?: number): string {
  let text: string;
  try {
    // A replacer makes stringify several times slower, and a bigint, which throws here, is rare.
    text = JSON.stringify(value, null, indent);
  } catch {
    text = JSON.stringify(value, (_, item) => typeof item === "bigint" ? rawJSON(String(item)) : item, indent);
  }
  return text.replace(/[\u007f-\u009f]/g, unicodeEscape);
}

/** An indented object whose last member is a long array, one encoded element to a line, in pieces. */
export function* encodeWithList(head: object, key: string, elements: Iterable<string>): Generator<string> {
  yield encodeJson({ ...head, [key]: [] }, 2).replace(/\]\n\}$/, "");
  let separator = "\n    ";
  for (const element of elements) {
    yield separator;
    yield element;
    separator = ",\n    ";
  }
  yield "\n  ]\n}\n";
}

/** The same, for a list of values that are yet to be encoded. */
export function* encodeEach(values: Iterable<unknown>): Generator<string> {
  for (const value of values) yield encodeJson(value);
}

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
