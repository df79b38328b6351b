import { DateTime } from 'luxon';

/** What a value may mean, by the convention that would give it that meaning. */
export type Readings<Value> = ReadonlyMap<string, Value>;

/** The convention of a value that means the same under all. */
export const PLAIN = 'plain';

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? */;
const TIME = /(t|,? +)\d\d?:\d\d(:\d\d(\.\d+)?)? ?([ap]m)? ?(z|utc|gmt|e[sd]?t|[+-]\d\d:?\d\d)?$/;
const SPREADSHEET_EPOCH = DateTime.utc(1899, 12, 30);

type Parts = readonly [year?: string, month?: string, day?: string];

function isoDate([year = '', month = '', day = '']: Parts): string | undefined {
  if (!/^(20)?\d\d$/.test(year) || !/^\d\d?$/.test(month) || !/^\d\d?$/.test(day)) return undefined;
  return DateTime.utc(2000 + Number(year.slice(-2)), Number(month), Number(day)).toISODate() ?? undefined;
}

function undivided(digits: string): Parts {
  if (digits.length !== 5) return [digits.slice(0, -4), digits.slice(-4, -2), digits.slice(-2)];
  return SPREADSHEET_EPOCH.plus({ days: Number(digits) })
    .toFormat('yyyy-MM-dd')
    .split('-') as [string, string, string];
}

function candidates(text: string): Record<string, Parts> {
  if (/^\d+$/.test(text)) return { [PLAIN]: undivided(text) };
  const words = text.replace(/(?<=\d)(st|nd|rd|th)\b/, '').match(/\d+|\p{L}+/gu) ?? [];
  const [a = '', b = '', c = ''] = words;
  if (words.length !== 3) return {};
  const monthOf = (word: string) => MONTHS.findIndex((name) => word.length >= 3 && name.startsWith(word)) + 1;
  if (monthOf(a)) return { [PLAIN]: [c, String(monthOf(a)), b] };
  const middle = monthOf(b) ? String(monthOf(b)) : b;
  if (a.length === 4) return { [PLAIN]: [a, middle, c] };
  if (monthOf(b)) return { [PLAIN]: [c, middle, a] };
  const dayFirst: Parts = [c, b, a];
  const monthFirst: Parts = [c, a, b];
  // Dots are a day-first habit, and a short year comes first only between dashes.
  if (text.includes('.') && isoDate(dayFirst)) return { dayFirst };
  return text.includes('-') ? { dayFirst, monthFirst, yearFirst: [a, b, c] } : { dayFirst, monthFirst };
}

/** The dates, as YYYY-MM-DD, that the text may mean. */
export function dateReadings(text: string): Readings<string> {
  const bare = text.trim().toLowerCase().replace(WEEKDAY, '').replace(TIME, '');
  const readings = new Map<string, string>();
  for (const [convention, parts] of Object.entries(candidates(bare))) {
    const date = isoDate(parts);
    if (date) readings.set(convention, date);
  }
  return readings;
}
