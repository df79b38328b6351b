import { digits, filler, type Layout, price, text, zeroFiller } from './fields';
import {
  auctionId,
  clearingData,
  group,
  memo,
  ownerData,
  quantity,
  quoteId,
  series,
  trader,
  verb,
} from './shared-fields';

const originalReferenceId = text('Original Reference ID', 8);

const orderNotice = {
  ...series,
  trader,
  orderId: text('Order ID', 8),
  status: text('Status', 1),
  verb,
  quantity,
  price: price('Assigned Price'),
  clearingData,
  ownerData,
  originalOrderId: text('Original Order ID', 8),
  auctionId: digits('Auction ID', 6, 'zeroes except in KI and KT'),
  memo,
  lastFiller: filler(4),
};

const execution = {
  ...series,
  trader,
  referenceId: text('Reference ID', 8, 'Order ID or Quote ID'),
  verb,
  quantity: digits('Quantity Traded', 8),
  price: price('Trade Price'),
  tradeTime: digits('Trade Time', 6, 'HHMMSS'),
  clearingData,
  ownerData,
  specialTrade: text('Special Trade Indicator', 1),
  priceType: text('Price Type', 1),
  tradeType: text('Trade Type', 1),
  auctionId,
  tradeNumber: digits('Trade Number', 8, 'counts the trades of the series today'),
  tradeMemo: text('Trade Memo', 50),
  originalReferenceId,
  counterpartFirm: text('Counterpart Firm', 4, 'only where both sides are one firm'),
  liquidity: text('Liquidity Status', 1, 'M, T, blank'),
  counterpartAccountType: text('Counterpart Account Type', 1),
  memo,
  filler1: filler(1),
  lastFiller: zeroFiller(4),
};

const directedOrder = {
  ...series,
  trader,
  verb,
  quantity,
  price: price('Price'),
  orderId: text('Referenced Order ID', 8),
};

export const HOST_BUSINESS = {
  KE: { name: 'Order Acknowledgement', fields: orderNotice },
  KM: { name: 'Order Modification Acknowledgement', fields: orderNotice },
  KZ: { name: 'Order Cancellation Acknowledgement', fields: orderNotice },
  NZ: { name: 'Order Cancellation Notice', fields: orderNotice },
  KI: { name: 'Improvement Order Acknowledgement', fields: orderNotice },
  KT: { name: 'Auction Acknowledgement', fields: orderNotice },
  NT: { name: 'Execution Notice', fields: execution },
  NX: { name: 'Execution Cancellation Notice', fields: execution },
  ER: {
    name: 'Error Notice',
    fields: {
      errorCode: digits('Error Code', 4),
      errorText: text('Error Description', 100),
      ...series,
      orderId: text('Order ID', 20),
      auctionId,
      originalType: text('Original Message Type', 2),
      errorDetail: text('Error Detail', 200),
      clientOrderId: text('Client Order ID', 20),
    },
  },
  KD: { name: 'Bulk Quote Data Acknowledgement', fields: { group, trader, quoteId } },
  LA: {
    name: 'Bulk Quote Acknowledgement',
    fields: { group, quoteId },
    repeat: {
      count: digits('Count of quotes in error', 3),
      least: 0,
      most: 280,
      fields: { quoteNumber: digits('Quote number', 3, 'from 1'), errorCode: digits('Error Code', 4) },
    },
  },
  KG: {
    name: 'Global Cancellation Confirmation',
    fields: { group, trader, cancellationType: text('Cancellation Type', 1, 'Q') },
  },
  NP: {
    name: 'Cancellation of All Quotes Notice',
    fields: { ...series, trader, reason: text('Quote Cancel Reason', 1) },
  },
  NG: { name: 'Group State Change', fields: { group, state: text('Group State', 1) } },
  KO: {
    name: 'Standard Acknowledgement',
    fields: { trader, originalType: text('Original Message Type', 2) },
  },
  ND: { name: 'Directed Order Notice', fields: directedOrder },
  NC: { name: 'Directed Order Cancellation Notice', fields: directedOrder },
  NU: {
    name: 'Quote Notice',
    fields: {
      ...series,
      trader,
      quoteId,
      verb,
      orderType: text('Order Type', 1, 'O order, Q quote'),
      action: text('Action', 1, 'S shelved, U unshelved, Q quantity update'),
      quantity: digits('New Quantity', 8),
      price: price('New Price'),
      previousQuantity: digits('Previous Quantity', 8),
      previousPrice: price('Previous Price'),
      auctionId,
      originalReferenceId,
    },
  },
} as const satisfies Record<string, Layout>;
