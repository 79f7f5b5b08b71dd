// The one list by which the host knows the engines.

import { atmosphere } from "./atmosphere/engine.js";
import type { Engine } from "./engine/engine.js";

export type { SettingsInput } from "./atmosphere/config/schema.js";

export const ENGINES: readonly Engine[] = [atmosphere];
