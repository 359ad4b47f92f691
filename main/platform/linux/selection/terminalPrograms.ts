// Finds out whether a terminal's programs take a paste of several lines as text. The terminal knows, but does not say.
import { allProcesses, descendantsOf, executableOf, processStatus } from "../procfs.ts";

/** These ask for bracketed paste by default. Any other program, such as dash or ssh, may run each line. */
const bracketsPastes = /^(bash|zsh|fish|nu|n?vim|nano|emacs|micro|hx|kak)\b/;

/** What has the keys in each tab or pane of this process. */
function foregroundPrograms(pid: number): string[] {
  const groups = new Set(descendantsOf(pid).map((each) => processStatus(each)?.foreground ?? -1));
  return [...groups].filter((group) => group > 0).map((leader) => executableOf(leader) ?? "");
}

/** Enso cannot tell which tab or pane has the focus, so this must hold for all of them. */
export function takesLinesAsText(terminal: number): boolean {
  const inTmux = (): string[] =>
    allProcesses().flatMap((pid) => (executableOf(pid) === "tmux" ? foregroundPrograms(pid) : []));
  const programs = foregroundPrograms(terminal).flatMap((name) => (name === "tmux" ? inTmux() : name));
  return programs.length > 0 && programs.every((name) => bracketsPastes.test(name));
}
