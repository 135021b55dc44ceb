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

/** A day's start in UTC, or a time such as 2027-01-31T10:15Z. A time without a zone is in UTC too. */
export function parseMoment(text: string): number | undefined {
  const [, day = "", time = "00:00", zone = "Z"] =
    /^(.{10})(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/.exec(text) ?? [];
  const moment = isDate(day) ? Date.parse(`${day}T${time}${zone}`) : NaN;
  return Number.isNaN(moment) ? undefined : moment;
}
