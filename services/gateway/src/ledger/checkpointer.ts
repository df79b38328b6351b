import { checkpointPartition } from '@killcord/contracts';
import { type Component, every, SnapshotStore } from '@killcord/runtime';
import type { Protocol } from '../protocol';
import { checkpointParts, checkpointWeight, ledgerRestorer } from './checkpoint';
import { Ledger } from './ledger';

const REVIEW_MS = 1000;
/** More work than this between two reviews is a burst, which a checkpoint should not slow down. */
const BURST_WORK = 10_000;
const OVERDUE_FACTOR = 4;

/** Loads the ledger from the newest checkpoint, and writes new ones so that a restart folds little. */
export class Checkpointer {
  private readonly store: SnapshotStore;
  private savedAtWork = 0;
  private reviewedAtWork = 0;

  constructor(
    private readonly component: Component,
    private readonly leastWork = 200_000,
  ) {
    this.store = new SnapshotStore(component, 'checkpoints', checkpointPartition('gateway'));
  }

  async load(protocols: readonly Protocol[]): Promise<Ledger> {
    const { directory } = this.component;
    const restored = await this.store.load(() => ledgerRestorer(directory, protocols));
    if (restored) return restored;
    const start = () => ({
      command: { offset: 0, index: 0 },
      place: 0,
      tradingDate: '',
      deliveriesOffset: 0,
    });
    return new Ledger(directory, protocols, Array.from({ length: directory.partitions }, start));
  }

  keepSaving(ledger: Ledger): void {
    every(this.component.clock, REVIEW_MS, () => {
      const inBurst = ledger.work - this.reviewedAtWork > BURST_WORK;
      this.reviewedAtWork = ledger.work;
      if (this.store.saving || !ledger.atBoundary || !this.isDue(ledger, inBurst ? OVERDUE_FACTOR : 1))
        return;
      this.savedAtWork = ledger.work;
      this.component.spawn(this.store.save(checkpointParts(ledger)));
    });
  }

  /** The oldest gateway writes them. The interval grows with the state, so their cost per event stays level. */
  private isDue(ledger: Ledger, factor: number): boolean {
    const { roster, incarnation } = this.component;
    const work = (ledger.work - this.savedAtWork) / factor;
    if (work < this.leastWork || work < checkpointWeight(ledger)) return false;
    return roster.instances('gateway').find(({ progress }) => progress.ready)?.incarnation === incarnation;
  }
}
