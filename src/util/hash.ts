/** A 64-bit hash as 16 hex digits, for names and checksums. Not cryptographic: WebCrypto would slow every rank. */
export function shortHash(text: string): string {
  let low = 0x811c9dc5, high = 0x9e3779b9;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    low = Math.imul(low ^ code, 0x01000193);
    high = Math.imul(high ^ code, 0x85ebca6b);
    high ^= high >>> 15;
  }
  return hex(high) + hex(low);
}

/** A fresh token of 16 hex digits. */
export function randomToken(): string {
  return hex(Math.random() * 2 ** 32) + hex(Math.random() * 2 ** 32);
}

function hex(word: number): string {
  return (word >>> 0).toString(16).padStart(8, "0");
}
