import type { Forecast } from "../model/forecast.js";
import type { Level } from "../model/hierarchy.js";
import { isSetting, runsInherited, sameValue, type AttributeValues } from "../model/values.js";

/**
 * The value that the next boot gives an attribute, if the object runs another one of its own. A value that is
 * only inherited changes with its parent, and is reported there, once.
 */
export function changeAtBoot(
  forecast: Forecast,
  level: Level,
  name: string,
  values: AttributeValues,
): string | undefined {
  const merelyInherits = values.saved === "" && runsInherited(name, values);
  if (merelyInherits || !isSetting(name, values)) return undefined;
  const booted = forecast.afterBoot(level, name);
  return sameValue(name, booted, values.current) ? undefined : booted;
}
