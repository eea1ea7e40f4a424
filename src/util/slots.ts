/** Lets so many things happen at once, and the rest in the order in which they asked. */
export class Slots {
  readonly #waiting: (() => void)[] = [];
  #next = 0;

  constructor(private free: number) {}

  /** Returns what gives the slot back. Calling that again does nothing. */
  async take(): Promise<() => void> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((resolve) => this.#waiting.push(resolve));
    let isHeld = true;
    return () => {
      if (!isHeld) return;
      isHeld = false;
      if (this.#next < this.#waiting.length) this.#waiting[this.#next++]();
      else this.free++;
    };
  }
}
