import type { AccountType } from '@killcord/contracts';
import { ACCOUNT_TYPES, CANCELLATION_TYPES, type MessageOf } from '@killcord/sail';
import * as drafts from './drafts';
import { type SailClientOptions, SailConnection } from './sail-connection';
import type {
  SailAuction,
  SailChange,
  SailImprovement,
  SailOrder,
  SailOrderRef,
  SailParty,
  SailProtection,
  SailQuote,
} from './terms';

/**
 * A SAIL participant. Each request resolves with its acknowledgement, or rejects with a SailError.
 * Fills and other notices are taken with `next`.
 */
export class SailClient extends SailConnection {
  /** Connects and logs on. */
  static async connect(options: SailClientOptions): Promise<SailClient> {
    const client = new SailClient(options);
    await client.logOn();
    return client;
  }

  /** A customer's Day order unless it says otherwise. */
  async enter(order: SailOrder): Promise<MessageOf<'KE'>> {
    return this.request(drafts.orderEntry(order), 'KE');
  }

  change(order: SailOrderRef, change: SailChange): Promise<MessageOf<'KM'>> {
    return this.request(drafts.orderModification(order, change), 'KM');
  }

  cancel(order: SailOrderRef): Promise<MessageOf<'KZ'>> {
    return this.request({ type: 'XE', ...drafts.refTo(order) }, 'KZ');
  }

  /** Cancels the trader's orders, quotes or both, in one instrument, one group or everywhere. */
  cancelAll(
    scope: {
      group?: string;
      instrument?: string;
      what?: 'orders' | 'quotes' | 'all';
      accounts?: readonly AccountType[];
    } = {},
  ): Promise<MessageOf<'KO'>> {
    const { group, instrument, what = 'all', accounts = [] } = scope;
    const accountTypes = accounts.map((account) => ACCOUNT_TYPES.code[account]).join('');
    const cancellationType = CANCELLATION_TYPES.code[what];
    return this.request({ type: 'GZ', group, instrument, cancellationType, accountTypes }, 'KO');
  }

  /** Sends BD: the trader's protection limits and clearing data for its quotes in a group. */
  async setProtection(group: string, protection: SailProtection = {}): Promise<MessageOf<'KD'>> {
    return this.request(drafts.bulkQuoteData(group, protection), 'KD');
  }

  /** Sends up to 280 quotes of one group. The answer's `entries` are those that were refused. */
  quote(quotes: readonly SailQuote[], quoteId?: string): Promise<MessageOf<'LA'>> {
    return this.request(drafts.bulkQuote(quotes, quoteId), 'LA');
  }

  cancelQuotes(group: string): Promise<MessageOf<'KG'>> {
    return this.request({ type: 'GC', group, cancellationType: 'Q' }, 'KG');
  }

  /** Whether the trader's quotes end with this connection. */
  cancelQuotesOnDisconnect(active = true): Promise<MessageOf<'TM'>> {
    const entries = [{ trader: this.options.trader, cancellationType: 'Q', active: active ? 'Y' : 'N' }];
    return this.ask({ type: 'TA', entries }, 'TM');
  }

  async startAuction(auction: SailAuction): Promise<Record<'agency' | 'initiator', MessageOf<'KT'>>> {
    const first = await this.request(drafts.auctionEntry(auction), 'KT');
    const second = await this.next('KT', { userSequence: first.userSequence });
    const agencyFirst = (first.verb === 'B') === (auction.side === 'buy');
    return agencyFirst ? { agency: first, initiator: second } : { agency: second, initiator: first };
  }

  /** A market maker's unless it says otherwise. */
  async improve(order: SailImprovement): Promise<MessageOf<'KI'>> {
    return this.request(drafts.improvementOrder(order), 'KI');
  }

  cancelImprovement(order: SailOrderRef): Promise<MessageOf<'KZ'>> {
    return this.request({ type: 'XI', ...drafts.refTo(order) }, 'KZ');
  }

  /** Signs the firm on or off as an Executing Participant. Directed Orders then come as ND. */
  setExecuting(on = true): Promise<MessageOf<'KO'>> {
    return this.request({ type: on ? 'RE' : 'RF' }, 'KO');
  }

  /** Starts a PIP with the Directed Order of an ND. */
  async acceptDirected(order: SailOrderRef, price: string, party: SailParty = {}): Promise<MessageOf<'KT'>> {
    const fields = { ...drafts.refTo(order), price, ...drafts.partyFields(party, 'market-maker') };
    return this.request({ type: 'OD', ...fields }, 'KT');
  }

  /** Releases the Directed Order of an ND to the book. */
  declineDirected(order: SailOrderRef): Promise<MessageOf<'KO'>> {
    return this.request({ type: 'KQ', ...drafts.refTo(order), rejectionCode: 1 }, 'KO');
  }
}
