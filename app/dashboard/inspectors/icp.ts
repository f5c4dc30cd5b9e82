/** An Initial Connection Protocol call (RFC 165) as five steps, and its three connections as they come and go. */
import { ICP_PAIR_OFFSET } from '../../../protocols/icp-charts.js';
import { hostName } from '../../../sim/map.js';
import { ALARM, BOLD, CHOSEN, FAINT, type Ink, type Line, paragraph, type Span, widthOf } from '../canvas.js';
import type { Scene } from '../scene.js';
import type { Call, World } from '../world.js';
import { hint, type Inspector } from './inspector.js';

const STEPS = [
  ['Call', 'The user calls L, a socket whose number everyone knows.'],
  ['Accept', 'The server accepts. This contact will carry just one number.'],
  ['Tell S', 'The user makes room for it. It is S, a socket for this caller.'],
  ['Move', 'Both close the contact, to free L, and connect again at S.'],
  ['Talk', 'A connection is one-way, so the pair has one each way.'],
] as const;

const CONNECTION: Ink = { colour: 'blue', bold: true };
const MAX_WIDTH = 74;

function stepOf({ user, server }: Call): number {
  if (user.state === 'open') return 4;
  if (user.serverSocket !== undefined) return 3;
  return user.state === 'awaitingSocket' ? 2 : server ? 1 : 0;
}

/** The latest call, while it is being made and at the moment that it ends. */
export function callInProgress({ world, selected }: Scene): Call | undefined {
  const call = [...world.calls.values()].at(-1);
  const ended = call && ['open', 'failed'].includes(call.user.state);
  return ended && call.user.timeUs < (selected?.event.timeUs ?? 0) ? undefined : call;
}

export function callProgress(call: Call): Line {
  if (call.user.state === 'failed') return [['× the call has failed', ALARM]];
  const step = stepOf(call);
  return STEPS.flatMap(([name], index): Span[] => [
    index > 0 ? ['›', FAINT] : '',
    index === step ? [` ${index + 1} ${name} `, CHOSEN] : [` ${index + 1} ${name} `, index < step ? {} : FAINT],
  ]);
}

/** The shaft of one connection's arrow, by what its two ends hold it to be. */
function shaft(world: World, { user }: Call, socket: number, width: number, toUser: boolean, isPast: boolean): Span {
  const ends = [...world.sockets.values()].flatMap(({ event }) => {
    const near = event.host === user.host && event.socket === socket && event.peer === user.peer;
    return near || (event.host === user.peer && event.peer === user.host && event.peerSocket === socket) ? [event] : [];
  });
  const draw = (text: string, fill: string) => text.padStart((width + text.length) >> 1, fill).padEnd(width, fill);
  if (ends.length === 0) return [draw(isPast ? 'closed' : 'not yet', ' '), FAINT];
  const closing = ends.some(({ state }) => ['closing', 'draining', 'stopping'].includes(state));
  const open = !closing && ends.some(({ state }) => state === 'open');
  const link = ends.find((end) => end.link !== undefined)?.link;
  const line = draw(` ${closing ? 'closing' : open ? `link ${link}` : 'asked for'} `, open ? '═' : '╌');
  return [toUser ? `◀${line.slice(1)}` : `${line.slice(0, -1)}▶`, open ? CONNECTION : { colour: 'blue' }];
}

function diagram({ world, header }: Scene, call: Call, width: number): Line[] {
  const { user, server } = call;
  const { userSocket = 0, contactSocket } = user;
  const offset = ICP_PAIR_OFFSET[user.variant] ?? 0;
  const serverSocket = user.serverSocket ?? server?.serverSocket;
  const step = stepOf(call);
  const named = (letter: string, plus: number, base?: number) =>
    `${`${plus ? `${letter}+${plus}` : letter}`.padEnd(3)} = ${base === undefined ? '?' : base + plus}`;
  const rows = [
    { plus: 0, far: named('L', 0, contactSocket), toUser: true, from: 0, until: 3 },
    { plus: offset, far: named('S', 1, serverSocket), toUser: true, from: 3, until: 4 },
    { plus: offset + 1, far: named('S', 0, serverSocket), toUser: false, from: 3, until: 4 },
  ].map((row) => ({ ...row, near: named('U', row.plus, userSocket) }));
  const [left, right] = [
    Math.max(...rows.map(({ near }) => near.length)),
    Math.max(11, ...rows.map(({ far }) => far.length)),
  ];
  const span = Math.max(13, width - left - right - 2);
  const caller = `${user.actor} at ${hostName(header.map, user.host)}`;
  const callee = `${server?.actor ?? 'server'} at ${hostName(header.map, user.peer ?? 0)}`;
  return [
    [[caller, BOLD], ' '.repeat(Math.max(2, width - widthOf(caller + callee))), [callee, BOLD]],
    ...rows.map(({ plus, near, far, toUser, from, until }, index): Line => {
      // With RFC 80's sockets, U serves the contact first and the pair afterwards.
      const shared = offset === 0 && index === (step >= 3 && user.state !== 'freeingSocket' ? 0 : 1);
      const arrow = shaft(world, call, shared ? -1 : userSocket + plus, span, toUser, step >= until);
      const ink = step >= from ? {} : FAINT;
      return [[`${near.padEnd(left)} `, ink], arrow, [` ${far}`, ink]];
    }),
  ];
}

export const icpInspector: Inspector = {
  name: 'ICP',
  subjects({ world }) {
    const all = [...world.calls].sort(([, a], [, b]) => a.user.id - b.user.id).map(([key]) => String(key));
    return { all, natural: String([...world.calls.keys()].at(-1)) };
  },
  lines(scene, { width, height }, subject) {
    const call = scene.world.calls.get(Number(subject));
    if (!call) return hint('Nobody has made a call by the Initial Connection Protocol yet.');
    const step = stepOf(call);
    const picture = diagram(scene, call, Math.min(MAX_WIDTH, width));
    const states: Line = [
      ['statecharts: user ', FAINT],
      call.user.state,
      [', server ', FAINT],
      call.server?.state ?? 'not reached',
    ];
    const failed = call.user.state === 'failed';
    const list = STEPS.flatMap(([name, text], index) =>
      paragraph(text, width - 12, index === step ? BOLD : index < step ? {} : FAINT).map((line, at): Line => {
        const lead = `${index < step ? '✓' : index === step ? '▶' : ' '} ${index + 1} ${name}`;
        return [[(at ? '' : lead).padEnd(12), index === step ? CONNECTION : FAINT], ...line];
      }),
    );
    if (failed) return [callProgress(call), ...picture, states];
    if (height >= list.length + picture.length + 2) return [...picture, [], ...list, states];
    return [callProgress(call), ...paragraph(STEPS[step]?.[1] ?? '', width), ...picture, states];
  },
};
