// Runs Nx with its daemon, cloud and telemetry off. The module boundary rule needs the project graph
// that Nx builds, and passes in silence without it, so lint always goes through here.
import { runBin } from './workspace.mjs';

const env = { NX_DAEMON: 'false', NX_NO_CLOUD: 'true', NX_TUI: 'false', NX_ISOLATE_PLUGINS: 'false' };
process.exit(runBin('nx', process.argv.slice(2), env));
