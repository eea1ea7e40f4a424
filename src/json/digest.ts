// A checksum of JSON values that does not depend on how they are written: not on spacing, nor on the order of keys.
// It finds accidents and casual edits. It is no signature, and must give the same result in every release.

const STRING = 0x811c9dc5;
const NUMBER = 0x1b873593;
const LIST = 0x27d4eb2f;
const OBJECT = 0x165667b1;

const asFloat = new Float64Array(1);
const asWords = new Uint32Array(asFloat.buffer);

/** The finishing steps of MurmurHash3, after which each bit depends on all the others. */
function mix(hash: number, word: number): number {
  let mixed = Math.imul(hash, 0x01000193) ^ word;
  mixed = Math.imul(mixed ^ mixed >>> 16, 0x85ebca6b);
  mixed = Math.imul(mixed ^ mixed >>> 13, 0xc2b2ae35);
  return mixed ^ mixed >>> 16;
}

function hashOfText(text: string): number {
  let hash = STRING;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash;
}

/** JSON writes a number that is not finite as null, and a null member counts as an absent one. */
function isAbsent(value: unknown): boolean {
  return value === null || value === undefined || (typeof value === "number" && !Number.isFinite(value));
}

function hashOf(value: unknown): number {
  if (isAbsent(value)) return 0;
  if (typeof value === "string") return hashOfText(value);
  if (Array.isArray(value)) return value.reduce((hash: number, item) => mix(hash, hashOf(item)), LIST);
  if (typeof value !== "object") {
    // Tools such as jq round an integer that a double cannot hold. Adding 0 turns -0 into 0.
    asFloat[0] = Number(value) + 0;
    return mix(mix(NUMBER, asWords[0]), asWords[1]);
  }
  let sum = OBJECT;
  for (const key in value) {
    const member = (value as Record<string, unknown>)[key];
    if (!isAbsent(member)) sum = sum + mix(hashOfText(key), hashOf(member)) | 0;
  }
  return sum;
}

/** The checksum of some values, in any order. */
export class Digest {
  #sum = 0;
  #count = 0;

  add(value: unknown): this {
    this.#sum = this.#sum + mix(hashOf(value), LIST) | 0;
    this.#count++;
    return this;
  }

  toString(): string {
    return `${this.#count}:${(this.#sum >>> 0).toString(16).padStart(8, "0")}`;
  }
}
