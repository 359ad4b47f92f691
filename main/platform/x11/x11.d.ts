// The x11 package ships no types. These cover the part of it that Enso uses.
declare module "x11" {
  import type { EventEmitter } from "node:events";

  export type Reply<Value> = (error: Error | null | undefined, value: Value) => boolean;

  /** An XInput 2 key event. `mods` and `group` are the device's state just before it. */
  export interface KeyEvent {
    name: "XIKeyPress" | "XIKeyRelease";
    deviceId: number;
    /** The keycode. */
    detail: number;
    time: number;
    flags: number;
    mods: { effective: number };
    group: { base: number; latched: number };
  }

  export interface SelectionRequest {
    name: "SelectionRequest";
    time: number;
    requestor: number;
    selection: number;
    target: number;
    property: number;
  }

  export type XEvent =
    | KeyEvent
    | SelectionRequest
    | { name: "SelectionClear"; selection: number; time: number }
    | { name: "SelectionNotify"; subtype?: undefined; requestor: number; property: number }
    /** XFixes gives its event the core event's name. */
    | {
        name: "SelectionNotify";
        subtype: number;
        selection: number;
        owner: number;
        timestamp: number;
        selectionTimestamp: number;
      }
    | { name: "PropertyNotify"; wid: number; atom: number; time: number; state: 0 | 1 }
    | { name: "ConfigureNotify"; wid: number }
    | { name: "ClientMessage"; message_type: number; data: number[] }
    | { name: "FocusOut"; wid: number; mode: number; detail: number }
    | { name: "XkbEvent" }
    | { name: "XkbStateNotify"; lockedGroup: number }
    | { name: "XIHierarchyChanged" }
    | {
        name: "XIRawKeyPress" | "XIRawKeyRelease" | "XIRawButtonPress";
        detail: number;
        time: number;
        deviceId: number;
        sourceId: number;
      };

  export interface Property {
    type: number;
    format: number;
    data: Buffer;
  }

  export interface Extensions {
    xkb: {
      majorOpcode: number;
      UseCoreKbd: number;
      SelectEvents(
        device: number,
        which: number,
        clear: number,
        all: number,
        affectMap: number,
        map: number,
        details?: { stateNotify: [affect: number, wanted: number] },
      ): void;
      GetState(device: number, reply: Reply<{ baseMods: number; lockedMods: number; lockedGroup: number }>): void;
      GetControls(
        device: number,
        reply: Reply<{ deviceID: number; enabledControls: number; accessXOption: number }>,
      ): void;
      LatchLockState(
        device: number,
        affectLocks: number,
        locks: number,
        lockGroup: boolean,
        group: number,
        affectLatches: number,
        latches: 0,
        latchGroup: false,
        groupLatch: 0,
      ): void;
    };
    xtest: { majorOpcode: number; FakeInput(type: number, code: number, time: 0, window: 0, x: 0, y: 0): void };
    xinerama: { QueryScreens(reply: Reply<{ x: number; y: number; width: number; height: number }[]>): void };
    fixes: { SelectSelectionInput(window: number, selection: number, mask: number): void };
    res: { QueryClientIds(specs: { client: number; mask: number }[], reply: Reply<{ value: number[] }[]>): void };
    xinput: {
      majorOpcode: number;
      firstEvent: number;
      AllDevices: number;
      AllMasterDevices: number;
      XIQueryDevice(
        device: number,
        reply: Reply<
          { deviceId: number; use: number; attachment: number; enabled: number; classes: { type: number }[] }[]
        >,
      ): void;
      XISelectEvents(window: number, mask: { deviceId: number; mask: string[] }): void;
    };
  }

  export interface Client extends EventEmitter {
    seq_num: number;
    screenNum: number | string;
    /** By sequence number, how to decode each reply that is awaited, and who gets it. */
    replies: Record<number, [decode: (data: Buffer) => unknown, reply: Reply<never>]>;
    pack_stream: { put(request: Buffer): void; submit(expectsReply: boolean): void };
    require<Name extends keyof Extensions>(name: Name, reply: Reply<Extensions[Name]>): void;
    sync(): Promise<void>;
    AllocID(): number;
    CreateWindow(
      id: number,
      parent: number,
      x: number,
      y: number,
      width: number,
      height: number,
      border: 0,
      depth: 0,
      windowClass: number,
      visual: 0,
      values: { eventMask: number },
    ): void;
    ChangeWindowAttributes(window: number, values: { eventMask: number }): void;
    GetWindowAttributes(window: number, reply: Reply<{ mapState: number }>): void;
    ConfigureWindow(window: number, values: { x: number; y: number; width: number; height: number }): void;
    DestroyWindow(window: number): void;
    RaiseWindow(window: number): void;
    InternAtom(onlyIfExists: false, name: string, reply: Reply<number>): void;
    GetAtomName(atom: number, reply: Reply<string>): void;
    GetProperty(
      remove: 0 | 1,
      window: number,
      name: number,
      type: 0,
      offset: 0,
      words: number,
      reply: Reply<Property>,
    ): void;
    ChangeProperty(
      mode: number,
      window: number,
      name: number,
      type: number,
      format: number,
      data: Buffer | number[],
    ): void;
    SetSelectionOwner(window: number, selection: number, time: number): void;
    GetSelectionOwner(selection: number, reply: Reply<number>): void;
    ConvertSelection(requestor: number, selection: number, target: number, property: number, time: number): void;
    SendEvent(window: number, propagate: 0, mask: number, event: Record<string, unknown>): void;
    SendClientMessage(to: number, about: number, type: number, format: 32, data: number[], mask: number): void;
    GrabKey(
      window: number,
      ownerEvents: 0,
      modifiers: number,
      key: number,
      pointerMode: number,
      keyboardMode: number,
      reply: Reply<void>,
    ): void;
    UngrabKey(window: number, key: number, modifiers: number): void;
    GrabKeyboard(
      window: number,
      ownerEvents: 0,
      time: 0,
      pointerMode: number,
      keyboardMode: number,
      reply: Reply<number>,
    ): void;
    GrabServer(): void;
    UngrabServer(): void;
    GetModifierMapping(reply: Reply<number[][]>): void;
    QueryKeymap(reply: Reply<Buffer>): void;
    GetInputFocus(reply: Reply<{ focus: number }>): void;
    QueryPointer(window: number, reply: Reply<{ child: number; rootX: number; rootY: number }>): void;
    QueryTree(window: number, reply: Reply<{ parent: number; children: number[] }>): void;
    GetGeometry(window: number, reply: Reply<{ width: number; height: number; borderWidth: number }>): void;
    TranslateCoordinates(from: number, to: number, x: 0, y: 0, reply: Reply<{ destX: number; destY: number }>): void;
  }

  export interface Display {
    client: Client;
    resource_mask: number;
    screen: { root: number }[];
  }

  const x11: {
    createClient(options: { shm: false }, reply: Reply<Display>): Client;
    eventMask: Record<
      "PropertyChange" | "FocusChange" | "StructureNotify" | "SubstructureRedirect" | "SubstructureNotify",
      number
    >;
    InputOnly: number;
    InputOutput: number;
  };
  export default x11;
}
