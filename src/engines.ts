// The one list by which the host knows the engines.

import { atmosphere } from "./atmosphere/engine.js";
import type { Engine } from "./engine/engine.js";

export type { SettingsInput } from "./atmosphere/config/schema.js";

/** @internal The published types leave it out, since it leads to types that need Node's and D3's. */
export const ENGINES: readonly Engine[] = [atmosphere];
