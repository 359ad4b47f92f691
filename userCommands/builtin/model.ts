// The commands that use the user's language model.
import { command, type Enso, instruction, nouns } from "enso";

/** Asks for confirmation, so that one letter typed by accident cannot send the selection anywhere. */
const sendsText = { usesModel: true, confirm: "letter" } as const;

const SUMMARIZE =
  "Summarize the user's text briefly, in the language that it is written in. Reply with the summary alone.";

async function selectedText(enso: Enso): Promise<string> {
  const { text } = await enso.getSelection();
  if (!text?.trim()) throw new Error("No text is selected.");
  return text;
}

async function piecesOf(enso: Enso, text: string): Promise<string[]> {
  return (await enso.model.split(text)).filter((piece) => piece.trim());
}

/** Words that the parser cannot read as a language become the text, and their translation would replace the selection. */
async function refuseUnknownLanguage(enso: Enso, typed: string): Promise<void> {
  const [, preposition, words = ""] = /^(?:(to|into|in) )?(\p{L}+(?: \p{L}+){0,2})$/iu.exec(typed) ?? [];
  const [known] = words ? await nouns.language.suggest(words, { enso, signal: enso.signal, typed: false }) : [];
  const selected = (preposition || known) && (await enso.getSelection()).text;
  if (!selected || selected === typed) return;
  throw new Error(
    known
      ? `Say “translate to ${words}”.`
      : `“${words}” is no language that Enso knows. “rewrite in ${words}” takes any.`,
  );
}

/**
 * Translates text, into your own language unless you name another.
 *
 * With a language model, the translation replaces the selection, or is inserted if you typed the text. With none, Google
 * Translate opens.
 */
export const cmd_translate = command({
  ...sendsText,
  args: {
    text: nouns.text,
    language: { noun: nouns.language, role: "goal", optional: true },
    original: { noun: nouns.language, role: "source", optional: true },
  },
  preview: async (enso) =>
    (await enso.model.describe()) ? undefined : { note: "Opens the text at translate.google.com." },
  async run(enso, { text, language, original }) {
    const into = language?.code ?? new Intl.Locale(new Intl.DateTimeFormat().resolvedOptions().locale).language;
    if (!(await enso.model.describe())) {
      const query = `sl=${original?.code ?? "auto"}&tl=${into}&text=${encodeURIComponent(text)}&op=translate`;
      await enso.confirmSending(text, "translate.google.com");
      return enso.open(`https://translate.google.com/?${query}`);
    }
    if (!text.trim()) throw new Error("No text is selected.");
    if (!language) await refuseUnknownLanguage(enso, text);
    const name = new Intl.DisplayNames("en", { type: "language" }).of(into);
    const from = original ? ` from ${original.name}` : "";
    const [translation, selected] = await Promise.all([
      enso.model.rewrite(text, `Translate the text${from} into ${name}.`),
      // In a terminal nothing can be overwritten, and reading would wait for standard input.
      enso.launcher
        .isTerminal()
        .then(async (isTerminal) => (isTerminal ? undefined : (await enso.getSelection()).text)),
    ]);
    // A slip such as “translate this text to french” makes a typed text of what was meant as the selection.
    const question = `Replace the selection with a translation of the typed words, “${text}”?`;
    if (selected && selected !== text && !(await enso.confirm(question))) return;
    await enso.setSelection(translation, { keepFormatting: true });
  },
  examples: [{ line: "translate good morning to french from english" }],
});

/** Corrects the selected text's grammar and spelling, with your language model. */
export const cmd_fix_grammar = instruction(
  "Correct the grammar, spelling and punctuation of the text, in the language that it is written in. Change nothing that is already correct.",
  { secondary: true, examples: [{ line: "fix grammar", selection: "He go home." }] },
);

/** Rewrites the selected text in the way that you say, with your language model. */
export const cmd_rewrite = command({
  ...sendsText,
  secondary: true,
  args: { how: { noun: nouns.text, literal: true, prompt: "Rewrite it how?" } },
  async run(enso, { how }) {
    const text = await selectedText(enso);
    const result = await enso.model.rewrite(
      text,
      `Rewrite the text, in its own language unless told otherwise: ${how}`,
    );
    await enso.setSelection(result, { keepFormatting: true, ifChanged: true });
    if (result === text) enso.displayMessage("The model changed nothing.");
  },
  examples: [{ line: "rewrite more politely", selection: "Send it now." }],
});

/** Shows a summary of the selected text, by your language model. */
export const cmd_summarize = command({
  ...sendsText,
  secondary: true,
  synonyms: ["summarise"],
  async run(enso) {
    let pieces = await piecesOf(enso, await selectedText(enso));
    // A long text is summarized piece by piece, and then those summaries are.
    while (pieces.length > 1) {
      const summaries: string[] = [];
      for (const piece of pieces) summaries.push(await enso.model.ask(piece, { instruction: SUMMARIZE }));
      const next = await piecesOf(enso, summaries.join("\n\n"));
      if (next.length >= pieces.length) throw new Error("The model's summaries are no shorter than the text.");
      pieces = next;
    }
    await enso.displayText(await enso.model.stream(pieces.join(""), { instruction: SUMMARIZE }), { markdown: true });
  },
  examples: [{ line: "summarize", selection: "A long report." }],
});

/**
 * Asks your language model a question, about the selected text if there is any.
 *
 * With nothing typed, the selection is the question.
 */
export const cmd_ask = command({
  ...sendsText,
  secondary: true,
  args: { question: { noun: nouns.text, literal: true, optional: true } },
  raw: true,
  preview: async (enso) =>
    (await enso.model.describe()) ? { note: "Any selection goes with the question." } : undefined,
  async run(enso, { question }) {
    const selected = (await enso.getSelection()).text?.trim();
    const prompt = [selected, question].filter(Boolean).join("\n\n---\n\n");
    if (!prompt) throw new Error("“ask” needs a question: type it or select it.");
    await enso.displayText(await enso.model.stream(prompt), { title: question, markdown: true });
  },
  examples: [{ line: "ask what is a quasimode?" }],
});
