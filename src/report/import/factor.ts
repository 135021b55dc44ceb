// Lifts what hosts share. Each host ends up with exactly its own facts, so no layer has to take anything back.
import { parseScope } from "../../model/scope.js";
import { groupBy } from "../../util/grouping.js";
import { sectionsOf, type Fact } from "./facts.js";

interface HostFacts {
  name: string;
  facts: Fact[];
}

interface Group extends HostFacts {
  hosts: string[];
}

const LONGEST_NAME = 40;

/** Equal for what a file says in the same words, comments aside. */
function likeness(fact: Fact): string {
  return sectionsOf([fact])
    .flat()
    .join("\n")
    .replace(/ {2}# [^"\n]*$/gm, "");
}

const stemOf = (host: string): string => host.replace(/\..*/, "").replace(/[-_]?\d+[a-z]?$/, "");

function subjectOfFact(fact: Fact): string {
  if (fact.section === "luns" || fact.section === "aliases") return "shared-luns";
  if ("entry" in fact) return fact.topic ?? fact.section;
  if (fact.section === "sudo") return "sudo";
  const { product, vendor, driver } = parseScope(fact.owner) ?? {};
  const [name, values] = fact.value ?? [];
  return [
    fact.section === "global" ? "" : (product ?? vendor ?? driver ?? fact.owner),
    name,
    values?.saved || values?.current,
  ]
    .filter(Boolean)
    .join("-");
}

/** After its hosts, if they are all that are called alike, as db01 to db04. Otherwise after what it sets. */
function groupName([first]: [Fact, ...Fact[]], members: string[], all: string[], taken: Set<string>): string {
  const stem = stemOf(members[0] ?? "");
  const namesakes = all.filter((host) => stemOf(host) === stem);
  const isAllOfAKind =
    stem !== "" && members.length === namesakes.length && members.every((host) => namesakes.includes(host));
  const wanted = isAllOfAKind ? stem : subjectOfFact(first);
  const base =
    wanted
      .toLowerCase()
      .replace(/[^a-z0-9_]+/g, "-")
      .slice(0, LONGEST_NAME)
      .replace(/^-|-$/g, "") || "group";
  let name = base;
  for (let number = 2; taken.has(name); number++) name = `${base}-${number}`;
  taken.add(name);
  return name;
}

export function factor(hosts: HostFacts[]): { top: Fact[]; groups: Group[]; own: Map<string, Fact[]> } {
  const all = hosts.map(({ name }) => name);
  const holdings = hosts.flatMap(({ name, facts }) => facts.map((fact) => ({ name, fact })));
  const shared = [...groupBy(holdings, ({ fact }) => likeness(fact)).values()].map((holders) => ({
    fact: holders[0].fact,
    holders: holders.map(({ name }) => name),
  }));
  const result: ReturnType<typeof factor> = { top: [], groups: [], own: new Map() };
  const taken = new Set(all);
  const byHolders = [...groupBy(shared, ({ holders }) => holders.join("\n")).values()];
  for (const [first, ...others] of byHolders.sort((a, b) => b[0].holders.length - a[0].holders.length)) {
    const { holders } = first;
    const facts: [Fact, ...Fact[]] = [first.fact, ...others.map(({ fact }) => fact)];
    if (holders.length === hosts.length) result.top = facts;
    else if (holders.length === 1) result.own.set(holders.join(""), facts);
    else result.groups.push({ name: groupName(facts, holders, all, taken), hosts: holders, facts });
  }
  return result;
}
