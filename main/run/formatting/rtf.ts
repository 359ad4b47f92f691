// Tells whether RTF holds formatting that plain text would lose.

/** A control word with its number, an escaped character, a brace, or text. */
const TOKEN = /\\([a-z]+)(-?\d+)? ?|\\'..|\\.|[{}]|[^\\{}]+/gis;

/** Groups that hold no text of the document. So does any group that begins with `\*`. */
const tables = /^(fonttbl|colortbl|stylesheet|info|listtext|pntext)$/;
const objects = /^(field|pict|object|shp|footnote|annotation|bkmkstart|revised|deleted|trowd)$/;
/** The parameter 0 turns each of these off. */
const characterFormats = /^(b|i|strike|caps|scaps|outl|shad|v|up|dn|fs|cf|cb|chcbpat|highlight|cs)$/;
const paragraphFormats = /^(s|li|ilvl)$/;

interface Group {
  isText: boolean;
  font?: string;
  character: Record<string, string | undefined>;
  /** Absent before the first `\pard`: AbiWord may leave out the format of the paragraph in which a copy begins. */
  paragraph?: Record<string, string | undefined>;
}

function applied(group: Group, word: string, number = "1"): Group {
  const value = Number(number) === 0 ? undefined : number;
  const character = (name: string, to?: string): Group => ({ ...group, character: { ...group.character, [name]: to } });
  const paragraph = (name: string, to?: string): Group => ({
    ...group,
    paragraph: group.paragraph && { ...group.paragraph, [name]: to },
  });
  if (tables.test(word)) return { ...group, isText: false };
  if (word === "f") return { ...group, font: number };
  if (word === "plain") return { ...group, font: undefined, character: {} };
  if (word === "pard") return { ...group, paragraph: {} };
  if (characterFormats.test(word)) return character(word, value);
  if (/^ul(d|db|w|th|dash|wave|none)?$/.test(word))
    return character("ul", word === "ulnone" ? undefined : value && word);
  if (/^(super|sub|nosupersub)$/.test(word)) return character("position", word === "nosupersub" ? undefined : word);
  if (/^q[lcrj]$/.test(word)) return paragraph("alignment", word === "ql" ? undefined : word);
  return paragraphFormats.test(word) ? paragraph(word, value) : group;
}

/**
 * A plain paste takes the font, the size and the paragraph's format of the place where it lands, so those count only if
 * they vary. Any other format counts: AbiWord replaces a bold word with a regular one.
 */
export function hasRtfFormatting(rtf: string): boolean {
  const outer: Group[] = [];
  let group: Group = { isText: false, character: {} };
  const [sizes, fonts, paragraphs] = [new Set(), new Set(), new Set()];
  for (const [token, word, number] of rtf.matchAll(TOKEN)) {
    if (token === "{") {
      outer.push(group);
      if (outer.length === 1) group = { ...group, isText: true };
    } else if (token === "}") group = outer.pop() ?? group;
    else if (token === "\\*") group = { ...group, isText: false };
    else if (word && objects.test(word)) return true;
    else if (word && word !== "u") group = applied(group, word, number);
    else if (group.isText && /[^\s\\]/.test(token)) {
      const { fs, ...emphasis } = group.character;
      if (Object.values(emphasis).some(Boolean)) return true;
      sizes.add(fs);
      const { s, li, ilvl, alignment } = group.paragraph ?? {};
      if (group.paragraph) paragraphs.add([s, li, ilvl, alignment].join());
      // An editor picks another font by itself for an emoji or another script.
      if (!token.startsWith("\\") && /[a-z]/i.test(token)) fonts.add(group.font);
    }
  }
  return [sizes, fonts, paragraphs].some(({ size }) => size > 1);
}
