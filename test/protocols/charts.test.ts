// Every path through each chart is held to the rules of its RFC.
import { describe, expect, test } from 'vitest';
import { connectionChart } from '../../protocols/connection-chart.js';
import { icpServerChart, icpUserChart } from '../../protocols/icp-charts.js';
import { untaken, walkChart } from '../support/charts.js';

const actionsOf = (walk) => walk.flatMap(({ did }) => did);
const eventsOf = (walk) => walk.map(({ event }) => event);
const endOf = (walk) => walk.at(-1)?.to;
const count = (list, item) => list.filter((each) => each === item).length;

describe('a connection', () => {
  const walks = walkChart(
    connectionChart,
    ['sendRfc', 'sendCls', 'dropUnsent'],
    [
      { hasUndelivered: false, isInTransit: false },
      { hasUndelivered: true, isInTransit: false },
      { hasUndelivered: true, isInTransit: true },
    ],
  );

  test('has every transition walked', () => {
    expect(untaken(connectionChart, walks)).toEqual([]);
  });

  test('is open only when one RFC has gone each way', () => {
    for (const { walk } of walks.filter(({ walk }) => endOf(walk) === 'open')) {
      expect([count(actionsOf(walk), 'sendRfc'), count(eventsOf(walk), 'RFC')]).toEqual([1, 1]);
    }
  });

  test('frees its socket only when one CLS has gone each way, if any RFC has', () => {
    const orderly = walks.filter(
      ({ walk }) => endOf(walk) === 'closed' && !['PURGE', 'timeout'].includes(walk.at(-1).event),
    );
    expect(orderly.length).toBeGreaterThan(20);
    for (const { walk } of orderly) {
      const owed = Number(actionsOf(walk).includes('sendRfc') || eventsOf(walk).includes('RFC'));
      expect([count(actionsOf(walk), 'sendCls'), count(eventsOf(walk), 'CLS')]).toEqual([owed, owed]);
    }
  });

  test('sends no CLS with a message in transit, and nothing after a CLS or in a purge', () => {
    for (const { walk, guards } of walks) {
      const closing = walk.findIndex(({ did }) => did.includes('sendCls'));
      const wasOpen = walk.some(({ to }) => to === 'open');
      if (closing >= 0 && wasOpen && guards.isInTransit) expect(walk[closing].event).toBe('DRAINED');
      if (closing >= 0) expect(actionsOf(walk.slice(closing + 1))).toEqual([]);
      expect(actionsOf(walk.filter(({ event }) => event === 'PURGE'))).toEqual([]);
    }
  });
});

describe.each([
  {
    side: 'user',
    chart: icpUserChart,
    guards: [{ reusesContactSocket: false }, { reusesContactSocket: true }],
    successes: [
      'MATCHED SOCKET closeContact connectPair OPENED',
      'MATCHED SOCKET closeContact CONTACT_CLOSED connectPair OPENED',
    ],
  },
  {
    side: 'server',
    chart: icpServerChart,
    guards: [{}],
    successes: ['MATCHED sendSocket SOCKET_SENT closeContact connectPair OPENED'],
  },
])("the $side's side of ICP", ({ chart, guards, successes }) => {
  const walks = walkChart(chart, ['sendSocket', 'closeContact', 'connectPair', 'abandon'], guards);

  test('has every transition walked', () => {
    expect(untaken(chart, walks)).toEqual([]);
  });

  test('opens only by the steps of the RFC, in their order', () => {
    const opened = walks.filter(({ walk }) => endOf(walk) === 'open');
    expect(opened.map(({ walk }) => walk.flatMap(({ event, did }) => [event, ...did]).join(' '))).toEqual(successes);
  });

  test('closes what it opened exactly when it fails', () => {
    for (const { walk } of walks) expect(count(actionsOf(walk), 'abandon')).toBe(Number(endOf(walk) === 'failed'));
  });
});
