export const DAY = 86_400_000;

export function daysInMonth(year: number, month: number): number {
  if (month !== 2) return 30 + ((month + (month >> 3)) & 1);
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

// Conversions between calendar dates and epoch time. Internally a year starts in March, which puts the leap day last.
// This is several times faster than `Date.UTC` and `toISOString`, and `Date.UTC` also misreads years before 100.
const DAYS_BEFORE_1970 = 719_468;
const daysBeforeYear = (year: number): number => year * 365 + (year >> 2) - ((year / 100) | 0) + ((year / 400) | 0);
const daysBeforeMonth = (monthFromMarch: number): number => ((153 * monthFromMarch + 2) / 5) | 0;

/** The number of days from 1970-01-01 to a date in the years 1 to 9999. */
export function daysSince1970(year: number, month: number, day: number): number {
  const early = month < 3;
  return (
    daysBeforeYear(early ? year - 1 : year) +
    daysBeforeMonth(early ? month + 9 : month - 3) +
    day -
    1 -
    DAYS_BEFORE_1970
  );
}

export const EARLIEST = -62_135_596_800_000;
export const LATEST = 253_402_300_799_999;

const tens = (value: number): number => 0x30 + (((value / 10) | 0) % 10);
const units = (value: number): number => 0x30 + (value % 10);

/** A faster equivalent of `new Date(time).toISOString()`. */
export function formatInstant(time: number): string {
  if (!(time >= EARLIEST && time <= LATEST)) return new Date(time).toISOString();
  const days = Math.floor(time / DAY);
  const count = (days + DAYS_BEFORE_1970) | 0;
  let year = ((count + 2) / 365.2425) | 0;
  if (daysBeforeYear(year) > count) year--;
  const dayOfYear = count - daysBeforeYear(year);
  const monthFromMarch = ((5 * dayOfYear + 2) / 153) | 0;
  const day = dayOfYear - daysBeforeMonth(monthFromMarch) + 1;
  const month = monthFromMarch < 10 ? monthFromMarch + 3 : monthFromMarch - 9;
  if (month < 3) year++;
  const century = (year / 100) | 0;
  const clock = (time - days * DAY) | 0;
  const hour = (clock / 3_600_000) | 0;
  const minute = ((clock / 60_000) | 0) % 60;
  const second = ((clock / 1000) | 0) % 60;
  // prettier-ignore
  return String.fromCharCode(
    tens(century), units(century), tens(year), units(year), 0x2d, tens(month), units(month), 0x2d, tens(day), units(day),
    0x54, tens(hour), units(hour), 0x3a, tens(minute), units(minute), 0x3a, tens(second), units(second),
    0x2e, units((clock / 100) | 0), tens(clock), units(clock), 0x5a,
  );
}
