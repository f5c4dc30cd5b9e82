/**
 * What a user's program may ask of its `Process`. Whatever the program can pile up outside its own memory is counted,
 * since the file may be anybody's.
 */
import type { Channel } from '../../../hosts/system/channel.js';
import type { Connection } from '../../../hosts/system/ncp/connection.js';
import type { Process } from '../../../hosts/system/process.js';
import { MIB } from '../text-file.js';
import { type Actions, perform } from './verbs.js';
import { CHANNEL_FIELDS, CONNECTION_FIELDS } from './wire.js';

const MOST = {
  'open channels': 1000,
  'timers and handlers': 10_000,
  'messages waiting for the IMP': 10_000,
  'bytes written but not yet sent': 16 * MIB,
  measures: 100,
  'characters in a report': 100_000,
  'characters in all its long reports': 10_000_000,
};
/** The screens keep so many events whatever their size, so reports of more characters than this are counted up. */
const SHORT_REPORT = 1000;

/** To be called before the thing is done, since a program can catch the error and try again. */
function limit(what: keyof typeof MOST, count: number): void {
  if (count > MOST[what]) throw new RangeError(`a program may have at most ${MOST[what]} ${what}`);
}

const stateOf = (connection?: Connection) =>
  connection && Object.fromEntries(CONNECTION_FIELDS.map((field) => [field, connection[field]]));

const read = (channel: Channel, field: (typeof CHANNEL_FIELDS)[number] | 'input' | 'output') =>
  field === 'input' || field === 'output' ? stateOf(channel[field]) : channel[field];

/** `tell` calls one of the program's handlers. */
function actionsOn(process: Process, tell: (handler: number, ...values: unknown[]) => void): Actions {
  const channels = new Map<number, { channel: Channel; heard: Set<string> }>();
  /** How to cancel each timer and service. */
  const pending = new Map<number, () => void>();
  let measured = new Set<string>();
  let handlers = 0;
  let reported = 0;

  const opened = (channel: Channel) => {
    channels.set(channel.id, { channel, heard: new Set() });
    return { id: channel.id, caller: channel.caller };
  };
  const open = (make: () => Channel) => {
    limit('open channels', channels.size + 1);
    return opened(make());
  };
  const entry = (channel: number) => {
    const found = channels.get(channel);
    if (!found) throw new RangeError('this channel was lost when its host crashed');
    return found;
  };
  const handler = (id: number, once = false) => {
    limit('timers and handlers', handlers + 1);
    handlers++;
    return (...values: unknown[]) => {
      if (once) handlers--;
      tell(id, ...values.filter((value) => value !== undefined));
    };
  };
  const timer =
    (kind: 'after' | 'background') =>
    ({ delayUs, id }: { delayUs: number; id: number }) => {
      const action = handler(id, true);
      const set = process[kind](delayUs, () => {
        pending.delete(id);
        action();
      });
      pending.set(id, () => {
        handlers--;
        set.cancel();
      });
    };

  return {
    nowUs: () => process.nowUs,
    map: () => process.map,
    queuedMessages: () => process.queuedMessages,
    reserveSockets: ({ count }) => process.reserveSockets(count),
    fraction: () => process.random.fraction(),
    integer: ({ least, most }) => {
      if (least > most) throw new RangeError(`no number is from ${least} to ${most}`);
      return process.random.integer(least, most);
    },
    exponential: ({ mean }) => process.random.exponential(mean),
    after: timer('after'),
    background: timer('background'),
    cancel: ({ id }) => {
      pending.get(id)?.();
      pending.delete(id);
    },
    report: ({ kind, text, detail }) => {
      const size = text.length + (detail ? JSON.stringify(detail).length : 0);
      limit('characters in a report', size);
      if (size > SHORT_REPORT) {
        limit('characters in all its long reports', reported + size);
        reported += size;
      }
      process.report(kind, text, detail);
    },
    measure: ({ figures }) => {
      const names = new Set([...measured, ...Object.keys(figures)]);
      limit('measures', names.size);
      measured = names;
      process.measure(figures);
    },
    listen: ({ options }) => open(() => process.listen(options)),
    connect: ({ options }) => open(() => process.connect(options)),
    call: ({ options }) => open(() => process.call(options)),
    answer: ({ options }) => open(() => process.answer(options)),
    serve: ({ options, id }) => {
      const onCall = handler(id);
      const service = process.serve(options, (channel) => onCall(opened(channel)));
      pending.set(id, () => {
        handlers--;
        service.close();
      });
    },
    ping: ({ host, id, data }) => process.ping(host, handler(id, true), data),
    reset: ({ host }) => process.reset(host),
    sendMessage: ({ message, background }) => {
      limit('messages waiting for the IMP', process.queuedMessages + 1);
      process.sendMessage(message, background);
    },
    onMessage: ({ id }) => process.onMessage(handler(id)),
    onCrash: ({ id }) => process.onCrash(handler(id)),
    onRunEnd: ({ id }) => process.onRunEnd(handler(id)),
    hear: ({ channel: number, event, id }) => {
      const { channel, heard } = entry(number);
      if (heard.has(event)) return;
      heard.add(event);
      channel.on(event, (...values: unknown[]) => {
        if (event !== 'close') return tell(id, event, values);
        channels.delete(number);
        const fields = [...CHANNEL_FIELDS, 'input', 'output'] as const;
        tell(id, event, values, Object.fromEntries(fields.map((field) => [field, read(channel, field)])));
      });
    },
    read: ({ channel, field }) => read(entry(channel).channel, field),
    set: ({ channel, fields }) => void Object.assign(entry(channel).channel, fields),
    write: ({ channel, data }) => {
      let unsentBits = typeof data === 'string' || data instanceof Uint8Array ? 8 * data.length : data.length;
      for (const each of channels.values()) unsentBits += each.channel.output?.unsentBits ?? 0;
      limit('bytes written but not yet sent', unsentBits / 8);
      return entry(channel).channel.write(data);
    },
    act: ({ channel, method }) => entry(channel).channel[method](),
    abort: ({ channel, reason }) => entry(channel).channel.abort(reason),
    interrupt: ({ channel, command }) => entry(channel).channel.interrupt(command),
  };
}

/** Makes the function that carries out one request. It throws what the program is to be told. */
export function requestsTo(process: Process, tell: (handler: number, ...values: unknown[]) => void) {
  const actions = actionsOn(process, tell);
  return (request: unknown[]): unknown => perform(actions, request);
}
