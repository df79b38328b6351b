import { digits, type Layout, optionalDigits, text } from './fields';
import { sessionId, time, trader } from './shared-fields';

const user = text('User ID', 8);
const lastUserSequence = digits('Last User Sequence ID received', 8);
const acknowledgement = { sessionId, lastUserSequence };
const heartbeat = {
  nextUserSequence: optionalDigits('User Sequence ID', 8, 'the next one due'),
  lastExchangeMessageId: text('Last Exchange Message ID sent', 6),
  time,
};

export const CLIENT_TECHNICAL = {
  TC: {
    name: 'User Connection',
    fields: {
      version: text('Protocol Version', 2),
      user,
      password: text('Password', 8),
      sessionId: text('Session ID', 4, 'blank for the current one'),
      time,
      replayFrom: text('Exchange Message ID', 6, 'where the replay starts'),
      inactivityInterval: digits('Inactivity Interval', 2, 'heartbeats that may be missed'),
    },
    repeat: {
      count: digits('Count', 2),
      least: 1,
      most: 99,
      fields: { messageType: text('Message type wanted', 2) },
    },
  },
  TI: { name: 'Heartbeat Response', fields: heartbeat },
  TD: { name: 'User Disconnection', fields: { user, sessionId } },
  TA: {
    name: 'Disconnection Instruction',
    fields: {},
    repeat: {
      count: digits('Count', 2),
      least: 1,
      most: 99,
      fields: {
        trader,
        cancellationType: text('Cancellation Type', 1, 'Q'),
        active: text('Active', 1, 'Y, N'),
      },
    },
  },
} as const satisfies Record<string, Layout>;

export const HOST_TECHNICAL = {
  TK: { name: 'Connection Acknowledgement', fields: acknowledgement },
  TL: { name: 'Disconnection Acknowledgement', fields: acknowledgement },
  TM: { name: 'Disconnection Instruction Acknowledgement', fields: acknowledgement },
  TH: { name: 'Heartbeat', fields: heartbeat },
  TE: {
    name: 'Technical Error',
    fields: {
      receivedType: text('Received Message Type', 2),
      precedingUserSequence: digits('Preceding User Sequence ID', 8),
      errorCode: digits('Error Code', 4),
      errorPosition: digits('Error Position', 4, 'from 1; zero where no one byte is at fault'),
      errorText: text('Error Message', 100),
      faultyMessage: text('Start of faulty message', 100),
    },
  },
  TO: {
    name: 'Out of Sequence',
    fields: {
      receivedUserSequence: digits('Received User Sequence ID', 8),
      expectedUserSequence: digits('Expected Last User Sequence ID', 8, 'the one that was due'),
      time,
    },
  },
  TT: { name: 'End of Transmission', fields: { sessionId, lastUserSequence, time } },
} as const satisfies Record<string, Layout>;
