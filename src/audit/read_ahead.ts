/** Long runs may prefetch far ahead, and what that could hide stays small beside them. */
const SHARE_OF_RUN = 0.05;

/**
 * Sets reads against fetches as they happen. Read-ahead fetches a little before it is asked, but what it fetches beyond
 * that must not pay for later reads from the cache.
 */
export class ReadAheadCredit {
  #credit = 0;
  #asked = 0;
  /** Whether more was fetched than read-ahead explains, and how much credit has been spent since anything was. */
  #isWasteful = false;
  #spent = 0;
  /** What was fetched beyond the credit. */
  #beyond = 0;

  /** What the last reads took from credit that waste may have left, and that had not yet run out. */
  get spentInDoubt(): number {
    return this.#isWasteful ? Math.max(this.#spent, 0) : 0;
  }

  /** Takes fetches that are not read-ahead, though a call that has yet to return may turn out to have made them. */
  setAside(fetched: number): void {
    this.#beyond += fetched;
  }

  /**
   * Returns how much of `asked` was not fetched. `lead` is the most that read-ahead can be in front, and `earlier` what
   * these very calls had fetched before.
   */
  settle(asked: number, fetched: number, lead: number, earlier = 0): number {
    const recalled = Math.min(Math.max(earlier - this.#credit, 0), this.#beyond);
    this.#credit += recalled;
    this.#beyond -= recalled;
    if (recalled > 0) this.#isWasteful = false;
    this.#asked += asked;
    const balance = this.#credit + fetched - asked, most = Math.max(lead, this.#asked * SHARE_OF_RUN);
    this.#spent = fetched > asked / 2 ? 0 : this.#spent + this.#credit - Math.max(balance, 0);
    this.#credit = Math.min(Math.max(balance, 0), most);
    this.#isWasteful ||= balance > most;
    this.#beyond += Math.max(balance - most, 0);
    if (balance >= 0) return 0;
    // Credit that was left over from waste, and that ran out with nothing fetched, was never these reads' own.
    const undeserved = this.#isWasteful && fetched === 0 ? this.#spent : 0;
    [this.#isWasteful, this.#spent] = [false, 0];
    return undeserved - balance;
  }
}
