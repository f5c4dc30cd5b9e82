/** `arpanet serve`: opens the ports, runs the network until a signal comes, and leaves everything finished. */
import { showText } from '../../../protocols/charsets.js';
import { Gateway } from '../../gateway/gateway.js';
import { closePorts, type OpenPorts, openPorts } from '../../gateway/listen.js';
import { type GatewayOptions, type GatewayPlan, planGateway } from '../../gateway/plan.js';
import { loadScenario, loadShipped } from '../../scenario/load.js';
import { ScenarioRun } from '../../scenario/run.js';
import { showFailure } from '../../views/failure.js';
import { showTime } from '../../views/words.js';
import { withState } from '../state.js';
import { listenWarning, logLine, showCounts, showPorts } from './words.js';

interface Options extends GatewayOptions {
  seed?: number;
  state?: string;
  verbose?: boolean;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

async function serve(run: ScenarioRun, plan: GatewayPlan, ports: OpenPorts, options: Options): Promise<void> {
  const { network, scenario } = run;
  const { map } = scenario;
  // A pipe that nobody reads would stop the whole network once it was full.
  if (options.verbose || process.stderr.isTTY) {
    network.events(['narration', 'dialogue', 'program']).subscribe((event) => {
      const line = logLine(map, event);
      if (line) console.error(line);
    });
  }
  const stopped = new Promise((resolve) => {
    for (const signal of SIGNALS) process.on(signal, resolve);
  });
  const gateway = new Gateway(run, plan, ports);
  const pace = plan.speed === 1 ? '' : `, at ${plan.speed} times its speed`;
  const lines = showPorts(map, plan, ports).map((line) => `  ${line}`);
  console.log([showText(scenario.title) + pace, '', ...lines, '', 'Ready. Control-C stops it.'].join('\n'));
  try {
    await Promise.race([stopped, gateway.pacer.finished]);
  } finally {
    await gateway.close();
  }
  const { failures } = run.end();
  for (const failure of failures) console.error(showFailure(scenario, failure));
  if (failures.length > 0) process.exitCode = 1;
  console.error(`Stopped at ${showTime(network.kernel.nowUs)}. ${showCounts(gateway.counts)}`);
}

export async function serveCommand(name: string | undefined, options: Options): Promise<void> {
  const scenario = name === undefined ? loadShipped('services') : loadScenario(name);
  const plan = planGateway(scenario, options);
  const warning = listenWarning(plan.listen);
  if (warning) console.error(warning);
  const ports = await openPorts(plan);
  try {
    await withState(options.state, (storage) => {
      const withoutHosts = plan.attach.map(({ host }) => host);
      return serve(
        new ScenarioRun(scenario, { seed: options.seed, storage, endless: true, withoutHosts }),
        plan,
        ports,
        options,
      );
    });
  } finally {
    closePorts(ports);
  }
}
