// The entry point of the agent's keyboard thread, which owns the grab and sends synthetic keys.
import { setTimeout as sleep } from "node:timers/promises";
import { type MessagePort, parentPort } from "node:worker_threads";
import { ignore } from "../../../../app/base/async.ts";
import { connectRpc, portChannel } from "../../../../app/ipc/rpc.ts";
import type { AgentKeyboard, KeyboardEvents } from "../../linux/agent/protocol.ts";
import { Connection } from "../connection.ts";
import { CurrentLayout } from "./currentLayout.ts";
import { Devices } from "./devices.ts";
import { Grab } from "./grab.ts";
import { type KeyboardState, MasterKeyboard } from "./masterKeyboard.ts";
import { PressWatcher } from "./pressWatcher.ts";

const MODIFIER_WAIT_MS = 10_000;
const POLL_MS = 5;

const x = await Connection.open();
const [xkb, xtest, xinput] = await Promise.all([x.extension("xkb"), x.extension("xtest"), x.extension("xinput")]);
const devices = await Devices.open(x);
const master = new MasterKeyboard(x, devices, { xkb, xtest, xinput });
const layout = new CurrentLayout(x, xkb);
const presses = new PressWatcher(x, xinput, master, layout);
let stopReportingPresses = ignore;

/** Waits until the application sees no modifier down, since a synthetic chord would combine with it. */
async function whenKeysReleased(): Promise<KeyboardState> {
  for (let waited = 0; waited < MODIFIER_WAIT_MS; waited += POLL_MS) {
    const state = await master.state();
    if (state.baseMods === 0) return state;
    await sleep(POLL_MS);
  }
  throw new Error("A modifier key has been held down for ten seconds.");
}

const methods: AgentKeyboard = {
  configure: (options) => grab.configure(options),
  openSticky: () => grab.openSticky(),
  dismiss: () => grab.dismiss(false),
  async setCapsLock(on) {
    master.setCapsLock(on);
    await x.client.sync();
  },
  whenKeysReleased: async () => void (await whenKeysReleased()),
  async press(...chords) {
    const [state, aids] = await Promise.all([whenKeysReleased(), master.aids()]);
    // Every key is looked up before any is sent, so that half a sequence never is.
    const keys = chords
      .map((chord) => layout.latest().keycodesOf(chord, state.lockedMods, state.lockedGroup))
      .flatMap((codes) => [
        ...codes.map((code) => ({ code, down: true })),
        ...codes.toReversed().map((code) => ({ code, down: false })),
      ]);
    master.send(keys, aids);
    await x.client.sync();
  },
  reportInput(kinds) {
    const stopEarlier = stopReportingPresses;
    stopReportingPresses =
      kinds.length > 0 ? presses.listen((...press) => agent.remote.input(...press).catch(ignore)) : ignore;
    stopEarlier();
  },
  flushPresses: () => presses.flush(),
};

const agent = connectRpc<KeyboardEvents, AgentKeyboard>(portChannel(parentPort as MessagePort), methods);
const grab: Grab = new Grab({ x, devices, master, presses, layout, main: agent.remote });
