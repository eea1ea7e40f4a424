/** A stand-in such as `run001`, for an index from 0. */
export function numbered(kind: string, index: number): string {
  return kind + String(index + 1).padStart(3, "0");
}
