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
