import { readDigits } from './numbers';

// Nearly every timestamp shares its date, or its second, with the one before, so each is worked out once.
let lastDate = NaN;
let lastDateMs = NaN;
let lastRead = '';
let lastReadMs = NaN;
let lastSecond = NaN;
let lastSecondText = '';
let lastMs = NaN;
let lastText = '';

/** Midnight UTC of the YYYYMMDD that starts the text, or NaN if there is no such day. */
export function readDate(text: string): number {
  const date = readDigits(text, 0, 8);
  if (date === lastDate) return lastDateMs;
  const month = (Math.floor(date / 100) % 100) - 1;
  const day = new Date(0);
  day.setUTCFullYear(Math.floor(date / 10_000), month, date % 100);
  lastDate = date;
  lastDateMs = day.getUTCMonth() === month ? day.getTime() : NaN;
  return lastDateMs;
}

/** Milliseconds since midnight of HH:MM:SS, with 0, 3, 6 or 9 decimals, from `start` to the end. Else NaN. */
export function readTimeOfDay(text: string, start = 0): number {
  if (text[start + 2] !== ':' || text[start + 5] !== ':') return NaN;
  const hours = readDigits(text, start, start + 2);
  const minutes = readDigits(text, start + 3, start + 5);
  const seconds = readDigits(text, start + 6, start + 8);
  if (!(hours < 24 && minutes < 60 && seconds <= 60)) return NaN;
  const wholeMs = ((hours * 60 + minutes) * 60 + seconds) * 1000;
  if (text.length === start + 8) return wholeMs;
  const decimals = text.length - start - 9;
  if (text[start + 8] !== '.' || (decimals !== 3 && decimals !== 6 && decimals !== 9)) return NaN;
  if (decimals > 3 && Number.isNaN(readDigits(text, start + 12))) return NaN;
  return wholeMs + readDigits(text, start + 9, start + 12);
}

/** A UTCTimestamp as milliseconds since 1970, or NaN if it is malformed. */
export function readTimestamp(text: string): number {
  if (text === lastRead) return lastReadMs;
  lastRead = text;
  return (lastReadMs = text[8] === '-' ? readDate(text) + readTimeOfDay(text, 9) : NaN);
}

/** YYYYMMDD-HH:MM:SS.sss */
export function formatTimestamp(timeMs: number): string {
  const ms = Math.floor(timeMs);
  if (ms === lastMs) return lastText;
  const second = Math.floor(ms / 1000);
  if (second !== lastSecond) {
    const iso = new Date(ms).toISOString();
    lastSecond = second;
    lastSecondText = `${iso.slice(0, 4)}${iso.slice(5, 7)}${iso.slice(8, 10)}-${iso.slice(11, 20)}`;
  }
  lastMs = ms;
  lastText = lastSecondText + String(ms - second * 1000).padStart(3, '0');
  return lastText;
}
