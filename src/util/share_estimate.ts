/** The first files are all measured. After those, about so many for each doubling of the bytes. */
const MEASURED_IN_FULL = 20_000, SAMPLED = 4000;

/** The share of some files' bytes that has a property, from a sample in which a file's chance grows with its size. */
export class ShareEstimate {
  files = 0;
  totalBytes = 0;
  #part = 0;
  #whole = 0;
  /** The sums from which the variance follows. */
  #partSquares = 0;
  #products = 0;
  #wholeSquares = 0;

  constructor(readonly random: () => number = Math.random) {}

  /** Counts a file, and returns its chance if it is to be measured. */
  draw(size: number): number | undefined {
    this.totalBytes += size;
    const chance = ++this.files <= MEASURED_IN_FULL ? 1 : Math.min(size * SAMPLED / this.totalBytes, 1);
    return size > 0 && this.random() < chance ? chance : undefined;
  }

  add(size: number, part: number, chance: number): void {
    const weight = (1 - chance) / chance ** 2;
    this.#part += part / chance;
    this.#whole += size / chance;
    this.#partSquares += weight * part * part;
    this.#products += weight * part * size;
    this.#wholeSquares += weight * size * size;
  }

  get share(): number {
    return this.#whole > 0 ? this.#part / this.#whole : 0;
  }

  /** By how much the share may be off, 19 times in 20. A sample that is all alike still leaves a little. */
  get margin(): number {
    if (this.#wholeSquares === 0) return 0;
    const { share } = this, variance = this.#partSquares - 2 * share * this.#products + share ** 2 * this.#wholeSquares;
    return Math.max(1.96 * Math.sqrt(Math.max(variance, 0)) / this.#whole, 3 / SAMPLED);
  }
}
