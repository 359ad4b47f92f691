// A command's question, shown with the overlay's own rows.

import { quote } from "../base/text.ts";
import type { ListItem, Preview } from "../commands/lineAnalysis.ts";
import { packCandidates, search } from "../matching/candidates.ts";
import { isCloseMatch, MatchQuality } from "../matching/matchQuality.ts";
import type { Line } from "../parser/line.ts";
import { MAX_SUGGESTIONS, masked, type Row, type Rows, spansOf } from "./rows.ts";

export type Question = { question: string; preview?: Preview } & (
  | {
      type: "text";
      default?: string;
      secret?: boolean;
      /** The line's initial text. */
      initial?: string;
      /** The question is asked again after each answer, so the overlay stays open. */
      repeats?: boolean;
    }
  | {
      type: "choice";
      items: ListItem[];
      /** The answer for a line that matches no item. If undefined, such a line is refused. */
      otherwise?: number;
      /** The typed text is an answer too, and an item matches by any part of its title. */
      takesText?: boolean;
    }
);

/** The typed text, or the index of the chosen item. */
export type Answer = string | number;

/** Whether the user said no to a confirmation, or cancelled a question. Leaving a repeating one only ends its mode. */
export function declines(question: Question, answer: Answer | undefined): boolean {
  if (question.type === "text") return answer === undefined && !question.repeats;
  return answer === undefined || answer === question.otherwise;
}

/** How many items the Down key can reach. The user finds the rest by typing. */
const MAX_ITEMS = 25 * MAX_SUGGESTIONS;

export function questionRows(asked: Question): (line: Line) => Rows {
  const description = asked.question;
  if (asked.type === "text") {
    const show = (text: string): string => (asked.secret ? masked(text) : text);
    return ({ text }) => {
      const answer = text || (asked.default ?? "");
      const spans: Row["spans"] = answer ? [{ text: show(answer), style: text ? "typed" : "hint" }] : [];
      return [{ spans, description, action: { type: "answer", answer }, completion: answer, secret: asked.secret }];
    };
  }

  const candidates = packCandidates(asked.items.map(({ title }) => title));
  return ({ text, latin }) => {
    const find = (typed: string): ReturnType<typeof search> => search(candidates, typed, { limit: MAX_ITEMS });
    const typed = latin !== text && find(text).length === 0 ? latin : text;
    const matches = find(typed);
    const rows = matches.map(({ index }): Row => {
      const { title, detail, icon } = asked.items[index] as ListItem;
      return {
        // Few of the rows are on the screen, so their spans are made only when they are needed.
        get spans() {
          return spansOf(title, typed);
        },
        description,
        detail,
        icon,
        action: { type: "answer", answer: index },
        completion: title,
      };
    });
    const best = matches[0]?.quality ?? MatchQuality.none;
    if (asked.takesText) {
      const own: Row = { spans: [{ text, style: "typed" }], description, action: { type: "answer", answer: text } };
      if (best > MatchQuality.substring) return [own, ...rows];
      return (text && best !== MatchQuality.exact ? [...rows, { ...own, detail: "as typed" }] : rows) as Rows;
    }
    if (isCloseMatch(best)) return rows as Rows;
    const action: Row["action"] =
      asked.otherwise === undefined
        ? { type: "refuse", text: `${quote(text)} is none of the choices.` }
        : { type: "answer", answer: asked.otherwise };
    return [{ spans: [{ text, style: "typed" }], description, action }, ...rows];
  };
}

/** Returns a function that asks a yes-or-no question. Stray typing followed by Enter counts as no. */
export function confirmBy(
  ask: (question: Question) => Promise<Answer | undefined>,
): (question: string, note?: string) => Promise<boolean> {
  const items = [{ title: "yes" }, { title: "no" }];
  return async (question, note) =>
    (await ask({ type: "choice", question, preview: note ? { note } : undefined, items, otherwise: 1 })) === 0;
}
