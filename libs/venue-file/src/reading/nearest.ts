function editDistance(from: string, to: string): number {
  let above = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 0; i < from.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < to.length; j++) {
      const replace = (above[j] ?? 0) + (from[i] === to[j] ? 0 : 1);
      row.push(Math.min(replace, (above[j + 1] ?? 0) + 1, (row[j] ?? 0) + 1));
    }
    above = row;
  }
  return above.at(-1) ?? 0;
}

const letters = (word: string) =>
  word
    .slice(0, 64)
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '');

/** The known word that was most likely meant. */
export function nearest(word: string, known: readonly string[]): string | undefined {
  const given = letters(word);
  const distance = (candidate: string) => {
    const other = letters(candidate);
    const share = editDistance(given, other) / Math.max(given.length, other.length, 1);
    return other.includes(given) || given.includes(other) ? share / 2 : share;
  };
  return known.toSorted((a, b) => distance(a) - distance(b))[0];
}
