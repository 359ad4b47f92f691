import { testBusyPages } from "../busyPages.ts";
import { busyPageDriver } from "../rig/waylandDriver.ts";
import { useGnome } from "./fixture.ts";

const world = useGnome({});

testBusyPages(world, busyPageDriver(world));
