// Which approval in the list belongs to which datasheet. Where that is not certain, the user chooses.

const digits = (number) => number.match(/\d+/g)?.join("-");
const numbers = (card) => JSON.parse(card.facts.numbers ?? "[]").map(digits);

/** The one that came with it and with nothing else, or the only one whose number it cites. */
export function approvalFor(card, cards) {
  if (card.facts.kind === "approval") return undefined;
  const approvals = cards.filter((each) => each.facts.kind === "approval");
  const companions = card.cameWith.filter((each) => each !== card);
  if (companions.length === 1 && approvals.includes(companions[0])) return companions[0];
  const cited = approvals.filter((each) => numbers(card).includes(numbers(each)[0]));
  return cited.length === 1 ? cited[0] : undefined;
}
