/** All that the page draws at one moment, as plain data. */
import type { Charset } from '../../../protocols/charsets.js';
import type { Fault } from '../../../sim/fault.js';
import { type CallPicture, icpInspector, pictureOf } from '../../playback/inspectors/icp.js';
import { INSPECTORS, naturalInspector, subjectOf } from '../../playback/inspectors/index.js';
import type { Room } from '../../playback/inspectors/inspector.js';
import type { Choice } from '../../playback/menus.js';
import { Replay } from '../../playback/replay.js';
import { latestTold, type Scene, sceneAt } from '../../playback/scene.js';
import type { Entry } from '../../playback/timeline.js';
import type { Status, Viewer } from '../../playback/viewer.js';
import { type EventField, eventFields } from '../../views/fields.js';
import type { TraceFilter } from '../../views/filter.js';
import { showHost, showImp } from '../../views/format.js';
import { eventLabel } from '../../views/label.js';
import type { Line } from '../../views/styled-text.js';
import { type Tone, toneOf } from '../../views/tone.js';
import { explainEvent } from '../../views/why/explain.js';
import { type ChartFrame, chartFrames } from './charts.js';
import { type LadderFrame, ladderFrame } from './ladder.js';
import { type MapFrame, mapFrame } from './map.js';

/** What the user has chosen to look at, apart from the place in the run. */
export interface Look {
  /** An inspector's name, or one of the page's own tabs. Until one is chosen, it is whichever inspector suits. */
  tab?: string;
  subjects: Record<string, string>;
  room: Room;
  charset?: Charset;
}

export interface StepFrame {
  id: number;
  label: string;
  tone: Tone;
  isNote: boolean;
  why: string;
  rfc?: string;
  fields: EventField[];
  hasCause: boolean;
}

export interface InspectorFrame {
  lines: Line[];
  tail: boolean;
  /** Drawn in place of the lines. */
  call?: CallPicture;
  subjects: { value: string; name: string }[];
  subject?: string;
  /** What can be done to the subject. */
  faults: Choice[];
}

export interface Frame extends Status {
  nowUs: number;
  /** The latest time that is known to be part of the run. */
  knownUs: number;
  playing: boolean;
  speedIndex: number;
  filter: TraceFilter;
  /** The faults made by hand. */
  faults: { timeUs: number; fault: Fault }[];
  /** The latest note or fault. */
  caption?: { text: string; isFault: boolean };
  step?: StepFrame;
  hasTrail: boolean;
  map: MapFrame;
  ladder: LadderFrame;
  tabs: string[];
  tab: string;
  inspector?: InspectorFrame;
  charts?: ChartFrame[];
  /** What the terminal at the TIP shows. */
  screen?: string;
}

const SHORT_NOTE_CHARACTERS = 130;

/** A short note stands whole over the map, so the event before it can stay explained. */
function explained({ selected, rows }: Scene): Entry | undefined {
  const isShortNote = selected?.event.type === 'note' && selected.event.text.length <= SHORT_NOTE_CHARACTERS;
  return (isShortNote && rows.findLast(({ event }) => event.type !== 'note')) || selected;
}

function stepFrame(scene: Scene, charset?: Charset): StepFrame | undefined {
  const selected = explained(scene);
  const { map } = scene.header;
  const { filter } = scene;
  if (!selected) return undefined;
  const { id, cause, type } = selected.event;
  const { text: why, rfc } = explainEvent(selected, map);
  const label = eventLabel(selected, map, filter.layers);
  const fields = type === 'note' ? [] : eventFields(selected, map, charset);
  return { id, label, tone: toneOf(selected), isNote: type === 'note', why, rfc, fields, hasCause: cause > 0 };
}

function inspectorFrame(viewer: Viewer, scene: Scene, tab: string, look: Look): InspectorFrame | undefined {
  const inspector = INSPECTORS.find(({ name }) => name === tab);
  if (!inspector) return undefined;
  const { all, subject } = subjectOf(inspector, scene, look.subjects[tab]);
  const { map } = scene.header;
  const machine = ({ Host: 'host', IMP: 'imp' } as const)[tab as 'Host' | 'IMP'];
  const nameOf = (value: string, index: number) => {
    if (machine) return (machine === 'host' ? showHost : showImp)(map, Number(value));
    return /^\d+$/.test(value) ? `${tab} ${index + 1} of ${all.length}` : value;
  };
  const call = inspector === icpInspector ? scene.world.calls.get(Number(subject)) : undefined;
  // Listing the faults takes time, so it waits until the user has chosen the tab.
  const menu = machine && look.tab ? viewer.faultMenu() : '';
  const concerns = ({ fault }: Choice) =>
    Object.values(fault ?? {}).some((target) => (target as Record<string, unknown>)[machine] === Number(subject));
  return {
    lines: inspector.lines(scene, look.room, subject),
    call: call && pictureOf(scene, call),
    tail: inspector.tail ?? false,
    subjects: all.map((value, index) => ({ value, name: nameOf(value, index) })),
    subject,
    faults: typeof menu === 'string' ? [] : menu.choices.filter(concerns),
  };
}

export function drawFrame(viewer: Viewer, look: Look): Frame {
  const { cursor, player, trail } = viewer;
  const { source, seated, timeline, nowUs } = cursor;
  const scene = sceneAt(cursor);
  const tab = look.tab ?? (seated ? 'TIP' : naturalInspector(scene).name);
  return {
    ...viewer.status,
    nowUs,
    knownUs: seated?.horizonUs ?? timeline.at(timeline.end - 1)?.event.timeUs ?? 0,
    playing: player.playing,
    speedIndex: player.speed,
    filter: cursor.filter,
    faults: source instanceof Replay ? source.acts.filter((act) => 'fault' in act) : [],
    caption: latestTold(scene),
    step: stepFrame(scene, look.charset),
    hasTrail: trail.length > 0,
    map: mapFrame(scene, seated?.tip),
    ladder: ladderFrame(scene),
    tabs: INSPECTORS.map(({ name }) => name),
    tab,
    inspector: inspectorFrame(viewer, scene, tab, look),
    charts: tab === 'States' ? chartFrames(scene) : undefined,
    screen: cursor.screen,
  };
}
