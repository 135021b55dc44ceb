import { isCataloguedAt } from "../../model/catalogue.js";
import type { Lun } from "../../model/observed.js";
import { groupBy } from "../../util/grouping.js";
import { comment, yamlText } from "../shared/yaml-text.js";

/** How many LUNs must share a value before a scope is worth suggesting. */
const FEWEST_FOR_A_SCOPE = 3;

/** Comments that say where one scope could replace a value that most LUNs of a product save. */
export function scopeSuggestions(luns: Lun[]): string[] {
  const products = groupBy(luns, (lun) => JSON.stringify([lun.driver, lun.type, lun.vendor, lun.product]));
  return [...products.values()].flatMap((ofProduct) => {
    const [{ driver, type, vendor = "", product = "" }] = ofProduct;
    const saved = ofProduct.flatMap((lun) =>
      [...lun.attributes].filter(
        ([name, values]) => values.saved !== "" && isCataloguedAt(name, "scope", driver),
      ),
    );
    return [...groupBy(saved, ([name, values]) => `${name}: ${yamlText(values.saved)}`)]
      .filter(([, sharing]) => sharing.length >= FEWEST_FOR_A_SCOPE && sharing.length * 2 > ofProduct.length)
      .flatMap(([setting, { length }]) => {
        const others =
          length < ofProduct.length ? `, but would also reach the other ${ofProduct.length - length}` : "";
        const typeKey = type === undefined || type === "0x0" ? "" : `type: ${yamlText(type)}, `;
        return [
          comment(`One scope could replace the same value on ${length} ${vendor} ${product} LUNs${others}:`),
          comment(
            `  - { ${typeKey}vendor: ${yamlText(vendor)}, product: ${yamlText(product)}, saved: { ${setting} } }`,
          ),
        ];
      });
  });
}
