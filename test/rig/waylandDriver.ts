import { Key, tap } from "./keys.ts";
import { copyFormats, opened } from "./waylandApplications.ts";

const F9 = 75;

/** The driver of `testBusyPages`. */
export const busyPageDriver = (world) => ({
  chromiumFlags: ["--ozone-platform=wayland"],
  opened: (process, title) => opened(world.desktop, process, title),
  titleOf: async ({ title }) => (await world.desktop.window(title)).title,
  copy: (text) => world.open(copyFormats(world.desktop, { "text/plain;charset=utf-8": text })),
  clipboard: () => world.desktop.clipboard(),
  offer: async () => (await world.desktop.paste("x-kde-passwordManagerHint")) !== undefined,
  loan: true,
  clickElsewhere: () => world.desktop.movePointer(1275, 795).then(() => world.desktop.click()),
});

/** The driver of the backend contract, for a world from `useWayland`. `editor` opens the application. */
export const waylandDriver = (world, editor) => () => {
  const { desktop, enso } = world;
  return {
    editor: (text) => world.open(editor(desktop, text)),
    begin: (line) => enso.hold(line),
    release: () => enso.release(),
    finishes: (action) => enso.finishes(action),
    type: (text) => desktop.type(text),
    press: (key) => desktop.keys(...tap(key === "Return" ? Key.enter : Key[key.toLowerCase()])),
    hotkey: () => desktop.keys(...tap(F9)),
    copy: ({ text, html }) =>
      world.open(copyFormats(desktop, { "text/plain;charset=utf-8": text, ...(html && { "text/html": html }) })),
    clipboard: async () => ({ text: await desktop.clipboard(), html: await desktop.clipboard("text/html") }),
    messages: () => enso.messages(),
    // Chromium counts itself as focused before the compositor has shown its window.
    async reader() {
      const [shown, windows] = [await enso.reader(), await desktop.windows()];
      const window = windows.find(({ title }) => title === "Enso reader");
      return (shown || window) && { ...shown, focused: shown?.focused && window?.focused };
    },
    question: async () => (await enso.overlay())?.description,
  };
};
