import { type Content, plainText } from "../../../app/platform/content.ts";

/**
 * A terminal hands a paste to its program as keys, unless that program has asked for bracketed paste. So a line break or
 * another control character can run a command. Returns what to ask the user first, if the content has one.
 */
export function questionBeforeRunningLines(content: Content): string | undefined {
  return /[^\P{Cc}\t]/u.test(plainText(content))
    ? "This terminal may run each line as it arrives. Paste anyway?"
    : undefined;
}
