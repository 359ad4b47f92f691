// Finds what the OpenDocument form of a selection holds beyond its text.
import { Parser } from "htmlparser2";

export interface Findings {
  /** It has a link or more than one look, which a plain paste would lose. */
  isFormatted: boolean;
  /** What not even a paste of HTML brings back, in words for the user. */
  unkept: string[];
  /** A bookmark spans all of it. A plain paste keeps that, and a paste of HTML leaves it empty. */
  isBookmarked?: boolean;
}

interface Context {
  name: string;
  /** The automatic styles, named styles and lists around a text. */
  look: string;
  characterStyle?: string;
}

const textHolders = /^text:(p|h|span|a)$/;
/** Whatever else a paragraph holds is a bookmark or a field. Pictures, notes and comments show in the HTML too. */
const ordinary = /^(text:(span|a|s|tab|line-break|soft-page-break|number|note)$|draw:|office:annotation)/;
const marks = /^text:(bookmark|.*-mark)(-start|-end)?$/;
/** These differ between runs of text that look alike. */
const unseenProperties = /rsid|language|country|-asian|-complex/;
/** Writer copies each of these as an HTML element, and takes that element for the style again. */
const stylesOfHtml = /^(Emphasis|Strong_20_Emphasis|Source_20_Text|Citation|Example|User_20_Entry|Variable|Teletype)$/;
/** Deeper elements add nothing to a look, which keeps the work in proportion to the input. */
const MAX_LOOK_LENGTH = 5000;

export function inspectOpenDocument(xml: string): Findings {
  const automatic = new Map<string | undefined, { parent?: string; properties: string }>();
  let style = { properties: "" };
  const open: Context[] = [];
  const [looks, characterStyles, unkept] = [new Set<string>(), new Set<string | undefined>(), new Set<string>()];
  let [hasLink, isBookmarked] = [false, false];

  function noteMark(name: string, label = ""): void {
    // Writer keeps its own bookmarks, such as a heading's. One that starts before any text may span the selection.
    if (label.startsWith("__") || (name === "text:bookmark-start" && looks.size === 0)) return;
    if (name === "text:bookmark-end") isBookmarked = true;
    else unkept.add("bookmarks");
  }

  const parser = new Parser(
    {
      onopentag(name, attributes) {
        const outer = open.at(-1) ?? { name: "", look: "" };
        if (name === "style:style") {
          style = { properties: "" };
          automatic.set(
            attributes["style:name"],
            Object.assign(style, { parent: attributes["style:parent-style-name"] }),
          );
        } else if (outer.name === "style:style") {
          style.properties += Object.entries(attributes).filter(([key]) => !unseenProperties.test(key));
        } else if (marks.test(name)) noteMark(name, attributes["text:name"]);
        else if (textHolders.test(outer.name) && !ordinary.test(name)) unkept.add("fields");
        hasLink ||= name === "text:a";

        const styleName = textHolders.test(name) ? attributes["text:style-name"] : undefined;
        const { parent, properties } = automatic.get(styleName) ?? { parent: styleName, properties: "" };
        const look = name === "text:list" ? name : (parent ?? "") + properties;
        const characterStyle = (name === "text:span" && parent) || outer.characterStyle;
        open.push({ name, look: (outer.look + look).slice(0, MAX_LOOK_LENGTH), characterStyle });
      },
      onclosetag: () => open.pop(),
      ontext(text) {
        const context = open.at(-1);
        if (!context || !textHolders.test(context.name) || text.trim() === "") return;
        looks.add(context.look);
        characterStyles.add(context.characterStyle);
        // Text after the end of a bookmark shows that it does not span everything.
        if (isBookmarked) unkept.add("bookmarks");
      },
    },
    { xmlMode: true },
  );
  parser.end(xml);
  if (characterStyles.size > 1 && [...characterStyles].some((name) => name && !stylesOfHtml.test(name)))
    unkept.add("character styles");
  return { isFormatted: hasLink || looks.size > 1, unkept: [...unkept], isBookmarked };
}
