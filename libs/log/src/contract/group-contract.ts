import { eventually } from '@killcord/test-support';
import type { Fixture } from './fixture';

export function groupContract(fixture: Fixture): void {
  function join(group: string) {
    const log = fixture.source.connect('member');
    const reports: (readonly number[])[] = [];
    const membership = log.joinGroup(`${group}-${fixture.topic}`, fixture.topic, (partitions) =>
      reports.push(partitions),
    );
    expect(reports).toEqual([]);
    return { log, membership, reports, held: () => reports.at(-1) ?? [] };
  }

  const settled = (members: ReturnType<typeof join>[], sizes: number[]) =>
    eventually(() => {
      expect(members.flatMap((member) => member.held()).sort()).toEqual([0, 1, 2, 3]);
      expect(members.map((member) => member.held().length).sort()).toEqual(sizes);
    });

  it('shares the partitions out, and moves as few as it can when members come and go', async () => {
    const [first, stranger] = [join('owners'), join('others')];
    await settled([first], [4]);
    const second = join('owners');
    await settled([first, second], [2, 2]);
    const before = [first.held(), second.held()];
    const third = join('owners');
    await settled([first, second, third], [1, 1, 2]);
    expect(before).toEqual([
      expect.arrayContaining([...first.held()]),
      expect.arrayContaining([...second.held()]),
    ]);

    const kept = [second.held(), third.held()].map((held) => expect.arrayContaining([...held]) as unknown);
    const heard = first.reports.length;
    await first.membership.leave();
    await settled([second, third], [2, 2]);
    expect([second.held(), third.held()]).toEqual(kept);
    await second.log.close();
    await settled([third], [4]);
    expect(first.reports).toHaveLength(heard);
    expect(stranger.reports).toEqual([[0, 1, 2, 3]]);
  });
}
