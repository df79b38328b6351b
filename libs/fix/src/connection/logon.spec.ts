import { ORDER, TestPeer } from './test-peer';

const LOGON = '35=A|34=1|98=0|108=10|';

function answerTo(logon, terms) {
  const peer = new TestPeer();
  peer.say(logon);
  peer.connection.acceptLogon({ nextIn: 5, nextOut: 7, ...terms });
  return { written: peer.read(), nextIn: peer.connection.nextIn, ended: peer.end?.reason };
}

describe('an acceptor', () => {
  test.each(['554=pw|', '95=2|96=pw|'])('keeps later input until the owner has judged %s', (password) => {
    const logon = jest.fn();
    const peer = new TestPeer({ logon });
    expect(peer.say(LOGON + password, `35=D|34=2|${ORDER}`, '35=1|34=3|112=T|')).toEqual([]);
    expect(logon.mock.calls).toEqual([
      [{ peerCompId: 'THEM', password: 'pw', heartbeatSeconds: 10, asksReset: false, seq: 1 }],
    ]);
    expect(peer.taken).toEqual([]);
    peer.connection.acceptLogon({ nextIn: 1, nextOut: 1 });
    expect([peer.read(), peer.taken.length]).toEqual([['35=A|34=1|98=0|108=10|', '35=0|34=2|112=T|'], 1]);
  });

  test.each([
    ['35=A|34=5|98=0|108=10|', {}, ['35=A|34=7|98=0|108=10|'], 6, undefined],
    ['35=A|34=9|98=0|108=10|', {}, ['35=A|34=7|98=0|108=10|', '35=2|34=8|7=5|16=0|'], 5, undefined],
    [
      '35=A|34=2|98=0|108=10|',
      {},
      ['35=5|34=7|58=MsgSeqNum too low, expecting 5 but received 2|'],
      5,
      'refused',
    ],
    [`${LOGON}141=Y|`, {}, ['35=A|34=1|98=0|108=10|141=Y|'], 2, undefined],
    [LOGON, { resetOnLogon: true }, ['35=A|34=1|98=0|108=10|'], 2, undefined],
    ['35=A|34=5|98=0|108=0|', {}, ['35=5|34=7|58=HeartBtInt must be from 1 to 300|'], 5, 'refused'],
    ['35=A|34=5|98=0|108=301|', {}, ['35=5|34=7|58=HeartBtInt must be from 1 to 300|'], 5, 'refused'],
    ['35=A|34=5|98=1|108=10|', {}, ['35=5|34=7|58=EncryptMethod must be 0|'], 5, 'refused'],
  ])('with 5 due, answers %s %j', (logon, terms, written, nextIn, ended) => {
    expect(answerTo(logon, terms)).toEqual({ written, nextIn, ended });
  });

  test.each([
    '35=0|34=1|',
    `8=FIX.3.9|${LOGON}`,
    `8=FIX.4.2|9=40|${LOGON}`,
    `${LOGON}10=999|`,
    '35=A|34=1|56=OTHER|98=0|108=10|',
    '35=A|34=1|52=20010101-00:00:00|98=0|108=10|',
    '35=A|34=1|98=0|',
  ])('closes without a word on a first message of %s', (first) => {
    const logon = jest.fn();
    const peer = new TestPeer({ logon });
    expect([peer.say(first), peer.end.reason, logon.mock.calls]).toEqual([[], 'protocol-error', []]);
  });

  test('gives ten seconds to log on', () => {
    const peer = new TestPeer();
    expect([peer.wait(9999), peer.end]).toEqual([[], undefined]);
    expect([peer.wait(1), peer.end.reason]).toEqual([[], 'limit']);
  });

  test('marks as stale only what was numbered before the Logon', () => {
    const peer = new TestPeer();
    peer.say('35=A|34=2|98=0|108=10|', `35=D|34=3|${ORDER}`);
    peer.connection.acceptLogon({ nextIn: 1, nextOut: 1 });
    peer.say(`35=D|34=1|43=Y|122=20250516-13:00:00|${ORDER}`);
    expect(peer.taken.map(({ seq, isStale }) => `${seq} ${isStale}`)).toEqual(['1 true', '3 false']);
  });

  test('takes a second Logon only as a reset', () => {
    const renumbered = jest.fn();
    const peer = new TestPeer({ renumbered }).logOn({ nextOut: 7 });
    expect(peer.say(`${LOGON}141=Y|`, '35=1|34=2|112=T|')).toEqual([`${LOGON}141=Y|`, '35=0|34=2|112=T|']);
    expect(renumbered).toHaveBeenCalledTimes(1);
    expect(peer.say('35=A|34=3|98=0|108=10|')).toEqual(['35=5|34=3|58=Already logged on|']);
  });
});

describe('an initiator', () => {
  function initiate(logon) {
    const peer = new TestPeer();
    peer.connection.initiate({ peerCompId: 'THEM', heartbeatSeconds: 10, nextIn: 4, nextOut: 6, ...logon });
    return peer;
  }

  test('logs on with stored numbers, and asks for what it missed', () => {
    const peer = initiate({ password: 'pw' });
    expect(peer.read()).toEqual(['35=A|34=6|98=0|108=10|95=2|96=pw|']);
    expect([peer.say('35=A|34=8|98=0|108=10|'), peer.connection.state]).toEqual([
      ['35=2|34=7|7=4|16=0|'],
      'logged-on',
    ]);
  });

  test('restarts both numbers', () => {
    const peer = initiate({ reset: true });
    expect(peer.say(`${LOGON}141=Y|`, '35=1|34=2|112=T|')).toEqual([`${LOGON}141=Y|`, '35=0|34=2|112=T|']);
  });

  test.each([
    [LOGON, 'protocol-error', 'MsgSeqNum too low, expecting 4 but received 1'],
    ['35=5|34=4|58=Disabled|', 'refused', 'Disabled'],
    ['35=A|34=4|49=OTHER|98=0|108=10|', 'protocol-error', 'SenderCompID is not THEM'],
  ])('ends on %s', (answer, reason, text) => {
    const peer = initiate();
    peer.say(answer);
    expect(peer.end).toMatchObject({ reason, text });
  });
});
