import { contextBridge, ipcRenderer } from "electron";
import type { Bridge } from "../app/view.ts";

const bridge: Bridge = {
  onFrame: (draw) => void ipcRenderer.on("frame", (_, frame) => draw(frame)),
  drawn: (serial, shape) => ipcRenderer.send("drawn", serial, shape),
  decoded: (icons) => ipcRenderer.send("decoded", icons),
  input: (input) => ipcRenderer.send("input", input),
};
contextBridge.exposeInMainWorld("bridge", bridge);
