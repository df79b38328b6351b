import { Refused } from './refused';

/** Runs pieces of work one after another. */
export class Turns {
  private tail: Promise<unknown> = Promise.resolve();
  private waiting = 0;

  constructor(private readonly most: number) {}

  take<T>(work: () => Promise<T>): Promise<T> {
    if (this.waiting >= this.most)
      return Promise.reject(new Refused(503, 'Too many such requests are waiting. Try again shortly.'));
    this.waiting++;
    const result = this.tail.then(work);
    this.tail = Promise.allSettled([result]).then(() => this.waiting--);
    return result;
  }
}
