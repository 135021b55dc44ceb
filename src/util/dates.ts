const DAY = 86_400_000;

export const DATE_EXAMPLE = "2027-01-31";

/** Whether the text is a day of the calendar, written like the example. */
export function isDate(text: string): boolean {
  const start = Date.parse(text);
  return !Number.isNaN(start) && new Date(start).toISOString().slice(0, 10) === text;
}

/** A date lasts through its end in UTC. */
export function isPast(date: string | undefined, now: number): boolean {
  return date !== undefined && now >= Date.parse(date) + DAY;
}

const MONTHS = "january february march april may june july august september october november december".split(
  " ",
);

/** The year, month and day that three words may stand for. A year has four digits, and is first or last. */
function ordersOf([first = "", second = "", third = ""]: string[]): string[][] {
  if (/^\d{4}$/.test(first)) return [[first, second, third]];
  return /^\d{4}$/.test(third)
    ? [
        [third, second, first],
        [third, first, second],
      ]
    : [];
}

/** The days that a date can mean, each written like the example. 03/01/2027 can mean two. */
function daysMeant(text: string): string[] {
  const words = text
    .toLowerCase()
    .replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3")
    .replace(/(?<=\d)(st|nd|rd|th)\b/, "")
    .split(/[-/., ]+/);
  const days = (words.length === 3 ? ordersOf(words) : []).map(([year = "", month = "", day = ""]) => {
    const named = month.length >= 3 ? MONTHS.findIndex((name) => name.startsWith(month)) + 1 : 0;
    return `${year}-${String(named || month).padStart(2, "0")}-${day.padStart(2, "0")}`;
  });
  return [...new Set(days.filter(isDate))].sort();
}

/** Nothing unless the date can mean only one day. */
export function parseDay(text: string): string | undefined {
  const [day, other] = daysMeant(text);
  return other === undefined ? day : undefined;
}

/** How to write a date that was refused. */
export function dateAdvice(text: string): string {
  const days = daysMeant(text.replace(/[T ]\d\d:.*/, ""));
  return days.length > 1
    ? `It can mean two days. Write ${days.join(" or ")}.`
    : `Write a day of the calendar as year, month and day: ${DATE_EXAMPLE}.`;
}

/** A day's start in UTC, or a time such as 2027-01-31T10:15Z. A time without a zone is in UTC too. */
export function parseMoment(text: string): number | undefined {
  const [, date = "", time = "00:00", zone = "Z"] =
    /^(.*?)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/.exec(text) ?? [];
  const day = parseDay(date);
  const moment = day === undefined ? NaN : Date.parse(`${day}T${time}${zone}`);
  return Number.isNaN(moment) ? undefined : moment;
}
