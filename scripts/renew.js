// npm run renew: writes the files that the tests compare with. Run it when a result or a setting changes on purpose.
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runJob } from "../src/index.js";
import { KEPT_FILES, REFERENCE_FOLDER, REGRESSION_CASES, SETTINGS_PAGE, settingsPage } from "../test/generated.js";

rmSync(REFERENCE_FOLDER, { recursive: true, force: true });
for (const [name, settings] of Object.entries(REGRESSION_CASES)) {
  const { directory } = await runJob({ ...settings, out: join(REFERENCE_FOLDER, name) });
  for (const file of readdirSync(directory)) if (!KEPT_FILES.includes(file)) rmSync(join(directory, file));
}
writeFileSync(SETTINGS_PAGE, settingsPage());
