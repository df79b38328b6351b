import { type Login, parseOsi, Settings, type TickTable, type VenueMessage } from '@killcord/contracts';
import type { Firm, ListedClass, ListedSeries } from './entries';

type Subject = 'firm' | 'login' | 'trader';

const sailCode = (ordinal: number, width: number) => ordinal.toString(36).toUpperCase().padStart(width, '0');

/**
 * The venue's reference data: the fold of the `venue` topic. Partitions and SAIL codes follow from the
 * order of listing, so two writers cannot give out the same one, and nothing is ever delisted.
 */
export class Directory {
  partitions = 0;
  tradingDate = '';
  settings: Settings = Settings.parse({});
  readonly classes = new Map<string, ListedClass>();
  readonly classesBySailGroup = new Map<string, ListedClass>();
  readonly series = new Map<string, ListedSeries>();
  readonly firms = new Map<string, Firm>();
  readonly logins = new Map<string, Login>();
  readonly disabled: Record<Subject, Set<string>> = { firm: new Set(), login: new Set(), trader: new Set() };

  get created(): boolean {
    return this.partitions > 0;
  }

  /** Whether the login may log on: it exists, and neither it nor its firm is disabled. */
  mayLogOn(loginId: string): boolean {
    const login = this.logins.get(loginId);
    return login !== undefined && !this.disabled.login.has(loginId) && !this.disabled.firm.has(login.firm);
  }

  apply(message: VenueMessage): void {
    switch (message.type) {
      case 'venue-created':
        if (this.created) return;
        this.partitions = message.partitions;
        this.tradingDate = message.tradingDate;
        return;
      case 'settings-set':
        // Parsing fills in the settings that an older release did not have.
        this.settings = Settings.parse(message.settings);
        return;
      case 'class-listed':
        return this.listClass(message.underlying, message.ticks);
      case 'series-listed':
        return this.listSeries(message.underlying, message.series);
      case 'firm-set': {
        const before = this.firms.get(message.firm);
        this.firms.set(message.firm, {
          id: message.firm,
          tradePrevention: message.tradePrevention ?? before?.tradePrevention ?? false,
          privileges: message.privileges ?? before?.privileges ?? {},
        });
        return;
      }
      case 'login-set':
        this.logins.set(message.login.id, message.login);
        return;
      case 'access-set':
        if (message.enabled) this.disabled[message.subject].delete(message.id);
        else this.disabled[message.subject].add(message.id);
        return;
      case 'day-rolled':
        if (message.tradingDate > this.tradingDate) this.tradingDate = message.tradingDate;
        return;
    }
  }

  private listClass(underlying: string, ticks: TickTable): void {
    const existing = this.classes.get(underlying);
    if (existing) {
      existing.ticks = ticks;
      return;
    }
    const listed: ListedClass = {
      underlying,
      ticks,
      partition: this.classes.size % this.partitions,
      sailGroup: sailCode(this.classes.size + 1, 2),
      series: new Map(),
    };
    this.classes.set(underlying, listed);
    this.classesBySailGroup.set(listed.sailGroup, listed);
  }

  private listSeries(underlying: string, symbols: readonly string[]): void {
    const owner = this.classes.get(underlying);
    if (!owner) throw new Error(`the venue topic lists series of ${underlying}, which is not a class`);
    for (const symbol of symbols) {
      if (this.series.has(symbol)) continue;
      const parts = parseOsi(symbol);
      if (!parts) throw new Error(`the venue topic lists ${symbol}, which is not an OSI symbol`);
      // With the spread first, V8 would give every series a hidden class of its own.
      const listed = { symbol, class: owner, sailInstrument: sailCode(owner.series.size + 1, 4), ...parts };
      owner.series.set(listed.sailInstrument, listed);
      this.series.set(symbol, listed);
    }
  }
}
