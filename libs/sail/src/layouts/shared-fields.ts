import { digits, optionalDigits, text } from './fields';

export const time = optionalDigits('Time', 6, 'HHMMSS, in New York');
export const sessionId = text('Session ID', 4);
export const group = text('Group', 2);
export const series = { group, instrument: text('Instrument', 4) };
export const trader = text('Trader ID', 8);
export const verb = text('Verb', 1, 'B, S');
export const quantity = digits('Quantity', 8);
export const quantitySign = text('Quantity Sign', 1, '+, -, =');
export const quantityTerm = text('Quantity Term', 1, 'blank');
export const additionalQuantity = optionalDigits('Additional Quantity', 8, 'zero');
export const auctionId = digits('Auction ID', 6);
export const quoteId = text('Quote ID', 8);
export const imlHandling = text('IML Handling', 1);
export const clearingData = text('Clearing Data', 20);
export const ownerData = text('Owner Data', 50);
export const postTrading = text('Post Trading Instructions', 50, 'blank');
export const memo = text('Additional Client Memo', 16);

export const CLIENT_HEADER = { time, trader, userSequence: digits('User Sequence ID', 8) };

export const HOST_HEADER = {
  time,
  userSequence: digits('User Sequence ID', 8, 'zero when unsolicited'),
  exchangeMessageId: text('Exchange Message ID', 6),
  gapSequence: digits('Gap Sequence ID', 2),
  systemSequence: digits('System Sequence ID', 6),
};
