import { FIRST, SAIL_PORT_STEP, SECOND, takeFaults, virtualVenue } from '../gateway/virtual-venue';
import { brief, framed, OE, TC } from './frames';

const TRADER = '0101T001';
const [type, fields] = OE('010001', 'B', 10, 100);
const FIRST_ORDER = `${type}093000${TRADER}00000001${fields}`;

/** Logs on in virtual time. `heard` fills with all but the heartbeats. */
async function logOn(venue, fixPort) {
  const heard = [];
  let peer;
  const onData = (bytes) => {
    for (let at = 0; at < bytes.length; at += framed(heard.at(-1)).length)
      heard.push(bytes.toString('latin1', at + 4, at + 4 + bytes.readUInt32LE(at)));
  };
  await venue.world.scheduler.finish(
    venue.world.network.connect(fixPort + SAIL_PORT_STEP, (socket) => {
      peer = socket;
      return { onData, onClose() {} };
    }),
  );
  peer.write(framed(TC('ALPHA1', { replay: '000000' })));
  await venue.until(() => heard.length > 0);
  return {
    send: (message) => peer.write(framed(message)),
    heard: () => heard.filter((message) => !message.startsWith('TH')),
  };
}

/** Kills the first gateway with a command in flight, and returns the way to let that land. */
async function killInFlight(venue) {
  const { log } = venue.world;
  const store = log.store.bind(log);
  let inFlight;
  log.store = (record) => {
    if (record.topic !== 'commands' || !record.key.startsWith('gateway-1')) return store(record);
    inFlight = record;
    venue.first.kill();
  };
  await venue.until(() => inFlight);
  return () => store(inFlight);
}

test.each(['before', 'after'])(
  "an order with no client id is entered once, when a dead gateway's copy lands %s the one sent again",
  async (when) => {
    const venue = await virtualVenue({ alpha: { protocol: 'sail', traders: [TRADER] } });
    (await logOn(venue, FIRST)).send(FIRST_ORDER);
    const land = await killInFlight(venue);
    const again = await logOn(venue, SECOND);
    if (when === 'before') land();
    again.send(FIRST_ORDER);
    await venue.until(() => again.heard().length > 1);
    if (when === 'after') land();
    await venue.until(() => again.heard().length > 2);

    expect(again.heard().map(brief)).toEqual(['TK051600000000', 'KE#1 [ ] 10@100', 'ER#1 1004 OE']);
    expect(again.heard()[2].slice(-20).trim()).toBe('');
    expect(venue.idsOf('order-accepted')).toEqual(['#2025-05-16/1']);
    expect(takeFaults()).toEqual([]);
  },
);
