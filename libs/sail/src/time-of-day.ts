let newYork: Intl.DateTimeFormat | undefined;
let last = { second: NaN, time: 0 };

/** The time in New York as the number HHMMSS. Formatting is slow, so it is done once a second. */
export function timeOfDay(epochMs: number): number {
  const second = Math.floor(epochMs / 1000);
  if (second !== last.second) {
    newYork ??= new Intl.DateTimeFormat('en-GB', { timeZone: 'America/New_York', timeStyle: 'medium' });
    last = { second, time: Number(newYork.format(epochMs).replaceAll(':', '')) };
  }
  return last.time;
}
