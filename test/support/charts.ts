// Walks every simple path of a statechart, for each way that its guards can answer.
import { createActor } from 'xstate';
import { getSimplePaths } from 'xstate/graph';

const noClock = { setTimeout: () => 0, clearTimeout: () => {} };

/** Each walk is a list of `{from, event, to, did}`, where `did` names the actions that the transition ran. */
export function walkChart(machine, actions, guardSettings = [{}]) {
  return guardSettings.flatMap((guards) => {
    const did = [];
    const input = Object.fromEntries([
      ...actions.map((name) => [name, () => did.push(name)]),
      ...Object.entries(guards).map(([name, answer]) => [name, () => answer]),
    ]);
    const paths = getSimplePaths(machine, { input, limit: 10_000, serializeState: ({ value }) => String(value) });
    // The graph also offers the root's events to a chart that has finished.
    const possible = paths.filter(({ steps }) => steps.at(-2)?.state.status !== 'done');
    return possible.map(({ steps }) => {
      const actor = createActor(machine, { input, clock: noClock }).start();
      const walk = steps.slice(1).map(({ event }) => {
        const from = actor.getSnapshot().value;
        did.length = 0;
        actor.send(event);
        const name = event.type.startsWith('xstate.after') ? 'timeout' : event.type;
        return { from, event: name, to: actor.getSnapshot().value, did: [...did] };
      });
      return { guards, walk };
    });
  });
}

/** The transitions that the chart declares and no walk took. */
export function untaken(machine, walks) {
  const taken = new Set(walks.flatMap(({ walk }) => walk.map(({ from, event, to }) => `${from} ${event} ${to}`)));
  return Object.values(machine.states)
    .filter((state) => state.type !== 'final')
    .flatMap((state) =>
      [...state.transitions.values(), ...machine.root.transitions.values()].flat().map(({ eventType, target }) => {
        return `${state.key} ${eventType.startsWith('xstate.after') ? 'timeout' : eventType} ${target[0].key}`;
      }),
    )
    .filter((transition) => !taken.has(transition));
}
