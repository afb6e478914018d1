export interface Usage {
  used: number;
  secondsLeft: number;
  /** In epoch seconds, by the company's clock. */
  reset: number;
}

/** Counts usage in a fixed window. Windows follow real time, because the company's clock may be frozen. */
export class RateLimitWindow {
  private endsAt = 0;
  private used = 0;

  constructor(private readonly now: () => Date) {}

  spend(amount: number, periodSeconds: number): Usage {
    const time = performance.now();
    if (time >= this.endsAt) {
      this.endsAt = time + periodSeconds * 1000;
      this.used = 0;
    }
    this.used += amount;
    const secondsLeft = Math.ceil((this.endsAt - time) / 1000);
    return { used: this.used, secondsLeft, reset: Math.floor(this.now().getTime() / 1000) + secondsLeft };
  }
}
