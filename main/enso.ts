// Builds the parts, connects them, and starts.

import { join } from "node:path";
import { app, powerMonitor, session } from "electron";
import { plainText } from "../app/content.ts";
import { ignore } from "../app/peer.ts";
import type { PageInput, PlatformEvents, Shell } from "../app/platform.ts";
import { actionOf } from "../app/resolve.ts";
import { themes } from "../app/themes.ts";
import { causeOf } from "../app/wording.ts";
import { Hosts, inProcess, loadUserFiles } from "../userCommands/index.ts";
import { Activity } from "./activity.ts";
import { Arming } from "./arming.ts";
import { ClipboardHistory, clipboardFormat } from "./clipboardHistory.ts";
import { CommandLine, memoryFormat } from "./commandLine.ts";
import { Configuration, chosenFormat } from "./configuration.ts";
import { serveControl } from "./control/server.ts";
import { createCommandFile, gesture, installTypes, stateFormat } from "./firstRun.ts";
import { draftFormat } from "./home/commandFile.ts";
import { Home } from "./home/home.ts";
import { Messages } from "./messages.ts";
import { Notices } from "./notices.ts";
import { Overlay } from "./overlay.ts";
import { paths, shipped } from "./paths.ts";
import { foreseenWindows, startPlatform } from "./platform/backends.ts";
import { environmentAtStart } from "./platform/environment.ts";
import { childFlags } from "./platform/processes.ts";
import { Shelf, shelfFormat } from "./plugins/shelf.ts";
import { type Launcher, Runs } from "./runs.ts";
import { Settings } from "./settings.ts";
import { electronShell } from "./shell.ts";
import { storageFormat, storageIn } from "./storage.ts";
import { type Format, Store } from "./store.ts";
import { createTray } from "./tray.ts";
import { lockDownSession } from "./windows/page.ts";
import { Screens } from "./windows/screens.ts";

export async function startEnso(): Promise<void> {
  const quitting = new AbortController();
  const events: PlatformEvents = {
    keyboard(event, stage) {
      if (stage) screens.setStage(stage);
      return overlay.handle(event);
    },
    hotkey(name) {
      if (home.takesHotkey(name)) return;
      const action = actionOf(configuration.preferences.hotkeys[name] ?? "", configuration.catalogue);
      if (action.type === "run") void runs.start({ ...action.invocation, unopened: true });
      else messages.show("hotkey", { text: action.text, caption: `The hotkey ${name}` });
    },
    copied: (text) => copies.add(text),
    problem: (cause) => notices.warn("platform", { text: cause }),
  };
  let onOverlayInput: (input: PageInput) => void = ignore;
  const shell: Shell = {
    ...electronShell,
    onOverlayInput(listener) {
      onOverlayInput = listener;
    },
    withoutOverlay: (work) => screens.withoutOverlay(work),
    onClick: (listener) => activity.listen((input) => input === "click" && listener()),
  };
  // The backend takes longest to start, so Chromium, the overlay and the first host start beside it.
  const starting = startPlatform(events, shell, paths.data);
  const launch = inProcess({
    script: shipped("host.js"),
    flags: childFlags,
    env: environmentAtStart,
    folder: paths.home,
    tether(pid) {
      const tethering = starting.then(({ system }) => system.tether(pid));
      return () => void tethering.then((untether) => untether());
    },
  });
  const hosts = new Hosts({
    launch,
    onDesktop: true,
    background: () => runs.background(),
    catalogue: (commands) => void settings.apply({ commands }),
    failed: (what, fault) => notices.failed(`failure in ${what}`, what, fault),
  });

  await app.whenReady();
  hosts.prepare();
  lockDownSession(session.defaultSession);
  const coming = starting.then(({ windows }) => windows);
  const screens = await Screens.open(coming, foreseenWindows(), (input) => onOverlayInput(input));
  const platform = await starting;
  const { system, abilities, resumed } = platform;
  if (resumed) powerMonitor.on("resume", resumed).on("unlock-screen", resumed);

  const activity = new Activity(platform);
  const messages = new Messages(activity, (shown) => screens.drawMessages(shown));
  const notices = new Notices(messages, () => home.refresh());
  const complain = (error: unknown): void => notices.warn("enso", { text: causeOf(error) });

  const stores: Pick<Store<unknown>, "flushed">[] = [];
  function stored<Data>(name: string, format: Format<Data>): Store<Data> {
    const store = new Store(join(paths.data, name), format, (cause) => notices.warn(name, { text: cause }));
    stores.push(store);
    return store;
  }
  const progress = stored("state.json", stateFormat);
  const chosen = stored("settings.json", chosenFormat);
  const shelf = new Shelf(stored("plugins.json", shelfFormat), () => userFiles.reload());
  const copies = new ClipboardHistory(stored("clipboard.json", clipboardFormat));
  const commandLine = new CommandLine(stored("history.json", memoryFormat));

  const configuration = new Configuration(chosen.data);
  const arming = new Arming(platform);
  const settings = new Settings({
    configuration,
    store: chosen,
    arming,
    notices,
    changed() {
      screens.theme = themes[configuration.preferences.theme];
      copies.setMode(configuration.preferences.clipboardHistory);
      if (commandLine.catalogue !== configuration.catalogue) {
        commandLine.catalogue = configuration.catalogue;
        overlay.refresh();
      }
      home.refresh();
    },
  });
  const draft = stored("draft.json", draftFormat);
  const home = new Home({
    configuration,
    choose: (change) => settings.choose(change),
    notices,
    shelf,
    launch,
    system,
    progress,
    draft,
    abilities,
    usher: platform.windows.usher,
  });

  const launcher: Launcher = {
    ...storageIn(stored("storage.json", storageFormat)),
    clipboardHistory: () => copies.texts,
    clearClipboardHistory: () => copies.clear(),
    showHelp: (command) => void home.show({ page: "commands", command }),
    showSettings: () => void home.show({ page: "settings" }),
    editCommands: async () => home.editCommands(),
    quit: () => void setImmediate(quit),
  };

  const runs: Runs = new Runs({
    platform,
    hosts,
    messages,
    notices,
    launcher,
    shelf,
    commandLine,
    overlay: () => overlay,
    desk: { selection: platform.selection, activity, preferences: () => configuration.preferences },
    drawTiles: (tiles) => screens.drawTiles(tiles),
    review: (review, signal) => home.review(review, signal),
    done: (invocation, replacedSelection) => home.noticeRun(invocation, replacedSelection),
  });

  const overlay: Overlay = new Overlay({
    commands: commandLine,
    keyboard: platform.keyboard,
    clipboardText: async () => plainText(await platform.clipboard.read()),
    draw: (view, visible) => screens.drawOverlay(view, visible),
    opened() {
      messages.clear();
      const opening = runs.background();
      return (subject, hear) => hosts.consider(opening, subject, hear);
    },
    announce: () => hosts.quasimodeStarted(),
    cancelled: () => hosts.quasimodeCancelled(),
    run(invocation, trace) {
      void runs.start(invocation);
      commandLine.remember(trace);
    },
    keep: (trace) => commandLine.remember(trace),
    say: (message) => messages.show("overlay", message),
  });

  async function quit(): Promise<void> {
    if (quitting.signal.aborted) return;
    quitting.abort();
    hosts.close();
    activity.close();
    await Promise.allSettled([platform.close(), ...stores.map((store) => store.flushed())]);
    tray.destroy();
    app.exit(0);
  }
  app.on("before-quit", (event) => {
    event.preventDefault();
    void quit();
  });
  app.on("second-instance", () =>
    messages.show("enso", { text: "Enso is already running.", caption: gesture(configuration.preferences, abilities) }),
  );

  try {
    if (!progress.data.welcomed) createCommandFile();
    installTypes();
  } catch (error) {
    complain(error);
  }

  const kept = { commands: "The last good commands still work.", settings: "The last good settings still apply." };
  const userFiles = loadUserFiles({
    ...paths,
    added: shelf,
    launch,
    hosts,
    report: (which, report) => notices.loaded(paths[which], report, kept[which]),
    apply: (fromFile, failed) => settings.readFile(fromFile, failed),
    watchUntil: quitting.signal,
  });

  const tray = createTray({
    help: launcher.showHelp,
    editCommands: () => void launcher.editCommands().catch(complain),
    settings: launcher.showSettings,
    pause(on) {
      arming.paused = on;
      void settings.apply({}).then(() => console.log(on ? "Enso is paused." : "Enso is back."));
    },
    quit: launcher.quit,
  });

  const started = userFiles.loaded.then(async () => {
    await arming.settled();
    if (!progress.data.welcomed)
      await Promise.all([home.show({ page: "tour" }), progress.set({ welcomed: true, tour: [] })]);
    await screens.ready();
  });
  await serveControl(
    {
      standing: () =>
        started.then(() => ({
          gesture: gesture(configuration.preferences, abilities),
          trouble: arming.trouble,
          caveat: abilities.caveat,
        })),
      async show(text) {
        await started;
        screens.setStage(await platform.windows.stage());
        await overlay.summon(text);
      },
      quit: launcher.quit,
    },
    {
      hosts,
      shelf,
      catalogue: () => configuration.catalogue,
      within: (job, work) => runs.lend(job, work),
      failed: (what, fault) => notices.keep(what, fault),
    },
    quitting.signal,
  ).catch((error) => complain(`The “enso” program cannot reach this Enso: ${causeOf(error)}`));

  await Promise.all([started, arming.armed]);
  if (abilities.caveat) notices.warn("caveat", { text: abilities.caveat });
  console.log(`Enso is ready. ${gesture(configuration.preferences, abilities)}`);
  const caption = "The approved copy still runs. “subscribe” to it again to read the new one.";
  shelf.watchForChanges((url) => messages.show(url, { text: `${url} has changed.`, caption }));
}
