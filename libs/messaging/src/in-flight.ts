import { BehaviorSubject, filter, firstValueFrom } from 'rxjs';

/** Counts work that is under way, for those who must wait until there is less. */
export class InFlight {
  private readonly count = new BehaviorSubject(0);

  add(change: 1 | -1): void {
    this.count.next(this.count.value + change);
  }

  track(work: Promise<void>): Promise<void> {
    this.add(1);
    return work.finally(() => this.add(-1));
  }

  async fewerThan(limit: number): Promise<void> {
    await firstValueFrom(this.count.pipe(filter((count) => count < limit)));
  }

  none(): Promise<void> {
    return this.fewerThan(1);
  }
}
