/**
 * Shares partitions evenly among members, given what each holds now, and moves as few as it can.
 * A partition that two members claim stays with the first.
 */
export function assignSticky<Member>(
  held: ReadonlyMap<Member, readonly number[]>,
  partitions: number,
): Map<Member, number[]> {
  const free = new Set(Array.from({ length: partitions }, (_, partition) => partition));
  const shares = [...held].map(([member, own]) => ({ member, own: own.filter((p) => free.delete(p)) }));
  // Those who hold the most get the larger shares.
  shares.sort((a, b) => b.own.length - a.own.length);
  const quota = (rank: number) => Math.ceil((partitions - rank) / shares.length);
  const spare = [...free, ...shares.flatMap(({ own }, rank) => own.splice(quota(rank)))];
  shares.forEach(({ own }, rank) => own.push(...spare.splice(0, quota(rank) - own.length)));
  return new Map(shares.map(({ member, own }) => [member, own.sort((a, b) => a - b)]));
}
