// Exposes Cocoa's pasteboard and frontmost application as plain data.
import type { FocusedApp } from "../clipboard/driver.ts";
import { applicationElement, bytesAt, copyAttribute, pooled, type Ref, send, setMessagingTimeout } from "./native.ts";
import type { Item, Pasteboard } from "./pasteboard.ts";

const UTF8 = 4;
const ACCESSIBILITY_TIMEOUT_S = 0.1;

function string(text: string): Ref {
  return send("NSString", "stringWithUTF8String:", Buffer.from(`${text}\0`));
}

function bytesOf(data: Ref): Buffer {
  return bytesAt(send(data, "bytes"), Number(send(data, "length")));
}

/** Returns an empty string for nil, since a message to nil returns 0. */
function textOf(nsString: Ref): string {
  return bytesOf(send(nsString, "dataUsingEncoding:", UTF8)).toString();
}

function listOf(array: Ref): Ref[] {
  return Array.from({ length: Number(send(array, "count")) }, (_, index) => send(array, "objectAtIndex:", index));
}

const general = (): Ref => send("NSPasteboard", "generalPasteboard");

export const pasteboard: Pasteboard = {
  changeCount: () => Number(send(general(), "changeCount")),
  items: (wanted) =>
    pooled(() =>
      listOf(send(general(), "pasteboardItems")).map((item): Item => {
        const types = listOf(send(item, "types")).filter((type) => wanted(textOf(type)));
        return new Map(types.map((type) => [textOf(type), bytesOf(send(item, "dataForType:", type))]));
      }),
    ),
  types: () => pooled(() => listOf(send(general(), "types")).map(textOf)),
  dataOf: (type) => pooled(() => bytesOf(send(general(), "dataForType:", string(type)))),
  replace: (items) =>
    pooled(() => {
      const objects = send("NSMutableArray", "array");
      for (const types of items) {
        const item = send(send("NSPasteboardItem", "new"), "autorelease");
        for (const [type, data] of types)
          send(item, "setData:forType:", send("NSData", "dataWithBytes:length:", data, data.length), string(type));
        send(objects, "addObject:", item);
      }
      send(general(), "clearContents");
      if (items.length > 0) send(general(), "writeObjects:", objects);
    }),
};

/** The frontmost application. Its process id serves as the window id, and settings match it by name or bundle id. */
export function frontmost(): FocusedApp {
  return pooled(() => {
    const application = send(send("NSWorkspace", "sharedWorkspace"), "frontmostApplication");
    const classes = ["localizedName", "bundleIdentifier"].map((property) =>
      textOf(send(application, property)).toLowerCase(),
    );
    return { window: Number(BigInt.asIntN(32, BigInt(send(application, "processIdentifier")))), classes };
  });
}

/** Zero if the element has no such attribute. */
function attributeOf(element: Ref, name: string): Ref {
  const value = Buffer.alloc(8);
  if (!element) return 0;
  setMessagingTimeout(element, ACCESSIBILITY_TIMEOUT_S);
  return copyAttribute(element, string(name), value) === 0 ? send(value.readBigUInt64LE(), "autorelease") : 0;
}

/** An attribute of the focused native text field. A web page's field does not count, since editors there keep their text elsewhere. */
function fieldAttribute(pid: number, name: string): Ref {
  const field = attributeOf(send(applicationElement(pid), "autorelease"), "AXFocusedUIElement");
  const isNative =
    /^AXText(Field|Area)$/.test(textOf(attributeOf(field, "AXRole"))) && !attributeOf(field, "AXDOMClassList");
  return isNative ? attributeOf(field, name) : 0;
}

/** Whether the focus is in a native text field with nothing selected, where Command+C would beep. */
export function hasEmptySelection(pid: number): boolean {
  return pooled(() => {
    const selected = fieldAttribute(pid, "AXSelectedText");
    return Boolean(selected) && textOf(selected) === "";
  });
}

/** The selected range of a native text field, as text to compare. Undefined if there is none, or the application is busy. */
export function caretOf(pid: number): string | undefined {
  // The description also has the value's address, which differs each time.
  return pooled(() => /location.*/.exec(textOf(send(fieldAttribute(pid, "AXSelectedTextRange"), "description")))?.[0]);
}

export function pathOf(url: string): string {
  return pooled(() => textOf(send(send(send("NSURL", "URLWithString:", string(url)), "filePathURL"), "path")));
}
